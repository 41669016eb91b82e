//! Counting steps and ticks.

use tonegate_spec::Timebase;

/// Says which steps are ticks.
pub(crate) struct Ticker {
    steps_per_tick: u32,
    steps: u32,
}

impl Ticker {
    pub fn new(timebase: Timebase) -> Self {
        Self {
            steps_per_tick: timebase.steps_per_tick,
            steps: 0,
        }
    }

    pub fn step(&mut self) -> bool {
        self.steps += 1;
        let tick = self.steps == self.steps_per_tick;
        if tick {
            self.steps = 0;
        }
        tick
    }
}

/// A switch that counts as closed from its first contact until it has stayed open for a time.
pub(crate) struct Switch {
    quiet_ticks: u32,
    ticks_left: u32,
}

impl Switch {
    pub fn new(timebase: Timebase, quiet_ms: f64) -> Self {
        Self {
            quiet_ticks: timebase.ticks(quiet_ms),
            ticks_left: 0,
        }
    }

    pub fn closed(&self) -> bool {
        self.ticks_left > 0
    }

    pub fn step(&mut self, contact: bool, tick: bool) {
        if contact {
            self.ticks_left = self.quiet_ticks + 1;
        } else if tick {
            self.ticks_left = self.ticks_left.saturating_sub(1);
        }
    }
}
