use rust_hdl::prelude::*;
use tonegate_spec::Bank;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Flattens the noise spectrum with the adaptive filter `x[n] - tilt * x[n-1]`, where `tilt` is in eighths.
///
/// It subtracts one eighth of the previous sample in each cycle, so a step takes from two to nine cycles.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Whitener {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The audio, signed. It must hold until `done`.
    pub sample: Signal<In, Bits<16>>,
    pub done: Signal<Out, Bit>,
    /// Half the tilted audio, which cannot clip. It holds from `done` to the next `step`.
    pub audio: Signal<Out, Bits<16>>,
    most_tilt: Const<7>,
    last: DFF<Bits<16>>,
    sum: DFF<Bits<20>>,
    /// The filter's coefficient in eighths, with four fraction bits.
    tilt: DFF<Bits<7>>,
    eighths_left: DFF<Bits<3>>,
    busy: DFF<Bit>,
    wide_last: Signal<Local, Bits<20>>,
    _step_cycles: u32,
}

impl Whitener {
    pub fn new(most_eighths: u8) -> Self {
        const { assert!(Bank::TILT_FRACTION_BITS == 4, "`tilt` is sized for it") };
        Self {
            most_tilt: constant(most_eighths << 4 | 0xf),
            _step_cycles: u32::from(most_eighths) + 1,
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        self._step_cycles
    }
}

impl Logic for Whitener {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, last, sum, tilt, eighths_left, busy);
        self.audio.next = self.sum.q.val().get_bits::<16>(4);
        self.done.next = self.busy.q.val() && !self.eighths_left.q.val().any();
        self.wide_last.next = bit_cast::<20, 16>(self.last.q.val());
        if self.last.q.val().get_bit(15) {
            self.wide_last.next = bit_cast::<20, 16>(self.last.q.val()) | 0xf_0000;
        }

        if self.step.val() {
            self.sum.d.next = (bit_cast::<20, 16>(self.sample.val()) << 3)
                .replace_bit(19, self.sample.val().get_bit(15));
            self.eighths_left.d.next = self.tilt.q.val().get_bits::<3>(4);
            self.busy.d.next = true;
        } else if self.eighths_left.q.val().any() {
            self.sum.d.next = self.sum.q.val() - self.wide_last.val();
            self.eighths_left.d.next = self.eighths_left.q.val() - 1;
        } else if self.busy.q.val() {
            self.busy.d.next = false;
            self.last.d.next = self.sample.val();
            // Sign-sign adaptation: the tilt rises while the output is still correlated with the previous
            // input.
            if self.sum.q.val().get_bit(19) == self.last.q.val().get_bit(15) {
                if self.tilt.q.val() != self.most_tilt.val() {
                    self.tilt.d.next = self.tilt.q.val() + 1;
                }
            } else if self.tilt.q.val().any() {
                self.tilt.d.next = self.tilt.q.val() - 1;
            }
        }
    }
}
