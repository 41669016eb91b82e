//! Audio as a list of steady tones.
//!
//! The monitor `tones` works at a lower SNR, but it bridges gaps of 0.1 s and drops tones shorter than that.
//! Morse, beepers and sequences need every edge, so they are measured here, with a resolution of one hop.

use std::collections::VecDeque;
use std::ops::Range;

use tonegate_spec::SAMPLE_HZ;

use super::spectrum::{Band, WINDOW_HOPS, is_peak, line_power};

/// The FFT window for the voice band, in samples: 33 ms. It fits within a dot of Morse at 30 words a minute.
pub const VOICE_WINDOW_STEPS: usize = 256;
/// The relative tolerance within which two frequencies count as the same pitch. Two measurements of one tone
/// differ by at most 1.5%, and so do a plan's tone and an encoder's.
const SAME_SHARE: f64 = 0.015;
/// The minimum fraction of its band's power that a tone or a pair of tones must have. It equals an SNR of 2 dB.
pub const PURE_SHARE: f32 = 0.6;
/// The minimum fraction of the whole audio's power that a spectral line must have. One that is more than 40 dB
/// down is taken for distortion.
const FAINTEST_SHARE: f32 = 1e-4;
/// The limit on the RMS deviation of a steady tone's frequency, in bins. An oscillator stays within it, and a
/// voice or a siren does not.
const WANDER_BINS: f64 = 0.08;
/// The number of steady cycles that rules out a voice. The most in the tuning speech is 187.
const SURE_CYCLES: f64 = 250.0;

/// One steady tone or pair of tones.
#[derive(Clone, Debug)]
pub struct Segment {
    pub span_s: Range<f64>,
    pub hz: f64,
    pub second_hz: Option<f64>,
    /// The level of the second tone relative to the first, in decibels, if it was measured.
    pub second_db: f64,
}

pub fn is_same_pitch(one_hz: f64, other_hz: f64) -> bool {
    (one_hz / other_hz - 1.0).abs() <= SAME_SHARE
}

/// Whether two lengths are equal to within one FFT window, as those of a machine's tones are.
pub fn is_as_long(one_s: f64, other_s: f64) -> bool {
    ((one_s - other_s).abs() * SAMPLE_HZ).round() < VOICE_WINDOW_STEPS as f64
}

/// Whether `tones` together last for at least `SURE_CYCLES`, which rules out a voice or noise.
pub fn are_sure<'a>(tones: impl IntoIterator<Item = &'a Segment>) -> bool {
    tones
        .into_iter()
        .map(|tone| tone.hz * tone.seconds())
        .sum::<f64>()
        >= SURE_CYCLES
}

pub fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

impl Segment {
    pub fn seconds(&self) -> f64 {
        self.span_s.end - self.span_s.start
    }

    /// Whether `hz` is its tone, or one of its two.
    pub fn has(&self, hz: f64) -> bool {
        is_same_pitch(self.hz, hz)
            || self
                .second_hz
                .is_some_and(|own_hz| is_same_pitch(own_hz, hz))
    }

    /// Whether the two have the same pitches. Order is ignored, since either tone of a pair may be measured as
    /// the stronger.
    pub fn sounds_like(&self, other: &Self) -> bool {
        self.has(other.hz) && other.has(self.hz)
    }

    pub fn gap_s(&self, next: &Self) -> f64 {
        next.span_s.start - self.span_s.end
    }
}

/// The tone that is being followed.
struct Track {
    first_frame: usize,
    frames: usize,
    bin: usize,
    last_hz: f64,
    /// Each bin's power, summed over the frames. `least_powers` has each bin's minimum.
    powers: Vec<f32>,
    least_powers: Vec<f32>,
    /// The sum of the frequency, and of its square, over all frames but the first and the last, whose windows
    /// reach past the tone's ends.
    sum_hz: f64,
    sum_squares: f64,
}

impl Track {
    fn inner_frames(&self) -> f64 {
        self.frames.saturating_sub(2) as f64
    }

    fn hz(&self) -> f64 {
        match self.frames {
            0..=2 => self.last_hz,
            _ => self.sum_hz / self.inner_frames(),
        }
    }

    fn add(&mut self, bin: usize, hz: f64, powers: &[f32]) {
        if self.frames > 1 {
            self.sum_hz += self.last_hz;
            self.sum_squares += self.last_hz.powi(2);
        }
        (self.bin, self.last_hz, self.frames) = (bin, hz, self.frames + 1);
        self.powers.resize(powers.len(), 0.0);
        (self.powers.iter_mut().zip(powers)).for_each(|(sum, power)| *sum += power);
        self.least_powers.resize(powers.len(), f32::MAX);
        (self.least_powers.iter_mut().zip(powers))
            .for_each(|(least, power)| *least = least.min(*power));
    }

