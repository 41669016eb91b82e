//! The TR680-2005 multitone receiver.

use anyhow::{Result, bail, ensure};

use super::{tuned_receiver::TunedReceiver, whole_call::WholeCall};
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{Datasheet, Exercise, Hearing, Plan, Port, Ports, SAMPLE_HZ, Straps};

/// The most tones that the receiver tells apart.
pub const MAX_TONES: usize = 12;
/// The BCD+ code of the repeat tone.
pub const REPEAT: u8 = 11;
/// The BCD+ code for no tone, and for an empty register.
pub const NO_TONE: u8 = 15;
/// The symbol of each BCD+ code but the last. Only an expanded receiver gives 13 and 14.
pub const SYMBOLS: &str = "01234567890RABC";
/// The TR680-2005/10's numbers for its auxiliary inputs.
const AUXILIARY_TERMINALS: [u8; 4] = [5, 6, 8, 9];
/// How long an auxiliary input holds the outputs after each pulse.
pub const AUXILIARY_HOLD_MS: f64 = 2.0;

/// Storno's own series: plan, crystal, and the twelfth tone, which it always calls A.
const FACTORY: [(&str, u32, f64); 3] = [
    ("zvei1", 197_000, 2800.0),
    ("dzvei", 182_000, 2600.0),
    ("ccir", 202_000, 2246.0),
];

const RECEIVERS: [&str; 3] = ["period", "bank", "whole-call"];

/// How a receiver tells its tones apart.
#[derive(Clone, Debug)]
pub enum Method {
    /// By counting each period, as the TR680-2005/0x does.
    Period {
        /// Its crystal and straps.
        straps: Straps,
        /// Whether they are Storno's own.
        factory: bool,
    },
    /// With a tone bank, in place of the tuned circuits of the TR680-2005/10.
    Bank(TunedReceiver),
    /// With the sequence receiver, which judges a whole call before it shows any tone.
    WholeCall(Box<WholeCall>),
}

/// A receiver for one series of tones.
#[derive(Clone, Debug)]
pub struct Tr680 {
    /// Its tones.
    pub plan: Plan,
    /// How it tells them apart.
    pub method: Method,
    /// The BCD+ code of each auxiliary input, if it has them.
    pub auxiliary_codes: Option<[u8; 4]>,
    /// The BCD+ code of tone 10, the digit 0.
    tone_10_code: u8,
}

impl Tr680 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let plan = Self::read_plan(keys)?;
        Self::new(keys, plan, Self::no_whole_call)?.with_auxiliary_inputs(keys)
    }

    /// Reads `auxiliary_inputs`.
    pub(super) fn with_auxiliary_inputs(mut self, keys: &mut Keys) -> Result<Self> {
        if keys.option("auxiliary_inputs")? {
            ensure!(
                !matches!(self.method, Method::WholeCall(_)),
                "`auxiliary_inputs` needs a receiver that shows tones as they come; use \"bank\""
            );
            // They are the four codes that the twelve tones leave free.
            self.auxiliary_codes = Some([15, 14, 13, 10 - self.tone_10_code]);
        }
        Ok(self)
    }

    /// Reads `plan` and `tones_hz`, and keeps the tones that the receiver has.
    pub(super) fn read_plan(keys: &mut Keys) -> Result<Plan> {
        let mut plan = Plan::from_keys(keys, MAX_TONES)?;
        plan.tones.truncate(MAX_TONES);
        if let Some((_, _, twelfth_hz)) = factory_series(&plan) {
            plan.tones[MAX_TONES - 1].hz = twelfth_hz;
        }
        Ok(plan)
    }

    /// Refuses the whole-call receiver, for a board that works with an original one.
    pub(super) fn no_whole_call(_: &Plan) -> Result<WholeCall> {
        bail!(
            "the receiver \"whole-call\" is only for `sr680`, since it does not show tones as they come; use \"bank\""
        )
    }

    /// Reads the receiver's remaining keys. If they ask for the whole-call receiver, `whole_call` makes it.
    pub(super) fn new(
        keys: &mut Keys,
        plan: Plan,
        whole_call: impl FnOnce(&Plan) -> Result<WholeCall>,
    ) -> Result<Self> {
        let chosen_hz = keys.number("crystal_hz", 20e3..=700e3)?.map(|hz| hz as u32);
        let name = keys.choice("receiver", &RECEIVERS.map(|name| (name, name)))?;
        ensure!(
            name == "period" || chosen_hz.is_none(),
            "the receiver \"{name}\" has no crystal; leave out `crystal_hz`"
        );
        let factory_hz = factory_series(&plan).map(|series| series.1);
        let method = match name {
            "period" => Method::Period {
                straps: Straps::new(&plan.tones, chosen_hz.or(factory_hz))?,
                factory: factory_hz.is_some() && chosen_hz.is_none(),
            },
            "bank" => Method::Bank(TunedReceiver::new(&plan)?),
            _ => Method::WholeCall(whole_call(&plan)?.into()),
        };
        Ok(Self {
            plan,
            method,
            auxiliary_codes: None,
            tone_10_code: keys.choice("tone_10_code", &[("0", 0), ("10", 10)])?,
        })
    }

    /// The BCD+ code of the tone with that symbol.
    pub fn code(&self, symbol: char) -> u8 {
        match symbol {
            '0' => self.tone_10_code,
            _ => SYMBOLS.find(symbol).map_or(NO_TONE, |code| code as u8),
        }
    }

    /// The phase increment per step of the 16-bit oscillator that pulses RESET IMP at `hz`, in a receiver
    /// that takes samples.
    pub fn reset_advance(hz: f64) -> u16 {
        (hz / SAMPLE_HZ * 65536.0).round() as u16
    }
}

fn factory_series(plan: &Plan) -> Option<(&'static str, u32, f64)> {
    FACTORY.into_iter().find(|series| series.0 == plan.name)
}

declare! {
    /// The six wires from a receiver to the decoder. A board that stands alone needs them.
    ToneLines(is_alone: bool) -> Port {
        bcd: Bus<4> => starting_at(NO_TONE).active_low(false).needed_if(is_alone);
        bcd_plus: Line => active_low(false).needed_if(is_alone);
        reset_imp: Line => pulsed().active_low(false).needed_if(is_alone);
    }

    /// Its input terminals.
    Inputs(unit: &Tr680) -> Port {
        aux: Bus<4> => named(AUXILIARY_TERMINALS.map(|number| format!("aux{number}")))
            .option("auxiliary_inputs", unit.auxiliary_codes.is_some());
    }
}

impl Datasheet for Tr680 {
    fn ports(&self) -> Ports {
        let bank = Ports {
            prints: false,
            ..Ports::sampling(Inputs::of(self), ToneLines::of(true))
        };
        let Method::Period { straps, .. } = &self.method else {
            return bank;
        };
        Ports {
            step_hz: straps.crystal_hz.into(),
            hearing: Hearing::Comparator {
                low_hz: straps.tones[0].hz,
                high_hz: straps.tones[straps.tones.len() - 1].hz,
            },
            ..bank
        }
    }

    fn exercise(&self) -> Exercise {
        Exercise::call(&self.plan, 5, 20.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        match &self.method {
            Method::WholeCall(receiver) => receiver.closing_silence_ms(),
            _ => 100.0,
        }
    }

    fn plan(&self) -> Option<&Plan> {
        Some(&self.plan)
    }

    fn remark(&self) -> Option<String> {
        match &self.method {
            Method::Period { straps, factory } if !factory => Some(straps.to_string()),
            _ => None,
        }
    }
}
