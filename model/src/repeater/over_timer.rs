//! Times each over, which is one station's transmission with its short gaps.

use tonegate_spec::units::repeater::{CROWDED_PAUSE_MS, PAUSE_MS, Times, timebase};

use crate::timing::{Monostable, Timer};

/// What one tick has brought about.
pub(super) struct Over {
    /// The input is being repeated.
    pub repeating: bool,
    /// A repeated over has just ended in a pause.
    pub ended: bool,
    /// The time-out has just cut the over short.
    pub cut_off: bool,
}

pub(super) struct OverTimer {
    carrier_gone: Timer,
    station_gone: Timer,
    length: Timer,
    timed_out: bool,
    /// Whether a station has been on since the last pause.
    pub in_over: bool,
    /// Runs while the delay line's output is to be sent.
    pub drain: Monostable,
    /// Runs while the input keeps the transmitter keyed.
    pub hang: Monostable,
}

impl OverTimer {
    pub fn new(times: Times) -> Self {
        Self {
            carrier_gone: Timer::new(timebase().ticked(), PAUSE_MS),
            station_gone: Timer::new(timebase().ticked(), CROWDED_PAUSE_MS),
            length: Timer::of_ticks(times.time_out_ticks),
            timed_out: false,
            in_over: false,
            drain: Monostable::of_ticks(times.drain_ticks + 1),
            hang: Monostable::of_ticks(times.hang_ticks + 1),
        }
    }

    /// `station` is an admitted station's carrier, and `carrier` any.
    pub fn tick(&mut self, carrier: bool, station: bool, enabled: bool) -> Over {
        let may_repeat = enabled && !self.timed_out;
        let cut_off = station && may_repeat && self.length.expired();
        let repeating = station && may_repeat && !cut_off;
        let is_pause = !station && (self.carrier_gone.expired() || self.station_gone.expired());
        let ended = self.in_over && is_pause && may_repeat;

        self.in_over = station || (self.in_over && !is_pause);
        self.timed_out = cut_off || (self.timed_out && !self.carrier_gone.expired());
        self.length.tick(self.in_over && may_repeat);
        self.carrier_gone.tick(!carrier);
        self.station_gone.tick(!station);
        for timer in [&mut self.drain, &mut self.hang] {
            timer.tick(repeating);
            if cut_off || !enabled {
                timer.stop();
            }
        }
        Over {
            repeating,
            ended,
            cut_off,
        }
    }
}
