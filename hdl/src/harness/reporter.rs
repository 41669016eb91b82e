//! Answering the host.

use rust_hdl::prelude::*;
use tonegate_spec::link::{CHECK, MAX_RUN_STEPS, RUN};

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Run-length encodes the unit's outputs, and sends runs and the parts of the sheet, which is the table of
/// all other bytes to send.
///
/// It accepts an unchanged step in the same cycle, even while it is sending. Anything else waits
/// until the run before it has been sent.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Reporter {
    pub clock: Signal<In, Clock>,
    /// A step has ended. This and the two commands stay high until `accepted`.
    pub fresh: Signal<In, Bit>,
    /// With `fresh`: the step's outputs differ from those on the sheet.
    pub changed: Signal<In, Bit>,
    pub checking: Signal<In, Bit>,
    pub greeting: Signal<In, Bit>,
    /// The sheet's byte at `place`, in the same cycle.
    pub entry: Signal<In, Bits<8>>,
    /// The serial port can take a byte.
    pub line_free: Signal<In, Bit>,
    /// High for one cycle.
    pub accepted: Signal<Out, Bit>,
    /// High for one cycle, to put the step's outputs on the sheet.
    pub show: Signal<Out, Bit>,
    pub place: Signal<Out, Bits<7>>,
    /// The greeting or the seal is being sent, so both checksums must hold still.
    pub closing: Signal<Out, Bit>,
    /// High for one cycle, to send `octet`.
    pub send: Signal<Out, Bit>,
    pub octet: Signal<Out, Bits<8>>,
    seal_place: Const<7>,
    outputs_place: Const<7>,
    last_place: Const<7>,
    longest_run: Const<7>,
    /// The byte that encodes a run is `run_base + run_steps`.
    run_base: Const<8>,
    check_command: Const<8>,
    run_steps: DFF<Bits<7>>,
    cursor: DFF<Bits<7>>,
    reciting: DFF<Bit>,
    is_answer: DFF<Bit>,
    run_goes_on: Signal<Local, Bit>,
}

impl Reporter {
    /// A reporter for a sheet that is `entries` bytes long. The greeting starts at 0, the seal at
    /// `seal_place`, and the outputs at `outputs_place`.
    pub fn new(seal_place: usize, outputs_place: usize, entries: usize) -> Self {
        Self {
            seal_place: constant(seal_place),
            outputs_place: constant(outputs_place),
            last_place: constant(entries - 1),
            longest_run: constant(MAX_RUN_STEPS),
            run_base: constant(RUN - 1),
            check_command: constant(CHECK),
            ..Self::default()
        }
    }
}

impl Logic for Reporter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, run_steps, cursor, reciting, is_answer);
        self.place.next = self.cursor.q.val();
        self.closing.next = self.reciting.q.val() && self.is_answer.q.val();
        self.run_goes_on.next = self.fresh.val()
            && !self.changed.val()
            && self.run_steps.q.val() != self.longest_run.val();
        self.accepted.next = self.run_goes_on.val();
        self.show.next = false;
        self.send.next = false;
        self.octet.next = self.run_base.val() + bit_cast::<8, 7>(self.run_steps.q.val());

        if self.run_goes_on.val() {
            self.run_steps.d.next = self.run_steps.q.val() + 1;
        }
        if self.reciting.q.val() {
            self.octet.next = self.entry.val();
            self.send.next = self.line_free.val();
            if self.line_free.val() {
                self.cursor.d.next = self.cursor.q.val() + 1;
                self.reciting.d.next = self.entry.val() != self.check_command.val()
                    && self.cursor.q.val() != self.last_place.val();
            }
        } else if !self.run_goes_on.val()
            && (self.fresh.val() || self.checking.val() || self.greeting.val())
        {
            if self.run_steps.q.val().any() {
                self.send.next = self.line_free.val();
                if self.line_free.val() {
                    self.run_steps.d.next = 0.into();
                }
            } else {
                self.reciting.d.next = true;
                self.is_answer.d.next = !self.fresh.val();
                self.accepted.next = !self.fresh.val();
                self.show.next = self.fresh.val();
                self.cursor.d.next = 0.into();
                if self.fresh.val() {
                    self.cursor.d.next = self.outputs_place.val();
                } else if self.checking.val() {
                    self.cursor.d.next = self.seal_place.val();
                }
            }
        }
    }
}
