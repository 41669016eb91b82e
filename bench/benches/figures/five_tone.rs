//! Five-tone calls through each receiver and through multimon-ng, on the same audio.

use std::collections::BTreeSet;
use std::process::Command;

use anyhow::Result;
use rand::Rng;
use tonegate_bench::trial::{Score, Trial, random_code, send_off_frequency};
use tonegate_bench::unit;
use tonegate_sim::audio::quantise;
use tonegate_spec::Plan;

use crate::chart::{self, Curve, Panel};
use crate::{row, table};

/// The only rate that multimon-ng takes.
pub const RATE_HZ: u32 = 22_050;
/// Each plan, with the SNR at which an ideal receiver takes 99% of calls.
const PLANS: [(&str, f64); 2] = [("zvei1", -11.3), ("ccir", -12.9)];
const DECODERS: [&str; 4] = [
    "selcall",
    "sr680 receiver=bank digits=5",
    "sr680 digits=5",
    "multimon-ng",
];
const SNRS_DB: [f64; 15] = [
    -12.0, -11.0, -10.0, -9.0, -8.0, -7.0, -6.0, -4.0, -2.0, 0.0, 2.0, 6.0, 10.0, 14.0, 20.0,
];
const ERRORS_PERCENT: [f64; 9] = [-3.0, -2.0, -1.5, -0.75, 0.0, 0.75, 1.5, 2.0, 3.0];

fn trial(plan: &str, calls: usize, snr_db: f64, [lowest, highest]: [f64; 2]) -> Result<Trial> {
    let (plan, mut used) = (Plan::standard(plan)?, BTreeSet::new());
    Trial::new(RATE_HZ, calls, 450.0, snr_db, |signal, random| {
        // multimon-ng gives no times, so its codes are matched by being all different.
        let code = std::iter::repeat_with(|| random_code(5, random))
            .find(|code| used.insert(code.clone()))
            .unwrap_or_default();
        send_off_frequency(
            signal,
            &plan,
            &code,
            random.gen_range(lowest..=highest) / 100.0,
        )
        .map(|()| code)
    })
}

/// The lines of five digits that multimon-ng prints, with repeat tones expanded.
pub fn multimon_codes(plan: &str, samples: &[f32]) -> Result<Vec<String>> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(
        &file,
        Vec::from_iter(
            samples
                .iter()
                .flat_map(|&sample| quantise(sample).to_le_bytes()),
        ),
    )?;
    let printed = Command::new("multimon-ng")
        .args(["-q", "-a", &plan.to_uppercase(), "-t", "raw"])
        .arg(file.path())
        .output()?;
    let expand = |last: &mut char, tone: char| {
        *last = if tone == 'E' { *last } else { tone };
        Some(*last)
    };
    let lines = String::from_utf8(printed.stdout)?;
    let codes = lines.lines().filter_map(|line| {
        Some(String::from_iter(
            line.split_once(": ")?.1.chars().scan('E', expand),
        ))
    });
    Ok(codes
        .filter(|code| code.len() == 5 && code.bytes().all(|digit| digit.is_ascii_digit()))
        .collect())
}

fn score(decoder: &str, plan: &str, trial: &Trial) -> Result<Score> {
    if decoder != "multimon-ng" {
        return trial.score(&unit(&format!("{decoder} plan={plan}"))?);
    }
    let heard = multimon_codes(plan, &trial.signal.samples)?;
    let sent = BTreeSet::from_iter(trial.sent.iter().map(|call| &call.1));
    Ok(Score {
        calls: sent.len(),
        right: sent
            .iter()
            .filter(|&&code| heard.iter().filter(|&other| other == code).count() == 1)
            .count(),
        wrong: heard.iter().filter(|code| !sent.contains(code)).count(),
    })
}

/// A table for each plan, and a chart of both.
fn sweep(
    file: &str,
    axis: &str,
    points: &[f64],
    limits: bool,
    make: impl Fn(&str, f64) -> Result<Trial>,
) -> Result<String> {
    let (mut text, mut panels) = (
        format!("![Calls read against {axis}]({file})\n"),
        Vec::new(),
    );
    for (plan, limit_db) in PLANS {
        let mut rows = vec![
            [
                row([format!("{plan}: {axis}")]),
                row(DECODERS.map(|name| format!("`{name}`"))),
            ]
            .concat(),
        ];
        let mut curves = DECODERS.map(|name| Curve {
            name,
            points: Vec::new(),
        });
        // From the top down, so that a decoder can be left out once the noise has beaten it.
        for &point in points.iter().rev() {
            let (trial, mut cells) = (make(plan, point)?, row([point]));
            for curve in &mut curves {
                if limits && matches!(curve.points[..], [.., (_, 0.0), (_, 0.0)]) {
                    cells.push(String::new());
                    continue;
                }
                let score = score(curve.name, plan, &trial)?;
                curve.points.push((point, score.percent()));
                cells.push(format!("{:.1}% ({})", score.percent(), score.wrong));
            }
            rows.insert(1, cells);
        }
        text += &format!("\n{}", table(&rows));
        panels.push(Panel {
            title: plan,
            curves: curves.into(),
            limit: limits.then_some(limit_db),
        });
    }
    chart::draw(&crate::docs().join(file), axis, &panels)?;
    Ok(text)
}

pub fn against_noise() -> Result<String> {
    sweep("noise.svg", "SNR in dB", &SNRS_DB, true, |plan, snr_db| {
        trial(plan, 2000, snr_db, [-1.0, 1.0])
    })
}

pub fn against_frequency() -> Result<String> {
    sweep(
        "frequency.svg",
        "frequency error in %",
        &ERRORS_PERCENT,
        false,
        |plan, error| trial(plan, 200, 30.0, [error; 2]),
    )
}
