//! Decides whether the station on the repeater's input may use it.

use tonegate_spec::tables::dcs::Codes;
use tonegate_spec::units::repeater::access::{Access, CARRIER_QUALIFY_MS, FADE_MS, HIDDEN_MS};
use tonegate_spec::units::repeater::{Repeater, timebase};

use crate::bank::ToneDetector;
use crate::squelch::DcsDecoder;
use crate::timing::Timer;

enum Listener {
    Carrier,
    Ctcss(ToneDetector),
    Dcs(DcsDecoder, u16),
    ToneBurst(ToneDetector),
}

pub(super) struct AccessGate {
    listener: Listener,
    carrier_steady: Timer,
    carrier_gone: Timer,
    tone_steady: Timer,
    tone_gone: Timer,
    admitted: bool,
}

impl AccessGate {
    pub fn new(unit: &Repeater) -> Self {
        let timer = |ms: f64| Timer::new(timebase().ticked(), ms);
        Self {
            listener: match &unit.access {
                Access::Carrier => Listener::Carrier,
                Access::Ctcss { detector, .. } => Listener::Ctcss(ToneDetector::new(detector)),
                Access::Dcs(code) => Listener::Dcs(DcsDecoder::new(Codes::Standard), *code),
                Access::ToneBurst(detector) => Listener::ToneBurst(ToneDetector::new(detector)),
            },
            carrier_steady: timer(CARRIER_QUALIFY_MS),
            carrier_gone: timer(FADE_MS),
            tone_steady: Timer::of_ticks(unit.times.qualify_ticks),
            tone_gone: timer(HIDDEN_MS),
            admitted: false,
        }
    }

    #[inline]
    pub fn hear(&mut self, sample: i16) {
        match &mut self.listener {
            Listener::Carrier => {}
            Listener::Ctcss(detector) | Listener::ToneBurst(detector) => _ = detector.hear(sample),
            Listener::Dcs(decoder, _) => _ = decoder.hear(sample),
        }
    }

    pub fn hears_burst(&self) -> bool {
        matches!(&self.listener, Listener::ToneBurst(detector) if detector.held != 0)
    }

    /// Returns whether an admitted station's carrier is there. `is_hanging` says that the transmitter is still
    /// keyed from the last transmission.
    pub fn tick(&mut self, carrier: bool, is_hanging: bool) -> bool {
        let heard = match &self.listener {
            Listener::Carrier => true,
            Listener::Ctcss(detector) => detector.held != 0,
            Listener::Dcs(decoder, code) => decoder.code == Some(*code),
            Listener::ToneBurst(detector) => detector.held != 0 || is_hanging,
        };
        let has_qualified = heard && self.carrier_steady.expired() && self.tone_steady.expired();
        let is_lost = self.carrier_gone.expired() || self.tone_gone.expired();
        self.admitted = has_qualified || (self.admitted && !is_lost);
        self.carrier_steady.tick(carrier);
        self.carrier_gone.tick(!carrier);
        self.tone_steady.tick(heard);
        self.tone_gone.tick(!heard);
        self.admitted && carrier
    }
}
