//! DTMF keys in noise, and FSK data that must not be taken for keys.

use anyhow::Result;
use rand::{Rng, SeedableRng, rngs::SmallRng};
use tonegate_sim::signal::Signal;

use crate::trial::Trial;

/// The keys, row by row. These three tables are ITU-T Q.23's, and not the monitor's own.
pub const KEYS: &str = "123A456B789C*0#D";
const ROWS_HZ: [f64; 4] = [697.0, 770.0, 852.0, 941.0];
const COLUMNS_HZ: [f64; 4] = [1209.0, 1336.0, 1477.0, 1633.0];
/// The two tones of Bell 202, Bell 103 and V.21 each way, V.23, MSK at two rates, and RTTY.
const SHIFTS_HZ: [[f64; 2]; 10] = [
    [1200.0, 2200.0],
    [1070.0, 1270.0],
    [2025.0, 2225.0],
    [980.0, 1180.0],
    [1650.0, 1850.0],
    [1300.0, 2100.0],
    [1200.0, 1800.0],
    [1200.0, 2400.0],
    [1275.0, 1445.0],
    // This pair is from no standard: it is a DTMF row tone and a column tone.
    [852.0, 1477.0],
];
const BAUDS: [f64; 6] = [45.45, 110.0, 300.0, 600.0, 1200.0, 2400.0];

/// The row and column frequencies of the key with index `key` in [`KEYS`].
pub fn tones_hz(key: usize) -> [f64; 2] {
    [ROWS_HZ[key / 4], COLUMNS_HZ[key % 4]]
}

/// A trial of `count` random keys that last `ms` each. Each tone has a random frequency error of up to
/// ±`tolerance`, as a fraction.
pub fn keys(rate_hz: u32, count: usize, ms: f64, tolerance: f64, snr_db: f64) -> Result<Trial> {
    Trial::new(rate_hz, count, 50.0, snr_db, |signal, random| {
        let key = random.gen_range(0..KEYS.len());
        let off = |hz: f64| (hz * (1.0 + random.gen_range(-tolerance..=tolerance)), 1.0);
        signal.chord(&tones_hz(key).map(off), ms);
        Ok(KEYS[key..=key].to_owned())
    })
}

/// Five minutes of random bits as FSK, with each pair of tones at each baud rate.
pub fn shifted_data(rate_hz: u32, snr_db: f64) -> Signal {
    let (mut signal, mut random) = (Signal::new(rate_hz), SmallRng::seed_from_u64(1));
    signal.amplitude = 0.1;
    for tones_hz in SHIFTS_HZ {
        for baud in BAUDS {
            for _ in 0..(5.0 * baud) as usize {
                signal.tone(tones_hz[random.gen_range(0..2)], 1000.0 / baud);
            }
        }
    }
    signal.add_noise(snr_db, &mut random);
    signal
}
