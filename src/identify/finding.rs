//! What was found, and the unit file that says so.

use std::ops::RangeInclusive;

use tonegate_sim::Event;

/// One kind of signalling.
pub struct Finding {
    /// The name of its unit in a file of several.
    pub name: &'static str,
    pub events: Vec<Event>,
    /// The times at which it may have sounded. A steady tone that ends there is a part of it.
    pub spans_s: Vec<RangeInclusive<f64>>,
    /// Sentences to follow the events.
    pub remarks: Vec<String>,
    /// The keys of the unit that answers it.
    pub keys: String,
}

impl Finding {
    pub fn covers(&self, t: f64) -> bool {
        self.spans_s.iter().any(|span_s| span_s.contains(&t))
    }
}

pub fn unit_file(findings: &[Finding]) -> String {
    let mut events = Vec::from_iter(findings.iter().flat_map(|finding| &finding.events));
    events.sort_by(|one, other| one.t.total_cmp(&other.t));
    let remarks = findings.iter().flat_map(|finding| &finding.remarks);
    let lines = (events.iter().map(ToString::to_string)).chain(remarks.cloned());
    let comments = String::from_iter(lines.map(|line| format!("# {line}\n")));
    let table = |finding: &Finding| format!("\n[units.{}]\n{}\n", finding.name, finding.keys);
    match findings {
        [] => "# No signalling was found.\n".to_owned(),
        [only] => format!("{comments}\nversion = 1\n{}\n", only.keys),
        _ => format!(
            "{comments}\nversion = 2\n{}",
            String::from_iter(findings.iter().map(table))
        ),
    }
}
