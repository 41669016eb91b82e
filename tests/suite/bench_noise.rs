//! The noise behind every figure that has an SNR, measured against its definition.

use std::f64::consts::PI;

use realfft::RealFftPlanner;
use tonegate_bench::channel::{SUB_AUDIBLE_BAND_HZ, add_band_noise};
use tonegate_bench::trial::Trial;
use tonegate_sim::signal::Signal;

use crate::support::*;

/// The power in each hertz, by Welch's method with a Hann window of one second.
fn spectrum(signal: &Signal) -> Vec<f64> {
    let length = signal.rate_hz as usize;
    let transform = RealFftPlanner::<f64>::new().plan_fft_forward(length);
    let (mut bins, mut powers) = (transform.make_output_vec(), vec![0.0; length / 2 + 1]);
    let seconds = signal.samples.chunks_exact(length);
    // The window's mean square is 3/8, and half of the power lies at negative frequencies.
    let scale = 2.0 / (0.375 * (length * length * seconds.len()) as f64);
    for second in seconds {
        let windowed = second.iter().enumerate().map(|(index, &sample)| {
            f64::from(sample) * (PI * index as f64 / length as f64).sin().powi(2)
        });
        transform
            .process(&mut Vec::from_iter(windowed), &mut bins)
            .unwrap();
        for (power, bin) in powers.iter_mut().zip(&bins) {
            *power += scale * bin.norm_sqr();
        }
    }
    powers
}

#[track_caller]
fn assert_as_defined(noise: &Signal, [low_hz, high_hz]: [usize; 2], snr_db: f64) {
    let powers = spectrum(noise);
    let db = |ratio: f64| 10.0 * ratio.log10();
    let inside: f64 = powers[low_hz..high_hz].iter().sum();
    assert_near(db(noise.amplitude.powi(2) / 2.0 / inside), snr_db, 0.05);

    for part in powers[low_hz..high_hz].chunks(100) {
        let even_share = inside * 100.0 / (high_hz - low_hz) as f64;
        assert_near(db(part.iter().sum::<f64>() / even_share), 0.0, 0.3);
    }
    // The window itself spreads each edge by a few hertz.
    let outside = (powers[..low_hz.saturating_sub(5)].iter()).chain(&powers[high_hz + 5..]);
    let outside_db = db(outside.sum::<f64>() / inside);
    assert!(outside_db < -80.0, "{outside_db} dB lie outside the band");

    // A Gaussian's fourth moment is three times the square of its second.
    let moment = |order: i32| {
        let terms = noise
            .samples
            .iter()
            .map(|&sample| f64::from(sample).powi(order));
        terms.sum::<f64>() / noise.samples.len() as f64
    };
    assert_near(moment(4) / moment(2).powi(2), 3.0, 0.05);
}

#[test]
fn a_trials_noise_is_flat_from_300_to_3300_hz_and_has_no_power_outside() {
    for (rate_hz, snr_db) in [(22_050, -12.0), (8000, 6.0)] {
        let trial = Trial::new(rate_hz, 100, 1000.0, snr_db, |_, _| Ok(String::new()));
        assert_as_defined(&trial.unwrap().signal, [300, 3300], snr_db);
    }
}

#[test]
fn the_noise_on_a_squelch_signal_starts_at_0_hz() {
    let mut noise = silence(100.0);
    add_band_noise(&mut noise, SUB_AUDIBLE_BAND_HZ, -6.0, &mut random(1));
    assert_as_defined(&noise, [0, 3300], -6.0);
}
