//! The TR680-2005 multitone receiver.

use anyhow::Result;

use crate::keys::Keys;
use crate::{Hearing, Plan, Port, Ports, Straps};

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

/// A receiver for one series of tones.
#[derive(Clone, Debug)]
pub struct Tr680 {
    /// Its tones.
    pub plan: Plan,
    /// Its crystal and straps.
    pub straps: Straps,
    factory: bool,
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
        Ok(Self {
            straps: Straps::new(&plan.tones, chosen_hz.or(factory.map(|series| series.1)))?,
            factory: factory.is_some() && chosen_hz.is_none(),
            plan,
        })
    }

    /// The BCD+ code of the tone with that symbol.
    pub fn code(&self, symbol: char) -> u8 {
        SYMBOLS.find(symbol).map_or(NO_TONE, |code| code as u8)
    }

    /// Its terminals.
    pub fn ports(&self) -> Ports {
        let tones = &self.straps.tones;
        Ports {
            step_hz: self.straps.crystal_hz.into(),
            hearing: Hearing::Comparator {
                low_hz: tones[0].hz,
                high_hz: tones[tones.len() - 1].hz,
            },
            inputs: vec![],
            outputs: vec![
                Port::lettered("bcd", 4),
                Port::single("bcd_plus"),
                Port::pulsed("reset_imp"),
            ],
            prints: false,
        }
    }

    pub(crate) fn remark(&self) -> Option<String> {
        (!self.factory).then(|| self.straps.to_string())
    }
}
