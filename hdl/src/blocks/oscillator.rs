use rust_hdl::prelude::*;
use tonegate_spec::wave;

use super::Rom;
use crate::wiring::Card;

/// A sine wave that keeps its phase from one frequency to the next. A step takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub struct Oscillator {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Makes one sample.
    pub step: Signal<In, Bit>,
    /// The phase increment per sample, where 2^24 is a full turn. 0 is silence, and resets the phase.
    pub advance: Signal<In, Bits<24>>,
    /// A phase offset for this sample, in eighths of a turn ahead.
    pub lead: Signal<In, Bits<3>>,
    /// The sample, signed. It holds from the cycle after `step` to the next `step`.
    pub wave: Signal<Out, Bits<16>>,
    quarter: Rom<15, 8>,
    phase: DFF<Bits<24>>,
    /// The sample's phase, where 1024 is a full turn.
    place: DFF<Bits<10>>,
    sounding: DFF<Bit>,
    next_place: Signal<Local, Bits<10>>,
}

impl Oscillator {
    /// An oscillator whose peak is the fraction `peak` of full scale.
    pub fn new(peak: f64) -> Self {
        Self {
            quarter: Rom::new(wave::quarter_sine(peak)),
            ..Self::default()
        }
    }
}

impl Logic for Oscillator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, phase, place, sounding);
        clock!(self, clock, quarter);
        self.next_place.next = self.place.q.val();
        if self.step.val() {
            self.next_place.next =
                self.phase.q.val().get_bits::<10>(14) + (bit_cast::<10, 3>(self.lead.val()) << 7);
            self.sounding.d.next = self.advance.val().any();
            self.phase.d.next = self.phase.q.val() + self.advance.val();
            if !self.advance.val().any() {
                self.phase.d.next = 0.into();
            }
        }
        self.place.d.next = self.next_place.val();
        self.quarter.address.next = self.next_place.val().get_bits::<8>(0);
        if self.next_place.val().get_bit(8) {
            self.quarter.address.next = !self.next_place.val().get_bits::<8>(0);
        }
        self.wave.next = bit_cast::<16, 15>(self.quarter.data.val());
        if !self.sounding.q.val() {
            self.wave.next = 0.into();
        } else if self.place.q.val().get_bit(9) {
            self.wave.next = !bit_cast::<16, 15>(self.quarter.data.val()) + 1;
        }
    }
}
