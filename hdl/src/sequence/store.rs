use rust_hdl::prelude::*;

use super::{JudgeOut, WalkerOut};
use crate::blocks::Memory;
use crate::wiring::Card;

/// The tones of three calls: the one being walked, the one that waits, and the last one reported.
///
/// Each has a page of block RAM, and the pages change roles, so nothing is copied. A step is a hop
/// and takes one cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(walk: WalkerOut { visiting, visited_tone, visited_after_pause, visited_place })]
#[bundle(verdict: JudgeOut { report, waiting_count, keep })]
pub(crate) struct Store {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub visiting: Signal<In, Bit>,
    pub visited_tone: Signal<In, Bits<4>>,
    pub visited_after_pause: Signal<In, Bit>,
    pub visited_place: Signal<In, Bits<5>>,
    pub report: Signal<In, Bit>,
    pub waiting_count: Signal<In, Bits<5>>,
    pub keep: Signal<In, Bit>,
    /// A place in the reported call, back from its last tone.
    pub place: Signal<In, Bits<5>>,
    /// The last step reported a call.
    pub released: Signal<Out, Bit>,
    pub tone_count: Signal<Out, Bits<5>>,
    /// The tone at the last cycle's `place`.
    pub tone: Signal<Out, Bits<4>>,
    /// Whether a pause or a long tone comes before that tone.
    pub after_pause: Signal<Out, Bit>,
    pages: Memory<5, 7>,
    /// The waiting page's number, stored xor 1 so that it is 1 at power-up.
    waiting_turn: DFF<Bits<2>>,
    /// The reported page's number, stored xor 2 so that it is 2 at power-up.
    reported_turn: DFF<Bits<2>>,
    count: DFF<Bits<5>>,
    is_new: DFF<Bit>,
    walked_page: Signal<Local, Bits<2>>,
    waiting_page: Signal<Local, Bits<2>>,
    reported_page: Signal<Local, Bits<2>>,
}

impl Store {
    pub fn new() -> Self {
        Self {
            pages: Memory::new(128),
            ..Self::default()
        }
    }
}

impl Logic for Store {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, waiting_turn, reported_turn, count, is_new);
        clock!(self, clock, pages);
        self.waiting_page.next = self.waiting_turn.q.val() ^ 1;
        self.reported_page.next = self.reported_turn.q.val() ^ 2;
        // The pages are 1, 2 and 3, so the exclusive-or of any two is the third.
        self.walked_page.next = self.waiting_page.val() ^ self.reported_page.val();

        self.pages.write.next = self.visiting.val();
        self.pages.write_address.next = (bit_cast::<7, 2>(self.walked_page.val()) << 5)
            | bit_cast::<7, 5>(self.visited_place.val());
        self.pages.write_data.next = bit_cast::<5, 4>(self.visited_tone.val())
            .replace_bit(4, self.visited_after_pause.val());
        self.pages.address.next =
            (bit_cast::<7, 2>(self.reported_page.val()) << 5) | bit_cast::<7, 5>(self.place.val());

        if self.step.val() {
            self.is_new.d.next = self.report.val();
        }
        if self.report.val() {
            self.reported_turn.d.next = self.waiting_page.val() ^ 2;
            self.count.d.next = self.waiting_count.val();
        }
        if self.keep.val() || self.report.val() {
            self.waiting_turn.d.next = self.walked_page.val() ^ 1;
        }

        self.released.next = self.is_new.q.val();
        self.tone_count.next = self.count.q.val();
        self.tone.next = self.pages.data.val().get_bits::<4>(0);
        self.after_pause.next = self.pages.data.val().get_bit(4);
    }
}
