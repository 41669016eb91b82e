//! The built-in units: each one's keys, validated, and its terminals.

pub mod channel_guard;
pub mod chord_monitors;
pub mod mi_encoder;
pub mod msr2000;
pub mod pager;
pub mod quik_call;
pub mod sd680;
pub mod selcall;
pub mod squelch_monitors;
pub mod sr680;
pub mod stornophone;
pub mod telegram;
pub mod tq5007;
pub mod tr680;
pub mod tt5003;
pub mod two_tone;
pub mod type99;

use std::ops::Deref;

use anyhow::{Context, Result};

use crate::keys::Keys;
use crate::{Plan, Plug, Ports, Sending, unknown};
use stornophone::{Entry, Series, Stornophone};

/// What every unit says about itself.
pub trait Datasheet {
    /// Its terminals.
    fn ports(&self) -> Ports;

    /// How long it may take to finish with a call that ends on the last sample of the audio.
    fn closing_silence_ms(&self) -> f64;

    /// Its five-tone plan, if it has one.
    fn plan(&self) -> Option<&Plan> {
        None
    }

    /// The call `code`, held for `hold_ms` if it is of a kind that can be held.
    fn sending(&self, code: &str, _hold_ms: Option<f64>) -> Result<Sending> {
        let plan = self.plan().context("this unit has no call to encode")?;
        Ok(Sending::sequence(&plan.spell(code)?, plan.tone_ms))
    }

    /// Its code plug, if it has codes.
    fn plug(&self) -> Option<Plug> {
        None
    }

    /// The board whose outputs are this one's first inputs, if it has no audio input itself.
    fn board_in_front(&self) -> Option<Design> {
        None
    }

    /// What was worked out from the keys, where its user should check it.
    fn remark(&self) -> Option<String> {
        None
    }
}

macro_rules! designs {
    ($($(#[$doc:meta])* $module:ident::$design:ident,)*) => {
        /// What a unit does.
        #[derive(Clone, Debug)]
        pub enum Design {
            $($(#[$doc])* $design(Box<$module::$design>),)*
        }

        impl Deref for Design {
            type Target = dyn Datasheet;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Self::$design(unit) => unit.as_ref(),)*
                }
            }
        }

        $(impl From<$module::$design> for Design {
            fn from(unit: $module::$design) -> Self {
                Self::$design(unit.into())
            }
        })*
    };
}

designs! {
    /// The multitone receiver.
    tr680::Tr680,
    /// The sequence decoder.
    sd680::Sd680,
    /// The whole mobile identification unit.
    sr680::Sr680,
    /// The monitor of sequential calls.
    selcall::Selcall,
    /// A sequential tone unit of the Stornophone 5000.
    stornophone::Stornophone,
    /// Its programmable tone board.
    tq5007::Tq5007,
    /// Its touch-tone generator.
    tt5003::Tt5003,
    /// The mobile's half of the identification system.
    mi_encoder::MiEncoder,
    /// A Channel Guard unit of the Stornophone 5000.
    channel_guard::ChannelGuard,
    /// GE's two-tone decoder.
    type99::Type99,
    /// Motorola's reed decoder.
    quik_call::QuikCall,
    /// Motorola's station control shelf.
    msr2000::Msr2000,
    /// The monitor of two-tone pages.
    two_tone::TwoTone,
    /// The monitor of Quik-Call pages.
    chord_monitors::TwoPlusTwo,
    /// The monitor of touch-tone keys.
    chord_monitors::Dtmf,
    /// The monitor of squelch tones.
    squelch_monitors::Ctcss,
    /// The monitor of squelch codes.
    squelch_monitors::Dcs,
}

pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub file: &'static str,
    pub read: fn(&mut Keys) -> Result<Design>,
}

fn read_with<D: Into<Design>>(read: fn(&mut Keys) -> Result<D>, keys: &mut Keys) -> Result<Design> {
    read(keys).map(D::into)
}

macro_rules! built_in {
    ($($name:literal: $read:expr,)*) => {
        pub(crate) const BUILT_IN: &[BuiltIn] = &[$(BuiltIn {
            name: $name,
            file: include_str!(concat!("../../units/", $name, ".toml")),
            read: |keys| read_with($read, keys),
        },)*];
    };
}

built_in! {
    "sr680": sr680::Sr680::from_keys,
    "tr680": tr680::Tr680::from_keys,
    "sd680": sd680::Sd680::from_keys,
    "mi-encoder": mi_encoder::MiEncoder::from_keys,
    "tq5001": |keys| Stornophone::from_keys(keys, Series::Zvei, Entry::Selector),
    "tq5002": |keys| Stornophone::from_keys(keys, Series::Ccir, Entry::Selector),
    "tq5003": channel_guard::ChannelGuard::from_keys,
    "tq5004": |keys| Stornophone::from_keys(keys, Series::Zvei, Entry::Keyboard),
    "tq5005": |keys| Stornophone::from_keys(keys, Series::Ccir, Entry::Keyboard),
    "tq5006": channel_guard::ChannelGuard::from_keys,
    "tq5007": |keys| tq5007::Tq5007::from_keys(keys, 1),
    "tq5008": |keys| tq5007::Tq5007::from_keys(keys, 2),
    "tt5003": tt5003::Tt5003::from_keys,
    "type99": type99::Type99::from_keys,
    "quik-call": quik_call::QuikCall::from_keys,
    "msr2000": msr2000::Msr2000::from_keys,
    "selcall": selcall::Selcall::from_keys,
    "two-tone": two_tone::TwoTone::from_keys,
    "two-plus-two": chord_monitors::TwoPlusTwo::from_keys,
    "ctcss": squelch_monitors::Ctcss::from_keys,
    "dcs": squelch_monitors::Dcs::from_keys,
    "dtmf": chord_monitors::Dtmf::from_keys,
}

impl BuiltIn {
    pub fn named(name: &str) -> Result<&'static Self> {
        let mut units = BUILT_IN.iter();
        (units.find(|unit| unit.name.eq_ignore_ascii_case(name)))
            .ok_or_else(|| unknown("unit", name, BUILT_IN.iter().map(|unit| unit.name)))
    }
}
