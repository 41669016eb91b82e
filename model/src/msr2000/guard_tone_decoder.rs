//! The guard tone decoder: a loud guard tone keys the line, and a faint one holds it.

use tonegate_spec::units::msr2000::{
    self, GUARD_MS, GUARD_SYMBOL, GuardTone, HOLD_BITS, HOLD_GAIN_BITS, LEVEL_BITS,
    MASKED_RELEASE_MS, REKEY_BITS, RELEASE_MS, WINDOW_MS,
};

use crate::audio::{Envelope, Filter};
use crate::bank::ToneDetector;
use crate::probe::probe;
use crate::timing::{Monostable, Onset, Timer};

/// What was detected at a hop.
#[derive(Clone, Copy)]
pub(crate) enum Signal {
    /// A high-level guard tone.
    Guard,
    /// The function tone of that number.
    Function(usize),
}

pub(crate) struct GuardToneDecoder {
    least_mean: u32,
    detector: ToneDetector,
    filter: Filter,
    level: Envelope,
    hold_filter: Filter,
    hold_level: Envelope,
    /// The mean of the high-level tone, while the line is keyed.
    reference: Option<u32>,
    loud: Timer,
    commanded: Onset,
    missing: Timer,
    masked: Timer,
    window: Monostable,
    /// Whether this window has had a function tone, and whether that is the tone being held.
    had_function: bool,
    in_function: bool,
}

impl GuardToneDecoder {
    pub fn new(module: &GuardTone) -> Self {
        let ticks = msr2000::timebase().ticked();
        Self {
            least_mean: module.least_mean,
            detector: ToneDetector::new(&module.detector),
            filter: Filter::new(&[module.filter]),
            level: Envelope::new(LEVEL_BITS),
            hold_filter: Filter::new(&module.hold_filter),
            hold_level: Envelope::new(LEVEL_BITS),
            reference: None,
            loud: Timer::new(ticks, GUARD_MS),
            commanded: Onset::default(),
            missing: Timer::new(ticks, RELEASE_MS),
            masked: Timer::new(ticks, MASKED_RELEASE_MS),
            window: Monostable::new(ticks, WINDOW_MS),
            had_function: false,
            in_function: false,
        }
    }

    pub fn keyed(&self) -> bool {
        self.reference.is_some()
    }

    pub fn hear(&mut self, sample: i16) -> Option<Signal> {
        let mean = self.level.follow(self.filter.run(sample));
        let hold_mean = self.hold_level.follow(self.hold_filter.run(sample));
        let tones = self.detector.hear(sample)?;
        let (reference, commanded) = (
            self.reference.unwrap_or(0),
            self.commanded.of(self.loud.expired()),
        );
        let released = self.missing.expired() || self.masked.expired();
        self.loud.tick(
            tones.held == GUARD_SYMBOL && mean >= self.least_mean.max(reference >> REKEY_BITS),
        );
        self.missing
            .tick(mean < reference >> HOLD_BITS && !commanded);
        self.masked
            .tick(hold_mean < reference >> (HOLD_BITS - HOLD_GAIN_BITS) && !commanded);

        // Speech may follow the function tone, so a second one counts only straight after it.
        let expected = self.window.running() && (!self.had_function || self.in_function);
        let function = tones
            .began()
            .filter(|&tone| tone != GUARD_SYMBOL && expected);
        self.window.tick(commanded);
        probe!("envelope", "mean" => mean);
        probe!("envelope", "mean" => hold_mean);
        probe!("guard_tone_decoder",
            "loud.expired" => self.loud.expired(),
            "missing.expired" => self.missing.expired(),
            "masked.expired" => self.masked.expired(),
            "window.running" => self.window.running(),
        );
        if commanded {
            (self.reference, self.had_function, self.in_function) = (Some(mean), false, false);
            return Some(Signal::Guard);
        }
        self.reference.take_if(|_| released);
        self.had_function |= function.is_some();
        self.in_function = function.is_some() || (self.in_function && tones.ended().is_none());
        function.map(|symbol| Signal::Function(usize::from(symbol) - 1))
    }
}
