//! Squelch tones, and for how long each was clear.

use tonegate_spec::units::monitors::ctcss as spec;

use super::Line;
use crate::Input;
use crate::monitors::ctcss::Ctcss;

/// The monitor `ctcss`.
pub struct SquelchPanel {
    monitor: Ctcss,
    steps: u64,
    /// For each tone, the number of hops at which it was both the reported tone and the strongest. The events
    /// do not show this, since a tone stays reported while speech may be masking it.
    pub clear_hops: Vec<u64>,
}

impl SquelchPanel {
    /// A panel with that monitor.
    pub fn new(unit: &spec::Ctcss) -> Self {
        Self {
            monitor: Ctcss::new(unit),
            steps: 0,
            clear_hops: vec![0; unit.tones_hz.len()],
        }
    }

    /// Takes the next steps, and appends their lines.
    pub fn hear(&mut self, inputs: &[Input], lines: &mut Vec<Line>) {
        for input in inputs {
            self.steps += 1;
            if let Some((best, report)) = self.monitor.hear(input.audio[0]) {
                self.clear_hops[best.tone] += u64::from(self.monitor.confirms(best));
                lines.extend(report.map(|report| Line {
                    steps: self.steps,
                    report,
                }));
            }
        }
    }
}
