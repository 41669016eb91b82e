use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::two_plus_two::TwoPlusTwo;

use crate::blocks::{Table, table};
use crate::wiring::Card;

/// Whether two chords of reeds are more likely to come from a gliding siren than from a page. Combinational.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct SirenCheck {
    /// Each chord has its higher reed in the upper six bits.
    pub first: Signal<In, Bits<12>>,
    pub held: Signal<In, Bits<12>>,
    pub siren: Signal<Out, Bit>,
    /// Indexed by the difference of two reeds' numbers: whether a glide could lead from one to the other.
    near: [Table<1, 6>; 4],
    /// Indexed by the difference of a chord's two reeds: whether they could be two harmonics of one tone.
    harmonic: [Table<1, 6>; 2],
}

impl SirenCheck {
    pub fn new() -> Self {
        let near = |step: u8| step.min(64 - step) <= TwoPlusTwo::GLIDE_REEDS;
        let harmonic = |span: u8| TwoPlusTwo::HARMONIC_SPANS.contains(&span);
        Self {
            near: std::array::from_fn(|_| table((0..64).map(near))),
            harmonic: std::array::from_fn(|_| table((0..64).map(harmonic))),
            ..Self::default()
        }
    }
}

impl Logic for SirenCheck {
    #[hdl_gen]
    fn update(&mut self) {
        self.near[0].address.next =
            self.held.val().get_bits::<6>(0) - self.first.val().get_bits::<6>(0);
        self.near[1].address.next =
            self.held.val().get_bits::<6>(6) - self.first.val().get_bits::<6>(6);
        self.near[2].address.next =
            self.held.val().get_bits::<6>(0) - self.first.val().get_bits::<6>(6);
        self.near[3].address.next =
            self.held.val().get_bits::<6>(6) - self.first.val().get_bits::<6>(0);
        self.harmonic[0].address.next =
            self.first.val().get_bits::<6>(6) - self.first.val().get_bits::<6>(0);
        self.harmonic[1].address.next =
            self.held.val().get_bits::<6>(6) - self.held.val().get_bits::<6>(0);
        self.siren.next = (self.near[0].data.val() & self.near[1].data.val()).any()
            || ((self.near[0].data.val()
                | self.near[1].data.val()
                | self.near[2].data.val()
                | self.near[3].data.val())
            .any()
                && (self.harmonic[0].data.val() | self.harmonic[1].data.val()).any());
    }
}
