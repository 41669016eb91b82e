//! The encoder of Storno's mobile identification system.

use anyhow::{Result, ensure};

use super::telegram::{self, REPEAT, SYMBOLS, Slot, Transmitter};
use crate::keys::Keys;
use crate::{Datasheet, Exercise, Hearing, Plan, Plug, Port, Ports, Press, Sending};

/// The most digits that come from switches.
pub const STATUS_DIGITS: u8 = 3;

/// An encoder with one identity.
#[derive(Clone, Debug)]
pub struct MiEncoder {
    plan: Plan,
    /// What it sends each time the radio is keyed.
    pub transmitter: Transmitter,
}

impl MiEncoder {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let plan = Plan::from_keys(keys, Plan::SYMBOLS.len())?.with_tone_ms(keys)?;
        let symbols = &SYMBOLS[..=usize::from(REPEAT)];
        let tones_hz: Vec<f64> = symbols
            .chars()
            .filter_map(|symbol| plan.hz(symbol))
            .collect();
        ensure!(
            tones_hz.len() == symbols.len(),
            "`tones_hz` needs the ten digits and the repeat tone"
        );
        let tone = |symbol: char| symbols.find(symbol).map(|number| number as u8);
        let mut code = telegram::sequence("tx_code", &keys.text("tx_code")?, tone)?;
        telegram::number_variables(&mut code, STATUS_DIGITS)?;
        Ok(Self {
            transmitter: Transmitter {
                tones_hz,
                tone_ms: plan.tone_ms,
                repeat: REPEAT,
                call: [vec![Slot::SILENT; 2], code].concat(),
                receipt: Vec::new(),
            },
            plan,
        })
    }
}

impl Datasheet for MiEncoder {
    fn ports(&self) -> Ports {
        let mut ports = Ports::sampling(&["ptt"], &["tx_key", "mic_block"]);
        let status = (1..=STATUS_DIGITS).map(|digit| Port::lettered(&format!("status{digit}"), 4));
        ports.inputs.extend(status);
        Ports {
            hearing: Hearing::Samples(&[]),
            prints: false,
            ..ports.speaking().keyed_by(&["ptt"])
        }
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(Vec::new(), 10.0).then("ptt", 20.0, self.transmitter.longest_ms())
    }

    fn closing_silence_ms(&self) -> f64 {
        self.transmitter.longest_ms() + 200.0
    }

    fn plan(&self) -> Option<&Plan> {
        Some(&self.plan)
    }

    fn sending(&self, code: &str, _hold_ms: Option<f64>) -> Result<Sending> {
        Ok(Sending::Keyed {
            settings: vec![format!("tx_code={code}")],
            presses: vec![Press::new("ptt", 0.0, 20.0)],
        })
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new(self.transmitter.table()).with("repeat_tone", 4, REPEAT))
    }
}
