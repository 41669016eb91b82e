//! The TT5003 touch-tone generator.

use anyhow::{Context, Result, ensure};

use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{
    Datasheet, Direction, Exercise, Hearing, Port, Ports, Press, SAMPLE_HZ, Sending, Timebase,
};

/// The low tone of each row of a touch-tone keyboard.
pub const ROWS_HZ: [f64; 4] = [697.0, 770.0, 852.0, 941.0];
/// The high tone of each column.
pub const COLUMNS_HZ: [f64; 4] = [1209.0, 1336.0, 1477.0, 1633.0];
/// The keys, row by row. S and M give the tones of B and C, and there is no D.
pub const KEYS: &str = "123A456S789M*0#";
/// The peaks of the low and the high tone, as fractions of full scale. Their ratio matches the manual's 250
/// and 400 mV.
pub const PEAKS: [f64; 2] = [0.25, 0.4];
/// The debounce time of a key. With the spike filter's delay, it makes the manual's 5 ms.
pub const DEBOUNCE_MS: f64 = 0.5;
/// The delay from keying the transmitter to the start of each tone.
pub const TONE_DELAY_MS: f64 = 22.0;
/// How long the transmitter stays keyed after a key is released.
pub const HOLD_MS: f64 = 100.0;
/// The extended hold after the clear-down key, `#`.
const EXTENDED_HOLD_MS: f64 = 560.0;
/// How long the busy lamp stays on after the carrier has gone.
pub const BUSY_MS: f64 = 11_000.0;
pub(crate) const MAX_PRESSES: usize = 100;

/// The generator.
#[derive(Clone, Debug)]
pub struct Tt5003 {
    /// How long the transmitter stays keyed after `#`.
    pub clear_down_ms: f64,
}

impl Tt5003 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let extended = keys.flag("extended_clear_down")?;
        Ok(Self {
            clear_down_ms: if extended { EXTENDED_HOLD_MS } else { HOLD_MS },
        })
    }

    /// The clock of its timers: every fourth sample.
    pub fn timebase() -> Timebase {
        Timebase::new(SAMPLE_HZ, SAMPLE_HZ / 4.0)
    }
}

fn terminal(key: char) -> String {
    match key {
        '*' => "key_star".to_owned(),
        '#' => "key_hash".to_owned(),
        '0'..='9' => format!("key{key}"),
        _ => format!("key_{}", key.to_ascii_lowercase()),
    }
}

declare! {
    /// Its input terminals.
    Inputs(unit: &Tt5003) -> Port {
        rx_mute: Line;
        squelch: Line;
        keys: Bus<15> => named(KEYS.chars().map(terminal)).keys().needed();
    }

    /// Its output terminals.
    Outputs(unit: &Tt5003) -> Port {
        ptt: Line => key_line().needed();
        mic_block: Line;
        cg_disable: Line;
        busy_lamp: Line;
    }
}

impl Datasheet for Tt5003 {
    fn tone_peak(&self, _output: usize) -> f64 {
        PEAKS[1]
    }

    fn ports(&self) -> Ports {
        Ports {
            hearing: Hearing::Samples(&[]),
            prints: false,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
        }
    }

    fn exercise(&self) -> Exercise {
        let (ports, silence) = (self.ports(), Exercise::hearing(Vec::new(), 10.0));
        (ports.terminals(Direction::In))
            .fold(silence, |exercise, key| exercise.then(key, 40.0, 10.0))
    }

    fn closing_silence_ms(&self) -> f64 {
        self.clear_down_ms + 100.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        ensure!(
            (1..=MAX_PRESSES).contains(&code.len()),
            "give 1 to {MAX_PRESSES} keys, such as 123#"
        );
        let hold_ms = hold_ms.unwrap_or(120.0);
        let press = |(index, key): (usize, char)| {
            let key = Some(key.to_ascii_uppercase()).filter(|&key| KEYS.contains(key));
            let key =
                key.with_context(|| format!("`{code}` needs a key that is not among {KEYS}"))?;
            Ok(Press::new(
                &terminal(key),
                index as f64 * (hold_ms + 60.0),
                hold_ms,
            ))
        };
        Ok(Sending::Keyed {
            settings: Vec::new(),
            presses: code.chars().enumerate().map(press).collect::<Result<_>>()?,
        })
    }
}
