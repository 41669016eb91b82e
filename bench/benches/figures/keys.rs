//! `dtmf` beside multimon-ng.

use anyhow::Result;
use tonegate_bench::fm::RATE_HZ;
use tonegate_bench::trial::{TalkOff, events};
use tonegate_bench::{channel, dialling, unit};
use tonegate_sim::audio::Clip;

use crate::{multimon, read_and_wrong, row, table};

const KEYS: usize = 2000;
const SNRS_DB: [f64; 7] = [-4.0, -2.0, -1.0, 0.0, 3.0, 6.0, 15.0];
/// Each case is a key's length in milliseconds and its largest frequency error, as a fraction. The first is
/// multimon-ng's best case.
const CASES: [(f64, f64); 4] = [(250.0, 0.0), (100.0, 0.0), (100.0, 0.015), (40.0, 0.015)];

type Decoder = fn(&[f32]) -> Result<String>;
const DECODERS: [(&str, Decoder); 2] = [("`dtmf`", ours), ("multimon-ng", peers)];

fn ours(samples: &[f32]) -> Result<String> {
    let heard = events(
        &unit("dtmf")?,
        Box::new(Clip::new(samples.to_vec(), RATE_HZ)),
    )?;
    Ok(heard
        .iter()
        .filter_map(|event| event.report.code())
        .collect())
}

fn peers(samples: &[f32]) -> Result<String> {
    let lines = multimon::lines("dtmf", samples)?;
    Ok(lines
        .lines()
        .filter_map(|line| line.strip_prefix("DTMF: "))
        .collect())
}

/// The length of the longest common subsequence of the keys sent and heard. It is the score because multimon-ng
/// prints no times.
fn in_common(sent: &str, heard: &str) -> usize {
    let mut counts = vec![0; heard.len() + 1];
    for key in sent.bytes() {
        let before = counts.clone();
        for (at, other) in heard.bytes().enumerate() {
            counts[at + 1] =
                (before[at] + usize::from(key == other)).max(before[at + 1].max(counts[at]));
        }
    }
    counts[heard.len()]
}

pub fn in_noise_and_speech() -> Result<String> {
    let snrs = row(SNRS_DB.map(|snr_db| format!("{snr_db} dB")));
    let mut rows = vec![[row(["Keys", "Decoder"]), snrs].concat()];
    for (ms, tolerance) in CASES {
        let keys = format!("{ms} ms, ±{}%", 100.0 * tolerance);
        let mut pair = DECODERS.map(|(name, _)| row([&keys, name]));
        for snr_db in SNRS_DB {
            let trial = dialling::keys(RATE_HZ, KEYS, ms, tolerance, snr_db)?;
            let sent = String::from_iter(trial.sent.iter().map(|key| key.1.as_str()));
            for (cells, (_, decode)) in pair.iter_mut().zip(DECODERS) {
                let heard = decode(&trial.signal.samples)?;
                let read = in_common(&sent, &heard);
                let percent = 100.0 * read as f64 / KEYS as f64;
                cells.push(read_and_wrong(percent, heard.len() - read));
            }
        }
        rows.extend(pair);
    }

    let mut false_keys = DECODERS.map(|(name, _)| row([name]));
    let mut count = |samples: &[f32]| -> Result<()> {
        for (cells, (_, decode)) in false_keys.iter_mut().zip(DECODERS) {
            cells.push(decode(samples)?.len().to_string());
        }
        Ok(())
    };
    for speech in TalkOff::held_out()? {
        count(&channel::resample(speech.samples(), RATE_HZ)?)?;
    }
    for snr_db in [40.0, 6.0] {
        count(&dialling::shifted_data(RATE_HZ, snr_db).samples)?;
    }
    let heading = row([
        "False keys",
        "Held-out speech, radio-band",
        "The same, unfiltered",
        "FSK data, 5 minutes",
        "The same at 6 dB",
    ]);
    let false_keys = [&[heading][..], &false_keys].concat();
    Ok(format!("{}\n{}", table(&rows), table(&false_keys)))
}
