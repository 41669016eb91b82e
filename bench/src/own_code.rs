//! Calls to a Stornophone, which answers only its own code.

use anyhow::Result;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use tonegate_sim::audio::Clip;
use tonegate_spec::{Plan, Unit};

use crate::channel::RATE_HZ;
use crate::trial::{Score, Trial, events, send_off_frequency};

/// The length of audio that a unit hears before its call starts, in seconds.
const LEAD_IN_S: f64 = 0.3;

/// Plays each call of `trial` to a fresh `unit` that has its code.
pub fn score(unit: &Unit, trial: &Trial) -> Result<Score> {
    let signal = &trial.signal;
    let at = |seconds: f64| (seconds.max(0.0) * f64::from(signal.rate_hz)) as usize;
    let mut score = Score {
        calls: trial.sent.len(),
        ..Score::default()
    };
    for (index, (from_s, code)) in trial.sent.iter().enumerate() {
        let end = (trial.sent.get(index + 1)).map_or(signal.samples.len(), |next| at(next.0));
        let audio = Clip::new(
            signal.samples[at(from_s - LEAD_IN_S)..end].to_vec(),
            signal.rate_hz,
        );
        let heard = events(&unit.with(&[format!("rx_code={code}")])?, Box::new(audio))?;
        score.right += usize::from(heard.len() == 1);
    }
    Ok(score)
}

/// Every code that differs from `code` in one digit.
pub fn neighbours(code: &str) -> Vec<String> {
    let changes = (0..code.len()).flat_map(|place| ('0'..='9').map(move |digit| (place, digit)));
    changes
        .map(|(place, digit)| format!("{}{digit}{}", &code[..place], &code[place + 1..]))
        .filter(|other| other != code)
        .collect()
}

/// Calls to each neighbour of `code`, repeated `times` times, up to 0.5% off frequency and with no noise.
pub fn calls_to_neighbours(plan: &Plan, code: &str, times: usize) -> Result<Trial> {
    let (codes, mut sent) = (neighbours(code), 0);
    let mut random = SmallRng::seed_from_u64(1);
    Trial::clean(
        RATE_HZ,
        times * codes.len(),
        100.0,
        &mut random,
        |signal, random| {
            let code = &codes[sent % codes.len()];
            sent += 1;
            send_off_frequency(signal, plan, code, random.gen_range(-0.005..0.005))
                .map(|()| code.clone())
        },
    )
}
