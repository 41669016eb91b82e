use rust_hdl::prelude::*;
use tonegate_spec::Bank;

use crate::blocks::{Const, constant};

/// Turns each bin's sums into a level, and a tone's bins into that tone's level.
///
/// Bins come at most every other cycle.
#[derive(LogicBlock, Default)]
pub(super) struct ToneMeter {
    pub clock: Signal<In, Clock>,
    pub bin_ready: Signal<In, Bit>,
    pub cosine_sum: Signal<In, Bits<24>>,
    pub sine_sum: Signal<In, Bits<24>>,
    pub guard: Signal<In, Bit>,
    pub last: Signal<In, Bit>,
    /// High for the cycle after a tone's last bin, with the two outputs below.
    pub tone_ready: Signal<Out, Bit>,
    /// The level of its strongest bin, or 0 if that is a guard.
    pub level: Signal<Out, Bits<11>>,
    /// Which eighth of a turn the phase of its last bin is in.
    pub octant: Signal<Out, Bits<3>>,
    shift: Const<4>,
    strongest: DFF<Bits<11>>,
    /// Guards come after a tone's own bins, so a tie goes to the tone.
    vetoed: DFF<Bit>,
    complete: DFF<Bit>,
    eighth: DFF<Bits<3>>,
    across: Signal<Local, Bits<11>>,
    up: Signal<Local, Bits<11>>,
    left: Signal<Local, Bit>,
    below: Signal<Local, Bit>,
    steep: Signal<Local, Bit>,
    long: Signal<Local, Bits<11>>,
    short: Signal<Local, Bits<11>>,
    length: Signal<Local, Bits<11>>,
}

impl ToneMeter {
    pub fn new(bank: &Bank) -> Self {
        Self {
            shift: constant(bank.level_shift()),
            ..Self::default()
        }
    }
}

impl Logic for ToneMeter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, strongest, vetoed, complete, eighth);
        self.left.next = self.cosine_sum.val().get_bit(23);
        self.below.next = self.sine_sum.val().get_bit(23);
        self.across.next = bit_cast::<11, 24>(self.cosine_sum.val() >> self.shift.val());
        if self.left.val() {
            self.across.next = !bit_cast::<11, 24>(self.cosine_sum.val() >> self.shift.val());
        }
        self.up.next = bit_cast::<11, 24>(self.sine_sum.val() >> self.shift.val());
        if self.below.val() {
            self.up.next = !bit_cast::<11, 24>(self.sine_sum.val() >> self.shift.val());
        }

        // The length of a vector, to within 3%: the larger of long and 7/8 long + 1/2 short.
        self.steep.next = self.up.val() > self.across.val();
        self.long.next = self.across.val();
        self.short.next = self.up.val();
        if self.steep.val() {
            self.long.next = self.up.val();
            self.short.next = self.across.val();
        }
        self.length.next = self.long.val();
        if (self.short.val() >> 1) > (self.long.val() >> 3) {
            self.length.next = self.long.val() - (self.long.val() >> 3) + (self.short.val() >> 1);
        }

        self.complete.d.next = self.bin_ready.val() && self.last.val();
        if self.complete.q.val() {
            self.strongest.d.next = 0.into();
            self.vetoed.d.next = false;
        } else if self.bin_ready.val() && self.length.val() > self.strongest.q.val() {
            self.strongest.d.next = self.length.val();
            self.vetoed.d.next = self.guard.val();
        }
        // The three signs are a Gray code of the octant.
        self.eighth.d.next = bits::<3>(0)
            .replace_bit(2, self.below.val())
            .replace_bit(1, self.below.val() ^ self.left.val())
            .replace_bit(0, self.below.val() ^ self.left.val() ^ self.steep.val());

        self.tone_ready.next = self.complete.q.val();
        self.octant.next = self.eighth.q.val();
        self.level.next = self.strongest.q.val();
        if self.vetoed.q.val() {
            self.level.next = 0.into();
        }
    }
}
