use rust_hdl::prelude::*;
use tonegate_spec as spec;

use super::GaugeOut;
use crate::blocks::{Const, Memory, Table, constant, table};
use crate::wiring::Card;

/// Links each window to the earlier one that gives it the best chain of tones.
///
/// A step is a hop. It takes a cycle for each link that is searched, and three more:
///
/// | Stage | Does |
/// |---|---|
/// | `searching` | Compares one earlier node's score, less its link's cost, with the best so far |
/// | `fetching` | Reads the best one again |
/// | `weighing` | Works out `joined` and `credit` |
/// | `storing` | Writes the new node, and is `done` |
///
/// The inputs must hold until `done`. The outputs hold from then until the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(window: GaugeOut { tone, level, rival, offset, held, again, swung })]
pub(crate) struct Trellis {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tone: Signal<In, Bits<4>>,
    pub level: Signal<In, Bits<7>>,
    pub rival: Signal<In, Bits<7>>,
    pub offset: Signal<In, Bits<3>>,
    pub held: Signal<In, Bit>,
    pub again: Signal<In, Bit>,
    pub swung: Signal<In, Bit>,
    pub done: Signal<Out, Bit>,
    /// `link`, `joined` and `credit` are as in a [`Node`](super::Node).
    pub link: Signal<Out, Bits<6>>,
    pub joined: Signal<Out, Bit>,
    pub credit: Signal<Out, Bits<8>>,
    shortest_link: Const<6>,
    longest_link: Const<6>,
    gap_cost: Const<10>,
    link_costs: Table<7, 6>,
    /// Whether two nodes' frequency offsets differ too much, indexed by both offsets.
    mistuned: Table<1, 6>,
    /// Indexed by the link's length, with `swung` as the top address bit.
    joining_levels: Table<8, 7>,
    /// Indexed by `swung`, as is `leads`.
    mistuned_costs: Table<8, 1>,
    leads: Table<10, 1>,
    /// A ring of nodes. From the highest bits down: score, credit, offset, level and tone.
    nodes: Memory<32, 6>,
    now: DFF<Bits<6>>,
    /// The link of the node that `nodes` shows.
    shown_link: DFF<Bits<6>>,
    searching: DFF<Bit>,
    fetching: DFF<Bit>,
    weighing: DFF<Bit>,
    storing: DFF<Bit>,
    /// The best score so far, without this window's level. It carries over from hop to hop until a link is
    /// found.
    best_score: DFF<Bits<10>>,
    best_link: DFF<Bits<6>>,
    opens_gap: DFF<Bit>,
    is_joined: DFF<Bit>,
    chain_credit: DFF<Bits<8>>,
    next_link: Signal<Local, Bits<6>>,
    shown_level: Signal<Local, Bits<7>>,
    score: Signal<Local, Bits<10>>,
    shortfall: Signal<Local, Bits<10>>,
    is_same_tone: Signal<Local, Bit>,
    needed: Signal<Local, Bits<8>>,
    joins: Signal<Local, Bit>,
    /// The credit carried over from the previous node. It is signed, as is `sum`.
    carried: Signal<Local, Bits<10>>,
    sum: Signal<Local, Bits<10>>,
    own_score: Signal<Local, Bits<10>>,
    _step_cycles: u32,
}

impl Trellis {
    pub fn new(rules: &spec::Trellis) -> Self {
        const { assert!(spec::Trellis::SCORE_BITS == 10 && spec::Trellis::MAX_LINK == 63) };
        let offsets = || 0..spec::Trellis::OFFSETS;
        let mistuned = offsets().flat_map(|one| {
            offsets().map(move |other| one.abs_diff(other) > spec::Trellis::OFFSET_SLACK)
        });
        Self {
            shortest_link: constant(*rules.links.start()),
            longest_link: constant(*rules.links.end()),
            gap_cost: constant(rules.gap_cost),
            link_costs: table(rules.link_costs.iter().copied()),
            mistuned: table(mistuned),
            joining_levels: table(rules.joining_levels.concat()),
            mistuned_costs: table(rules.mistuned_costs),
            leads: table(rules.leads),
            nodes: Memory::new(64),
            _step_cycles: rules.links.len() as u32 + 3,
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        self._step_cycles
    }
}

impl Logic for Trellis {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, now, shown_link, searching, fetching, weighing, storing
        );
        dff_setup!(self, clock, best_score, best_link, opens_gap);
        dff_setup!(self, clock, is_joined, chain_credit);
        clock!(self, clock, nodes);

