//! Every kind of event, once: its fields, the lines that units print for it, and how it is shown.
//!
//! A line's words after the first are the fields, in their order.

mod line;
mod sense;

use std::fmt;

use serde::Serialize;

use crate::tables::{icao, reeds};
use crate::units::monitors::dtmf::Dtmf;
use crate::{Lines, Plan, Template};
use line::{Field, Word, Words};

/// Each kind is `Name { fields } [TEMPLATE = "line" in symbols, ..] => (as shown, its code);`
macro_rules! events {
    (@symbols) => { "0123456789A" };
    (@symbols $symbols:expr) => { $symbols };
    ($($kind:ident { $($(#[$json:meta])? $field:ident: $type:ty),* }
        [$($template:ident = $text:literal $(in $symbols:expr)?),*] => ($shown:expr, $code:expr);)*) => {
        /// What a unit reports. docs/reference/commands.md describes the fields.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        #[serde(tag = "kind", rename_all = "kebab-case")]
        #[expect(missing_docs, reason = "the manual is their one home")]
        pub enum Report {
            $($kind { $($(#[$json])? $field: $type),* },)*
        }

        impl Report {
            $($(pub(crate) const $template: Template =
                Template { text: $text, symbols: events!(@symbols $($symbols)?) };)*)*
            /// The lines of every unit.
            pub const EVERY_LINE: Lines = Lines(&[$($(Self::$template,)*)*]);

            fn read(template: &Template, words: &mut Words<'_>) -> Option<Self> {
                $(if [$(Self::$template),*].contains(template) {
                    return Some(Self::$kind { $($field: Field::read(words)?),* });
                })*
                None
            }

            /// The templates of its kind, and its fields.
            fn written(&self) -> (&'static [Template], Vec<Word>) {
                match self {
                    $(Self::$kind { $($field),* } => (&[$(Self::$template),*], <[Vec<Word>]>::concat(&[$($field.words()),*])),)*
                }
            }

            /// What was heard, in a few words. The end of a signal and a pin's edge have none.
            #[allow(unused_variables, reason = "few kinds have every field in their code")]
            pub fn code(&self) -> Option<String> {
                match self { $(Self::$kind { $($field),* } => $code,)* }
            }
        }

        impl fmt::Display for Report {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&match self { $(Self::$kind { $($field),* } => $shown,)* })
            }
        }
    };
}

events! {
    Selcall {
        code: String,
        tones: String,
        #[serde(skip_serializing_if = "str::is_empty")] plan: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")] addresses: Option<Vec<String>>,
        #[serde(skip_serializing_if = "Option::is_none")] status: Option<String>
    } [
        SELCALL = "selcall * *" in Plan::SYMBOLS,
        ADDRESSED = "selcall * * *" in Plan::SYMBOLS,
        WITH_STATUS = "selcall * * * *" in Plan::SYMBOLS
    ] => (
        format!("selcall {code}  ({}{}{})", format!("{plan} tones {tones}").trim_start(), or_nothing(addresses, |all| {
            if all.is_empty() { "; no whole address".to_owned() } else { format!("; addresses {}", all.join(", ")) }
        }), or_nothing(status, |status| format!("; status {status}"))),
        Some(code.clone())
    );
    Call { scope: String }
        [INDIVIDUAL = "call individual", GROUP = "call group", SUPER_GROUP = "call super-group", ALL = "call all"]
        => (format!("call {scope}"), Some(scope.clone()));
    TwoTone {
        a_hz: f64,
        b_hz: f64,
        #[serde(skip_serializing_if = "Option::is_none")] code: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")] format: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")] page: Option<PageName>
    } [
        PAGE = "two-tone ####.# ####.#",
        GE_PAGE = "two-tone ####.# ####.# ### ge",
        MOTOROLA_PAGE = "two-tone ####.# ####.# ### motorola",
        NAMED_PAGE = "two-tone ####.# ####.# *" in PageName::SYMBOLS,
        NAMED_GE_PAGE = "two-tone ####.# ####.# ### ge *" in PageName::SYMBOLS,
        NAMED_MOTOROLA_PAGE = "two-tone ####.# ####.# ### motorola *" in PageName::SYMBOLS
    ] => (
        format!("two-tone {a_hz:.1} Hz, {b_hz:.1} Hz{}{}", or_nothing(&format.as_ref().zip(code.as_ref()), |(format, code)| {
            format!("  ({format} code {code})")
        }), or_nothing(page, PageName::shown)),
        code.clone().or(Some(format!("{a_hz},{b_hz}")))
    );
    LongTone { hz: f64, #[serde(skip_serializing_if = "Option::is_none")] page: Option<PageName> }
        [LONG_TONE = "long-tone ####.#", NAMED_LONG_TONE = "long-tone ####.# *" in PageName::SYMBOLS]
        => (format!("long-tone {hz:.1} Hz{}", or_nothing(page, PageName::shown)), Some(hz.to_string()));
    TwoPlusTwo { reeds: [String; 4], #[serde(skip_serializing_if = "Option::is_none")] code: Option<String> }
        [REEDS = "two-plus-two ## ## ## ##" in reeds::LETTERS, SELCAL = "two-plus-two ##-##" in icao::LETTERS]
        => (format!("two-plus-two {}", code.clone().unwrap_or(reeds.join(" "))), code.clone().or(Some(reeds.join(","))));
    Tone { hz: f64, ms: u32, #[serde(skip_serializing_if = "Option::is_none")] second_hz: Option<f64> }
        [TONE = "tone ####.# ####0", TONE_PAIR = "tone ####.# ####0 ####.#"] => (
        format!("tone {hz:.1} Hz{}, {ms} ms", or_nothing(second_hz, |hz| format!(" with {hz:.1} Hz"))),
        Some(format!("{hz:.0}{} {ms}", or_nothing(second_hz, |hz| format!("+{hz:.0}"))))
    );
    Ctcss { hz: f64 } [CTCSS = "ctcss ###.#", GUARD = "ctcss ###.##"] => (format!("ctcss {hz:?} Hz"), Some(hz.to_string()));
    CtcssEnd { hz: f64 } [CTCSS_END = "ctcss-end ###.#", GUARD_END = "ctcss-end ###.##"] => (format!("ctcss-end {hz:?} Hz"), None);
    Dcs { code: String, alias: String } [DCS = "dcs ###N ###I", LONE_DCS = "dcs ###N none"]
        => (format!("dcs {code}  (also {alias})"), Some(code.clone()));
    DcsEnd { code: String, alias: String } [DCS_END = "dcs-end ###N ###I", LONE_DCS_END = "dcs-end ###N none"]
        => (format!("dcs-end {code}  (also {alias})"), None);
    Dtmf { key: String } [DTMF = "dtmf #" in Dtmf::KEYS] => (format!("dtmf {key}"), Some(key.clone()));
    Function { hz: u32 } [FUNCTION = "function ####"] => (format!("function {hz} Hz"), Some(hz.to_string()));
    Id {} [ID = "id"] => ("id".to_owned(), None);
    TimeOut {} [TIME_OUT = "time-out"] => ("time-out".to_owned(), None);
    Repeating { state: String } [REPEATING_OFF = "repeating off", REPEATING_ON = "repeating on"]
        => (format!("repeating {state}"), None);
    Pin { name: String, level: u8 } [] => (format!("pin {name} {level}"), None);
}

/// The name that a unit file gives a page.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PageName(pub String);

impl PageName {
    /// The prefix of the name in a printed line.
    pub(crate) const PREFIX: &str = "page=";
    /// The longest name, in characters. With such a name, a line still ends before the next can begin.
    pub const LONGEST: usize = 16;
    const SYMBOLS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_=";

    pub(crate) fn is_valid(name: &str) -> bool {
        (1..=Self::LONGEST).contains(&name.len())
            && name
                .chars()
                .all(|mark| mark != '=' && Self::SYMBOLS.contains(mark))
    }

    fn shown(&self) -> String {
        format!("  page {}", self.0)
    }
}

fn or_nothing<T>(value: &Option<T>, shown: impl Fn(&T) -> String) -> String {
    value.as_ref().map(shown).unwrap_or_default()
}
