//! Pages: one tone or chord after another, or one alone for long.

use tonegate_spec::Scope;
use tonegate_spec::units::paging::pager::{self, FOLLOW_MS, Pager, RIPE_MS};

use crate::bank::{Change, ToneDetector};
use crate::timing::Stopwatch;

/// Pairs each symbol that has lasted with the one that lasted just before it.
pub(crate) struct Pulses {
    ripe_hops: u32,
    /// How long the symbol that is held has been.
    pub age_hops: u32,
    earlier: u16,
    since_earlier: Stopwatch,
}

impl Pulses {
    pub fn new() -> Self {
        let hops = pager::timebase().ticked();
        Self {
            ripe_hops: hops.ticks(RIPE_MS),
            age_hops: 0,
            earlier: 0,
            since_earlier: Stopwatch::new(hops, FOLLOW_MS),
        }
    }

    /// What `judge` makes of a new pair, if there is one. A pair that it takes is used up.
    pub fn hop<T>(
        &mut self,
        symbols: Change,
        judge: impl FnOnce([u16; 2]) -> Option<T>,
    ) -> Option<T> {
        let going_on = symbols.now != 0 && symbols.now == symbols.before;
        self.age_hops = if going_on {
            self.age_hops.saturating_add(1)
        } else {
            0
        };
        if self.since_earlier.expired() {
            self.earlier = 0;
        }
        self.since_earlier.tick(self.age_hops < self.ripe_hops);
        if self.age_hops != self.ripe_hops {
            return None;
        }
        let pair = [
            std::mem::replace(&mut self.earlier, symbols.now),
            symbols.now,
        ];
        let verdict = Some(pair)
            .filter(|&[first, second]| first != 0 && first != second)
            .and_then(judge);
        verdict.inspect(|_| self.earlier = 0)
    }
}

pub(super) struct PageDecoder {
    calls: Pager,
    detector: ToneDetector,
    pulses: Pulses,
    long_hops: u32,
    /// Whether the symbol that is held has made a call already.
    answered: bool,
}

impl PageDecoder {
    pub fn new(calls: &Pager) -> Self {
        Self {
            calls: calls.clone(),
            detector: ToneDetector::new(&calls.detector),
            pulses: Pulses::new(),
            long_hops: pager::timebase().ticks(calls.long_ms),
            answered: false,
        }
    }

    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<Scope> {
        let symbols = self.detector.hear(sample)?;
        let scopes =
            self.calls
                .pairs
                .into_iter()
                .zip([Scope::Individual, Scope::Group, Scope::SuperGroup]);
        let paged = self.pulses.hop(symbols, |pair| {
            scopes
                .into_iter()
                .find(|call| call.0 == pair)
                .map(|call| call.1)
        });
        self.answered = paged.is_some() || (self.answered && self.pulses.age_hops > 0);
        let long = self.pulses.age_hops == self.long_hops
            && symbols.now == self.calls.long
            && !self.answered;
        paged.or(long.then_some(Scope::Group))
    }
}
