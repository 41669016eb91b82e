//! The monitor of squelch tones.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use crate::keys::{Keys, number};
use crate::tables::ctcss::{self, DEFAULT_HOLD_MS, MAINS_HZ};
use crate::{Bank, Burst, Datasheet, Exercise, Lines, Report, Section, Sending};

pub(crate) const EXTRA_RANGE_HZ: RangeInclusive<f64> = 60.0..=260.0;
/// The gateware numbers the tones in six bits.
const MAX_TONES: usize = 64;
/// The smallest spacing at which two tones can be told apart in one window.
const LEAST_GAP_HZ: f64 = 1.0;
/// The relative frequency tolerance that a tone keeps even when a guard moves in towards a harmonic of the
/// mains. Encoders keep within 0.5%.
const LEAST_TOLERANCE: f64 = 0.0055;
/// Log2 of the weight of the hum guards. A tone that lies near one harmonic of the mains has guards on the
/// other harmonics. Their levels count four times, so the tone is rejected if another harmonic is less than
/// 12 dB below it.
const HUM_WEIGHT_BITS: u32 = 2;

/// The monitor of the 50 tones, and of any others that it is given.
///
/// At each hop, the amount by which the best tone exceeds a threshold, its *surplus*, is added to the
/// evidence for that tone. A hop below the threshold resets the evidence. So a clean tone is reported soon
/// and a weak one later. The surplus of one hop is capped at what a fairly good tone gives, so a voice, which
/// is pure but holds no pitch for long, is seldom reported.
#[derive(Clone, Debug)]
pub struct Ctcss {
    /// Its tones, from the lowest up.
    pub tones_hz: Vec<f64>,
    /// The bank, with a tone for each of `tones_hz`.
    pub bank: Bank,
    /// The floor of the threshold, which is `max(floor_level, 2 * runner_up)`. So speech, which shows in
    /// several tones at once, gives little evidence.
    pub floor_level: u16,
    /// Upper limit on the surplus that one hop adds.
    pub most_surplus: u16,
    /// The evidence at which a tone is reported. Any tone that was reported before then ends.
    pub evidence: u16,
    /// The threshold that keeps a reported tone: first the usual one, then the lower one for a drowned bank.
    /// A tone is also kept while it may be masked: while any tone reaches `hiding_level`, or the band has
    /// just grown louder.
    pub hold_levels: [u16; 2],
    /// The level at which another tone is taken as speech that may be masking the reported one. Speech in the
    /// band often reaches it, and noise seldom does.
    pub hiding_level: u16,
}

impl Ctcss {
    /// What it prints.
    pub const LINES: Lines = Lines(&[Report::CTCSS, Report::CTCSS_END]);
    /// The longest dropout through which a tone stays reported.
    pub const BRIDGE_MS: f64 = 300.0;
    /// The lowest **exposed** tone. Exposed tones are those near enough to the speech band that loud speech
    /// leaks into their bins.
    const FIRST_EXPOSED_HZ: f64 = 177.3;
    /// The right shift that discounts the surplus while the bank is crowded by other audio:
    /// `surplus - (surplus >> CROWDED_LOSS_BITS)`, which leaves three quarters.
    pub const CROWDED_LOSS_BITS: u32 = 2;
    /// Replaces [`Ctcss::CROWDED_LOSS_BITS`] for an exposed tone, which is one that loud speech leaks into:
    /// `surplus - (surplus >> EXPOSED_LOSS_BITS)`, which leaves a half. While far louder audio drowns the
    /// bank, that tone's surplus is halved again.
    pub const EXPOSED_LOSS_BITS: u32 = 1;

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let extra_hz = keys.numbers("extra_hz", EXTRA_RANGE_HZ)?;
        let tones_hz = with_extra(&extra_hz.unwrap_or_default())?;
        let mut bank = ctcss::bank();
        // Rumble would set the leveller's gain, and so lower the tone's level. With this section, the filter
        // takes 17 dB or more off everything up to 35 Hz.
        bank.filter.push(Section::elliptic(46.0, 1.3, 29.0));
        // The leveller still brings a tone 35 dB below the whole band over the threshold, but not what the
        // filter leaves of louder audio, which is 46 dB down.
        bank.buried_bits = 5;
        // A monitor need not be quick, so the bank counts as crowded as soon as other sound makes the whole
        // band 1 dB louder than its own.
        bank.crowded_margin_bits = 3;
        // The bank is drowned at 24 dB below the whole band. A real tone is seldom that far below the speech,
        // and leakage from speech mostly is.
        bank.drowned_bits = 4;
        bank.far_guard_bits = HUM_WEIGHT_BITS;
        for &hz in &tones_hz {
            let guards_hz = [&near_guards_hz(hz, &tones_hz)[..], &hum_guards_hz(hz)].concat();
            bank.add_tone(&[hz], &guards_hz);
        }
        Ok(Self {
            floor_level: bank.level(0.45),
            hiding_level: bank.level(0.55),
            most_surplus: bank.level(0.6),
            evidence: bank.level(7.1),
            hold_levels: [0.35, 0.23].map(|share| bank.level(share)),
            tones_hz,
            bank,
        })
    }

    /// The number of the lowest tone that louder speech leaks into.
    pub fn first_exposed_tone(&self) -> usize {
        (self.tones_hz).partition_point(|&hz| hz < Self::FIRST_EXPOSED_HZ)
    }

    /// A tone's frequency, to the tenth of a hertz.
    pub fn printed_hz(&self, tone: usize) -> f64 {
        (10.0 * self.tones_hz[tone]).round() / 10.0
    }
}

