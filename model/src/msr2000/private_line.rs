//! The Private-Line or Digital Private-Line encoder and decoder.

use tonegate_spec::tables::dcs::{self, Codes};
use tonegate_spec::units::msr2000::Coding;

use crate::squelch::{DcsDecoder, DcsEncoder, Keying, ToneDecoder, ToneEncoder};

pub(super) enum PrivateLine {
    Tone(Box<(ToneEncoder, ToneDecoder)>),
    Digital(u16, Box<(DcsEncoder, DcsDecoder)>),
}

impl PrivateLine {
    pub fn new(coding: &Coding) -> Option<Self> {
        match coding {
            Coding::None => None,
            Coding::Pl(hz, decoder) => Some(Self::Tone(
                (ToneEncoder::new(*hz), ToneDecoder::new(*hz, decoder)).into(),
            )),
            Coding::Dpl(code) => Some(Self::Digital(
                *code,
                (
                    DcsEncoder::new(dcs::word(*code)),
                    DcsDecoder::new(Codes::Standard),
                )
                    .into(),
            )),
        }
    }

    /// Takes a sample from the receiver, and says whether the station's code is there.
    pub fn hear(&mut self, sample: i16) -> bool {
        match self {
            Self::Tone(pair) => {
                pair.1.hear(sample);
                pair.1.open
            }
            Self::Digital(code, pair) => {
                pair.1.hear(sample);
                pair.1.code == Some(*code)
            }
        }
    }

    pub fn sample(&mut self, keying: Keying) -> i16 {
        match self {
            Self::Tone(pair) => pair.0.sample(keying),
            Self::Digital(_, pair) => pair.0.sample(keying),
        }
    }
}
