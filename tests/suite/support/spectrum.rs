//! Measuring what a unit sends, at its own sample rate.

use std::f64::consts::{PI, TAU};

const RATE_HZ: f64 = 7812.5;

/// The amplitude, and the phase in degrees at the first sample, of one frequency.
pub fn component(audio: &[f64], hz: f64) -> (f64, f64) {
    let (mut cosine, mut sine, mut weights) = (0.0, 0.0, 0.0);
    for (index, sample) in audio.iter().enumerate() {
        let weight = (PI * index as f64 / audio.len() as f64).sin().powi(4);
        let angle = TAU * hz * index as f64 / RATE_HZ;
        cosine += weight * sample * angle.cos();
        sine += weight * sample * angle.sin();
        weights += weight;
    }
    (
        2.0 * cosine.hypot(sine) / weights,
        cosine.atan2(sine).to_degrees(),
    )
}

/// Checks that `audio` is a tone within 0.01% of `hz`, with under 1% of anything else.
#[track_caller]
pub fn assert_pure_tone(audio: &[f64], hz: f64) {
    let half = audio.len() / 2;
    let expected_degrees = 360.0 * hz * half as f64 / RATE_HZ;
    let [early, late] = [&audio[..half], &audio[half..2 * half]].map(|part| component(part, hz).1);
    let slip_degrees = (late - early - expected_degrees + 180.0).rem_euclid(360.0) - 180.0;
    assert!(
        (slip_degrees / expected_degrees).abs() < 1e-4,
        "{hz} Hz slips by {slip_degrees} degrees"
    );

    let hz = hz * (1.0 + slip_degrees / expected_degrees);
    let (amplitude, degrees) = component(audio, hz);
    let ideal =
        |index: usize| amplitude * (TAU * hz * index as f64 / RATE_HZ + degrees.to_radians()).sin();
    let rest: f64 = audio
        .iter()
        .enumerate()
        .map(|(index, sample)| (sample - ideal(index)).powi(2))
        .sum();
    let distortion = (2.0 * rest / audio.len() as f64).sqrt() / amplitude;
    assert!(
        amplitude > 0.05 && distortion < 0.01,
        "{hz} Hz: amplitude {amplitude}, distortion {distortion}"
    );
}

pub fn is_silent(audio: &[f64]) -> bool {
    audio.iter().all(|&sample| sample == 0.0)
}
