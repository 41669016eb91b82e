use tonegate_spec::tables::dcs::{self, CLOCK_PULL_BITS, HYSTERESIS_BITS, SLICER_BITS};

use crate::audio::{Envelope, Filter, magnitude};

/// From audio to bits.
pub(super) struct DcsSlicer {
    filter: Filter,
    /// The DC level, with [`SLICER_BITS`] binary places.
    centre: i32,
    size: Envelope,
    level: bool,
    /// The bit clock. Edges pull it toward 0, and a bit is read as it passes half a turn.
    clock: i16,
    edges: u32,
}

impl DcsSlicer {
    pub fn new() -> Self {
        Self {
            filter: Filter::new(&dcs::receive_filter()),
            centre: 0,
            size: Envelope::new(SLICER_BITS),
            level: false,
            clock: 0,
            edges: 0,
        }
    }

    /// Gives a bit when one is due, and whether there were two edges or more since the last.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<(bool, bool)> {
        let half = i32::from(self.filter.run(sample) >> 1);
        let swing = half - (self.centre >> SLICER_BITS);
        self.centre += swing;
        let size = self.size.follow(swing as i16) / 32;
        if u32::from(magnitude(swing as i16)) > (size >> HYSTERESIS_BITS) + 1
            && self.level != (swing >= 0)
        {
            self.level = !self.level;
            self.clock -= self.clock >> CLOCK_PULL_BITS;
            self.edges += 1;
        }
        let due;
        (self.clock, due) = self.clock.overflowing_add_unsigned(dcs::clock_advance());
        due.then(|| (self.level, std::mem::take(&mut self.edges) >= 2))
    }
}
