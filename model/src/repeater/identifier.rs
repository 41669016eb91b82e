//! Decides when the call sign is sent.

use tonegate_spec::units::repeater::Times;

use crate::timing::Timer;

pub(super) struct Identifier {
    /// The repeater has been used since the call sign last began.
    owed: bool,
    /// The call sign began less than the rest time ago.
    recent: bool,
    rest: Timer,
    grace: Timer,
}

impl Identifier {
    pub fn new(times: Times) -> Self {
        Self {
            owed: false,
            recent: false,
            rest: Timer::of_ticks(times.id_rest_ticks),
            grace: Timer::of_ticks(times.id_grace_ticks),
        }
    }

    /// Returns whether the call sign should be sent now. `began` says that it began at the last tick.
    pub fn tick(&mut self, repeating: bool, in_over: bool, began: bool) -> bool {
        let is_rested = self.rest.expired() && !began;
        let is_overdue = is_rested && self.grace.expired();
        self.owed = repeating || (self.owed && !began);
        self.recent = began || (self.recent && !is_rested);
        self.rest.tick(!began && (self.owed || self.recent));
        self.grace.tick(is_rested);
        self.owed && (is_overdue || (!self.recent && !in_over))
    }
}
