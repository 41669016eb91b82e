//! How soon the squelch monitors name a tone or a code.

use anyhow::{Result, ensure};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use tonegate_sim::Report;
use tonegate_sim::signal::Signal;
use tonegate_spec::tables::{ctcss, dcs};

use crate::channel::{self, RATE_HZ, SUB_AUDIBLE_BAND_HZ};
use crate::trial::events;
use crate::unit;

const AMPLITUDE: f64 = 0.02;
const LENGTH_MS: f64 = 3000.0;

/// What is on the channel besides the tone or code.
#[derive(Clone, Copy)]
pub enum Company<'a> {
    /// Nothing.
    Clean,
    /// Noise from 0 to 3300 Hz, at this SNR.
    Noise(f64),
    /// A stretch of this speech, at 15 dB more power.
    Speech(&'a [f32]),
}

/// The time that `monitor` took to name each signal, in milliseconds. Fails unless each is named correctly, and
/// once.
fn delays_ms(
    monitor: &str,
    names: Vec<String>,
    company: Company<'_>,
    send: impl Fn(&mut Signal, usize),
) -> Result<Vec<f64>> {
    let (monitor, mut random, mut delays_ms) =
        (unit(monitor)?, SmallRng::seed_from_u64(1), Vec::new());
    for (index, name) in names.iter().enumerate() {
        let mut signal = Signal::new(RATE_HZ);
        signal.amplitude = AMPLITUDE;
        let start_s = signal.pause(random.gen_range(300.0..400.0)).seconds();
        send(&mut signal, index);
        let power = channel::rms(&signal.samples[4000..]).powi(2);
        match company {
            Company::Clean => {}
            Company::Noise(snr_db) => {
                signal.amplitude = (2.0 * power).sqrt();
                channel::add_band_noise(&mut signal, SUB_AUDIBLE_BAND_HZ, snr_db, &mut random);
            }
            Company::Speech(speech) => {
                let length = signal.samples.len();
                let stretch = &speech[random.gen_range(0..speech.len() - length)..][..length];
                signal.mix(
                    stretch,
                    (10_f64.powf(1.5) * power).sqrt() / channel::rms(stretch),
                );
            }
        }
        let events = events(&monitor, signal.source())?;
        let heard: Vec<String> = events
            .iter()
            .filter_map(|event| event.report.code())
            .collect();
        ensure!(heard == [name.as_str()], "{name} was heard as {events:?}");
        delays_ms.push(1000.0 * (events[0].t - start_s));
    }
    Ok(delays_ms)
}

/// The delays of the 50 tones.
pub fn ctcss_delays_ms(company: Company<'_>) -> Result<Vec<f64>> {
    let names = ctcss::TONES_HZ.iter().map(f64::to_string).collect();
    delays_ms("ctcss", names, company, |signal, tone| {
        signal.tone(ctcss::TONES_HZ[tone], LENGTH_MS);
    })
}

/// How often `ctcss` loses a tone, when each of the 50 lasts 20 s and `speech` comes over it after
/// the first second, at `louder_db` more power.
pub fn ctcss_losses(speech: &[f32], louder_db: f64) -> Result<usize> {
    let (monitor, mut random, mut losses) = (unit("ctcss")?, SmallRng::seed_from_u64(1), 0);
    for hz in ctcss::TONES_HZ {
        let mut signal = Signal::new(RATE_HZ);
        signal.amplitude = 0.001;
        let (length, first_second) = (signal.tone(hz, 20_000.0).samples.len(), RATE_HZ as usize);
        let mut talk = speech[random.gen_range(0..speech.len() - length)..][..length].to_vec();
        talk[..first_second].fill(0.0);
        let rms = signal.amplitude / 2_f64.sqrt() * 10_f64.powf(louder_db / 20.0);
        signal.mix(&talk, rms / channel::rms(&talk[first_second..]));
        let events = events(&monitor, signal.source())?;
        let first = events.first().map(|event| &event.report);
        ensure!(
            first == Some(&Report::Ctcss { hz }),
            "{hz} was heard as {events:?}"
        );
        let ends = events
            .iter()
            .filter(|event| event.report == Report::CtcssEnd { hz });
        losses += ends.filter(|event| event.t < signal.seconds()).count();
    }
    Ok(losses)
}

/// The delays of the 104 codes.
pub fn dcs_delays_ms(company: Company<'_>) -> Result<Vec<f64>> {
    let names = dcs::CODES
        .iter()
        .map(|code| format!("{code:03o}N"))
        .collect();
    delays_ms("dcs", names, company, |signal, index| {
        send_word(signal, dcs::word(dcs::CODES[index]), index, LENGTH_MS)
    })
}

/// Appends a 23-bit word as plain NRZ, starting from any of its bits.
pub fn send_word(signal: &mut Signal, word: u32, first_bit: usize, ms: f64) {
    let (start, amplitude) = (signal.samples.len(), signal.amplitude as f32);
    let samples_per_bit = f64::from(signal.pause(ms).rate_hz) / 134.4;
    for (index, sample) in signal.samples[start..].iter_mut().enumerate() {
        let bit = (first_bit + (index as f64 / samples_per_bit) as usize) % 23;
        *sample = if word >> bit & 1 == 1 {
            amplitude
        } else {
            -amplitude
        };
    }
}

/// The longest of the delays.
pub fn longest(delays_ms: &[f64]) -> f64 {
    delays_ms.iter().copied().fold(0.0, f64::max)
}
