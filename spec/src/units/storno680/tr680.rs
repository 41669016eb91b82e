//! The TR680-2005 multitone receiver.

use anyhow::{Result, ensure};

use crate::keys::Keys;
use crate::{
    Bank, Datasheet, Detector, Exercise, Hearing, Pick, Plan, Port, Ports, SAMPLE_HZ, Section,
    Straps,
};

/// The most tones that the receiver tells apart.
pub const MAX_TONES: usize = 12;
/// The BCD+ code of the repeat tone.
pub const REPEAT: u8 = 11;
/// The BCD+ code for no tone, and for an empty register.
pub const NO_TONE: u8 = 15;
/// The symbol of each BCD+ code but the last. Only an expanded receiver gives 13 and 14.
pub const SYMBOLS: &str = "01234567890RABC";

/// Storno's own series: plan, crystal, and the twelfth tone, which it always calls A.
const FACTORY: [(&str, u32, f64); 3] = [
    ("zvei1", 197_000, 2800.0),
    ("dzvei", 182_000, 2600.0),
    ("ccir", 202_000, 2246.0),
];

/// The window of the tuned receiver. It is blind to a 5 ms dropout, and sees a 10 ms pause.
const WINDOW_MS: f64 = 14.0;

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
    Bank(Detector),
}

/// A receiver for one series of tones.
#[derive(Clone, Debug)]
pub struct Tr680 {
    /// Its tones.
    pub plan: Plan,
    /// How it tells them apart.
    pub method: Method,
    /// The BCD+ code of tone 10, the digit 0.
    tone_10_code: u8,
}

impl Tr680 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let mut plan = Plan::from_keys(keys, MAX_TONES)?;
        plan.tones.truncate(MAX_TONES);
        let factory = FACTORY.iter().find(|series| series.0 == plan.name);
        if let Some(&(_, _, twelfth_hz)) = factory {
            plan.tones[MAX_TONES - 1].hz = twelfth_hz;
        }
        let chosen_hz = keys.number("crystal_hz", 20e3..=700e3)?.map(|hz| hz as u32);
        let method = if keys.choice("receiver", &[("period", false), ("bank", true)])? {
            ensure!(
                chosen_hz.is_none(),
                "the receiver \"bank\" has no crystal; leave out `crystal_hz`"
            );
            Method::Bank(tuned_circuits(&plan)?)
        } else {
            Method::Period {
                straps: Straps::new(&plan.tones, chosen_hz.or(factory.map(|series| series.1)))?,
                factory: factory.is_some() && chosen_hz.is_none(),
            }
        };
        Ok(Self {
            plan,
            method,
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

    /// The phase by which RESET IMP of the tuned receiver moves in a step, of 65,536.
    pub fn reset_advance(hz: f64) -> u16 {
        (hz / SAMPLE_HZ * 65536.0).round() as u16
    }
}

fn tuned_circuits(plan: &Plan) -> Result<Detector> {
    let mut bank = Bank::new(1, WINDOW_MS, 8, 4.0);
    plan.listen(&mut bank)?;
    bank.filter = vec![Section::high_pass(0.6 * plan.lowest_hz())];
    Ok(Detector {
        pick: Pick::Tone {
            level: bank.level(0.45),
        },
        bank,
        qualify_ms: 2.0,
        // The original's one-shot holds a tone for this long.
        bridge_ms: 2.0,
    })
}

impl Datasheet for Tr680 {
    fn ports(&self) -> Ports {
        let bank = Ports {
            outputs: vec![
                Port::lettered("bcd", 4).starting_at(NO_TONE),
                Port::single("bcd_plus"),
                Port::pulsed("reset_imp"),
            ],
            prints: false,
            ..Ports::sampling(&[], &[])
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
        100.0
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
