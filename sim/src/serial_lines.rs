//! Events, read from the bytes that a running board sends on its serial port.

use tonegate_spec::{Design, Set};

use crate::observer::Printer;
use crate::{Event, Report};

/// The limit on a line's length, in bytes, which no unit's lines reach. Bytes with no line end by then are
/// skipped.
const LONGEST_LINE: usize = 200;

/// What some bytes turned out to be.
#[derive(Debug, PartialEq)]
pub enum Heard {
    /// A line that is an event.
    Event(Event),
    /// Bytes that are not an event.
    Skipped(Vec<u8>),
}

/// Splits a board's bytes into lines, and parses each.
#[derive(Default)]
pub struct SerialLines {
    /// The units that print, if the design is known.
    printers: Option<Vec<Printer>>,
    line: Vec<u8>,
    /// The start of the line may be missing.
    may_be_cut: bool,
}

impl SerialLines {
    /// A reader for a board that is known to hold `design`. The default reader knows no design, so the calls
    /// that it reports name no tone plan.
    pub fn of(design: &Design) -> Self {
        Self {
            printers: Some(Printer::all_of(design)),
            ..Self::default()
        }
    }

    /// Says that the next byte may be from the middle of a line.
    pub fn join_midway(&mut self) {
        self.may_be_cut = true;
    }

    /// Gives up the line that is under way, because no more of it will come.
    pub fn break_off(&mut self) -> Option<Heard> {
        self.may_be_cut = false;
        (!self.line.is_empty()).then(|| Heard::Skipped(std::mem::take(&mut self.line)))
    }

    /// Takes the `bytes` that came at `seconds`.
    pub fn read(&mut self, bytes: &[u8], seconds: f64) -> Vec<Heard> {
        let mut heard = Vec::new();
        for &byte in bytes {
            if byte == b'\n' {
                self.end_line(seconds, &mut heard);
            } else if self.line.len() < LONGEST_LINE {
                self.line.push(byte);
            } else {
                heard.push(Heard::Skipped(std::mem::replace(
                    &mut self.line,
                    vec![byte],
                )));
                self.may_be_cut = true;
            }
        }
        heard
    }

    fn end_line(&mut self, seconds: f64, heard: &mut Vec<Heard>) {
        let (line, may_be_cut) = (
            std::mem::take(&mut self.line),
            std::mem::take(&mut self.may_be_cut),
        );
        let line = &line[..line
            .iter()
            .rposition(|&byte| byte != b'\r')
            .map_or(0, |at| at + 1)];
        // A glitch on the pin at power-up gives stray bytes with no line end. They are split off, so that the
        // event after them is not lost.
        let is_noise = |byte: &u8| !(b' '..=b'~').contains(byte);
        let (noise, text) = line.split_at(line.iter().rposition(is_noise).map_or(0, |at| at + 1));
        let may_be_cut = may_be_cut || !noise.is_empty();
        match self.parse(&String::from_utf8_lossy(text), may_be_cut) {
            Some((unit, report)) => {
                heard.extend((!noise.is_empty()).then(|| Heard::Skipped(noise.to_vec())));
                let t = seconds;
                heard.push(Heard::Event(Event { t, unit, report }));
            }
            None => heard.extend((!line.is_empty()).then(|| Heard::Skipped(line.to_vec()))),
        }
    }

