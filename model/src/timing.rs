//! Counting steps and ticks.

use tonegate_spec::{Datasheet, Declared, Packed, Timebase};

/// Says which steps are ticks.
pub(crate) struct Prescaler {
    steps_per_tick: u32,
    steps: u32,
}

impl Prescaler {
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
pub(crate) struct Debouncer {
    quiet_ticks: u32,
    ticks_left: u32,
}

impl Debouncer {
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

/// Runs for a time after each trigger.
pub(crate) struct Monostable {
    ticks: u32,
    ticks_left: u32,
}

impl Monostable {
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self::of_ticks(timebase.ticks(ms).max(1))
    }

    pub fn of_ticks(ticks: u32) -> Self {
        Self {
            ticks,
            ticks_left: 0,
        }
    }

    pub fn stop(&mut self) {
        self.ticks_left = 0;
    }

    pub fn running(&self) -> bool {
        self.ticks_left > 0
    }

    pub fn just_triggered(&self) -> bool {
        self.ticks_left == self.ticks
    }

    pub fn tick(&mut self, trigger: bool) {
        self.ticks_left = if trigger {
            self.ticks
        } else {
            self.ticks_left.saturating_sub(1)
        };
    }
}

/// Expires once a condition has held for a time without a break.
pub(crate) struct Timer {
    limit_ticks: u32,
    ticks: u32,
}

impl Timer {
    pub fn new(timebase: Timebase, ms: f64) -> Self {
        Self::of_ticks(timebase.ticks(ms))
    }

    pub fn of_ticks(limit_ticks: u32) -> Self {
        Self {
            limit_ticks,
            ticks: 0,
        }
    }

    pub fn expired(&self) -> bool {
        self.ticks >= self.limit_ticks
    }

    pub fn tick(&mut self, condition: bool) {
        self.ticks = if condition {
            self.limit_ticks.min(self.ticks + 1)
        } else {
            0
        };
    }
}

/// Finds a condition's rising edge.
#[derive(Default)]
pub(crate) struct Onset(bool);

impl Onset {
    pub fn of(&mut self, now: bool) -> bool {
        !std::mem::replace(&mut self.0, now) && now
    }
}

/// A keypad on which a key, or no key, counts once it has been steady for a time.
pub(crate) struct Keypad {
    touched: Option<u8>,
    steady: Timer,
    /// The key that is down. If several are, the lowest-numbered one wins.
    pub key: Option<u8>,
}

impl Keypad {
    pub fn new(timebase: Timebase, debounce_ms: f64) -> Self {
        Self {
            touched: None,
            steady: Timer::new(timebase, debounce_ms),
            key: None,
        }
    }

    /// Gives a key that has just gone down.
    pub fn tick(&mut self, contacts: u16) -> Option<u8> {
        let touched = (contacts != 0).then(|| contacts.trailing_zeros() as u8);
        let before = self.key;
        if self.steady.expired() {
            self.key = self.touched;
        }
        self.steady.tick(touched == self.touched);
        self.touched = touched;
        self.key.filter(|_| self.key != before)
    }
}

/// A unit's tick prescaler, and a debouncer for each of its inputs that is a single line.
pub(crate) struct Switches {
    prescaler: Prescaler,
    /// Each switch's bit among the terminals, and its debouncer.
    switches: Vec<(u64, Debouncer)>,
}

impl Switches {
    pub fn new(unit: &dyn Datasheet, timebase: Timebase, quiet_ms: f64) -> Self {
        let lines = unit
            .ports()
            .inputs
            .into_iter()
            .filter(|port| port.terminals.len() == 1);
        Self {
            prescaler: Prescaler::new(timebase),
            switches: lines
                .map(|port| (1 << port.first_bit, Debouncer::new(timebase, quiet_ms)))
                .collect(),
        }
    }

    /// Takes one step, and gives the debounced inputs if that is a tick.
    #[inline]
    pub fn step<T: Declared<Packed>>(&mut self, mut terminals: u64) -> Option<T> {
        let tick = self.prescaler.step();
        for (bit, switch) in &mut self.switches {
            switch.step(terminals & *bit != 0, tick);
            terminals |= *bit * u64::from(switch.closed());
        }
        tick.then(|| Packed::read(terminals))
    }
}
