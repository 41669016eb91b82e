use rust_hdl::prelude::*;
use tonegate_spec::Bank;

use crate::blocks::{Const, Envelope, constant};
use crate::wiring::Card;

/// Divides each sample by the audio's mean magnitude, so that nothing after it needs a level
/// setting. A step takes 10 cycles, eight of them long division.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Leveller {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The audio, signed. It must hold until `done`, as must `whole_mean`.
    pub sample: Signal<In, Bits<16>>,
    /// The mean magnitude of the whole band from which `sample` was filtered, with 5 fraction bits. It is 0
    /// in a bank that does not decimate.
    pub whole_mean: Signal<In, Bits<20>>,
    pub done: Signal<Out, Bit>,
    /// The quotient, from -127 to 127. It holds from `done` for as long as `sample` does.
    pub levelled: Signal<Out, Bits<8>>,
    /// Whether `whole_mean` is well above the slow mean. Valid from `done` on.
    pub crowded: Signal<Out, Bit>,
    /// Whether `whole_mean` is far above the slow mean. Valid from `done` on.
    pub drowned: Signal<Out, Bit>,
    /// Whether the fast mean is well above the slow one. Valid from `done` on.
    pub swelling: Signal<Out, Bit>,
    /// Whether the fast mean is well below or well above the slow one. Valid from `done` on.
    pub uneven: Signal<Out, Bit>,
    /// Whether the fast mean is more than 12 dB below the slow one, where the divisor stops following it.
    /// Valid from `done` on.
    pub hushed: Signal<Out, Bit>,
    /// Whether the fast mean is over three times the slow one. Valid from `done` on.
    pub surging: Signal<Out, Bit>,
    fast: Envelope,
    slow: Envelope,
    quietest: Const<20>,
    buried_bits: Const<3>,
    echo_bits: Const<3>,
    swing_margin_bits: Const<3>,
    crowded_margin_bits: Const<3>,
    drowned_bits: Const<3>,
    divisor: DFF<Bits<20>>,
    remainder: DFF<Bits<21>>,
    /// Its top bit is set by any quotient over 127.
    quotient: DFF<Bits<8>>,
    /// The cycle of the step, or 0 when idle.
    cycle: DFF<Bits<4>>,
    fast_mean: Signal<Local, Bits<21>>,
    slow_mean: Signal<Local, Bits<21>>,
    own_mean: Signal<Local, Bits<20>>,
    floor: Signal<Local, Bits<20>>,
    difference: Signal<Local, Bits<22>>,
    clipped: Signal<Local, Bits<8>>,
}

impl Leveller {
    pub fn new(memory_bits: u32) -> Self {
        const { assert!(Bank::LEVELLED_MEAN == 32, "the division is scaled for it") };
        Self {
            fast: Envelope::new(memory_bits),
            slow: Envelope::new(memory_bits + Bank::MEMORY_BITS),
            quietest: constant((32 * Bank::QUIETEST_MEAN) >> Bank::HEADROOM_BITS),
            echo_bits: constant(Bank::ECHO_BITS),
            swing_margin_bits: constant(Bank::SWING_MARGIN_BITS),
            ..Self::default()
        }
    }

    /// The leveller of `bank`. Only a leveller made by this constructor may be given a `whole_mean`.
    pub fn of(bank: &Bank) -> Self {
        Self {
            buried_bits: constant(bank.buried_bits),
            crowded_margin_bits: constant(bank.crowded_margin_bits),
            drowned_bits: constant(bank.drowned_bits),
            ..Self::new(bank.leveller_bits)
        }
    }

    fn step_cycles(&self) -> u32 {
        10
    }
}

impl Logic for Leveller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, divisor, remainder, quotient, cycle);
        clock!(self, clock, fast, slow);
        self.fast.step.next = self.step.val();
        self.fast.sample.next = self.sample.val();
        self.slow.step.next = self.step.val();
        self.slow.sample.next = self.sample.val();
        self.fast_mean.next = bit_cast::<21, 20>(self.fast.mean.val());
        self.slow_mean.next = bit_cast::<21, 20>(self.slow.mean.val());
        self.crowded.next = bit_cast::<21, 20>(self.whole_mean.val())
            > self.slow_mean.val() + (self.slow_mean.val() >> self.crowded_margin_bits.val());
        self.drowned.next =
            (self.whole_mean.val() >> self.drowned_bits.val()) > self.slow.mean.val();
        self.swelling.next = self.fast_mean.val()
            > self.slow_mean.val() + (self.slow_mean.val() >> self.swing_margin_bits.val());
        self.uneven.next = self.swelling.val()
            || self.slow_mean.val()
                > self.fast_mean.val() + (self.fast_mean.val() >> self.swing_margin_bits.val());

        self.surging.next = (self.fast_mean.val() >> 1)
            > self.slow_mean.val() + (self.slow_mean.val() >> self.swing_margin_bits.val());
        self.hushed.next = (self.slow.mean.val() >> self.echo_bits.val()) > self.fast.mean.val();

        self.own_mean.next = self.fast.mean.val();
        if self.hushed.val() {
            self.own_mean.next = self.slow.mean.val() >> self.echo_bits.val();
        }
        self.floor.next = self.quietest.val();
        if (self.whole_mean.val() >> self.buried_bits.val()) > self.quietest.val() {
            self.floor.next = self.whole_mean.val() >> self.buried_bits.val();
        }

        self.done.next = self.cycle.q.val() == 10;
        self.difference.next =
            bit_cast::<22, 21>(self.remainder.q.val()) - bit_cast::<22, 20>(self.divisor.q.val());
        if self.step.val() {
            self.cycle.d.next = 1.into();
        } else if self.done.val() {
            self.cycle.d.next = 0.into();
        } else if self.cycle.q.val() == 1 {
            self.cycle.d.next = 2.into();
            self.remainder.d.next = bit_cast::<21, 15>(self.fast.magnitude.val()) << 3;
            self.divisor.d.next = self.own_mean.val();
            if self.floor.val() > self.own_mean.val() {
                self.divisor.d.next = self.floor.val();
            }
        } else if self.cycle.q.val().any() {
            self.cycle.d.next = self.cycle.q.val() + 1;
            if self.difference.val().get_bit(21) {
                self.remainder.d.next = self.remainder.q.val() << 1;
                self.quotient.d.next = self.quotient.q.val() << 1;
            } else {
                self.remainder.d.next = self.difference.val().get_bits::<21>(0) << 1;
                self.quotient.d.next = (self.quotient.q.val() << 1) | 1;
            }
        }

        self.clipped.next = self.quotient.q.val();
        if self.quotient.q.val().get_bit(7) {
            self.clipped.next = 127.into();
        }
        self.levelled.next = self.clipped.val();
        if self.sample.val().get_bit(15) {
            self.levelled.next = !self.clipped.val() + 1;
        }
    }
}
