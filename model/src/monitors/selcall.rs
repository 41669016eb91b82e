//! The monitor of sequential calls.

use tonegate_spec::units::monitors::selcall::{self as spec, HEADING};
use tonegate_spec::{Addresses, Parting, Plan, Report};

use crate::printer::Printer;
use crate::sequence::{CallFinder, CallTone, Trellis};
use crate::{Input, Model, Output};

pub(crate) struct Selcall {
    trellis: Trellis,
    finder: CallFinder,
    addresses: Option<Addresses>,
    printer: Printer,
}

impl Selcall {
    pub fn new(unit: &spec::Selcall) -> Self {
        Self {
            trellis: Trellis::new(&unit.finder.trellis),
            finder: CallFinder::new(&unit.finder),
            addresses: unit.finder.addresses,
            printer: Printer::default(),
        }
    }
}

/// The code of `call`, and its tones.
fn spelt(call: &[CallTone]) -> (String, String) {
    let symbol = |heard: &CallTone| char::from(Plan::SYMBOLS.as_bytes()[usize::from(heard.tone)]);
    let heard = String::from_iter(call.iter().map(symbol));
    (Plan::expanded(&heard), heard)
}

pub(crate) fn report(
    call: &[CallTone],
    plan: &'static str,
    addresses: Option<Addresses>,
) -> Report {
    let (code, tones) = spelt(call);
    let status_start = call
        .len()
        .saturating_sub(addresses.map_or(0, |addresses| addresses.status_tones));
    let found = addresses.and_then(|addresses| whole_addresses(call, addresses));
    let parted = |addresses: Addresses| {
        let (start, parting) = found.unwrap_or((call.len(), Parting::Joined));
        let stride = addresses.tones + usize::from(parting == Parting::Separated);
        (start..status_start)
            .step_by(stride)
            .map(|at| code[at..][..addresses.tones].to_owned())
            .collect()
    };
    Report::Selcall {
        addresses: addresses.map(parted),
        status: (found.is_some() && status_start < call.len())
            .then(|| code[status_start..].to_owned()),
        code,
        tones,
        plan,
    }
}

/// The line that the gateware prints. Each of a call's 20 positions takes a step, so the empty ones are
/// NULs.
fn line(call: &[CallTone], addresses: Option<Addresses>) -> String {
    let (code, heard) = spelt(call);
    let listed = addresses.map_or(String::new(), |addresses| list(call, &code, addresses));
    format!(
        "{HEADING}{code:\0>places$} {heard:\0>places$}{listed}\r\n",
        places = tonegate_spec::CallFinder::MAX_TONES
    )
}

/// The index at which the addresses in `call` begin, and how they are separated.
fn whole_addresses(call: &[CallTone], addresses: Addresses) -> Option<(usize, Parting)> {
    (0..call.len()).find_map(|start| {
        let begins = call[start].after_pause || call[start].tone == call[0].tone;
        Some((
            start,
            addresses.parting(call.len() - start).filter(|_| begins)?,
        ))
    })
}

/// The part of the line that lists the addresses and the status in `call`, which spells `code`. The gateware
/// prints one field for separated addresses and one for joined ones, and the unused field is all NULs.
fn list(call: &[CallTone], code: &str, addresses: Addresses) -> String {
    let found = whole_addresses(call, addresses);
    let mut text = " ".to_owned();
    for (parting, stride) in [
        (Parting::Separated, addresses.tones + 1),
        (Parting::Joined, addresses.tones),
    ] {
        let run = found
            .filter(|found| found.1 == parting)
            .map_or("", |found| &code[found.0..]);
        let places = (1..=tonegate_spec::CallFinder::MAX_TONES)
            .rev()
            .zip(format!("{run:\0>0$}", tonegate_spec::CallFinder::MAX_TONES).into_bytes());
        for (place, symbol) in places {
            let [comma, space] = [',', ' '].map(|mark| if symbol == 0 { '\0' } else { mark });
            let tones_left = place.saturating_sub(addresses.status_tones);
            match parting {
                _ if tones_left == 0 => text.push(symbol.into()),
                _ if tones_left == 1 && addresses.status_tones > 0 => {
                    text.extend([symbol.into(), space])
                }
                Parting::Separated if tones_left.is_multiple_of(stride) => text.push(comma),
                Parting::Joined if tones_left % stride == 1 && tones_left > 1 => {
                    text.extend([symbol.into(), comma])
                }
                _ => text.push(symbol.into()),
            }
        }
    }
    text
}

impl Model for Selcall {
    #[inline]
    fn step(&mut self, input: Input) {
        if let Some(node) = self.trellis.hear(input.audio[0])
            && let Some(tones) = self.finder.hop(node)
        {
            self.printer.print(&line(&tones, self.addresses));
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
