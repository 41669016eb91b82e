//! The harness: a unit whose inputs come over the board's serial port, and whose outputs go back.
//!
//! [`tonegate_spec::link`] has the protocol. Bytes wait in a queue until the sequencer takes them,
//! and the sequencer waits for the unit and for the reporter. So their spacing does not matter.

mod checksum;
mod queue;
mod reporter;
mod sequencer;
mod uart;

use tonegate_spec::link::{self, CHECK, GREET, GROUP_BITS, Layout};
use tonegate_spec::{PinMap, Ports, Unit};

use crate::wiring::{Bus, Chain, Inputs, Outputs, Wire};
use crate::{Codes, Module, unit_module, units};
use {checksum::*, queue::*, reporter::*, sequencer::*, uart::*};

type Group = Wire<GROUP_BITS>;

/// What the harness of `unit` says that it holds.
pub fn harness_identity(unit: &Unit) -> String {
    link::identity(&unit.title(), &unit_module(unit).verilog)
}

/// The module `top`: `unit` in its harness, on the `pins` that [`link::pins`] gives.
pub fn harness_module(unit: &Unit, pins: &PinMap) -> Module {
    let (ports, (mut chain, nets)) = (unit.design.ports(), Chain::board(pins));
    let [rx_pin, tx_pin] = nets[..] else {
        panic!("a harness has two serial pins");
    };
    let (take, take_driver) = chain.feedback();
    let (finished, finished_driver) = chain.feedback();
    let (accepted, accepted_driver) = chain.feedback();
    let (closing, closing_driver) = chain.feedback();
    let (summing, summing_driver) = chain.feedback();

    let ByteReceiverOut { octet, arrived } = chain.beside(ByteReceiver::new(), rx_pin.exactly());
    let ByteQueueOut { head, waiting } = chain.beside(
        ByteQueue::new(),
        ByteQueueIn {
            octet,
            arrived,
            take,
        },
    );
    let order = chain.beside(
        Sequencer::new(),
        SequencerIn {
            head,
            waiting,
            blocked: summing | closing,
            finished,
            accepted,
        },
    );
    chain.drive(take_driver, order.take);
    let restart = order.greeting & accepted;
    let taken = chain.beside(
        Checksum::new(),
        ChecksumIn {
            restart,
            add: order.summed,
            octet: head,
        },
    );
    chain.drive(summing_driver, taken.busy);

    let inputs = gather(&mut chain, &ports, head, order);
    let (outputs, done) = chain.on(order.start, |chain| {
        let backplane = units::backplane(&unit.design, Codes::Real);
        chain.beside_unit(None, backplane, &ports, inputs)
    });
    chain.drive(finished_driver, done);

    // The unit takes its next step while the outputs that are `shown` are being sent.
    let (show, show_driver) = chain.feedback();
    let latest = hold(&mut chain, done, &groups_of(bits_of(&outputs)));
    let shown = hold(&mut chain, show, &latest);
    let differences = (latest.iter().zip(&shown)).map(|(new, &old)| !new.equals(old));
    let changed = differences.fold(Wire::ZERO, |any, differs| any | differs);

    let (seal, seal_driver) = chain.feedback::<{ link::SEAL_BITS }>();
    let sheet = Sheet::new(&harness_identity(unit), order.stepped, seal, &shown);
    let (entry, entry_driver) = chain.feedback();
    let (line_free, line_free_driver) = chain.feedback();
    let report = chain.beside(
        Reporter::new(sheet.seal_place, sheet.outputs_place, sheet.entries.len()),
        ReporterIn {
            fresh: order.fresh,
            changed,
            checking: order.checking,
            greeting: order.greeting,
            entry,
            line_free,
        },
    );
    chain.drive(entry_driver, sheet.entry(report.place));
    chain.drive(show_driver, report.show);
    chain.drive(accepted_driver, report.accepted);
    chain.drive(closing_driver, report.closing);

    let (octet, send) = (report.octet, report.send);
    let sent = chain.beside(
        Checksum::new(),
        ChecksumIn {
            restart,
            add: send & !report.closing,
            octet,
        },
    );
    chain.drive(seal_driver, taken.remainder ^ sent.remainder);
    let line = chain.beside(ByteSender::new(), ByteSenderIn { octet, send });
    chain.drive(line_free_driver, line.free);
    chain.drive_pin(tx_pin, line.serial);
    chain.into_top()
}

