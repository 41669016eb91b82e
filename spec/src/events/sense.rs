//! A plausibility check on events, which rejects most of those that come from a corrupted line.

use super::Report;
use crate::tables::two_tone::{Format, RANGE_HZ};
use crate::tables::{dcs, reeds};
use crate::units::monitors::ctcss::EXTRA_RANGE_HZ;
use crate::units::msr2000::modules::TONES_HZ;
use crate::{CallFinder, Plan};

/// Relative tolerance of a measured frequency: how far it may lie from its code's nominal tone, or outside
/// its monitor's band.
const MEASURED_SHARE: f64 = 0.02;

impl Report {
    /// Whether some unit can report it: its fields are in their ranges, and agree with each other.
    pub fn makes_sense(&self) -> bool {
        let is_near = |hz: f64, own_hz: f64| (hz / own_hz - 1.0).abs() <= MEASURED_SHARE;
        let in_band = |hz: &f64| is_near(*hz, hz.clamp(*RANGE_HZ.start(), *RANGE_HZ.end()));
        match self {
            Self::Selcall {
                code,
                tones,
                addresses,
                status,
                ..
            } => {
                let is_part = |address: &String| address.len() >= 3 && code.contains(address);
                (2..=CallFinder::MAX_TONES).contains(&code.len())
                    && spells(tones, code)
                    && addresses.iter().flatten().all(is_part)
                    && status
                        .iter()
                        .all(|status| !status.is_empty() && code.ends_with(status))
            }
            Self::TwoTone {
                a_hz,
                b_hz,
                code,
                format,
                ..
            } => {
                let table = Format::NAMES
                    .iter()
                    .find(|named| Some(named.0) == format.as_deref());
                let is_its_code = |(table, code): (&(&str, Format), &String)| {
                    (table.1.tones_hz(code))
                        .is_ok_and(|own| is_near(*a_hz, own[0]) && is_near(*b_hz, own[1]))
                };
                in_band(a_hz) && in_band(b_hz) && table.zip(code.as_ref()).is_none_or(is_its_code)
            }
            Self::LongTone { hz, .. } => in_band(hz),
            Self::Tone { hz, ms, second_hz } => {
                in_band(hz)
                    && *ms > 0
                    && second_hz.iter().all(|upper| in_band(upper) && upper >= hz)
            }
            Self::TwoPlusTwo { reeds, code: None } => {
                reeds.iter().all(|reed| reeds::hz(reed).is_ok())
            }
            Self::Ctcss { hz } | Self::CtcssEnd { hz } => EXTRA_RANGE_HZ.contains(hz),
            Self::Dcs { code, alias } | Self::DcsEnd { code, alias } => {
                let octal = |text: &str| u16::from_str_radix(text.get(..3)?, 8).ok();
                let is_named =
                    |code: u16| dcs::Codes::All.names(code) && dcs::any_alias(code) == octal(alias);
                octal(code).is_some_and(is_named) && (alias == "none" || octal(alias).is_some())
            }
            Self::Function { hz } => TONES_HZ.contains(hz),
            _ => true,
        }
    }
}

/// Whether `tones` is a valid way to send `code`. The SR680 shows only a call's last tones, so a repeat tone
/// at the start may stand for any digit. The SR680 also leaves a repeat tone after a letter unexpanded.
fn spells(tones: &str, code: &str) -> bool {
    let before = [None].into_iter().chain(code.chars().map(Some));
    let mut places = tones.chars().zip(code.chars()).zip(before);
    tones.len() == code.len()
        && !tones.contains(',')
        && places.all(|((tone, symbol), before)| match before {
            _ if tone != Plan::REPEAT => symbol == tone,
            Some(before) => symbol == before || (symbol == tone && !before.is_ascii_digit()),
            None => true,
        })
}
