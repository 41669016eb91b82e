//! What a radio hears besides tones: speech and noise.

use std::fs::File;
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result, ensure};
use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use rand_distr::StandardNormal;
use realfft::{RealFftPlanner, num_complex::Complex};
use tonegate_sim::audio::{AudioFile, Clip, RawAudio, Resampled, Source};
use tonegate_sim::signal::Signal;
use walkdir::WalkDir;

/// The rate of the speech and of [`Noise`].
pub const RATE_HZ: u32 = 8000;
/// The band in which the noise of an SNR is measured.
pub const VOICE_BAND_HZ: RangeInclusive<f64> = 300.0..=3300.0;
/// The band of the noise for CTCSS and DCS, which lie below the voice band.
pub const SUB_AUDIBLE_BAND_HZ: RangeInclusive<f64> = 0.0..=3300.0;
/// Where Debian's codec2-examples keeps its 194 s of speech.
const SPEECH_FOLDER: &str = "/usr/share/codec2";
const SPEECH_FILES: [&str; 12] = [
    "wav/ve9qrp.wav",
    "wav/vk5qi.wav",
    "wav/mmt1.wav",
    "wav/cross.wav",
    "wav/big_dog.wav",
    "wav/morig.wav",
    "wav/forig.wav",
    "raw/hts.raw",
    "raw/cq_ref.raw",
    "raw/g3plx.raw",
    "raw/kristoff.raw",
    "raw/speech_orig_16k.wav",
];
/// A Debian package of speech, its folder, and a part of the path of each recording.
type Package = (&'static str, &'static str, &'static str);
const HELD_OUT: [Package; 3] = [
    (
        "fillets-ng-data-cs",
        "/usr/share/games/fillets-ng/sound",
        "/cs/",
    ),
    (
        "fillets-ng-data-nl",
        "/usr/share/games/fillets-ng/sound",
        "/nl/",
    ),
    ("klettres-data", "/usr/share/klettres", "/"),
];
/// The tuning speech besides codec2-examples.
const TUNING: [Package; 8] = [
    (
        "asterisk-core-sounds-en-wav",
        "/usr/share/asterisk/sounds",
        "/en_US_",
    ),
    (
        "asterisk-core-sounds-es-wav",
        "/usr/share/asterisk/sounds",
        "/es_MX_",
    ),
    (
        "asterisk-core-sounds-fr-wav",
        "/usr/share/asterisk/sounds",
        "/fr_CA_",
    ),
    (
        "asterisk-core-sounds-it-wav",
        "/usr/share/asterisk/sounds",
        "/it_IT_",
    ),
    (
        "asterisk-core-sounds-ru-wav",
        "/usr/share/asterisk/sounds",
        "/ru_RU_",
    ),
    ("ktuberling-data", "/usr/share/ktuberling/sounds", "/"),
    (
        "tuxpaint-stamps-default",
        "/usr/share/tuxpaint/stamps",
        "_desc",
    ),
    (
        "hedgewars-data",
        "/usr/share/games/hedgewars/Data/Sounds/voices",
        "/",
    ),
];
/// Parts of the names of files that may not be speech: those with no named speaker, and music.
const NOT_SPEECH: [&str; 2] = ["-x-", "hudba"];
/// Parts of the names of files to leave out of the tuning speech: a telephone exchange's own signals.
const SIGNALS: [&str; 5] = [
    "beep",
    "tone",
    "silence",
    "confbridge-join",
    "confbridge-leave",
];
/// The peak to which each recording is normalised, as a fraction of full scale. It leaves headroom for a
/// filter's overshoot.
const RECORDING_PEAK: f32 = 0.25;
/// The playback speeds of the speech. Together they give 32 minutes of it, with voices from deep to shrill.
pub const SPEEDS: [f64; 10] = [0.75, 0.8, 0.85, 0.9, 0.95, 1.0, 1.1, 1.2, 1.3, 1.45];

/// The speech that thresholds are set on and that the tests use, as recorded.
pub fn speech() -> Result<Vec<f32>> {
    let mut samples = Vec::new();
    for name in SPEECH_FILES {
        let path = Path::new(SPEECH_FOLDER).join(name);
        let file = File::open(&path).context("no speech; install codec2-examples")?;
        let source: Box<dyn Source> = if name.ends_with("raw") {
            Box::new(RawAudio::new(file, RATE_HZ)?)
        } else {
            Box::new(AudioFile::open(&path, None, Box::new(drop))?)
        };
        let mut resampled = Resampled::new(source, RATE_HZ.into())?;
        while resampled.read(&mut samples)? {}
    }
    Ok(samples)
}

/// Speech for reporting false events. Set no threshold on it and use it in no test, or the
/// figures will no longer say how a unit does on voices that it has not met.
pub fn held_out_speech() -> Result<Vec<f32>> {
    // Several sections play it, and decoding it takes minutes.
    static DECODED: OnceLock<Vec<f32>> = OnceLock::new();
    if let Some(samples) = DECODED.get() {
        return Ok(samples.clone());
    }
    let samples = recordings(&HELD_OUT, &[".ogg"], &NOT_SPEECH)?;
    Ok(DECODED.get_or_init(|| samples).clone())
}

/// The rest of the speech that thresholds are set on, besides [`speech`].
pub fn more_tuning_speech() -> Result<Vec<f32>> {
    recordings(&TUNING, &[".ogg", ".wav"], &SIGNALS)
}

/// The normalised audio of each file of `packages` that has one of `endings`, unless its path contains a word
/// of `left_out`.
fn recordings(packages: &[Package], endings: &[&str], left_out: &[&str]) -> Result<Vec<f32>> {
    let mut samples = Vec::new();
    for (package, folder, part) in packages {
        let (start, missing) = (samples.len(), format!("no speech; install {package}"));
        for entry in WalkDir::new(folder).sort_by_file_name() {
            let path = entry.context(missing.clone())?.into_path();
            let name = path.to_string_lossy();
            if endings.iter().any(|ending| name.ends_with(ending))
                && name.contains(part)
                && !left_out.iter().any(|word| name.contains(word))
            {
                let audio = AudioFile::open(&path, None, Box::new(drop))?;
                let mut resampled = Resampled::new(Box::new(audio), RATE_HZ.into())?;
                let mut recording = Vec::new();
                while resampled.read(&mut recording)? {}
                let peak =
                    (recording.iter()).fold(f32::EPSILON, |peak, sample| sample.abs().max(peak));
                samples.extend(
                    recording
                        .iter()
                        .map(|sample| sample / peak * RECORDING_PEAK),
                );
            }
        }
        ensure!(samples.len() > start, missing);
    }
    Ok(samples)
}

/// Adds Gaussian noise that is flat within `band_hz` and has no power outside it, `snr_db` below
/// one tone of the signal's amplitude.
///
/// The noise is generated in the frequency domain, because a filter would leave skirts outside the band.
pub fn add_band_noise(
    signal: &mut Signal,
    band_hz: RangeInclusive<f64>,
    snr_db: f64,
    random: &mut impl Rng,
) {
    let least = signal.samples.len().max(signal.rate_hz as usize);
    // A length with only small factors is quick to transform.
    let length = least.next_multiple_of(least.next_power_of_two() / 8);
    let bin = |hz: f64| hz / f64::from(signal.rate_hz) * length as f64;
    let bins = (bin(*band_hz.start()).ceil() as usize).max(1)..=bin(*band_hz.end()) as usize;

    let transform = RealFftPlanner::<f32>::new().plan_fft_inverse(length);
    let (mut spectrum, mut noise) = (transform.make_input_vec(), transform.make_output_vec());
    let band = &mut spectrum[bins];
    let power = signal.amplitude.powi(2) / 2.0 / 10_f64.powf(snr_db / 10.0);
    // The power is divided by 4 because each bin has a real and an imaginary part, and a mirror image at the
    // negative frequency.
    let deviation = (power / 4.0 / band.len() as f64).sqrt() as f32;
    let mut part = || deviation * random.sample::<f32, _>(StandardNormal);
    band.fill_with(|| Complex::new(part(), part()));
    transform
        .process(&mut spectrum, &mut noise)
        .expect("the band lies below half the sample rate");
    signal.mix(&noise, 1.0);
}

/// Resamples `samples` from [`RATE_HZ`] to `rate_hz`. Played at the old rate, the result has a different speed.
pub fn resample(samples: &[f32], rate_hz: u32) -> Result<Vec<f32>> {
    let clip = Clip::new(samples.to_vec(), RATE_HZ);
    let (mut resampled, mut played) = (Resampled::new(Box::new(clip), rate_hz.into())?, Vec::new());
    while resampled.read(&mut played)? {}
    Ok(played)
}

/// Cuts audio to 300 to 3300 Hz, at 48 dB an octave, as a radio does.
pub fn radio_band(samples: &mut [f32], rate_hz: u32) {
    for q in [0.510, 0.601, 0.900, 2.563] {
        filter(samples, rate_hz, Type::HighPass, 300.0, q);
        filter(samples, rate_hz, Type::LowPass, 3300.0, q);
    }
}

/// Tilts audio down by 6 dB an octave from 300 Hz up, as de-emphasis does.
pub fn de_emphasise(samples: &mut [f32], rate_hz: u32) {
    filter(samples, rate_hz, Type::SinglePoleLowPass, 300.0, 1.0);
}

/// Notches audio of [`RATE_HZ`], as a console does round its guard tone.
pub fn notch(samples: &mut [f32], hz: f64, width_hz: f64) {
    for off_hz in [-0.4, 0.0, 0.4].map(|share| share * width_hz) {
        filter(
            samples,
            RATE_HZ,
            Type::Notch,
            hz + off_hz,
            hz / width_hz / 2.0,
        );
    }
}

fn filter(samples: &mut [f32], rate_hz: u32, kind: Type<f64>, corner_hz: f64, q: f64) {
    let coefficients = Coefficients::from_params(kind, f64::from(rate_hz).hz(), corner_hz.hz(), q);
    let mut section = DirectForm2Transposed::<f64>::new(coefficients.expect("a low corner"));
    for sample in samples {
        // The offset keeps silence out of the slow subnormal numbers.
        *sample = section.run(f64::from(*sample) + 1e-12) as f32;
    }
}

/// The root mean square.
pub fn rms(samples: &[f32]) -> f64 {
    let energy: f64 = samples
        .iter()
        .map(|&sample| f64::from(sample).powi(2))
        .sum();
    (energy / samples.len() as f64).sqrt()
}

/// Gaussian noise that is white, radio-band and de-emphasised in turn, ten seconds of each.
pub struct Noise {
    stretches_left: u32,
    random: SmallRng,
}

impl Noise {
    /// A source that lasts for `minutes`.
    pub fn new(minutes: u32, seed: u64) -> Self {
        Self {
            stretches_left: 6 * minutes,
            random: SmallRng::seed_from_u64(seed),
        }
    }
}

impl Source for Noise {
    fn rate_hz(&self) -> u32 {
        RATE_HZ
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let Some(left) = self.stretches_left.checked_sub(1) else {
            return Ok(false);
        };
        self.stretches_left = left;
        let mut noise = Signal::new(RATE_HZ);
        noise.pause(10_000.0).add_noise(10.0, &mut self.random);
        match left % 3 {
            0 => {}
            1 => radio_band(&mut noise.samples, RATE_HZ),
            _ => de_emphasise(&mut noise.samples, RATE_HZ),
        }
        samples.append(&mut noise.samples);
        Ok(true)
    }
}
