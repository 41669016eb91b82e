//! The encoder of Storno's mobile identification system.

use anyhow::{Context, Result, ensure};

use super::telegram::{self, REPEAT, SYMBOLS, Slot, Sound, Transmitter};
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{Datasheet, Exercise, Hearing, Plan, Plug, Port, Ports, Press, Sending, Setting};

/// The number of digits that come from the status switches.
pub const STATUS_DIGITS: u8 = 3;
/// The number of digits that come from thumbwheels. They are sent before the status digits.
const IDENTITY_DIGITS: u8 = 2;

/// An encoder with one identity.
#[derive(Clone, Debug)]
pub struct MiEncoder {
    plan: Plan,
    /// What it sends.
    pub transmitter: Transmitter,
    /// Whether its first two digits have switches too.
    pub thumbwheels: bool,
    /// Whether the microphone's PTT key sends the number.
    pub identifies_on_ptt: bool,
    /// Whether it has the input `request`, which sends the number.
    pub identifies_on_request: bool,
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
        let thumbwheels = keys.option("thumbwheels")?;
        let variables = STATUS_DIGITS + if thumbwheels { IDENTITY_DIGITS } else { 0 };
        telegram::number_variables(&mut code, variables).context("without `thumbwheels = true`")?;
        let occasions = [
            ("ptt", [true, false]),
            ("request", [false, true]),
            ("both", [true, true]),
        ];
        let [identifies_on_ptt, identifies_on_request] =
            keys.optional_choice("identify_on", &occasions)?;
        Ok(Self {
            thumbwheels,
            identifies_on_ptt,
            identifies_on_request,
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

    /// How many digits of its number come from switches.
    fn variables(&self) -> usize {
        let is_variable = |slot: &&Slot| matches!(slot.sound, Sound::Variable(_));
        self.transmitter.call.iter().filter(is_variable).count()
    }

    /// An input that sends the number.
    fn trigger(&self) -> &'static str {
        if self.identifies_on_ptt {
            "ptt"
        } else {
            "request"
        }
    }
}

declare! {
    /// Its input terminals. The digits go from left to right.
    Inputs(unit: &MiEncoder) -> Port {
        ptt: Line => keys().needed();
        status: [Bus<4>; STATUS_DIGITS as usize] => each("status#", STATUS_DIGITS.into(), |digit, port| {
            port.wanted_by("tx_code", digit + unit.variables() > STATUS_DIGITS.into())
        });
        request: Line => keys().option("identify_on", unit.identifies_on_request);
        identity: [Bus<4>; IDENTITY_DIGITS as usize] => each("identity#", IDENTITY_DIGITS.into(), |_, port| {
            port.option("thumbwheels", unit.thumbwheels)
        });
    }

    /// Its output terminals.
    Outputs(unit: &MiEncoder) -> Port {
        tx_key: Line => key_line().needed();
        mic_block: Line;
    }

    /// The settings in its code plug.
    Settings(unit: &MiEncoder) -> Setting {
        repeat_tone: Bus<4> => is(REPEAT);
    }
}

impl Datasheet for MiEncoder {
    fn ports(&self) -> Ports {
        Ports {
            hearing: Hearing::Samples(&[]),
            prints: false,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
        }
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(Vec::new(), 10.0).then(
            self.trigger(),
            20.0,
            self.transmitter.longest_ms(),
        )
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
            presses: vec![Press::new(self.trigger(), 0.0, 20.0)],
        })
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new(self.transmitter.table(), Settings::of(self)))
    }
}
