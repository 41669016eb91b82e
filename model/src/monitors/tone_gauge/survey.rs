//! The levels in the spectrum around the tracked tone, and away from it.

use tonegate_spec::units::monitors::tone_gauge::{
    FOLDS, HARMONICS, LOBE_BINS, SKIRT_BINS, ToneGauge,
};

use crate::bank::{Place, highest};

pub(super) struct Survey {
    /// The strongest bin in the tone's main lobe.
    pub peak: Place,
    /// The level of the bin above the tone's, less that of the bin below.
    pub lean: i32,
    /// The strongest bin that the tone's leakage or harmonics do not explain.
    pub rival: Place,
    pub second_level: u16,
    /// The highest level that neither of the two tones explains.
    pub third_level: u16,
}

impl Survey {
    /// `others` is a scratch buffer.
    pub fn new(
        rules: &ToneGauge,
        levels: &[u16],
        [bin, second_bin]: [usize; 2],
        others: &mut Vec<u16>,
    ) -> Self {
        let around = |centre: i32, reach: u16| {
            let within = |bin: i32| bin.clamp(0, levels.len() as i32) as usize;
            within(centre - i32::from(reach))..within(centre + i32::from(reach) + 1)
        };
        let lobe = around(bin as i32, LOBE_BINS);
        others.clear();
        others.extend(levels);
        for level in &mut others[around(bin as i32, SKIRT_BINS)] {
            *level /= 2;
        }
        others[lobe.clone()].fill(0);
        if !rules.takes_harmonics {
            let first = i32::from(rules.first_place);
            let place = first + bin as i32;
            let harmonics = (2..=HARMONICS).map(|times| (i32::from(times) * place, times));
            let folded = FOLDS.map(|rate| ((3 * place - i32::from(rate)).abs(), 3));
            for (place, reach) in harmonics.chain(folded) {
                others[around(place - first, reach)].fill(0);
            }
        }
        let (rival, second_level) = (strongest(others), others[second_bin]);
        others[around(second_bin as i32, SKIRT_BINS)].fill(0);
        let mut peak = strongest(&levels[lobe.clone()]);
        peak.tone += lobe.start;
        let level = |bin: usize| i32::from(levels.get(bin).copied().unwrap_or(0));
        Self {
            peak,
            lean: level(bin + 1) - level(bin.wrapping_sub(1)),
            rival,
            second_level,
            third_level: highest(others),
        }
    }
}

/// The first bin of the highest level.
fn strongest(levels: &[u16]) -> Place {
    let level = highest(levels);
    let tone = levels.iter().position(|&own| own == level).unwrap_or(0);
    Place { tone, level }
}
