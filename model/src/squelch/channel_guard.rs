//! The TQ5003 and TQ5006.

use tonegate_spec::tables::ctcss;
use tonegate_spec::units::squelch::channel_guard::{self as spec, DEBOUNCE_MS, GAIN_BITS, LINES};
use tonegate_spec::{Packed, Report};

use super::{KeyDelay, Keying, ToneDecoder, ToneEncoder};
use crate::audio::Filter;
use crate::printer::Printer;
use crate::timing::Switches;
use crate::{Input, Model, Output};

pub(crate) struct ChannelGuard {
    hz: f64,
    switches: Switches,
    key: KeyDelay,
    encode_disable: bool,
    decode_disable: bool,
    encoder: Option<ToneEncoder>,
    decoder: Option<ToneDecoder>,
    filter: Option<Filter>,
    printer: Printer,
    gain: i32,
    separate_leads: bool,
    audio: [i16; 2],
}

impl ChannelGuard {
    pub fn new(unit: &spec::ChannelGuard) -> Self {
        Self {
            hz: unit.hz,
            switches: Switches::new(unit, spec::timebase(), DEBOUNCE_MS),
            key: KeyDelay::new(spec::timebase(), unit.tail_ms),
            encode_disable: false,
            decode_disable: false,
            encoder: unit.encodes.then(|| ToneEncoder::new(unit.hz)),
            decoder: unit
                .decoder
                .as_ref()
                .map(|rules| ToneDecoder::new(unit.hz, rules)),
            filter: unit.filters.then(|| Filter::new(&ctcss::reject_filter())),
            printer: Printer::default(),
            gain: unit.gain.map_or(1 << GAIN_BITS, i32::from),
            separate_leads: unit.separate_leads,
            audio: [0; 2],
        }
    }
}

impl Model for ChannelGuard {
    fn step(&mut self, input: Input) {
        if let Some(spec::Inputs {
            ptt,
            encode_disable,
            decode_disable,
        }) = self.switches.step(input.terminals)
        {
            self.key.tick(ptt);
            (self.encode_disable, self.decode_disable) = (encode_disable, decode_disable);
        }
        if let Some(open) = self
            .decoder
            .as_mut()
            .and_then(|decoder| decoder.hear(input.audio[0]))
        {
            let hz = self.hz;
            let report = if open {
                Report::Ctcss { hz }
            } else {
                Report::CtcssEnd { hz }
            };
            self.printer.report(LINES, &report);
        }
        let keying = if self.encode_disable {
            Keying::Off
        } else {
            self.key.keying
        };
        let sent = self
            .encoder
            .as_mut()
            .map_or(0, |encoder| encoder.sample(keying));
        let received = self
            .filter
            .as_mut()
            .map_or(0, |filter| filter.run(input.audio[0]));
        let sent = ((i32::from(sent) * self.gain) >> GAIN_BITS) as i16;
        self.audio = match self.key.keying {
            _ if self.separate_leads => [sent, received],
            Keying::Off => [received, 0],
            _ => [sent, 0],
        };
        self.printer.step();
    }

    fn output(&self) -> Output {
        let speaker =
            self.decode_disable || self.decoder.as_ref().is_none_or(|decoder| decoder.open);
        Output {
            terminals: Packed::of(spec::Outputs {
                delayed_ptt: self.key.keying != Keying::Off,
                speaker,
                mute: !speaker,
            }),
            audio: [self.audio[0], self.audio[1], 0],
            text: self.printer.text,
        }
    }
}
