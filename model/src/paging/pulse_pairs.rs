use tonegate_spec::units::paging::pager::{self, FOLLOW_MS, RIPE_MS};

use crate::bank::Symbols;
use crate::probe::probe;
use crate::timing::Timer;

/// Pairs each tone or chord that has been held for `RIPE_MS` with the one before it.
pub(crate) struct PulsePairs {
    ripe_hops: u32,
    /// The hops since the held symbol began.
    pub age_hops: u32,
    earlier: u16,
    since_earlier: Timer,
}

impl PulsePairs {
    pub fn new() -> Self {
        let hops = pager::timebase().ticked();
        Self {
            ripe_hops: hops.ticks(RIPE_MS),
            age_hops: 0,
            earlier: 0,
            since_earlier: Timer::new(hops, FOLLOW_MS),
        }
    }

    /// Passes each new pair to `judge`, and gives its result. Once `judge` accepts a pair, its second pulse
    /// cannot begin another.
    pub fn hop<T>(
        &mut self,
        symbols: Symbols,
        judge: impl FnOnce([u16; 2]) -> Option<T>,
    ) -> Option<T> {
        let going_on = symbols.held != 0 && symbols.held == symbols.before;
        self.age_hops = if going_on {
            self.age_hops.saturating_add(1)
        } else {
            0
        };
        if self.since_earlier.expired() {
            self.earlier = 0;
        }
        self.since_earlier.tick(self.age_hops < self.ripe_hops);
        probe!("pulse_pairs", "since_earlier.expired" => self.since_earlier.expired());
        if self.age_hops != self.ripe_hops {
            return None;
        }
        let pair = [
            std::mem::replace(&mut self.earlier, symbols.held),
            symbols.held,
        ];
        let verdict = Some(pair)
            .filter(|&[first, second]| first != 0 && first != second)
            .and_then(judge);
        verdict.inspect(|_| self.earlier = 0)
    }
}
