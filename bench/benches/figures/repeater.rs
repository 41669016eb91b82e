//! The repeater's audio, and how it answers with each kind of access.

use std::f64::consts::TAU;

use anyhow::{Context, Result};
use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::squelch::send_word;
use tonegate_bench::trial::TalkOff;
use tonegate_bench::unit;
use tonegate_sim::audio::Source;
use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, ModelEngine, Observer, Output, Stimulus, play};
use tonegate_spec::SAMPLE_HZ;
use tonegate_spec::tables::{ctcss, dcs};

use crate::{row, table};

/// Each kind of access, and the tone that opens it. DCS has none.
const KINDS: [(&str, f64); 5] = [
    ("carrier", 0.0),
    ("ctcss access_hz=67,100,123,186.2", 100.0),
    ("ctcss access_hz=218.1,233.6,241.8,250.3", 250.3),
    ("dcs", 0.0),
    ("tone-burst", 1750.0),
];
/// The test tone starts after the burst has ended.
const TONE_FROM_MS: f64 = 1000.0;

/// Plays `audio` to a repeater with a carrier from the start, and hands each stretch of outputs to `take`.
fn repeat(access: &str, audio: Box<dyn Source>, mut take: impl FnMut(&[Output])) -> Result<()> {
    let design = unit(&format!(
        "repeater callsign=E courtesy_hz=none hang_ms=0 access={access}"
    ))?
    .design;
    let drive = Drive::parse("0,carrier,1", &design.ports())?;
    let mut stimulus = Stimulus::new(&design, audio, drive)?;
    play(
        &mut stimulus,
        &mut ModelEngine::new(&design),
        &mut Observer::new(&design),
        |progress| {
            take(progress.outputs);
            Ok(())
        },
    )
}

/// The gain and the SINAD, in decibels, of a tone of `hz` with that `peak`.
fn through(hz: f64, peak: f64) -> Result<[f64; 2]> {
    let (mut signal, mut sent) = (Signal::new(48_000), Vec::new());
    signal.amplitude = peak;
    repeat("carrier", signal.tone(hz, 3000.0).source(), |outputs| {
        sent.extend(
            outputs
                .iter()
                .map(|output| f64::from(output.audio[0]) / 32768.0),
        );
    })?;
    // These 2 s hold whole cycles of any whole number of hertz.
    let sent = &sent[(0.8 * SAMPLE_HZ) as usize..][..(2.0 * SAMPLE_HZ) as usize];
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        let terms = (0..)
            .zip(sent)
            .map(|(step, &sample)| term(sample, TAU * hz * f64::from(step) / SAMPLE_HZ));
        terms.sum::<f64>() / sent.len() as f64
    };
    let [cosine, sine] =
        [f64::cos, f64::sin].map(|wave| 2.0 * mean(&|sample, angle| sample * wave(angle)));
    let rest = mean(&|sample, angle| (sample - cosine * angle.cos() - sine * angle.sin()).powi(2));
    Ok([
        20.0 * (cosine.hypot(sine) / peak).log10(),
        10.0 * (mean(&|sample, _| sample * sample) / rest).log10(),
    ])
}

/// The time to key, and the audio's delay, in milliseconds.
fn timing_ms(access: &str, hz: f64) -> Result<[f64; 2]> {
    let (mut signal, mut voice, mut outputs) =
        (Signal::new(RATE_HZ), Signal::new(RATE_HZ), Vec::new());
    signal.amplitude = ctcss::PEAK;
    match access {
        "dcs" => send_word(&mut signal, dcs::word(0o023), 0, 2000.0),
        "tone-burst" => drop(signal.tone(hz, 500.0).pause(1500.0)),
        _ => drop(signal.tone(hz, 2000.0)),
    }
    signal.mix(&voice.pause(TONE_FROM_MS).tone(1000.0, 500.0).samples, 1.0);
    repeat(access, signal.source(), |stretch| {
        outputs.extend_from_slice(stretch)
    })?;
    let first_ms = |is_it: fn(&Output) -> bool| -> Result<f64> {
        Ok(1000.0
            * outputs
                .iter()
                .position(is_it)
                .context("nothing was repeated")? as f64
            / SAMPLE_HZ)
    };
    Ok([
        first_ms(|output| output.terminals == 1)?,
        first_ms(|output| output.audio[0] > 10_000)? - TONE_FROM_MS,
    ])
}

/// The seconds for which speech with no access tone keys the transmitter.
fn keyed_s(access: &str, speech: &TalkOff) -> Result<f64> {
    let mut steps = 0;
    // A fresh repeater takes each two minutes, so that no time-out can hide an opening.
    for stretch in speech.samples().chunks(120 * RATE_HZ as usize) {
        let audio = Box::new(tonegate_sim::audio::Clip::new(stretch.to_vec(), RATE_HZ));
        repeat(access, audio, |outputs| {
            steps += outputs
                .iter()
                .filter(|output| output.terminals == 1)
                .count()
        })?;
    }
    Ok(steps as f64 / SAMPLE_HZ)
}

pub fn audio_and_access() -> Result<String> {
    let [speech, _] = TalkOff::held_out()?;
    let mut kinds = vec![row([
        "`access`",
        "Keys after",
        "Audio delay",
        "Keyed by speech",
    ])];
    for (access, hz) in KINDS {
        let [keys_ms, delay_ms] = timing_ms(access, hz)?;
        let keyed = match access {
            "carrier" => "Always".to_owned(),
            _ => format!("{:.0} s", keyed_s(access, &speech)?),
        };
        kinds.push(row([
            format!("`{access}`"),
            format!("{keys_ms:.0} ms"),
            format!("{delay_ms:.0} ms"),
            keyed,
        ]));
    }

    let span = |values: Vec<f64>| {
        let [least, most] = [f64::min, f64::max]
            .map(|pick| values.iter().copied().reduce(pick).unwrap_or(f64::NAN));
        format!("{least:.1} to {most:.1} dB")
    };
    let gains_db = |tones_hz: Vec<f64>| {
        tones_hz
            .into_iter()
            .map(|hz| Ok(through(hz, 0.25)?[0]))
            .collect::<Result<_>>()
    };
    let sinads_db = |peaks: &[f64]| {
        peaks
            .iter()
            .map(|&peak| Ok(through(1001.0, peak)?[1]))
            .collect::<Result<_>>()
    };
    let audio = [
        row(["Audio", "Result"]),
        row([
            "Gain, 300 to 3000 Hz",
            &span(gains_db(
                (6..=60).map(|step| 50.0 * f64::from(step)).collect(),
            )?),
        ]),
        row([
            "Gain at the 50 CTCSS tones",
            &span(gains_db(ctcss::TONES_HZ.to_vec())?),
        ]),
        row([
            "SINAD at 1 kHz, -1 to -30 dBFS",
            &span(sinads_db(&[0.89, 0.5, 0.35, 0.25, 0.1, 0.05, 0.0316])?),
        ]),
    ];
    Ok(format!("{}\n{}", table(&kinds), table(&audio)))
}
