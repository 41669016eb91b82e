//! The built-in units: each one's keys, validated, and its terminals.

pub mod monitors;
pub mod msr2000;
mod options;
pub mod paging;
pub mod repeater;
pub mod squelch;
pub mod storno5000;
pub mod storno680;

use std::ops::{Deref, RangeInclusive};

use anyhow::{Context, Result};

use crate::keys::Keys;
use crate::{
    Attenuated, Exercise, Hearing, InputStage, Lines, Plan, Plug, Ports, Report, Sending, Set,
    unknown,
};

/// What every unit says about itself.
pub trait Datasheet {
    /// Its terminals. Most monitors have none.
    fn ports(&self) -> Ports {
        Ports::sampling(Vec::new(), Vec::new())
    }

    /// The silence that must follow the audio, so that the unit can finish with a call that ends on the last
    /// sample.
    fn closing_silence_ms(&self) -> f64;

    /// Input that makes it act, with its own codes. `build` and the tests play it.
    fn exercise(&self) -> Exercise;

    /// The ports that must change during the exercise. Otherwise a check on that exercise does not count.
    fn main_outputs(&self) -> Vec<String> {
        self.ports().main_outputs(true, true)
    }

    /// The lines that it prints.
    fn lines(&self) -> Lines {
        Lines(&[])
    }

    /// Whether it can print `report`, which fits one of its lines.
    fn can_report(&self, _report: &Report) -> bool {
        true
    }

    /// Its five-tone plan, if it has one.
    fn plan(&self) -> Option<&Plan> {
        None
    }

    /// Its lowest and its highest tone, whatever its code plug holds.
    fn band_hz(&self) -> RangeInclusive<f64> {
        self.plan()
            .map_or(crate::tables::two_tone::RANGE_HZ, |plan| {
                plan.lowest_hz()..=plan.highest_hz()
            })
    }

    /// The peak of the tone that it sends on the audio output of that number, as a fraction of full scale.
    fn tone_peak(&self, _output: usize) -> f64 {
        storno5000::telegram::PEAK
    }

    /// Whether it sends and hears DCS, whose long runs of bits need a path almost down to DC.
    fn has_dcs(&self) -> bool {
        false
    }

    /// The stage in front of its comparator pin.
    fn input_stage(&self) -> InputStage {
        InputStage::new(match self.ports().hearing {
            Hearing::Comparator { low_hz, high_hz } => low_hz..=high_hz,
            _ => self.band_hz(),
        })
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

    /// Every code plug in it.
    fn plugs(&self) -> Vec<Plug> {
        self.plug().into_iter().collect()
    }

    /// The board whose outputs are this one's first inputs, if it has no audio input itself.
    fn board_in_front(&self) -> Option<Design> {
        None
    }

    /// Any values derived from the keys that the user should check.
    fn remark(&self) -> Option<String> {
        None
    }

    /// A warning for whoever builds it, if its keys are not yet fit for use on the air.
    fn caution(&self) -> Option<String> {
        None
    }

    /// The station that its leads belong to, if it suits several. It selects among the connector files.
    fn station(&self) -> Option<&'static str> {
        None
    }
}

/// Hands the list of designs to another macro: each one's module, its type, and the built-in
/// units that it is. The model and the gateware have a module of the same path for each.
#[macro_export]
macro_rules! for_each_design {
    ($then:ident) => {
        $then! {
            storno680::sr680 Sr680 ["sr680"]
            storno680::tr680 Tr680 ["tr680"]
            storno680::sd680 Sd680 ["sd680"]
            storno5000::mi_encoder MiEncoder ["mi-encoder"]
            storno5000::stornophone Stornophone ["tq5001", "tq5002", "tq5004", "tq5005"]
            squelch::channel_guard ChannelGuard ["tq5003", "tq5006"]
            storno5000::tq5007 Tq5007 ["tq5007", "tq5008"]
            storno5000::tt5003 Tt5003 ["tt5003"]
            storno5000::two_tone_transceiver TwoToneTransceiver ["two-tone-transceiver"]
            paging::type99 Type99 ["type99"]
            paging::quik_call QuikCall ["quik-call"]
            msr2000 Msr2000 ["msr2000"]
            repeater Repeater ["repeater"]
            monitors::selcall Selcall ["selcall"]
            monitors::two_tone TwoTone ["two-tone"]
            monitors::two_plus_two TwoPlusTwo ["two-plus-two"]
            monitors::tones Tones ["tones"]
            monitors::ctcss Ctcss ["ctcss"]
            monitors::dcs Dcs ["dcs"]
            monitors::dtmf Dtmf ["dtmf"]
        }
    };
}

macro_rules! designs {
    ($($family:ident $(::$module:ident)? $design:ident [$($name:literal),*])*) => {
        /// What a unit does.
        #[derive(Clone, Debug)]
        pub enum Design {
            $(#[doc = concat!("The design of", $(" `", $name, "`",)* ".")]
            $design(Box<$family $(::$module)?::$design>),)*
            /// Several units.
            Set(Box<Set>),
            /// A unit with `level_db`.
            Attenuated(Box<Attenuated>),
        }

        impl Deref for Design {
            type Target = dyn Datasheet;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Self::$design(unit) => unit.as_ref(),)*
                    Self::Set(set) => set.as_ref(),
                    Self::Attenuated(quieter) => &*quieter.design,
                }
            }
        }

        const BUILT_IN: &[&[BuiltIn]] = &[$({
            const FAMILY: &str = stringify!($family);
            fn read(keys: &mut Keys) -> Result<Design> {
                Ok(Design::$design($family $(::$module)?::$design::from_keys(keys)?.into()))
            }
            &[$(BuiltIn {
                name: $name,
                family: FAMILY,
                file: include_str!(concat!("../../units/", $name, ".toml")),
                read,
            }),*]
        }),*];
    };
}

for_each_design!(designs);

/// One built-in unit.
#[derive(Clone, Copy)]
pub(crate) struct BuiltIn {
    pub name: &'static str,
    pub family: &'static str,
    pub file: &'static str,
    pub read: fn(&mut Keys) -> Result<Design>,
}

impl BuiltIn {
    pub fn all() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().copied().flatten().copied()
    }

    pub fn named(name: &str) -> Result<Self> {
        (Self::all().find(|unit| unit.name.eq_ignore_ascii_case(name)))
            .ok_or_else(|| unknown("unit", name, Self::all().map(|unit| unit.name)))
    }
}
