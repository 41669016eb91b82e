//! Everyday paging traffic: stacked pages, some of them behind a beep or the end of another page.

use anyhow::Result;
use rand::{Rng, SeedableRng, rngs::SmallRng, seq::SliceRandom};
use tonegate_sim::Report;
use tonegate_sim::signal::Signal;
use tonegate_spec::Unit;

use crate::channel::{self, RATE_HZ, VOICE_BAND_HZ};
use crate::trial::{AMPLITUDE, Score, events};

/// The lengths of a page's two tones that encoders send.
pub const TIMINGS_MS: [[f64; 2]; 6] = [
    [1e3, 3e3],
    [3e3, 1e3],
    [2700.0, 800.0],
    [1e3, 1e3],
    [2e3, 2e3],
    [500.0, 1500.0],
];

/// Dispatches of one to three pages with the same timing, up to 1 s apart. A third of the dispatches follow
/// silence. The rest come 0.2 to 0.6 s after a beep or after the end of another page, in equal numbers.
pub struct Dispatches {
    /// The audio.
    pub signal: Signal,
    /// For each dispatch, the time at which the silence after it ends, and the two frequencies of each of its
    /// pages.
    pub sent: Vec<(f64, Vec<[f64; 2]>)>,
}

impl Dispatches {
    /// Makes `count` dispatches, each with a timing picked at random from `timings_ms`.
    pub fn new(count: usize, timings_ms: &[[f64; 2]], snr_db: f64, seed: u64) -> Self {
        let (mut random, mut signal, mut sent) = (
            SmallRng::seed_from_u64(seed),
            Signal::new(RATE_HZ),
            Vec::new(),
        );
        signal.amplitude = AMPLITUDE;
        for _ in 0..count {
            let [a_ms, b_ms] = *timings_ms.choose(&mut random).expect("there is a timing");
            let mut hz = 0.0;
            // Each tone is at least 3% from the one before, as on the makers' tables.
            let mut next_hz = |random: &mut SmallRng| loop {
                let next = 300.0 * 10_f64.powf(random.gen_range(0.0..1.0));
                if (next - hz).abs() > 0.03 * next {
                    hz = next;
                    break next;
                }
            };
            if let Some(longest_ms) = [None, Some(1000.0), Some(b_ms)]
                .choose(&mut random)
                .copied()
                .flatten()
            {
                signal.tone(next_hz(&mut random), random.gen_range(200.0..longest_ms));
                signal.pause(random.gen_range(200.0..600.0));
            }
            let mut pages = Vec::new();
            for _ in 0..random.gen_range(1..=3) {
                let page = [(); 2].map(|()| next_hz(&mut random));
                // One pause in six has zero length.
                let pause_ms = random.gen_range(-200.0_f64..1000.0).max(0.0);
                signal
                    .tone(page[0], a_ms)
                    .tone(page[1], b_ms)
                    .pause(pause_ms);
                pages.push(page);
            }
            sent.push((signal.pause(2000.0).seconds(), pages));
        }
        channel::add_band_noise(&mut signal, VOICE_BAND_HZ, snr_db, &mut random);
        Self { signal, sent }
    }

    /// Counts pages: one is right if both its tones are within 0.5%, and any other event is wrong.
    pub fn score(&self, unit: &Unit) -> Result<Score> {
        let mut left = self.sent.clone();
        let mut score = Score {
            calls: left.iter().map(|dispatch| dispatch.1.len()).sum(),
            ..Score::default()
        };
        for event in events(unit, self.signal.source())? {
            let is_it = |page: &[f64; 2]| match event.report {
                Report::TwoTone { a_hz, b_hz, .. } => {
                    (a_hz / page[0] - 1.0)
                        .abs()
                        .max((b_hz / page[1] - 1.0).abs())
                        < 0.005
                }
                _ => false,
            };
            let dispatch = left.iter_mut().find(|dispatch| event.t < dispatch.0);
            match dispatch.and_then(|(_, pages)| Some(pages.remove(pages.iter().position(is_it)?)))
            {
                Some(_) => score.right += 1,
                None => score.wrong += 1,
            }
        }
        Ok(score)
    }
}
