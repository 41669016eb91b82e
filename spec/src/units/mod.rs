//! The built-in units: each one's keys, validated, and its terminals.

pub mod sd680;
pub mod sr680;
pub mod tr680;

use anyhow::Result;

use crate::keys::Keys;
use crate::{Plan, Ports, unknown};
use {sd680::Sd680, sr680::Sr680, tr680::Tr680};

/// What a unit does.
#[derive(Clone, Debug)]
pub enum Design {
    /// The multitone receiver.
    Tr680(Tr680),
    /// The sequence decoder.
    Sd680(Sd680),
    /// The whole mobile identification unit.
    Sr680(Sr680),
}

impl Design {
    /// Its terminals.
    pub fn ports(&self) -> Ports {
        match self {
            Self::Tr680(unit) => unit.ports(),
            Self::Sd680(unit) => unit.ports(),
            Self::Sr680(unit) => unit.ports(),
        }
    }

    /// The tones that it listens for.
    pub fn plan(&self) -> &Plan {
        match self {
            Self::Tr680(unit) => &unit.plan,
            Self::Sd680(unit) => &unit.receiver.plan,
            Self::Sr680(unit) => &unit.decoder.receiver.plan,
        }
    }

    /// The board whose outputs are this one's first inputs, if it has no audio input itself.
    pub fn board_in_front(&self) -> Option<Self> {
        match self {
            Self::Sd680(unit) => Some(Self::Tr680(unit.receiver.clone())),
            _ => None,
        }
    }

    /// How long it may take to finish with a call that ends on the last sample of the audio.
    pub fn closing_silence_ms(&self) -> f64 {
        match self {
            Self::Tr680(_) | Self::Sd680(_) | Self::Sr680(_) => 100.0,
        }
    }

    /// What was worked out from the keys, where its user should check it.
    pub fn remark(&self) -> Option<String> {
        match self {
            Self::Tr680(unit) => unit.remark(),
            Self::Sd680(_) => None,
            Self::Sr680(unit) => unit.decoder.receiver.remark(),
        }
    }
}

pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub file: &'static str,
    pub read: fn(&mut Keys) -> Result<Design>,
}

macro_rules! built_in {
    ($name:literal, $design:ident) => {
        BuiltIn {
            name: $name,
            file: include_str!(concat!("../../units/", $name, ".toml")),
            read: |keys| $design::from_keys(keys).map(Design::$design),
        }
    };
}

pub(crate) const BUILT_IN: &[BuiltIn] = &[
    built_in!("sr680", Sr680),
    built_in!("tr680", Tr680),
    built_in!("sd680", Sd680),
];

impl BuiltIn {
    pub fn named(name: &str) -> Result<&'static Self> {
        let mut units = BUILT_IN.iter();
        (units.find(|unit| unit.name.eq_ignore_ascii_case(name)))
            .ok_or_else(|| unknown("unit", name, BUILT_IN.iter().map(|unit| unit.name)))
    }
}
