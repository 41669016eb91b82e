use rust_hdl::prelude::*;
use tonegate_spec::Bank;

use super::BinSums;
use crate::blocks::{Const, VectorLength, constant};
use crate::wiring::Card;

/// Turns each bin's sums into a level, and a tone's bins into that tone's level.
///
/// Bins come at most every other cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(bin: BinSums { bin_ready, bin_number, cosine_sum, sine_sum, guard, last })]
pub(crate) struct ToneMeter {
    pub clock: Signal<In, Clock>,
    pub bin_ready: Signal<In, Bit>,
    pub bin_number: Signal<In, Bits<9>>,
    pub cosine_sum: Signal<In, Bits<24>>,
    pub sine_sum: Signal<In, Bits<24>>,
    pub guard: Signal<In, Bit>,
    pub last: Signal<In, Bit>,
    /// High for the cycle after a tone's last bin, with the other outputs.
    pub tone_ready: Signal<Out, Bit>,
    /// The level of the tone's strongest bin, or 0 if that is a guard. A far guard is weighted by
    /// `far_guard_bits` for this comparison.
    pub level: Signal<Out, Bits<11>>,
    /// The number of that bin. It means nothing if `level` is 0.
    pub bin: Signal<Out, Bits<9>>,
    /// Which eighth of a turn the phase of the tone's last bin is in.
    pub octant: Signal<Out, Bits<3>>,
    shift: Const<4>,
    near_bins: Const<2>,
    far_guard_bits: Const<3>,
    /// How many of the tone's bins have gone by, up to `near_bins`.
    bins_seen: DFF<Bits<2>>,
    strongest: DFF<Bits<11>>,
    strongest_bin: DFF<Bits<9>>,
    /// The strongest bin is a guard. Guards come last, so a tie goes to the tone.
    vetoed: DFF<Bit>,
    complete: DFF<Bit>,
    eighth: DFF<Bits<3>>,
    vector: VectorLength<12>,
    length: Signal<Local, Bits<11>>,
    is_far_guard: Signal<Local, Bit>,
}

impl ToneMeter {
    pub fn new(bank: &Bank) -> Self {
        assert!(
            bank.far_guard_bits <= 2,
            "a far guard is compared in 13 bits"
        );
        Self {
            shift: constant(bank.level_shift()),
            near_bins: constant(Bank::NEAR_BINS),
            far_guard_bits: constant(bank.far_guard_bits),
            vector: VectorLength::signed(),
            ..Self::default()
        }
    }
}

impl Logic for ToneMeter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self,
            clock,
            strongest,
            strongest_bin,
            vetoed,
            complete,
            eighth
        );
        dff_setup!(self, clock, bins_seen);
        self.vector.x.next = bit_cast::<12, 24>(self.cosine_sum.val() >> self.shift.val());
        self.vector.y.next = bit_cast::<12, 24>(self.sine_sum.val() >> self.shift.val());
        self.length.next = self.vector.length.val().get_bits::<11>(0);

        self.complete.d.next = self.bin_ready.val() && self.last.val();
        self.is_far_guard.next =
            self.far_guard_bits.val().any() && self.bins_seen.q.val() == self.near_bins.val();
        if self.complete.q.val() {
            self.strongest.d.next = 0.into();
            self.vetoed.d.next = false;
            self.bins_seen.d.next = 0.into();
        } else if self.bin_ready.val() && self.is_far_guard.val() {
            if (bit_cast::<13, 11>(self.length.val()) << self.far_guard_bits.val())
                > bit_cast::<13, 11>(self.strongest.q.val())
            {
                self.vetoed.d.next = true;
            }
        } else if self.bin_ready.val() {
            self.bins_seen.d.next = self.bins_seen.q.val() + 1;
            if self.length.val() > self.strongest.q.val() {
                self.strongest.d.next = self.length.val();
                self.strongest_bin.d.next = self.bin_number.val();
                self.vetoed.d.next = self.guard.val();
            }
        }
        self.eighth.d.next = self.vector.octant.val();

        self.tone_ready.next = self.complete.q.val();
        self.bin.next = self.strongest_bin.q.val();
        self.octant.next = self.eighth.q.val();
        self.level.next = self.strongest.q.val();
        if self.vetoed.q.val() {
            self.level.next = 0.into();
        }
    }
}