/// Shifts the input groups in. They are latched for the unit at the start of a run, so it never sees them
/// half shifted.
fn gather(chain: &mut Chain, ports: &Ports, head: Wire<8>, order: SequencerOut) -> Inputs {
    let layout = Layout::of_inputs(ports);
    let (mut group, mut groups) = (Bus::from(head).slice(0, GROUP_BITS).exactly(), Vec::new());
    for _ in 0..layout.groups() {
        group = hold(chain, order.shift, &[group])[0];
        groups.insert(0, group);
    }
    let held = hold(chain, order.load, &groups);
    let mut bits = held.into_iter().flat_map(|group| Bus::from(group).lines());
    let audio = (layout.audio_bits).map(|width| Vec::from_iter(bits.by_ref().take(width)));
    let comparator = audio[0].first().copied().unwrap_or(Wire::ZERO);
    let [left, right, _] = audio;
    let samples = [left, right].map(|bits| Bus::join(bits).widened());
    let terminals = bits.take(layout.terminal_bits).collect();
    Inputs::new(ports, samples, comparator, terminals)
}

/// A register for each group, which takes it on `pulse`.
fn hold(chain: &mut Chain, pulse: Wire<1>, groups: &[Group]) -> Vec<Group> {
    chain.on(pulse, |chain| {
        let held = |&group| chain.beside(GroupRegister::default(), group);
        groups.iter().map(held).collect()
    })
}

/// The bits of a unit's outputs, in the order of a [`Layout`].
fn bits_of(outputs: &Outputs) -> Vec<Wire<1>> {
    let audio = (outputs.audio.iter()).flat_map(|&sample| Bus::from(sample).lines());
    let texts = (outputs.texts.iter()).flat_map(|&text| Bus::from(text).lines());
    audio.chain(outputs.terminals()).chain(texts).collect()
}

fn groups_of(bits: Vec<Wire<1>>) -> Vec<Group> {
    let group = |bits: &[Wire<1>]| Bus::join(bits.iter().copied()).widened();
    bits.chunks(GROUP_BITS).map(group).collect()
}

/// The table of every byte that the reporter can send, except runs: the greeting, then the seal, then the
/// outputs.
struct Sheet {
    entries: Vec<Wire<8>>,
    seal_place: usize,
    outputs_place: usize,
}

impl Sheet {
    fn new(
        identity: &str,
        stepped: Wire<1>,
        seal: Wire<{ link::SEAL_BITS }>,
        outputs: &[Group],
    ) -> Self {
        let greeting = [GREET].into_iter().chain(identity.bytes());
        let mut entries = Vec::from_iter(greeting.map(Wire::constant));
        entries.extend([stepped.widened(), Wire::constant(CHECK)]);
        let seal_place = entries.len();
        let seal = groups_of(Bus::from(seal).lines().collect());
        entries.extend(seal.into_iter().map(Wire::widened));
        entries.push(Wire::constant(CHECK));
        let outputs_place = entries.len();
        entries.extend(outputs.iter().map(|group| group.widened()));
        Self {
            entries,
            seal_place,
            outputs_place,
        }
    }

    /// The entry at `place`, through a tree of multiplexers with one level for each bit of `place`.
    fn entry(&self, place: Wire<7>) -> Wire<8> {
        let mut level = self.entries.clone();
        for bit in Bus::from(place).lines() {
            let choose = |pair: &[Wire<8>]| match *pair {
                [even, odd] => bit.select(odd, even),
                _ => pair[0],
            };
            level = level.chunks(2).map(choose).collect();
        }
        assert_eq!(level.len(), 1, "`place` reaches every entry");
        level[0]
    }
}
