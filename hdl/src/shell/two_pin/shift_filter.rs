use rust_hdl::prelude::*;
use tonegate_spec::two_pin::ShiftSection;
use tonegate_spec::{CLOCK_HZ, Timebase};

use crate::blocks::{Const, Prescaler, constant};
use crate::wiring::Card;

// The integrators have 18 integer bits and `MOST_BITS` fraction bits.
const _: () = assert!(ShiftSection::MOST_BITS == 13);

/// A state-variable filter with shifts in place of multipliers. It runs freely, and takes no steps.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct ShiftFilter {
    pub clock: Signal<In, Clock>,
    /// The input, signed as the outputs are. It is sampled once in each of the section's update periods.
    pub audio: Signal<In, Bits<18>>,
    /// The low-pass output, which changes once in each update period.
    pub low: Signal<Out, Bits<18>>,
    /// The high-pass output, which follows `audio` within the cycle.
    pub high: Signal<Out, Bits<18>>,
    pace: Prescaler,
    /// The second integrator moves a cycle after the first, which keeps a sharp section stable.
    second_turn: DFF<Bit>,
    band_sum: DFF<Bits<31>>,
    low_sum: DFF<Bits<31>>,
    /// For each integrator, the number of unused low bits below its shifted input (`_spare`), and a mask of
    /// the other bits (`_used`).
    band_spare: Const<4>,
    low_spare: Const<4>,
    band_used: Const<31>,
    low_used: Const<31>,
    band: Signal<Local, Bits<18>>,
    wide_high: Signal<Local, Bits<31>>,
    wide_band: Signal<Local, Bits<31>>,
}

impl ShiftFilter {
    pub fn new(section: ShiftSection) -> Self {
        let [band_spare, low_spare] =
            [section.band_bits, section.low_bits].map(|bits| ShiftSection::MOST_BITS - bits);
        let used = |spare: u32| constant((1_u32 << 31) - (1 << spare));
        let clock_hz = f64::from(CLOCK_HZ);
        Self {
            pace: Prescaler::new(Timebase::new(
                clock_hz,
                clock_hz / f64::from(section.cycles),
            )),
            band_spare: constant(band_spare),
            low_spare: constant(low_spare),
            band_used: used(band_spare),
            low_used: used(low_spare),
            ..Self::default()
        }
    }
}

impl Logic for ShiftFilter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, second_turn, band_sum, low_sum);
        clock!(self, clock, pace);
        self.pace.step.next = true;
        self.second_turn.d.next = self.pace.tick.val();

        self.band.next = self.band_sum.q.val().get_bits::<18>(13);
        self.low.next = self.low_sum.q.val().get_bits::<18>(13);
        self.high.next = self.audio.val() - self.low.val() - self.band.val();
        self.wide_high.next = bit_cast::<31, 18>(self.high.val());
        if self.high.val().get_bit(17) {
            self.wide_high.next = bit_cast::<31, 18>(self.high.val()) | 0x7ffc_0000;
        }
        self.wide_band.next = bit_cast::<31, 18>(self.band.val());
        if self.band.val().get_bit(17) {
            self.wide_band.next = bit_cast::<31, 18>(self.band.val()) | 0x7ffc_0000;
        }

        if self.pace.tick.val() {
            self.band_sum.d.next = (self.band_sum.q.val()
                + (self.wide_high.val() << self.band_spare.val()))
                & self.band_used.val();
        }
        if self.second_turn.q.val() {
            self.low_sum.d.next = (self.low_sum.q.val()
                + (self.wide_band.val() << self.low_spare.val()))
                & self.low_used.val();
        }
    }
}