        // The schedule.
        self.next_link.next = self.shortest_link.val();
        if self.searching.q.val() {
            self.next_link.next = self.shown_link.q.val() + 1;
        } else if self.fetching.q.val() {
            self.next_link.next = self.best_link.q.val();
        }
        self.nodes.address.next = self.now.q.val() - self.next_link.val();
        self.shown_link.d.next = self.next_link.val();
        self.fetching.d.next =
            self.searching.q.val() && self.shown_link.q.val() == self.longest_link.val();
        self.searching.d.next =
            self.step.val() || (self.searching.q.val() && !self.fetching.d.val());
        self.weighing.d.next = self.fetching.q.val();
        self.storing.d.next = self.weighing.q.val();
        self.done.next = self.storing.q.val();

        // The search. Equal tones are never linked, unless quiet separates them.
        self.link_costs.address.next = self.shown_link.q.val();
        self.shown_level.next = self.nodes.data.val().get_bits::<7>(4);
        self.score.next = self.nodes.data.val().get_bits::<10>(22)
            - bit_cast::<10, 7>(self.link_costs.data.val());
        self.shortfall.next = self.best_score.q.val() - self.score.val();
        self.is_same_tone.next = !self.again.val()
            && self.level.val().any()
            && self.shown_level.val().any()
            && self.nodes.data.val().get_bits::<4>(0) == self.tone.val();
        if self.step.val() {
            self.best_link.d.next = 0.into();
            if self.held.val() && self.best_link.q.val().any() {
                self.best_link.d.next = self.best_link.q.val() + 1;
            }
        } else if self.searching.q.val()
            && !self.held.val()
            && !self.is_same_tone.val()
            && (!self.best_link.q.val().any() || self.shortfall.val().get_bit(9))
        {
            self.best_score.d.next = self.score.val();
            self.best_link.d.next = self.shown_link.q.val();
        }

        // The weighing.
        self.mistuned.address.next = (bit_cast::<6, 3>(self.offset.val()) << 3)
            | bit_cast::<6, 3>(self.nodes.data.val().get_bits::<3>(11));
        self.joining_levels.address.next =
            bit_cast::<7, 6>(self.best_link.q.val()).replace_bit(6, self.swung.val());
        self.leads.address.next = bits::<1>(0).replace_bit(0, self.swung.val());
        self.mistuned_costs.address.next = self.leads.address.val();
        self.needed.next = self.joining_levels.data.val();
        if self.mistuned.data.val().any() {
            self.needed.next = self.joining_levels.data.val() + self.mistuned_costs.data.val();
        }
        self.joins.next = self.best_link.q.val().any()
            && bit_cast::<8, 7>(self.level.val()) >= self.needed.val()
            && bit_cast::<8, 7>(self.shown_level.val()) >= self.needed.val();
        self.carried.next = 0.into();
        if self.joins.val() {
            self.carried.next = bit_cast::<10, 8>(self.nodes.data.val().get_bits::<8>(14))
                .replace_bit(8, self.nodes.data.val().get_bit(21))
                .replace_bit(9, self.nodes.data.val().get_bit(21));
        }
        self.sum.next = bit_cast::<10, 7>(self.level.val())
            - bit_cast::<10, 7>(self.rival.val())
            - self.leads.data.val()
            + self.carried.val();
        if self.weighing.q.val() {
            self.opens_gap.d.next = !self.level.val().any() && self.shown_level.val().any();
            self.is_joined.d.next = self.joins.val();
            if self.sum.val().get_bits::<3>(7).all() || !self.sum.val().get_bits::<3>(7).any() {
                self.chain_credit.d.next = self.sum.val().get_bits::<8>(0);
            } else if self.sum.val().get_bit(9) {
                self.chain_credit.d.next = 0x80.into();
            } else {
                self.chain_credit.d.next = 0x7f.into();
            }
        }

        // The new node.
        self.own_score.next = self.best_score.q.val() + bit_cast::<10, 7>(self.level.val());
        if self.opens_gap.q.val() {
            self.own_score.next = self.best_score.q.val() - self.gap_cost.val();
        }
        self.nodes.write.next = self.storing.q.val();
        self.nodes.write_address.next = self.now.q.val();
        self.nodes.write_data.next = (bit_cast::<32, 10>(self.own_score.val()) << 22)
            | (bit_cast::<32, 8>(self.chain_credit.q.val()) << 14)
            | (bit_cast::<32, 3>(self.offset.val()) << 11)
            | (bit_cast::<32, 7>(self.level.val()) << 4)
            | bit_cast::<32, 4>(self.tone.val());
        if self.storing.q.val() {
            self.now.d.next = self.now.q.val() + 1;
        }

        self.link.next = self.best_link.q.val();
        self.joined.next = self.is_joined.q.val();
        self.credit.next = self.chain_credit.q.val();
    }
}
