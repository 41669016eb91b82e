//! What a unit has reported, and when.

use std::fmt;

use serde::Serialize;
use tonegate_spec::Report;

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

impl Event {
    /// The event's line without the time. A pin's name already includes its unit's name, which is not repeated.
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