    /// Its segment, if it was a steady tone for a whole window.
    fn segment(&self, band: &Band) -> Option<Segment> {
        let variance = self.sum_squares / self.inner_frames() - self.hz().powi(2);
        if self.frames < WINDOW_HOPS || variance > (WANDER_BINS * band.bin_hz).powi(2) {
            return None;
        }
        let powers = &self.powers[..];
        let (own, all) = (line_power(powers, self.bin), band.power(powers));
        // A second tone must be present in every frame, which rules out the neighbouring tone of a sequence. It
        // must also be at most 6 dB below the rest of the band.
        let second = (band.strongest(powers, Some(self.bin)))
            .filter(|&bin| self.least_powers[bin] * self.frames as f32 > powers[bin] / 16.0)
            .map(|bin| (band.hz(powers, bin), line_power(powers, bin)))
            .filter(|&(_, power)| 4.0 * power > all - own - power && power > FAINTEST_SHARE * own);
        let other = second.map_or(0.0, |(_, power)| power);
        let is_tone =
            own + other >= PURE_SHARE * all && own >= FAINTEST_SHARE * powers.iter().sum::<f32>();
        // A line 6 dB weaker than the audio below the band is taken for a harmonic, since those of a DCS word
        // reach into the voice band. The first two bins hold DC.
        let is_harmonic = 4.0 * own < powers[2..*band.bins.start()].iter().sum();
        let start_s = (self.first_frame as f64 - 0.5) * band.hop_s;
        (is_tone && !is_harmonic).then(|| Segment {
            span_s: start_s.max(0.0)..start_s + self.frames as f64 * band.hop_s,
            hz: self.hz(),
            second_hz: second.map(|(hz, _)| hz),
            second_db: 10.0 * f64::from(other / own).log10(),
        })
    }
}

/// Follows the strongest line of one band from frame to frame.
pub struct Segmenter {
    band: Band,
    /// The spectra from half a window before the current frame to half a window after it.
    recent: VecDeque<Vec<f32>>,
    frames: usize,
    track: Option<Track>,
    segments: Vec<Segment>,
}

impl Segmenter {
    pub fn new(band: Band) -> Self {
        Self {
            band,
            recent: vec![Vec::new(); WINDOW_HOPS + 1].into(),
            frames: 0,
            track: None,
            segments: Vec::new(),
        }
    }

    /// Takes the spectrum of the next frame.
    pub fn hear(&mut self, powers: &[f32]) {
        self.recent.rotate_left(1);
        powers.clone_into(&mut self.recent[WINDOW_HOPS]);
        let (band, powers) = (&self.band, &self.recent[WINDOW_HOPS / 2]);
        if powers.is_empty() {
            return;
        }
        let strongest = band.strongest(powers, None);
        // A bin counts as sounding if it has at least a quarter of its peak power in the nearby frames, and of
        // the strongest line's. A window centred on a tone's edge gives half the amplitude, which is that
        // quarter.
        let sounds = |bin: &usize| {
            let around = self.recent.iter().filter_map(|frame| frame.get(*bin));
            (around.chain(strongest.map(|top| &powers[top])))
                .all(|&other| 4.0 * powers[*bin] >= other)
        };
        let followed = self.track.as_ref().and_then(|track| {
            let mut near = (track.bin - 1..=track.bin + 1).filter(|bin| band.bins.contains(bin));
            let bin = near.find(|&bin| is_peak(powers, bin)).filter(sounds)?;
            ((band.hz(powers, bin) - track.hz()).abs() < band.bin_hz / 2.0).then_some(bin)
        });
        if followed.is_none() {
            (self.segments).extend(self.track.take().and_then(|track| track.segment(band)));
        }
        if let Some(bin) = followed.or(strongest.filter(sounds)) {
            let track = self.track.get_or_insert_with(|| Track {
                first_frame: self.frames,
                frames: 0,
                bin,
                last_hz: 0.0,
                sum_hz: 0.0,
                sum_squares: 0.0,
                powers: Vec::new(),
                least_powers: Vec::new(),
            });
            track.add(bin, band.hz(powers, bin), powers);
        }
        self.frames += 1;
    }

    pub fn finish(mut self) -> Vec<Segment> {
        (self.segments).extend(self.track.and_then(|track| track.segment(&self.band)));
        self.segments
    }
}
