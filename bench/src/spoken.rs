//! Calls with speech mixed under them, or with speech directly before and after them.

use anyhow::Result;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use tonegate_sim::signal::Signal;
use tonegate_spec::Plan;

use crate::channel::{RATE_HZ, rms};
use crate::trial::{AMPLITUDE, Trial, random_call};

const TOLERANCE: f64 = 0.005;
/// The length of the speech directly before a call, and directly after it.
const TOUCH_MS: f64 = 300.0;
/// The minimum RMS level of that speech, as a fraction of the whole recording's, so that it is not a pause.
const TOUCH_LOUDNESS: f64 = 0.7;

/// `speech`, as loud on average as a trial's tones.
pub fn as_loud_as_tones(speech: &[f32]) -> Vec<f32> {
    let gain = (AMPLITUDE / 2_f64.sqrt() / rms(speech)) as f32;
    speech.iter().map(|sample| gain * sample).collect()
}

/// Five-tone calls, each under its own stretch of `speech`.
pub fn under(speech: &[f32], plan: &Plan, calls: usize) -> Result<Trial> {
    let mut random = SmallRng::seed_from_u64(1);
    let mut trial = Trial::clean(
        RATE_HZ,
        calls,
        450.0,
        &mut random,
        random_call(plan, 5, TOLERANCE),
    )?;
    let length = trial.signal.samples.len();
    let mut talk = Vec::with_capacity(length);
    for (from_s, _) in &trial.sent[1..] {
        // The speech changes in the pause before each call.
        let until = ((from_s - 0.1) * f64::from(RATE_HZ)) as usize;
        talk.extend(stretch(speech, until - talk.len(), &mut random));
    }
    talk.extend(stretch(speech, length - talk.len(), &mut random));
    trial.signal.mix(&talk, 1.0);
    Ok(trial)
}

/// Five-tone calls, with `speech` that runs up to the first tone and on from the last.
pub fn touching(speech: &[f32], plan: &Plan, calls: usize) -> Result<Trial> {
    let least = TOUCH_LOUDNESS * rms(speech);
    let talk = |signal: &mut Signal, random: &mut SmallRng| {
        let start = signal.samples.len();
        let room = &mut signal.pause(TOUCH_MS).samples[start..];
        let mut stretches = std::iter::repeat_with(|| stretch(speech, room.len(), random));
        let loud = stretches.find(|stretch| rms(stretch) >= least);
        room.copy_from_slice(loud.expect("the stretches never end"));
    };
    let send = random_call(plan, 5, TOLERANCE);
    Trial::clean(
        RATE_HZ,
        calls,
        450.0,
        &mut SmallRng::seed_from_u64(1),
        |signal, random| {
            talk(signal, random);
            let code = send(signal, random)?;
            talk(signal, random);
            Ok(code)
        },
    )
}

fn stretch<'a>(speech: &'a [f32], length: usize, random: &mut SmallRng) -> &'a [f32] {
    &speech[random.gen_range(0..speech.len() - length)..][..length]
}
