//! What a radio hears besides tones: speech and noise.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result};
use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};
use rand::{SeedableRng, rngs::SmallRng};
use tonegate_sim::audio::{AudioFile, Clip, RawAudio, Resampled, Source};
use tonegate_sim::signal::Signal;

/// The rate of [`speech`] and [`Noise`].
pub const RATE_HZ: u32 = 8000;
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
const PROMPT_FOLDER: &str = "/usr/share/asterisk/sounds";
const PROMPT_VOICES: [&str; 5] = [
    "en_US_f_Allison",
    "es_MX_f_Allison",
    "fr_CA_f_June",
    "it_IT_m_Carlo",
    "ru_RU_f_IvrvoiceRU",
];
/// Parts of the names of the files that hold tones, monkeys or nothing.
const NOT_SPEECH: [&str; 6] = [
    "/is.",
    "beep",
    "2tone",
    "monkeys.",
    "confbridge-join.",
    "confbridge-leave.",
];
/// Ten speeds make 32 minutes, and voices from deep to shrill.
pub const SPEEDS: [f64; 10] = [0.75, 0.8, 0.85, 0.9, 0.95, 1.0, 1.1, 1.2, 1.3, 1.45];

/// All the speech, as recorded.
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

/// The telephone prompts of Debian's asterisk-core-sounds, in five languages.
pub fn prompts() -> Result<Vec<f32>> {
    let (mut paths, mut samples) = (Vec::new(), Vec::new());
    for voice in PROMPT_VOICES {
        let folder = Path::new(PROMPT_FOLDER).join(voice);
        for entry in folder
            .read_dir()
            .context("no prompts; install asterisk-core-sounds-*-wav")?
        {
            paths.push(entry?.path());
        }
    }
    paths.retain(|path| {
        let name = path.to_string_lossy();
        name.ends_with(".wav") && !NOT_SPEECH.iter().any(|word| name.contains(word))
    });
    paths.sort();
    for path in paths {
        let mut audio = AudioFile::open(&path, None, Box::new(drop))?;
        while audio.read(&mut samples)? {}
    }
    Ok(samples)
}

/// `samples` of [`RATE_HZ`], at another rate. Played at the old one, they change speed.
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
    /// So many minutes of it.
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
