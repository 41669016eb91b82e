//! The gauge of steady tones, which follows one tone of any frequency and a second beside it. It
//! gives *segments*: stretches in which one tone sounds alone, or with the same second tone.
//!
//! Its bank has a bin at every multiple of half the window's resolution, and a bin's *place* is that
//! multiple. So the distances here, in bins and in hops, hold at any sample rate.

use std::ops::RangeInclusive;

use crate::tables::two_tone::RANGE_HZ;
use crate::units::paging::pager;
use crate::{Bank, SAMPLE_HZ, Section};

/// The sample rate in places: the bins are `sample_rate / PLACES` apart.
pub const PLACES: u16 = 1024;
/// The number of hops after a tone starts in which the window is still filling, and the tone's bin may
/// change. A second tone's bin may change until its score, which [`Patience::second`] defines, is as high.
pub const SETTLING_HOPS: u8 = 5;
/// The count of hops at which lengths saturate. At the full sample rate it is 99 s.
pub const MOST_HOPS: u16 = 12_085;
/// The most hops over which a bin's phase is tracked to measure a tone's frequency.
pub const MEASURING_HOPS: u8 = 51;
/// The fraction bits of [`ToneGauge::tenths_per_eighth`].
pub const SLOPE_BITS: u32 = 4;
/// The tolerance within which one level is *near* another, as a right shift:
/// `level >= other - (other >> NEAR_BITS)`, or three quarters. A tone midway between two bins has at least
/// that fraction of its level in both.
pub const NEAR_BITS: u32 = 2;
/// The decay of a tone's peak detector, as a right shift: at each hop, `peak -= peak >> SINK_BITS`. The tone
/// counts as present down to 5/8 of that peak, which is when about half the window is past the tone's end.
pub const SINK_BITS: u32 = 5;
/// The half-width of a tone's main lobe, in bins.
pub const LOBE_BINS: u16 = 2;
/// The distance in bins out to which a tone's first side lobe shows. Within it, a second tone counts for only
/// half its level.
pub const SKIRT_BINS: u16 = 4;
/// The highest harmonic of a tone that is masked, so that it is not taken for a second tone. The mask of
/// harmonic n covers n bins on each side.
pub const HARMONICS: u16 = 5;
/// The sample rates, in places, about which the third harmonic of clipped audio can alias: the bank's own,
/// and a recording's 8 kHz. Those aliases are masked like the harmonics.
pub const FOLDS: [u16; 2] = [PLACES, 1049];
/// The right shift by which a tone lowers the threshold for a second tone: that is
/// `second_level - (level >> ROOM_BITS)`. In levelled audio, a stronger tone means less noise. See
/// [`ToneGauge::second_level`].
pub const ROOM_BITS: u32 = 3;
/// The lowest frequency that can count as steady, in tenths of a hertz. A tone below the band, such as a
/// voice's pitch, leaks into the first bin.
pub const LOWEST_TENTHS: u16 = 2860;

/// A gauge's time limits, in hops.
#[derive(Clone, Copy, Debug)]
pub struct Patience {
    /// The number of hops without a tone that ends it.
    pub lost: u8,
    /// Replaces `lost` until the tone is `sure`.
    pub lost_early: u8,
    /// The number of hops after which a missing tone ends early, if a stronger tone has taken its place in
    /// them.
    pub displaced: u8,
    /// The number of consecutive hops for which a tone's pitch must be constant, with no third tone standing
    /// out, for the tone to be *steady*. A voice seldom holds its pitch so long.
    pub still: u8,
    /// The number of hops at which a tone must have been near the strongest to be *sure*. A sure tone counts
    /// as steady, whatever its pitch does.
    pub sure: u8,
    /// The score at which a second tone has joined the first. The score is the hops with the second tone,
    /// less those without. If it gets there within `2 * second` hops, the second tone counts as present from
    /// the start. A segment is also a pair if it ends with a score of at least `second / 2` and at least a
    /// quarter of its own length.
    pub second: u8,
}

impl Patience {
    /// The number of the `still` hops that pass before the reference pitch is fixed, since a tone's onset
    /// disturbs the pitch.
    pub fn calming(self) -> u8 {
        self.still / 8
    }
}

