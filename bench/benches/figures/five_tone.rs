//! Five-tone calls through each receiver and through multimon-ng, on the same audio.

use std::collections::BTreeSet;

use anyhow::Result;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use tonegate_bench::channel::{VOICE_BAND_HZ, add_band_noise};
use tonegate_bench::fm::RATE_HZ;
use tonegate_bench::trial::{Score, Trial, random_code, send_off_frequency};
use tonegate_bench::{own_code, unit};
use tonegate_spec::Plan;

use crate::chart::{self, Curve, Panel};
use crate::{multimon, read_and_wrong, row, table};

/// Each plan, with the SNR at which an ideal receiver takes 99% of calls.
const PLANS: [(&str, f64); 2] = [("zvei1", -11.3), ("ccir", -12.9)];
/// Stands for the Stornophone of the plan, which is given each call's code.
const STORNOPHONE: &str = "tq5001, tq5002";
const DECODERS: [&str; 6] = [
    "selcall",
    "sr680 receiver=whole-call digits=5",
    STORNOPHONE,
    "sr680 receiver=bank digits=5",
    "sr680 digits=5",
    "multimon-ng",
];
/// multimon-ng does best on calls that are exactly on frequency, so these two decoders are also measured on
/// such calls.
const ALSO_ON_FREQUENCY: [&str; 2] = ["selcall", "multimon-ng"];
const CALLS: usize = 1000;
const FM_CALLS: usize = 500;
const DOPPLERS_HZ: [f64; 3] = [0.0, 7.0, 21.0];
const CNRS_DB: [f64; 8] = [-4.0, -2.0, 0.0, 2.0, 4.0, 6.0, 10.0, 16.0];
const SNRS_DB: [f64; 16] = [
    -12.0, -11.0, -10.0, -9.0, -8.0, -7.0, -6.0, -4.0, -2.0, -1.0, 0.0, 2.0, 6.0, 10.0, 14.0, 20.0,
];
const ERRORS_PERCENT: [f64; 9] = [-3.0, -2.0, -1.5, -0.75, 0.0, 0.75, 1.5, 2.0, 3.0];

/// Noise-free calls, each with a random frequency error between `lowest` and `highest` percent.
fn calls(
    plan: &str,
    count: usize,
    [lowest, highest]: [f64; 2],
    random: &mut SmallRng,
) -> Result<Trial> {
    let (plan, mut used) = (Plan::standard(plan)?, BTreeSet::new());
    Trial::clean(RATE_HZ, count, 450.0, random, |signal, random| {
        // multimon-ng prints no times, so every call has a different code, by which it is matched.
        let code = std::iter::repeat_with(|| random_code(5, random))
            .find(|code| used.insert(code.clone()))
            .unwrap_or_default();
        let error = random.gen_range(lowest..=highest) / 100.0;
        send_off_frequency(signal, &plan, &code, error).map(|()| code)
    })
}

pub fn in_noise(plan: &str, count: usize, snr_db: f64, errors_percent: [f64; 2]) -> Result<Trial> {
    let mut random = SmallRng::seed_from_u64(snr_db.to_bits());
    let mut trial = calls(plan, count, errors_percent, &mut random)?;
    add_band_noise(&mut trial.signal, VOICE_BAND_HZ, snr_db, &mut random);
    Ok(trial)
}

/// The lines of five digits that multimon-ng prints.
pub fn multimon_codes(plan: &str, samples: &[f32]) -> Result<Vec<String>> {
    let mut codes = multimon_calls(plan, samples)?;
    codes.retain(|code| code.len() == 5);
    Ok(codes)
}

/// The lines of digits that multimon-ng prints, with repeat tones expanded.
pub fn multimon_calls(plan: &str, samples: &[f32]) -> Result<Vec<String>> {
    let expand = |last: &mut char, tone: char| {
        *last = if tone == 'E' { *last } else { tone };
        Some(*last)
    };
    let lines = multimon::lines(plan, samples)?;
    let codes = lines.lines().filter_map(|line| {
        Some(String::from_iter(
            line.split_once(": ")?.1.chars().scan('E', expand),
        ))
    });
    Ok(codes
        .filter(|code| code.bytes().all(|digit| digit.is_ascii_digit()))
        .collect())
}

fn score(decoder: &str, plan: &str, trial: &Trial) -> Result<Score> {
    if decoder == STORNOPHONE {
        let name = if plan == "ccir" { "tq5002" } else { "tq5001" };
        return own_code::score(&unit(name)?, trial);
    }
    if decoder != "multimon-ng" {
        return trial.score(&unit(&format!("{decoder} plan={plan}"))?);
    }
    Ok(score_codes(
        &multimon_codes(plan, &trial.signal.samples)?,
        trial,
    ))
}

/// Scores codes that come with no times.
pub fn score_codes(heard: &[String], trial: &Trial) -> Score {
    let sent = BTreeSet::from_iter(trial.sent.iter().map(|call| &call.1));
    Score {
        calls: sent.len(),
        right: sent
            .iter()
            .filter(|&&code| heard.iter().filter(|&other| other == code).count() == 1)
            .count(),
        wrong: heard.iter().filter(|code| !sent.contains(code)).count(),
    }
}

