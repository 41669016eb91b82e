//! Aviation SELCAL: two pulses of two tones, all off tune by the same amount.

use tonegate_spec::tables::icao;
use tonegate_spec::units::monitors::tone_gauge as gauge;
use tonegate_spec::units::monitors::two_plus_two::TwoPlusTwo as Spec;

use crate::bank::ToneBank;
use crate::monitors::tone_gauge::ToneGauge;

pub(super) struct Selcal {
    bank: ToneBank,
    gauge: ToneGauge,
    /// The segment under way has been counted as a pulse.
    counted: bool,
    /// The last pulse, low tone first, and the hops that are left for a second to follow it.
    earlier: [u16; 2],
    hops_left: u8,
}

impl Selcal {
    pub fn new(rules: &gauge::ToneGauge) -> Self {
        Self {
            bank: ToneBank::new(&rules.bank),
            gauge: ToneGauge::new(rules),
            counted: false,
            earlier: [0; 2],
            hops_left: 0,
        }
    }

    /// Takes a sample, and gives the letters of a call that it completes.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<[u8; 4]> {
        let segment = self.gauge.hop(self.bank.hear(sample)?);
        let new_pair = segment
            .second_tenths
            .filter(|_| !self.counted && !segment.over);
        self.counted = segment.second_tenths.is_some() && !segment.over;
        let follows = self.hops_left > 0;
        self.hops_left -= u8::from(follows);
        let pulse = [segment.tenths, new_pair?];
        let [a, b] = std::mem::replace(&mut self.earlier, pulse);
        let code = letters([a, b, pulse[0], pulse[1]]).filter(|_| follows);
        self.hops_left = if code.is_some() { 0 } else { Spec::FOLLOW_HOPS };
        code
    }
}

/// The four different letters whose tones match `heard_tenths`, allowing for one frequency offset common to
/// all.
fn letters(heard_tenths: [u16; 4]) -> Option<[u8; 4]> {
    let (tones, tolerances) = (
        icao::tones_tenths().map(i32::from),
        Spec::tolerances_tenths(),
    );
    let offsets = tones.map(|tone| i32::from(heard_tenths[0]) - tone);
    let possible = |offset: &i32| offset.abs() <= Spec::OFF_TUNE_TENTHS.into();
    offsets.into_iter().filter(possible).find_map(|offset| {
        let mut letters = Vec::new();
        for tenths in heard_tenths {
            let fits = |&letter: &u8| {
                let error = i32::from(tenths) - offset - tones[usize::from(letter)];
                error.abs() <= tolerances[usize::from(letter)].into() && !letters.contains(&letter)
            };
            letters.push((0..16).find(fits)?);
        }
        letters.try_into().ok()
    })
}
