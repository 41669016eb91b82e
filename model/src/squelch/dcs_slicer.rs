//! From audio to DCS bits.

use tonegate_spec::tables::dcs::{self, CLOCK_PULL_BITS, HYSTERESIS_BITS, SIZE_BITS, Slicing};

use crate::audio::{Filter, magnitude};

struct Slicer {
    slicing: Slicing,
    /// The DC level, with [`Slicing::centre_bits`] fraction bits.
    centre: i32,
    /// The amplitude estimate, with [`SIZE_BITS`] fraction bits.
    size: i32,
    level: bool,
    /// The edges since the last bit.
    edges: u32,
}

impl Slicer {
    fn new(slicing: Slicing) -> Self {
        Self {
            slicing,
            centre: 0,
            size: 0,
            level: false,
            edges: 0,
        }
    }

    /// Takes a sample, and says whether that is an edge.
    #[inline]
    fn hear(&mut self, sample: i16) -> bool {
        let swing = i32::from(sample >> 1) - (self.centre >> self.slicing.centre_bits);
        self.centre += swing;
        let height = i32::from(magnitude(swing as i16));
        let rise = height - (self.size >> SIZE_BITS);
        self.size += rise.max(rise << self.slicing.attack_bits);
        let size = self.size >> SIZE_BITS;
        let hysteresis = match self.slicing.needs_peak {
            true => size - (size >> HYSTERESIS_BITS),
            false => size >> HYSTERESIS_BITS,
        };
        let is_edge = height > hysteresis + 1 && self.level != (swing >= 0);
        self.level ^= is_edge;
        self.edges += u32::from(is_edge);
        is_edge
    }
}

/// The filter, both slicers and their bit clock.
pub(super) struct DcsSlicers {
    filter: Filter,
    slicers: [Slicer; 2],
    /// The bit clock. Edges pull it toward 0, and a bit is read as it passes half a turn.
    clock: i16,
}

impl DcsSlicers {
    pub fn new() -> Self {
        Self {
            filter: Filter::new(&dcs::receive_filter()),
            slicers: [Slicing::LEVELS, Slicing::EDGES].map(Slicer::new),
            clock: 0,
        }
    }

    /// Takes a sample. When a bit is due, gives that bit from the level slicer and from the edge slicer, and
    /// whether either slicer had two edges or more since the last bit.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<([bool; 2], bool)> {
        let filtered = self.filter.run(sample);
        if self.slicers[0].hear(filtered) | self.slicers[1].hear(filtered) {
            self.clock -= self.clock >> CLOCK_PULL_BITS;
        }
        let due;
        (self.clock, due) = self.clock.overflowing_add_unsigned(dcs::clock_advance());
        due.then(|| {
            let edges = (self.slicers.each_mut()).map(|slicer| std::mem::take(&mut slicer.edges));
            let bits = self.slicers.each_ref().map(|slicer| slicer.level);
            (bits, edges[0].max(edges[1]) >= 2)
        })
    }
}
