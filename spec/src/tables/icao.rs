//! The 16 tones of aviation SELCAL.

use anyhow::{Context, Result, ensure};

use crate::{Burst, Sending};

/// The letters of the tones.
pub const LETTERS: &str = "ABCDEFGHJKLMPQRS";
/// Their frequencies.
#[rustfmt::skip]
pub const TONES_HZ: [f64; 16] = [
    312.6, 346.7, 384.6, 426.6, 473.2, 524.8, 582.1, 645.7,
    716.1, 794.3, 881.0, 977.2, 1083.9, 1202.3, 1333.5, 1479.1,
];
const PULSE_MS: f64 = 1000.0;
const PAUSE_MS: f64 = 200.0;

/// The frequencies in tenths of a hertz.
pub fn tones_tenths() -> [u16; 16] {
    TONES_HZ.map(|hz| (10.0 * hz).round() as u16)
}

/// The call of a code such as `AB-QS`.
pub(crate) fn sending(code: &str, hold_ms: Option<f64>) -> Result<Sending> {
    let advice = || format!("give four different letters of {LETTERS}, such as AB-QS");
    let tones: Vec<usize> = (code.chars().filter(|mark| !"-, ".contains(*mark)))
        .map(|letter| LETTERS.find(letter.to_ascii_uppercase()))
        .collect::<Option<_>>()
        .with_context(advice)?;
    let is_new = |place: usize| !tones[..place].contains(&tones[place]);
    ensure!(tones.len() == 4 && (0..4).all(is_new), advice());
    let hz = Vec::from_iter(tones.iter().map(|&tone| TONES_HZ[tone]));
    Ok(Sending::Bursts(vec![
        Burst::new(&hz[..2], PULSE_MS),
        Burst::new(&[], PAUSE_MS),
        Burst::new(&hz[2..], hold_ms.unwrap_or(PULSE_MS)),
    ]))
}
