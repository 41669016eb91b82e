use rust_hdl::prelude::*;
use tonegate_spec::units::repeater::delay::{LOST_BITS, SIGNIFICANT_BITS, WORDS};

use crate::blocks::{AdjustableTimer, Memory};
use crate::wiring::Card;

/// Delays the audio, and erases a muted stretch before it comes out, together with the `cut_ticks` before it.
///
/// Samples are stored with a sign, an exponent of 3 bits and a mantissa of 6. One register shifts the magnitude
/// into that form and back, so `done` comes 19 cycles after `step`:
///
/// | `cycle` | Does |
/// |---|---|
/// | 1 to 7 | Shift left until the top bit is set, and count the exponent down from 7 |
/// | 8 | Store the sample |
/// | 9 | While muting, erase the sample from `cut_ticks` ago |
/// | 10, 11 | Fetch the sample from `delay_ticks` ago |
/// | 12 to 18 | Shift right, and count the exponent up to 7 |
#[derive(LogicBlock, Card, Default)]
pub(crate) struct DelayLine {
    pub clock: Signal<In, Clock>,
    /// Takes `sample`, which is signed.
    pub step: Signal<In, Bit>,
    pub sample: Signal<In, Bits<16>>,
    /// High for a cycle on every 16th sample, before its `step`. Takes `mute`.
    pub tick: Signal<In, Bit>,
    pub mute: Signal<In, Bit>,
    /// In ticks of 16 samples. `cut_ticks` is no more than `delay_ticks`.
    pub delay_ticks: Signal<In, Bits<8>>,
    pub cut_ticks: Signal<In, Bits<7>>,
    pub done: Signal<Out, Bit>,
    /// The delayed sample. It holds from `done` to the next `step`.
    pub delayed: Signal<Out, Bits<16>>,
    samples: Memory<10, 12>,
    newest: DFF<Bits<12>>,
    since_mute: AdjustableTimer<7>,
    erasing: DFF<Bit>,
    cycle: DFF<Bits<5>>,
    negative: DFF<Bit>,
    exponent: DFF<Bits<3>>,
    magnitude: DFF<Bits<15>>,
}

impl DelayLine {
    pub fn new() -> Self {
        const {
            assert!(
                WORDS == 4096 && SIGNIFICANT_BITS == 7 && LOST_BITS == 2,
                "the line is sized for them"
            )
        };
        Self {
            samples: Memory::new(WORDS),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        19
    }
}

impl Logic for DelayLine {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, newest, erasing, cycle, negative, exponent, magnitude
        );
        clock!(self, clock, samples, since_mute);
        self.since_mute.tick.next = self.tick.val();
        self.since_mute.restart.next = self.mute.val();
        self.since_mute.length.next = self.cut_ticks.val();
        if self.tick.val() {
            self.erasing.d.next =
                self.mute.val() || (self.erasing.q.val() && !self.since_mute.expired.val());
        }

        self.samples.address.next =
            self.newest.q.val() - (bit_cast::<12, 8>(self.delay_ticks.val()) << 4);
        self.samples.write.next =
            self.cycle.q.val() == 8 || (self.cycle.q.val() == 9 && self.erasing.q.val());
        self.samples.write_address.next = self.newest.q.val();
        self.samples.write_data.next = (bit_cast::<10, 6>(self.magnitude.q.val().get_bits::<6>(8))
            | (bit_cast::<10, 3>(self.exponent.q.val()) << 6))
            .replace_bit(9, self.negative.q.val());
        if self.cycle.q.val().get_bit(0) {
            self.samples.write_address.next =
                self.newest.q.val() - (bit_cast::<12, 7>(self.cut_ticks.val()) << 4);
            self.samples.write_data.next = 0.into();
        }

        self.done.next = self.cycle.q.val() == 19;
        if self.done.val() {
            self.cycle.d.next = 0.into();
        } else if self.step.val() || self.cycle.q.val().any() {
            self.cycle.d.next = self.cycle.q.val() + 1;
        }
        if self.step.val() {
            self.newest.d.next = self.newest.q.val() + 1;
            self.negative.d.next = self.sample.val().get_bit(15);
            self.exponent.d.next = 7.into();
            self.magnitude.d.next = self.sample.val().get_bits::<15>(0);
            if self.sample.val().get_bit(15) {
                self.magnitude.d.next = !self.sample.val().get_bits::<15>(0);
            }
        } else if self.cycle.q.val() == 11 {
            self.negative.d.next = self.samples.data.val().get_bit(9);
            self.exponent.d.next = self.samples.data.val().get_bits::<3>(6);
            self.magnitude.d.next =
                bit_cast::<15, 6>(self.samples.data.val().get_bits::<6>(0)) << 8;
            if self.samples.data.val().get_bits::<3>(6).any() {
                // These are the leading 1, and half a quantising step.
                self.magnitude.d.next =
                    (bit_cast::<15, 6>(self.samples.data.val().get_bits::<6>(0)) << 8) | 0x4080;
            }
        } else if self.cycle.q.val() > 11 && !self.exponent.q.val().all() {
            // Exponents 0 and 1 have the same scale, as subnormal numbers do.
            self.exponent.d.next = self.exponent.q.val() + 1;
            if self.exponent.q.val().any() {
                self.magnitude.d.next = self.magnitude.q.val() >> 1;
            }
        } else if self.cycle.q.val().any()
            && self.cycle.q.val() < 8
            && !self.magnitude.q.val().get_bit(14)
        {
            self.exponent.d.next = self.exponent.q.val() - 1;
            if self.exponent.q.val() != 1 {
                self.magnitude.d.next = self.magnitude.q.val() << 1;
            }
        }

        self.delayed.next = bit_cast::<16, 15>(self.magnitude.q.val());
        if self.negative.q.val() {
            self.delayed.next = !bit_cast::<16, 15>(self.magnitude.q.val());
        }
    }
}