/// A gauge.
#[derive(Clone, Debug)]
pub struct ToneGauge {
    /// The bank. Each of its tones is one bin, and together they cover the band.
    pub bank: Bank,
    /// The place of the first bin.
    pub first_place: u16,
    /// The frequency of each bin, in tenths of a hertz.
    pub bins_tenths: Vec<u16>,
    /// The frequency offset, in tenths of a hertz, that turns a bin's phase by an eighth of a turn. It is
    /// indexed by the number of hops measured, and has [`SLOPE_BITS`] fraction bits.
    pub tenths_per_eighth: Vec<u16>,
    /// The threshold at which a tone starts.
    pub start_level: u16,
    /// The lower threshold that keeps a tone, for hysteresis.
    pub hold_level: u16,
    /// The threshold at which a second or a third tone stands out from noise. Beside a clean tone,
    /// [`ROOM_BITS`] lowers it to 14 dB below that tone.
    pub second_level: u16,
    /// The tolerance for a constant pitch: the most by which the difference in level between the two
    /// neighbouring bins may change. For a clean tone, 65 corresponds to an eighth of a bin.
    pub wobble: u16,
    /// Whether a second tone may lie on a harmonic of the first.
    pub takes_harmonics: bool,
    /// Its time limits.
    pub patience: Patience,
}

impl ToneGauge {
    /// A gauge of the whole voice band. The monitors `tones` and `two-tone` both use it, and so have the same
    /// bank.
    pub(crate) fn voice_band(wobble: u16, patience: Patience) -> Self {
        let bank = pager::bank(Self::window_ms(1), 8.0, false);
        Self::new(bank, RANGE_HZ, wobble, patience)
    }

    /// A gauge at half the sample rate, which resolves tones that are half as far apart. It reaches 1600 Hz,
    /// and allows a second tone on a harmonic of the first.
    pub(crate) fn low_band(band_hz: RangeInclusive<f64>, wobble: u16, patience: Patience) -> Self {
        let mut bank = Bank::new(2, Self::window_ms(2), 64, 4.0);
        bank.filter = vec![
            Section::high_pass(200.0),
            Section::elliptic(1550.0, 1.2, 2600.0),
            Section::low_pass(1800.0),
        ];
        // A faster leveller would follow the beat of two close tones, and weaken the weaker.
        bank.leveller_bits = 6;
        Self {
            takes_harmonics: true,
            ..Self::new(bank, band_hz, wobble, patience)
        }
    }

    fn window_ms(decimation: u16) -> f64 {
        1000.0 * f64::from(PLACES / 2 * decimation) / SAMPLE_HZ
    }

    fn new(mut bank: Bank, band_hz: RangeInclusive<f64>, wobble: u16, patience: Patience) -> Self {
        let spacing_hz = 500.0 / bank.window_ms();
        let first_place = (band_hz.start() / spacing_hz) as u16;
        let places = first_place..=(band_hz.end() / spacing_hz) as u16 + 3;
        let bins_hz = places.map(|place| f64::from(place) * spacing_hz);
        bins_hz.clone().for_each(|hz| bank.add_tone(&[hz], &[]));
        let hop_hz = 2.0 * spacing_hz * (bank.window / bank.hop) as f64;
        let slope = |hops: u8| 10.0 * hop_hz / 8.0 / f64::from(hops.max(1));
        // A bank that decimates passes a narrower band of noise, which its leveller amplifies to the same
        // total. So the noise in each bin is higher by the square root of the decimation.
        let over_noise = |times: f64| bank.noise_level(times * f64::from(bank.decimation).sqrt());
        Self {
            first_place,
            bins_tenths: bins_hz.map(|hz| (10.0 * hz).round() as u16).collect(),
            tenths_per_eighth: (0..=MEASURING_HOPS)
                .map(|hops| (slope(hops) * f64::from(1 << SLOPE_BITS)).round() as u16)
                .collect(),
            start_level: over_noise(4.0),
            hold_level: over_noise(3.0),
            second_level: over_noise(3.8),
            wobble,
            takes_harmonics: false,
            patience,
            bank,
        }
    }
}
