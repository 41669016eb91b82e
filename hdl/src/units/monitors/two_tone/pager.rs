use rust_hdl::prelude::*;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Answers a page that has a name: it holds the relay, and adds the name to the page's line.
///
/// A step is a character and takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Pager {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// High for a cycle at each hop.
    pub hop: Signal<In, Bit>,
    /// High for a cycle after a hop: a page's line begins.
    pub print: Signal<In, Bit>,
    /// Valid from `print` on: whether the page has a name. The rest of its line is stored at `name_address`.
    pub named: Signal<In, Bit>,
    pub name_address: Signal<In, Bits<8>>,
    pub relay_hops: Signal<In, Bits<16>>,
    /// The code plug's word at `address`.
    pub word: Signal<In, Bits<16>>,
    /// This step's character of the line without the name, or 0.
    pub line: Signal<In, Bits<7>>,
    pub address: Signal<Out, Bits<8>>,
    pub relay: Signal<Out, Bit>,
    /// From the cycle after a step: its character, or 0.
    pub text: Signal<Out, Bits<7>>,
    carriage_return: Const<7>,
    line_feed: Const<7>,
    space: Const<7>,
    hops_left: DFF<Bits<16>>,
    naming: DFF<Bit>,
    /// The byte address of the name's next character: bit 0 selects the byte within the word.
    position: DFF<Bits<9>>,
    character: DFF<Bits<7>>,
    stored: Signal<Local, Bits<7>>,
}

impl Pager {
    pub fn new() -> Self {
        Self {
            carriage_return: constant('\r'),
            line_feed: constant('\n'),
            space: constant(' '),
            ..Self::default()
        }
    }
}

impl Logic for Pager {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, hops_left, naming, position, character);
        if self.print.val() && self.named.val() {
            self.hops_left.d.next = self.relay_hops.val();
        } else if self.hop.val() && self.hops_left.q.val().any() {
            self.hops_left.d.next = self.hops_left.q.val() - 1;
        }
        self.stored.next = self.word.val().get_bits::<7>(0);
        if self.position.q.val().get_bit(0) {
            self.stored.next = self.word.val().get_bits::<7>(8);
        }
        if self.step.val() {
            self.character.d.next = self.line.val();
            if self.naming.q.val() {
                self.character.d.next = self.stored.val();
                self.position.d.next = self.position.q.val() + 1;
                self.naming.d.next = self.stored.val() != self.line_feed.val();
            } else if self.named.val() && self.line.val() == self.carriage_return.val() {
                self.character.d.next = self.space.val();
                self.position.d.next = bit_cast::<9, 8>(self.name_address.val()) << 1;
                self.naming.d.next = true;
            }
        }
        self.address.next = self.position.q.val().get_bits::<8>(1);
        self.relay.next = self.hops_left.q.val().any();
        self.text.next = self.character.q.val();
    }
}
