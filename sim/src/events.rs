//! What a unit reports: as it prints it, as JSON, and as a line to read.

use std::fmt;

use serde::Serialize;

/// Something that a unit did. Displays as one readable line.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Event {
    /// Seconds into the audio, to the microsecond.
    pub t: f64,
    /// What happened.
    #[serde(flatten)]
    pub report: Report,
}

/// The kinds of [`Event`]. docs/commands.md describes their fields.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[expect(missing_docs, reason = "the manual is their one home")]
pub enum Report {
    Selcall {
        code: String,
        tones: String,
        plan: &'static str,
    },
    Call {
        scope: String,
    },
    TwoTone {
        a_hz: f64,
        b_hz: f64,
        #[serde(skip_serializing_if = "Option::is_none")]
        code: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        format: Option<String>,
    },
    LongTone {
        hz: f64,
    },
    TwoPlusTwo {
        reeds: [String; 4],
    },
    Ctcss {
        hz: f64,
    },
    CtcssEnd {
        hz: f64,
    },
    Dcs {
        code: String,
        alias: String,
    },
    DcsEnd {
        code: String,
        alias: String,
    },
    Dtmf {
        key: String,
    },
    Function {
        hz: u32,
    },
    Pin {
        name: String,
        level: u8,
    },
}

impl Report {
    /// Reads a line from a unit with that five-tone plan.
    pub(crate) fn parse(line: &str, plan: &'static str) -> Option<Self> {
        let words: Vec<&str> = line.trim_end_matches(['\r', '\n']).split(' ').collect();
        Some(match words[..] {
            ["selcall", code, tones] => Self::Selcall {
                code: code.into(),
                tones: tones.into(),
                plan,
            },
            ["call", scope] => Self::Call {
                scope: scope.into(),
            },
            ["two-tone", a_hz, b_hz, ref listed @ ..] => Self::TwoTone {
                a_hz: a_hz.parse().ok()?,
                b_hz: b_hz.parse().ok()?,
                code: listed.first().map(|&code| code.into()),
                format: listed.get(1).map(|&format| format.into()),
            },
            ["long-tone", hz] => Self::LongTone {
                hz: hz.parse().ok()?,
            },
            ["two-plus-two", a, b, c, d] => Self::TwoPlusTwo {
                reeds: [a, b, c, d].map(String::from),
            },
            ["ctcss", hz] => Self::Ctcss {
                hz: hz.parse().ok()?,
            },
            ["ctcss-end", hz] => Self::CtcssEnd {
                hz: hz.parse().ok()?,
            },
            ["dcs", code, alias] => Self::Dcs {
                code: code.into(),
                alias: alias.into(),
            },
            ["dcs-end", code, alias] => Self::DcsEnd {
                code: code.into(),
                alias: alias.into(),
            },
            ["dtmf", key] => Self::Dtmf { key: key.into() },
            ["function", hz] => Self::Function {
                hz: hz.parse().ok()?,
            },
            _ => return None,
        })
    }

    /// What was heard, in a few words. The end of a signal and a pin's edge have none.
    pub fn code(&self) -> Option<String> {
        match self {
            Self::Selcall { code, .. }
            | Self::Call { scope: code }
            | Self::TwoTone {
                code: Some(code), ..
            }
            | Self::Dcs { code, .. }
            | Self::Dtmf { key: code } => Some(code.clone()),
            Self::TwoTone { a_hz, b_hz, .. } => Some(format!("{a_hz},{b_hz}")),
            Self::LongTone { hz } | Self::Ctcss { hz } => Some(hz.to_string()),
            Self::TwoPlusTwo { reeds } => Some(reeds.join(",")),
            Self::Function { hz } => Some(hz.to_string()),
            Self::CtcssEnd { .. } | Self::DcsEnd { .. } | Self::Pin { .. } => None,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Selcall { code, tones, plan } => {
                write!(f, "selcall {code}  ({plan} tones {tones})")
            }
            Self::Call { scope } => write!(f, "call {scope}"),
            Self::TwoTone {
                a_hz,
                b_hz,
                code,
                format,
            } => {
                write!(f, "two-tone {a_hz:.1} Hz, {b_hz:.1} Hz")?;
                let listed = format.as_ref().zip(code.as_ref());
                listed.map_or(Ok(()), |(format, code)| {
                    write!(f, "  ({format} code {code})")
                })
            }
            Self::LongTone { hz } => write!(f, "long-tone {hz:.1} Hz"),
            Self::TwoPlusTwo { reeds } => write!(f, "two-plus-two {}", reeds.join(" ")),
            Self::Ctcss { hz } => write!(f, "ctcss {hz:?} Hz"),
            Self::CtcssEnd { hz } => write!(f, "ctcss-end {hz:?} Hz"),
            Self::Dcs { code, alias } => write!(f, "dcs {code}  (also {alias})"),
            Self::DcsEnd { code, alias } => write!(f, "dcs-end {code}  (also {alias})"),
            Self::Dtmf { key } => write!(f, "dtmf {key}"),
            Self::Function { hz } => write!(f, "function {hz} Hz"),
            Self::Pin { name, level } => write!(f, "pin {name} {level}"),
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:10.4} s  {}", self.t, self.report)
    }
}
