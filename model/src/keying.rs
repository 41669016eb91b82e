//! The spike filter and the power-up guard of the inputs that can key a transmitter.

use tonegate_spec::Ports;
use tonegate_spec::keying::{RELEASE_MS, SPIKE_FILTER_MS, filter_timebase, guard_timebase};

use crate::timing::{Prescaler, Timer};

/// The bit of each keying input.
fn keying_bits(ports: &Ports) -> impl Iterator<Item = u64> {
    let all = ports.keying_inputs();
    (0..u64::BITS)
        .map(|bit| 1 << bit)
        .filter(move |bit| all & bit != 0)
}

pub(crate) struct SpikeFilters {
    prescaler: Prescaler,
    full_ticks: u32,
    /// Each input's bit, and its up/down counter: the ticks asserted less the ticks released.
    balances: Vec<(u64, u32)>,
    keying: u64,
    levels: u64,
}

impl SpikeFilters {
    pub fn new(ports: &Ports) -> Self {
        Self {
            prescaler: Prescaler::new(filter_timebase()),
            full_ticks: filter_timebase().ticks(SPIKE_FILTER_MS),
            balances: keying_bits(ports).map(|bit| (bit, 0)).collect(),
            keying: ports.keying_inputs(),
            levels: 0,
        }
    }

    /// Takes one step, and gives `terminals` with the keying inputs filtered.
    #[inline]
    pub fn step(&mut self, terminals: u64) -> u64 {
        if self.keying != 0 && self.prescaler.step() {
            for (bit, ticks) in &mut self.balances {
                *ticks = match terminals & *bit {
                    0 => ticks.saturating_sub(1),
                    _ => self.full_ticks.min(*ticks + 1),
                };
                if *ticks == 0 {
                    self.levels &= !*bit;
                } else if *ticks == self.full_ticks {
                    self.levels |= *bit;
                }
            }
        }
        terminals & !self.keying | self.levels
    }
}

/// What the shell of a board does to a unit's inputs from power-up on.
pub struct PowerUpGuard {
    prescaler: Prescaler,
    /// Each input that is still ignored, and for how long it has been released.
    ignored: Vec<(u64, Timer)>,
}

impl PowerUpGuard {
    /// The guard of a unit with these ports.
    pub fn new(ports: &Ports) -> Self {
        let ignored = |bit: u64| (bit, Timer::new(guard_timebase(), RELEASE_MS));
        Self {
            prescaler: Prescaler::new(guard_timebase()),
            ignored: keying_bits(ports).map(ignored).collect(),
        }
    }

    /// Takes one step, and gives the `terminals` that reach the unit.
    pub fn step(&mut self, mut terminals: u64) -> u64 {
        let tick = self.prescaler.step();
        self.ignored.retain_mut(|(bit, released)| {
            let is_asserted = terminals & *bit != 0;
            terminals &= !*bit;
            if tick || is_asserted {
                released.tick(!is_asserted);
            }
            !released.expired()
        });
        terminals
    }
}
