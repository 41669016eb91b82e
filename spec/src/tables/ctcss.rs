//! CTCSS, also called Channel Guard and Private-Line: its tones, and the band that they lie in.

use std::ops::RangeInclusive;

use crate::{Bank, Section, wave};

/// The 50 tones.
pub const TONES_HZ: [f64; 50] = [
    67.0, 69.3, 71.9, 74.4, 77.0, 79.7, 82.5, 85.4, 88.5, 91.5, 94.8, 97.4, 100.0, 103.5, 107.2,
    110.9, 114.8, 118.8, 123.0, 127.3, 131.8, 136.5, 141.3, 146.2, 151.4, 156.7, 159.8, 162.2,
    165.5, 167.9, 171.3, 173.8, 177.3, 179.9, 183.5, 186.2, 189.9, 192.8, 196.6, 199.5, 203.5,
    206.5, 210.7, 218.1, 225.7, 229.1, 233.6, 241.8, 250.3, 254.1,
];
/// The range of tones that can be sent and decoded.
pub const RANGE_HZ: RangeInclusive<f64> = 67.0..=255.75;
/// The frequencies of the mains, whose hum has harmonics among the tones.
pub const MAINS_HZ: [f64; 2] = [50.0, 60.0];
/// The peak of a sent tone or code, as a fraction of full scale. It matches the 15% of a transmitter's
/// deviation that such a tone takes.
pub const PEAK: f64 = 0.15;
/// The jump in phase of a reverse burst, in eighths of a turn: 135 degrees.
pub const REVERSE_EIGHTHS: u32 = 3;

/// A bank for the band below speech, with no tones yet.
pub(crate) fn bank() -> Bank {
    let mut bank = Bank::new(8, 131.0, 8, 0.12);
    // A high-pass against DC and hum, then an elliptic low-pass: flat to 258 Hz, 36 dB down at 300.
    bank.filter = vec![
        Section::high_pass(45.0),
        Section::elliptic(136.3, 0.720, 878.8),
        Section::elliptic(224.9, 2.617, 379.7),
        Section::elliptic(260.0, 12.754, 312.2),
    ];
    bank
}

/// The distance from a tone to each of its two guard bins. The tone is accepted up to half that distance off
/// frequency: 0.75%, and at least 1.2 Hz. That rejects every other one of the 50 tones.
pub(crate) fn guard_spacing_hz(hz: f64) -> f64 {
    (0.015 * hz).max(2.4)
}

/// An elliptic high-pass that takes 36 dB off everything up to 254 Hz, and is flat from 300.
pub fn reject_filter() -> Vec<Section> {
    vec![
        Section::elliptic(470.6, 0.700, 98.6),
        Section::elliptic(326.4, 2.752, 225.5),
        Section::elliptic(296.2, 14.976, 266.2),
    ]
}

/// The decoder of one tone, with squelch-tail elimination.
#[derive(Clone, Debug)]
pub struct ToneSquelch {
    /// The bank. Its tone 0 is the wanted frequency with guard bins, and its tone 1 the same frequency
    /// without.
    pub bank: Bank,
    /// The threshold at which the squelch opens.
    pub open_level: u16,
    /// The threshold for a pure tone. A weaker tone must last [`ToneSquelch::WARY_QUALIFY_MS`], since a few
    /// bits of DCS can look like a tone.
    pub pure_level: u16,
    /// The lower threshold that keeps the squelch open, for hysteresis.
    pub hold_level: u16,
    /// A phase jump makes the level dip. It counts as a reverse burst only if the level is below this
    /// threshold.
    pub dip_level: u16,
    /// Whether it mutes on hearing a reverse burst.
    pub hears_reverse_burst: bool,
    /// The time for which the squelch stays open through a fade, on top of [`ToneSquelch::BRIDGE_MS`]. `None`
    /// turns the hold off. Noise reaches `hold_level` now and then, so a level between the two thresholds
    /// only counts the hold timer back down, and it takes `open_level` to reset the timer.
    ///
    /// A fade leaves the tone with a random phase. So with a hold, a phase jump counts as a reverse burst
    /// only if the tone reaches `open_level` both before and after it.
    pub hold_ms: Option<f64>,
}

impl ToneSquelch {
    /// How long the tone must stay above `open_level` before the squelch opens.
    pub const QUALIFY_MS: f64 = 50.0;
    /// The longer qualifying time that applies while louder audio might be leaking into the band, or while
    /// the tone might be DCS.
    pub const WARY_QUALIFY_MS: f64 = 130.0;
    /// Tones below this frequency always take [`ToneSquelch::WARY_QUALIFY_MS`]. They might be DCS however
    /// pure they are, since alternating DCS bits make 67.2 Hz.
    pub const LOW_HZ: f64 = 68.5;
    /// Tones above this frequency count as high, and take longer to qualify. The manuals' tones and response
    /// time end at 210.7 Hz, and above that a voice's pitch gets through a radio's filter.
    pub const HIGH_HZ: f64 = 213.6;
    /// The qualifying time of a high tone.
    pub const HIGH_QUALIFY_MS: f64 = 110.0;
    /// The qualifying time of a high tone while far louder audio might be leaking into the band.
    pub const DROWNED_QUALIFY_MS: f64 = 330.0;
    /// The longest dropout through which the squelch stays open.
    pub const BRIDGE_MS: f64 = 120.0;
    /// How long a reverse burst mutes for.
    pub const MUTE_MS: f64 = 200.0;
    /// The interval, in hops, over which a phase jump is measured.
    pub const TURN_HOPS: usize = 12;
    /// The phase jumps that count as a reverse burst, in eighths of a turn: 90 degrees or more, either way.
    /// The phase of a tone that is a little off frequency drifts by less.
    pub const REVERSED_EIGHTHS: RangeInclusive<u8> = 2..=6;

    /// The limit of the hold timer, `BRIDGE_MS + hold_ms`, or 0 with no hold. The timer counts the time
    /// without the tone, less the time with a weak one.
    pub fn faded_ms(&self) -> f64 {
        self.hold_ms.map_or(0.0, |ms| Self::BRIDGE_MS + ms)
    }

    /// The oscillator's phase increment at [`ToneSquelch::HIGH_HZ`]. The decoder compares it with the
    /// increment in the code plug, so `recode` can change a tone to a high one.
    pub fn high_advance() -> u32 {
        wave::advance(Self::HIGH_HZ)
    }

    /// The oscillator's phase increment at [`ToneSquelch::LOW_HZ`]. A tone with a smaller one counts as low.
    pub fn low_advance() -> u32 {
        wave::advance(Self::LOW_HZ)
    }

    pub(crate) fn new(hz: f64, hears_reverse_burst: bool) -> Self {
        let mut bank = bank();
        let spacing_hz = guard_spacing_hz(hz);
        bank.add_tone(&[hz], &[hz - spacing_hz, hz + spacing_hz]);
        bank.add_tone(&[hz], &[]);
        Self {
            open_level: bank.level(0.6),
            pure_level: bank.level(0.95),
            hold_level: bank.level(0.3),
            dip_level: bank.level(0.75),
            hears_reverse_burst,
            hold_ms: None,
            bank,
        }
    }
}

/// For how long `encode` sends a squelch tone or code, unless it is told.
pub(crate) const DEFAULT_HOLD_MS: f64 = 2000.0;
