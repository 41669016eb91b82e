//! Five-tone calls through each receiver and through multimon-ng, on the same audio.

use std::collections::BTreeSet;
use std::process::Command;

use anyhow::{Result, ensure};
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
/// The peer's best case is a call exactly on frequency, so these two also hear such calls.
const ALSO_ON_FREQUENCY: [&str; 2] = ["selcall", "multimon-ng"];
const NOISE_CALLS: usize = 1000;
const SNRS_DB: [f64; 16] = [
    -12.0, -11.0, -10.0, -9.0, -8.0, -7.0, -6.0, -4.0, -2.0, -1.0, 0.0, 2.0, 6.0, 10.0, 14.0, 20.0,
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
    ensure!(
        samples.iter().all(|sample| sample.abs() < 1.0),
        "the audio would reach multimon-ng clipped"
    );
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
    ensure!(printed.status.success(), "multimon-ng failed");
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

/// Decoders that hear the same audio.
struct Group<'a> {
    decoders: &'a [&'static str],
    /// What follows each decoder's name.
    remark: &'static str,
    /// The audio for a plan at one point.
    make: &'a dyn Fn(&str, f64) -> Result<Trial>,
}

/// A table for each plan, and a chart of both. The curves of all groups but the first are dashed.
fn sweep(
    file: &str,
    axis: &str,
    points: &[f64],
    limits: bool,
    groups: &[Group<'_>],
) -> Result<String> {
    let (mut text, mut panels) = (
        format!("![Calls read against {axis}]({file})\n"),
        Vec::new(),
    );
    for (plan, limit_db) in PLANS {
        let mut rows = vec![row([format!("{plan}: {axis}")])];
        rows.extend(points.iter().map(|point| row([point])));
        let mut all_curves = Vec::new();
        for (index, group) in groups.iter().enumerate() {
            let mut curves = Vec::new();
            for decoder in group.decoders {
                rows[0].push(format!("`{decoder}`{}", group.remark));
                curves.push(Curve {
                    name: format!("{decoder}{}", group.remark),
                    colour: DECODERS.iter().take_while(|&name| name != decoder).count(),
                    dashed: index > 0,
                    points: Vec::new(),
                });
            }
            // From the top down, so that a decoder can be left out once the noise has beaten it.
            for (&point, cells) in points.iter().zip(&mut rows[1..]).rev() {
                let trial = (group.make)(plan, point)?;
                for (decoder, curve) in group.decoders.iter().zip(&mut curves) {
                    if limits && matches!(curve.points[..], [.., (_, 0.0), (_, 0.0)]) {
                        cells.push(String::new());
                        continue;
                    }
                    let score = score(decoder, plan, &trial)?;
                    curve.points.push((point, score.percent()));
                    cells.push(format!("{:.1}% ({})", score.percent(), score.wrong));
                }
            }
            all_curves.append(&mut curves);
        }
        text += &format!("\n{}", table(&rows));
        panels.push(Panel {
            title: plan,
            curves: all_curves,
            limit: limits.then_some(limit_db),
        });
    }
    chart::draw(&crate::docs().join(file), axis, &panels)?;
    Ok(text)
}

pub fn against_noise() -> Result<String> {
    let groups = [
        Group {
            decoders: &DECODERS,
            remark: ", ±1%",
            make: &|plan, snr_db| trial(plan, NOISE_CALLS, snr_db, [-1.0, 1.0]),
        },
        Group {
            decoders: &ALSO_ON_FREQUENCY,
            remark: ", on frequency",
            make: &|plan, snr_db| trial(plan, NOISE_CALLS, snr_db, [0.0; 2]),
        },
    ];
    sweep("noise.svg", "SNR in dB", &SNRS_DB, true, &groups)
}

pub fn against_frequency() -> Result<String> {
    let group = Group {
        decoders: &DECODERS,
        remark: "",
        make: &|plan, error| trial(plan, 200, 30.0, [error; 2]),
    };
    let axis = "frequency error in %";
    sweep("frequency.svg", axis, &ERRORS_PERCENT, false, &[group])
}
