//! What the Type 99 and Quik-Call decoders share: up to four tones, and the calls made of them.

use anyhow::{Result, ensure};

use crate::declare::{Bus, declare};
use crate::{Bank, Detector, Exercise, Pick, SAMPLE_HZ, Section, Setting, Timebase};

/// How long the detector must hold a tone or chord before it counts as a part of a page. With the detector's
/// delay, that is half a second after its start.
pub const RIPE_MS: f64 = 350.0;
/// The longest time from the end of a page's first tone or chord until the second has been held for
/// [`RIPE_MS`].
pub const FOLLOW_MS: f64 = 900.0;
/// The debounce time of the switches.
pub const DEBOUNCE_MS: f64 = 10.0;

const HOP: usize = 64;
const TONES: usize = 4;
/// The distance from a bin within which a strong tone leaks into it.
const REACH_HZ: f64 = 6.0;
/// The frequency at which an unusable guard bin is parked: above every tone.
const SPARE_HZ: f64 = 3600.0;

/// The clock of a pager's logic: each hop of its bank.
pub fn timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / HOP as f64)
}

/// A bank for slow tones or chords, with no tones yet.
pub(crate) fn bank(window_ms: f64, grid_hz: f64, chords: bool) -> Bank {
    let mut bank = Bank::new(1, window_ms, HOP, grid_hz);
    bank.filter = vec![Section::high_pass(200.0)];
    if chords {
        // A faster leveller would follow the beat of two close tones, and so create intermodulation products.
        bank.leveller_bits = 9;
    }
    bank
}

/// A detector on a bank from [`bank`]. `over_noise` is a tone's threshold, as a multiple of the RMS noise in
/// one bin.
pub(crate) fn detector(bank: Bank, chords: bool, over_noise: f64) -> Detector {
    let (level, sum) = (
        bank.noise_level(over_noise),
        bank.noise_level(1.8 * over_noise),
    );
    Detector {
        pick: if chords {
            Pick::Chord { level, sum }
        } else {
            Pick::Tone { level }
        },
        bank,
        qualify_ms: 100.0,
        bridge_ms: 150.0,
    }
}

/// A decoder's calls, as symbols of its detector. Symbol 0 is never heard.
#[derive(Clone, Debug)]
pub struct Pager {
    /// Its bins are in the code plug.
    pub detector: Detector,
    /// The first and the second symbol of the individual, the group and the super-group call.
    pub pairs: [[u16; 2]; 3],
    /// The symbol that is a group call by itself, once it has been held for `long_ms`.
    pub long: u16,
    /// How long `long` must be held once it has qualified.
    pub long_ms: f64,
    tones_hz: Vec<f64>,
}

impl Pager {
    /// A decoder of these tones, which may repeat, with no calls yet.
    pub(crate) fn new(all_hz: &[f64], chords: bool, long_ms: f64) -> Result<Self> {
        let mut tones_hz = all_hz.to_vec();
        tones_hz.sort_by(f64::total_cmp);
        tones_hz.dedup();
        for pair in tones_hz.windows(2) {
            let needed_hz = (0.008 * pair[0]).clamp(7.0, 15.0);
            ensure!(
                pair[1] - pair[0] >= needed_hz,
                "the tones of {} and {} Hz are too close: they must be {needed_hz:.0} Hz apart",
                pair[0],
                pair[1]
            );
        }
        let mut bank = bank(200.0, 0.0, chords);
        // Low enough to pass the guard bin at a third of the lowest tone's frequency.
        bank.filter = vec![Section::high_pass(90.0)];
        for slot in 0..TONES {
            // Every code plug has the same number of bins. An unused slot has only guards, so it never
            // detects a tone.
            let hz = tones_hz.get(slot).copied();
            let (wanted, guards) = bins(
                hz.unwrap_or(tones_hz[0]),
                if chords { &tones_hz } else { &[] },
            );
            match hz {
                Some(_) => bank.add_tone(&wanted, &guards),
                None => bank.add_tone(&[], &[&wanted[..], &guards].concat()),
            }
        }
        Ok(Self {
            detector: detector(bank, chords, 3.2),
            pairs: [[0; 2]; 3],
            long: 0,
            long_ms,
            tones_hz,
        })
    }

    /// The symbol of one of its tones, or of two together.
    pub(crate) fn symbol(&self, tones_hz: &[Option<f64>]) -> u16 {
        let tone = |hz: &Option<f64>| self.tones_hz.iter().position(|&own| Some(own) == *hz);
        match tones_hz.iter().map(tone).collect::<Vec<_>>()[..] {
            [Some(tone)] => Detector::tone(tone),
            [Some(one), Some(other)] if one != other => Detector::chord(one, other),
            _ => 0,
        }
    }

    /// Its individual call.
    pub(crate) fn exercise(&self) -> Exercise {
        let [first_hz, second_hz]: [Vec<f64>; 2] = self.pairs[0].map(|symbol| {
            let tones = [
                symbol >> Detector::TONE_BITS,
                symbol % (1 << Detector::TONE_BITS),
            ];
            let numbers = tones.into_iter().filter_map(|tone| tone.checked_sub(1));
            numbers
                .map(|number| self.tones_hz[usize::from(number)])
                .collect()
        });
        Exercise::page(&first_hz, &second_hz)
    }
}

declare! {
    /// The settings of its calls.
    Calls(pager: &Pager) -> Setting {
        long_symbol: Bus<12> => is(pager.long);
        individual_first: Bus<12> => is(pager.pairs[0][0]);
        individual_second: Bus<12> => is(pager.pairs[0][1]);
        group_first: Bus<12> => is(pager.pairs[1][0]);
        group_second: Bus<12> => is(pager.pairs[1][1]);
        super_first: Bus<12> => is(pager.pairs[2][0]);
        super_second: Bus<12> => is(pager.pairs[2][1]);
    }
}

/// The five bins of a tone, and its six guards. Four guards beside the tone reject its neighbours. Two more,
/// at a half and a third of its frequency, reject the harmonics of a lower tone. No guard may lie on any of
/// `together_hz`, the tones that can sound at the same time.
fn bins(hz: f64, together_hz: &[f64]) -> ([f64; 5], [f64; 6]) {
    let spacing_hz = (0.002 * hz).min(3.0);
    let near_hz = (5.0 * spacing_hz).max(REACH_HZ);
    let far_hz = near_hz + REACH_HZ;
    let guards = [
        hz - near_hz,
        hz + near_hz,
        hz - far_hz,
        hz + far_hz,
        hz / 2.0,
        hz / 3.0,
    ];
    let clear = |guard_hz: f64| {
        together_hz
            .iter()
            .all(|&other| other == hz || (other - guard_hz).abs() > REACH_HZ - 1.0)
    };
    (
        [-2.0, -1.0, 0.0, 1.0, 2.0].map(|place| hz + place * spacing_hz),
        guards.map(|guard_hz| if clear(guard_hz) { guard_hz } else { SPARE_HZ }),
    )
}
