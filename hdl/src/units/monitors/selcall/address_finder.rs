use rust_hdl::prelude::*;
use tonegate_spec::{Addresses, Parting};

use crate::blocks::{Table, table};
use crate::sequence::FoundCall;
use crate::wiring::Card;

/// Finds where a call's addresses begin, while the printer goes through its code.
///
/// A step takes one cycle. The outputs are valid once the code has been printed.
#[derive(LogicBlock, Card, Default)]
#[bundle(call: FoundCall { found, tone_count, tone, after_pause })]
pub(crate) struct AddressFinder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub found: Signal<In, Bit>,
    pub tone_count: Signal<In, Bits<5>>,
    /// The tone at `place`, and whether a pause or a long tone comes before it.
    pub tone: Signal<In, Bits<4>>,
    pub after_pause: Signal<In, Bit>,
    /// Counts down to the call's last tone, which is 0. It is 31 where no tone is printed.
    pub place: Signal<In, Bits<5>>,
    /// How many of the call's last tones are whole addresses and any status: `separated_tones` if the
    /// addresses have separators, and `joined_tones` if not. At least one of the two is 0.
    pub separated_tones: Signal<Out, Bits<5>>,
    pub joined_tones: Signal<Out, Bits<5>>,
    /// For each place, whether the tones from there on are whole addresses: 1 with separators, 2 without.
    partings: Table<2, 5>,
    first_tone: DFF<Bits<4>>,
    separated: DFF<Bits<5>>,
    joined: DFF<Bits<5>>,
    run: Signal<Local, Bits<5>>,
    begins: Signal<Local, Bit>,
}

impl AddressFinder {
    pub fn new(addresses: Addresses) -> Self {
        let parting = |place: usize| match addresses.parting(place + 1) {
            None => 0,
            Some(Parting::Separated) => 1,
            Some(Parting::Joined) => 2,
        };
        Self {
            partings: table((0..32).map(parting)),
            ..Self::default()
        }
    }
}

impl Logic for AddressFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, first_tone, separated, joined);
        self.separated_tones.next = self.separated.q.val();
        self.joined_tones.next = self.joined.q.val();
        self.partings.address.next = self.place.val();
        self.run.next = self.place.val() + 1;
        self.begins.next = self.run.val() == self.tone_count.val()
            || (self.run.val() < self.tone_count.val()
                && (self.after_pause.val() || self.tone.val() == self.first_tone.q.val()));

        if self.found.val() {
            self.separated.d.next = 0.into();
            self.joined.d.next = 0.into();
        } else if self.step.val() {
            if self.run.val() == self.tone_count.val() {
                self.first_tone.d.next = self.tone.val();
            }
            // The longest run of addresses is met first, and is kept.
            if self.begins.val() && !self.separated.q.val().any() && !self.joined.q.val().any() {
                if self.partings.data.val() == 1 {
                    self.separated.d.next = self.run.val();
                } else if self.partings.data.val() == 2 {
                    self.joined.d.next = self.run.val();
                }
            }
        }
    }
}
