//! What a unit reports: as it prints it, as JSON, and as a line to read.

use std::fmt;

use serde::Serialize;

/// Something that a unit did. Displays as one readable line.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Event {
    /// Seconds into the audio, to the microsecond.
    pub t: f64,
    /// Which unit of a set it came from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<String>,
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
        /// Empty if it is not known, as on a serial port.
        #[serde(skip_serializing_if = "str::is_empty")]
        plan: &'static str,
        #[serde(skip_serializing_if = "Option::is_none")]
        addresses: Option<Vec<String>>,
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
        #[serde(skip_serializing_if = "Option::is_none")]
        code: Option<String>,
    },
    Tone {
        hz: f64,
        ms: u32,
        #[serde(skip_serializing_if = "Option::is_none")]
        second_hz: Option<f64>,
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
    /// A line of a unit that names its own fields.
    #[serde(untagged)]
    Other {
        kind: String,
        #[serde(flatten)]
        fields: serde_json::Map<String, serde_json::Value>,
    },
}

impl Report {
    /// Reads a line from a unit with that five-tone plan, and these fields for a kind of its own.
    pub fn parse(line: &str, plan: &'static str, fields: &[&str]) -> Option<Self> {
        let words: Vec<&str> = line.trim_end_matches(['\r', '\n']).split(' ').collect();
        Some(match words[..] {
            ["selcall", code, tones, ref listed @ ..] if listed.len() <= 1 => Self::Selcall {
                code: code.into(),
                tones: tones.into(),
                plan,
                addresses: (listed.first())
                    .map(|list| list.split_terminator(',').map(String::from).collect()),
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
                code: None,
            },
            ["two-plus-two", code] => match *code.as_bytes() {
                [a, b, b'-', c, d] => Self::TwoPlusTwo {
                    reeds: [a, b, c, d].map(|letter| char::from(letter).into()),
                    code: Some(code.into()),
                },
                _ => return None,
            },
            ["tone", hz, ms, ref second_hz @ ..] if second_hz.len() <= 1 => Self::Tone {
                hz: hz.parse().ok()?,
                ms: ms.parse().ok()?,
                second_hz: second_hz.first().map(|hz| hz.parse()).transpose().ok()?,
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
            [kind, ref values @ ..] if !values.is_empty() && values.len() == fields.len() => {
                Self::Other {
                    kind: kind.into(),
                    fields: fields
                        .iter()
                        .zip(values)
                        .map(|(&name, &value)| (name.into(), value.into()))
                        .collect(),
                }
            }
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
            Self::TwoPlusTwo { reeds, code } => code.clone().or_else(|| Some(reeds.join(","))),
            Self::Tone { hz, ms, second_hz } => {
                let second = second_hz.map(|hz| format!("+{hz:.0}")).unwrap_or_default();
                Some(format!("{hz:.0}{second} {ms}"))
            }
            Self::Function { hz } => Some(hz.to_string()),
            Self::Other { fields, .. } => {
                Some(Vec::from_iter(fields.values().filter_map(|value| value.as_str())).join(" "))
            }
            Self::CtcssEnd { .. } | Self::DcsEnd { .. } | Self::Pin { .. } => None,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Selcall {
                code,
                tones,
                plan,
                addresses,
            } => {
                let space = if plan.is_empty() { "" } else { " " };
                let listed = match addresses.as_deref() {
                    None => String::new(),
                    Some([]) => "; no whole address".to_owned(),
                    Some(addresses) => format!("; addresses {}", addresses.join(", ")),
                };
                write!(f, "selcall {code}  ({plan}{space}tones {tones}{listed})")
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
            Self::TwoPlusTwo { reeds, code } => {
                let heard = code.clone().unwrap_or_else(|| reeds.join(" "));
                write!(f, "two-plus-two {heard}")
            }
            Self::Tone { hz, ms, second_hz } => {
                let second = second_hz.map(|hz| format!(" with {hz:.1} Hz"));
                write!(f, "tone {hz:.1} Hz{}, {ms} ms", second.unwrap_or_default())
            }
            Self::Ctcss { hz } => write!(f, "ctcss {hz:?} Hz"),
            Self::CtcssEnd { hz } => write!(f, "ctcss-end {hz:?} Hz"),
            Self::Dcs { code, alias } => write!(f, "dcs {code}  (also {alias})"),
            Self::DcsEnd { code, alias } => write!(f, "dcs-end {code}  (also {alias})"),
            Self::Dtmf { key } => write!(f, "dtmf {key}"),
            Self::Function { hz } => write!(f, "function {hz} Hz"),
            Self::Pin { name, level } => write!(f, "pin {name} {level}"),
            Self::Other { kind, .. } => write!(f, "{kind} {}", self.code().unwrap_or_default()),
        }
    }
}

impl Event {
    /// Its line without the time. A pin's name has its unit's in it already.
    pub fn words(&self) -> String {
        match (&self.unit, &self.report) {
            (None, report) | (_, report @ Report::Pin { .. }) => report.to_string(),
            (Some(unit), report) => format!("{unit} {report}"),
        }
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:10.4} s  {}", self.t, self.words())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_may_name_the_fields_of_a_new_kind_of_event() {
        let report = Report::parse("burst 1750 long\r\n", "", &["pitch", "length"]).unwrap();
        assert_eq!(report.to_string(), "burst 1750 long");
        let json = serde_json::to_string(&Event {
            t: 1.0,
            unit: None,
            report,
        })
        .unwrap();
        assert_eq!(
            json,
            r#"{"t":1.0,"kind":"burst","pitch":"1750","length":"long"}"#
        );
        assert_eq!(Report::parse("burst 1750\r\n", "", &[]), None);
    }
}