/// One panel of a chart, and one table.
struct Case {
    plan: &'static str,
    doppler_hz: Option<f64>,
    /// The SNR at which an ideal receiver reads 99% of calls.
    limit_db: Option<f64>,
}

impl Case {
    fn title(&self) -> String {
        match self.doppler_hz {
            None => self.plan.to_owned(),
            Some(0.0) => format!("{}, no fading", self.plan),
            Some(hz) => format!("{}, {hz} Hz Doppler", self.plan),
        }
    }
}

/// Decoders that hear the same audio.
struct Group<'a> {
    decoders: &'a [&'static str],
    /// What follows each decoder's name.
    remark: &'static str,
    /// Makes the audio for a case at one point of the sweep.
    make: &'a dyn Fn(&Case, f64) -> Result<Trial>,
}

/// A table for each case, and a chart of all. The curves of all groups but the first are dashed.
///
/// `rising` says that the `points` go from noisy to clean. They are then measured from the clean end, and a
/// decoder is skipped once it has read no call at two points in a row.
fn sweep(
    file: &str,
    axis: &str,
    (points, rising): (&[f64], bool),
    cases: &[Case],
    groups: &[Group<'_>],
) -> Result<String> {
    let (mut text, mut panels) = (
        format!("![Calls read against {axis}](../pictures/{file})\n"),
        Vec::new(),
    );
    for case in cases {
        let mut rows = vec![row([format!("{}: {axis}", case.title())])];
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
            for (&point, cells) in points.iter().zip(&mut rows[1..]).rev() {
                let trial = (group.make)(case, point)?;
                for (decoder, curve) in group.decoders.iter().zip(&mut curves) {
                    if rising && matches!(curve.points[..], [.., (_, 0.0), (_, 0.0)]) {
                        cells.push(String::new());
                        continue;
                    }
                    let score = score(decoder, case.plan, &trial)?;
                    curve.points.push((point, score.percent()));
                    cells.push(match *decoder {
                        STORNOPHONE => format!("{:.1}%", score.percent()),
                        _ => read_and_wrong(score.percent(), score.wrong),
                    });
                }
            }
            all_curves.append(&mut curves);
        }
        text += &format!("\n{}", table(&rows));
        panels.push(Panel {
            title: case.title(),
            curves: all_curves,
            limit: case.limit_db,
        });
    }
    chart::draw(&crate::docs().join("pictures").join(file), axis, &panels)?;
    Ok(text)
}

fn both_plans(with_limits: bool) -> [Case; 2] {
    PLANS.map(|(plan, limit_db)| Case {
        plan,
        doppler_hz: None,
        limit_db: with_limits.then_some(limit_db),
    })
}

pub fn over_fm() -> Result<String> {
    let link = |case: &Case, cnr_db: f64, errors_percent: [f64; 2]| {
        let mut random = SmallRng::seed_from_u64(cnr_db.to_bits());
        calls(case.plan, FM_CALLS, errors_percent, &mut random)?
            .over_fm(cnr_db, case.doppler_hz.unwrap_or(0.0))
    };
    let groups = [
        Group {
            decoders: &DECODERS,
            remark: "",
            make: &|case, cnr_db| link(case, cnr_db, [-0.5, 0.5]),
        },
        Group {
            decoders: &["multimon-ng"],
            remark: ", on frequency",
            make: &|case, cnr_db| link(case, cnr_db, [0.0; 2]),
        },
    ];
    let sweeps = PLANS.map(|(plan, _)| {
        let cases = DOPPLERS_HZ.map(|hz| Case {
            plan,
            doppler_hz: Some(hz),
            limit_db: None,
        });
        sweep(
            &format!("fm-{plan}.svg"),
            "CNR in dB",
            (&CNRS_DB, true),
            &cases,
            &groups,
        )
    });
    Ok(sweeps.into_iter().collect::<Result<Vec<_>>>()?.join("\n"))
}

pub fn against_noise() -> Result<String> {
    let groups = [
        Group {
            decoders: &DECODERS,
            remark: ", ±1%",
            make: &|case, snr_db| in_noise(case.plan, CALLS, snr_db, [-1.0, 1.0]),
        },
        Group {
            decoders: &ALSO_ON_FREQUENCY,
            remark: ", on frequency",
            make: &|case, snr_db| in_noise(case.plan, CALLS, snr_db, [0.0; 2]),
        },
    ];
    sweep(
        "noise.svg",
        "SNR in dB",
        (&SNRS_DB, true),
        &both_plans(true),
        &groups,
    )
}

pub fn against_frequency() -> Result<String> {
    let group = Group {
        decoders: &DECODERS,
        remark: "",
        make: &|case, error| in_noise(case.plan, 200, 30.0, [error; 2]),
    };
    let axis = "frequency error in %";
    sweep(
        "frequency.svg",
        axis,
        (&ERRORS_PERCENT, false),
        &both_plans(false),
        &[group],
    )
}