/// The 50 tones and `extra_hz`, from the lowest up.
fn with_extra(extra_hz: &[f64]) -> Result<Vec<f64>> {
    let mut tones_hz = ctcss::TONES_HZ.to_vec();
    for &hz in extra_hz {
        let gap_hz = |other_hz: f64| (10.0 * (other_hz - hz).abs()).round() / 10.0;
        match (tones_hz.iter()).find(|&&other_hz| gap_hz(other_hz) < LEAST_GAP_HZ) {
            Some(&near_hz) => ensure!(
                gap_hz(near_hz) == 0.0,
                "`extra_hz` has {hz}, which is already heard as {near_hz:?}; tones must be \
                 {LEAST_GAP_HZ} Hz apart"
            ),
            None => tones_hz.push(hz),
        }
    }
    ensure!(
        tones_hz.len() <= MAX_TONES,
        "`extra_hz` takes at most {} tones",
        MAX_TONES - ctcss::TONES_HZ.len()
    );
    tones_hz.sort_by(f64::total_cmp);
    Ok(tones_hz)
}

/// The guard bins below and above a tone. A guard moves inwards onto a neighbouring tone that is closer than
/// the usual spacing, so that only one of the two tones is ever detected. It also moves towards a harmonic of
/// the mains that lies outside the tone's tolerance.
fn near_guards_hz(hz: f64, tones_hz: &[f64]) -> [f64; 2] {
    [-1.0, 1.0].map(|side: f64| {
        let gap_hz = |other_hz: f64| side * (other_hz - hz);
        let to_tones_hz = tones_hz
            .iter()
            .copied()
            .map(gap_hz)
            .filter(|&gap_hz| gap_hz > 0.0);
        let to_hum_hz = (MAINS_HZ.into_iter().flat_map(harmonics_hz).map(gap_hz))
            .filter(|&gap_hz| gap_hz > LEAST_TOLERANCE * hz)
            .map(|gap_hz| gap_hz.max(2.0 * LEAST_TOLERANCE * hz));
        hz + side
            * to_tones_hz
                .chain(to_hum_hz)
                .fold(ctcss::guard_spacing_hz(hz), f64::min)
    })
}

/// The hum guards of a tone. If a harmonic of the mains lies within the usual guard spacing of the tone, they
/// are the other harmonics of that mains frequency.
fn hum_guards_hz(hz: f64) -> Vec<f64> {
    let is_near = |harmonic_hz: &f64| (harmonic_hz - hz).abs() < ctcss::guard_spacing_hz(hz);
    let mains_hz = MAINS_HZ
        .into_iter()
        .filter(|&mains_hz| harmonics_hz(mains_hz).any(|harmonic_hz| is_near(&harmonic_hz)));
    mains_hz
        .flat_map(harmonics_hz)
        .filter(|harmonic_hz| !is_near(harmonic_hz))
        .collect()
}

fn harmonics_hz(mains_hz: f64) -> impl Iterator<Item = f64> {
    (1..)
        .map(move |harmonic: u32| f64::from(harmonic) * mains_hz)
        .take_while(|hz| hz <= EXTRA_RANGE_HZ.end())
}

impl Datasheet for Ctcss {
    fn band_hz(&self) -> RangeInclusive<f64> {
        let (lowest_hz, highest_hz) = ctcss::RANGE_HZ.into_inner();
        lowest_hz.min(self.tones_hz[0])..=highest_hz.max(self.tones_hz[self.tones_hz.len() - 1])
    }

    fn lines(&self) -> Lines {
        Self::LINES
    }

    fn can_report(&self, report: &Report) -> bool {
        let is_own = |hz: f64| (0..self.tones_hz.len()).any(|tone| self.printed_hz(tone) == hz);
        matches!(*report, Report::Ctcss { hz } | Report::CtcssEnd { hz } if is_own(hz))
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(vec![Burst::new(&[103.5], 400.0)], 0.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        Self::BRIDGE_MS + 300.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let hz = number("CODE", code, &self.band_hz())?;
        Ok(Sending::Bursts(vec![Burst::new(
            &[hz],
            hold_ms.unwrap_or(DEFAULT_HOLD_MS),
        )]))
    }
}
