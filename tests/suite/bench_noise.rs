//! The noise behind every figure that has an SNR or a CNR, measured against its definition.

use std::f64::consts::{PI, TAU};

use realfft::{RealFftPlanner, num_complex::Complex};
use tonegate_bench::channel::{SUB_AUDIBLE_BAND_HZ, add_band_noise};
use tonegate_bench::fm::{self, Link};
use tonegate_bench::trial::{AMPLITUDE, Trial};
use tonegate_sim::audio::Source;
use tonegate_sim::signal::Signal;

use crate::support::*;

/// The power in each 1 Hz bin, by Welch's method with a Hann window of one second.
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

/// What comes out of `link` while a tone of 1 kHz deviates it by 3 kHz.
fn test_tone(link: Link, seconds: f64) -> Signal {
    let (mut sent, mut heard) = (Signal::new(8000), Signal::new(fm::RATE_HZ));
    sent.amplitude = 2.0 * AMPLITUDE;
    let mut received = link
        .carry(sent.tone(1000.0, 1000.0 * seconds).source(), 1)
        .unwrap();
    while received.read(&mut heard.samples).unwrap() {}
    heard
}

/// The expected SINADs come from a separate simulation of the same link.
#[test]
fn an_fm_link_has_the_sinad_of_a_narrow_band_receiver() {
    for (cnr_db, sinad_db) in [(0.0, 1.8), (4.0, 7.0), (6.0, 13.0), (10.0, 23.0)] {
        let powers = spectrum(&test_tone(
            Link {
                cnr_db,
                doppler_hz: 0.0,
            },
            20.0,
        ));
        let (all, tone): (f64, f64) = (powers.iter().sum(), powers[998..=1002].iter().sum());
        assert_near(10.0 * (all / (all - tone)).log10(), sinad_db, 0.7);
    }
}

/// A Rayleigh carrier with a Doppler shift of f falls through r times its RMS amplitude sqrt(2π) f r exp(-r²)
/// times a second. A fade is counted when the tone drops to 3/4 of its level, which happens at a CNR of 1.4,
/// since 1 - exp(-1.4) is 3/4. The mean CNR is 10, so r² is 0.14.
#[test]
fn an_fm_link_fades_as_deep_and_as_often_as_rayleigh_says() {
    let heard = test_tone(
        Link {
            cnr_db: 10.0,
            doppler_hz: 2.0,
        },
        200.0,
    );
    let pieces = heard
        .samples
        .chunks_exact(fm::RATE_HZ as usize / 50)
        .map(|piece| {
            let turned = piece.iter().enumerate().map(|(index, &sample)| {
                Complex::from_polar(
                    f64::from(sample),
                    TAU * 1000.0 * index as f64 / f64::from(fm::RATE_HZ),
                )
            });
            turned.sum::<Complex<f64>>().norm() / (piece.len() as f64) < 0.75 * AMPLITUDE
        });
    let faded = Vec::from_iter(pieces);
    let share = faded.iter().filter(|&&is_faded| is_faded).count() as f64 / faded.len() as f64;
    assert_near(share, 1.0 - (-0.14_f64).exp(), 0.03);
    let fades = faded
        .windows(3)
        .filter(|three| *three == [false, false, true])
        .count();
    let expected = 200.0 * (TAU * 0.14).sqrt() * 2.0 * (-0.14_f64).exp();
    assert_near(fades as f64 / expected, 1.0, 0.2);
}