    fn parse(&self, text: &str, may_be_cut: bool) -> Option<(Option<String>, Report)> {
        if let Some(printers) = &self.printers {
            return printers.iter().find_map(|printer| {
                let own = match &printer.unit {
                    Some(name) => text.strip_prefix(name)?.strip_prefix(' ')?,
                    None => text,
                };
                let is_possible =
                    |report: &Report| report.makes_sense() && printer.design.can_report(report);
                Some((
                    printer.unit.clone(),
                    printer.parse(own).filter(is_possible)?,
                ))
            });
        }
        let parse =
            |line: &str| Report::parse(line, "", Report::EVERY_LINE).filter(Report::makes_sense);
        // A unit of a set may be named after a kind of event, so a name is tried first.
        let named = (text.split_once(' '))
            .filter(|(name, _)| Set::is_name(name))
            .and_then(|(name, rest)| Some((Some(name.to_owned()), parse(rest)?)));
        match named {
            // If the start of the line may be missing, the rest of a name could be mistaken for another unit's
            // name.
            Some(_) if may_be_cut => None,
            Some(named) => Some(named),
            None => Some((None, parse(text)?)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(lines: &mut SerialLines, bytes: &[u8]) -> Vec<String> {
        let show = |heard| match heard {
            Heard::Event(event) => format!("{:?} {}", event.unit, event.report),
            Heard::Skipped(bytes) => format!("skipped {}", bytes.escape_ascii()),
        };
        lines.read(bytes, 0.0).into_iter().map(show).collect()
    }

    #[test]
    fn a_cut_name_is_not_taken_for_a_unit() {
        let mut lines = SerialLines::default();
        lines.join_midway();
        assert_eq!(
            words(&mut lines, b"ad dtmf 5\r\npad dtmf 6\r\np\xffd dtmf 7\r\n"),
            [
                "skipped ad dtmf 5",
                "Some(\"pad\") dtmf 6",
                "skipped p\\xffd dtmf 7"
            ]
        );
    }

    #[test]
    fn only_what_a_unit_can_print_is_an_event() {
        let is_event = |mut lines: SerialLines, line: &str| {
            matches!(
                lines.read(format!("{line}\r\n").as_bytes(), 0.0)[..],
                [Heard::Event(_)]
            )
        };
        let damaged = "selcall 177selcall 24680 24680;selcall 97733 17R3R;selcall 1773 17R3R;ctcss 1035;ctcss NaN;ctcss 13.5;call indiv;\
            dtmf 55;dtmf X;dcs 023N 046I;dcs 23N 047I;function 195;two-tone 787.5 802.5 124 ge;two-tone 87.5 802.5;tone 1750.0 305;\
            two-plus-two DZ PZ HZ ZK;5 dtmf 5";
        for line in damaged.split(';') {
            assert!(!is_event(SerialLines::default(), line), "{line}");
        }
        let whole = "selcall 17733 17R3R;selcall 77123 R7123;selcall 1234567890 1234567890 12345,67890;selcall 123456 123456 ;\
            call super-group;two-tone 787.5 802.5 123 ge;long-tone 832.5;two-plus-two DZ PZ HZ KZ;two-plus-two AB-QS;tone 675.0 5000 1240.0;\
            ctcss 67.0;ctcss-end 103.50;dcs 023N 047I;dtmf #;function 1950";
        for line in whole.split(';') {
            assert!(is_event(SerialLines::default(), line), "{line}");
        }
        let monitor = || {
            SerialLines::of(
                &tonegate_spec::Unit::load("ctcss", &[] as &[&str])
                    .unwrap()
                    .design,
            )
        };
        assert_eq!(
            ["ctcss 103.5", "ctcss 103.4", "dtmf 5"].map(|line| is_event(monitor(), line)),
            [true, false, false]
        );
    }

    #[test]
    fn a_unit_may_be_named_after_a_kind_of_event() {
        assert_eq!(
            words(&mut SerialLines::default(), b"selcall call group\r\n"),
            ["Some(\"selcall\") call group"]
        );
    }

    #[test]
    fn bytes_with_no_line_end_do_not_pile_up() {
        let mut lines = SerialLines::default();
        assert_eq!(lines.read(&[0; 10 * LONGEST_LINE + 1], 0.0).len(), 10);
        assert_eq!(
            words(&mut lines, b"dtmf 5\r\n"),
            ["skipped \\x00", "None dtmf 5"]
        );
    }
}
