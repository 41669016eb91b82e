use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::tone_gauge::{MEASURING_HOPS, SLOPE_BITS, ToneGauge};

use crate::blocks::{Const, Multiplier, Rom, Table, constant, table};

/// Measures a tone's frequency from the rate at which its bin's phase turns. `tenths` is valid from the
/// second cycle after `hop` or `tune`.
#[derive(LogicBlock, Default)]
pub(super) struct PitchMeter {
    pub clock: Signal<In, Clock>,
    /// Starts afresh on `new_bin`. It overrides `hop`.
    pub tune: Signal<In, Bit>,
    pub new_bin: Signal<In, Bits<9>>,
    /// Takes the bin's `octant`, which counts if the tone is `heard`.
    pub hop: Signal<In, Bit>,
    pub heard: Signal<In, Bit>,
    pub octant: Signal<In, Bits<3>>,
    pub bin: Signal<Out, Bits<9>>,
    /// The frequency, in tenths of a hertz.
    pub tenths: Signal<Out, Bits<16>>,
    measuring_hops: Const<6>,
    slope_bits: Const<3>,
    centres: Rom<16, 9>,
    slopes: Table<13, 6>,
    offset: Multiplier<13, 9, 24>,
    tuned: DFF<Bits<9>>,
    was_heard: DFF<Bit>,
    last_octant: DFF<Bits<3>>,
    counted: DFF<Bits<6>>,
    /// How far the phase has turned in the `counted` hops, in eighths of a turn, signed.
    eighths: DFF<Bits<9>>,
    turn: Signal<Local, Bits<3>>,
}

impl PitchMeter {
    pub fn new(rules: &ToneGauge) -> Self {
        Self {
            measuring_hops: constant(MEASURING_HOPS),
            slope_bits: constant(SLOPE_BITS),
            centres: Rom::new(rules.bins_tenths.clone()),
            slopes: table(rules.tenths_per_eighth.clone()),
            ..Self::default()
        }
    }
}

impl Logic for PitchMeter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tuned, was_heard, last_octant, counted, eighths);
        clock!(self, clock, centres);
        self.turn.next = self.octant.val() - self.last_octant.q.val();
        if self.tune.val() {
            self.tuned.d.next = self.new_bin.val();
            self.was_heard.d.next = false;
            self.counted.d.next = 0.into();
            self.eighths.d.next = 0.into();
        } else if self.hop.val() {
            self.was_heard.d.next = self.heard.val();
            self.last_octant.d.next = self.octant.val();
            if self.heard.val()
                && self.was_heard.q.val()
                && self.counted.q.val() != self.measuring_hops.val()
            {
                self.counted.d.next = self.counted.q.val() + 1;
                self.eighths.d.next = self.eighths.q.val() + bit_cast::<9, 3>(self.turn.val());
                if self.turn.val().get_bit(2) {
                    self.eighths.d.next =
                        self.eighths.q.val() + (bit_cast::<9, 3>(self.turn.val()) | 0x1f8);
                }
            }
        }

        self.bin.next = self.tuned.q.val();
        self.centres.address.next = self.tuned.q.val();
        self.slopes.address.next = self.counted.q.val();
        self.offset.left.next = self.slopes.data.val();
        self.offset.right.next = self.eighths.q.val();
        self.tenths.next = self.centres.data.val()
            - bit_cast::<16, 24>(self.offset.product.val() >> self.slope_bits.val());
    }
}
