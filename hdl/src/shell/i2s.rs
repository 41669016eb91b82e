use rust_hdl::prelude::*;

use crate::wiring::Card;

/// The clocks and data of a Pmod I2S2 as slave, at 7812.5 samples a second.
///
/// MCLK is 2 MHz, SCLK a quarter of that and LRCK a 64th of SCLK, low for the left side. Data
/// changes as SCLK falls, highest bit first, starting one bit after LRCK changes. Of the
/// converters' 24 bits, the highest 16 are used.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct I2s {
    /// The board's 12 MHz.
    pub clock: Signal<In, Clock>,
    pub mclk: Signal<Out, Bit>,
    pub sclk: Signal<Out, Bit>,
    pub lrck: Signal<Out, Bit>,
    /// The pin, which is looked at as SCLK rises.
    pub adc_data: Signal<In, Bit>,
    pub dac_data: Signal<Out, Bit>,
    /// High for one cycle at the end of each frame.
    pub step: Signal<Out, Bit>,
    /// The samples of the last frame. They hold from the cycle after `step` to the next `step`.
    pub left_in: Signal<Out, Bits<16>>,
    pub right_in: Signal<Out, Bits<16>>,
    /// Taken on `step`, and sent in the next frame.
    pub left_out: Signal<In, Bits<16>>,
    pub right_out: Signal<In, Bits<16>>,
    /// Counts the three cycles of each half of MCLK.
    third: DFF<Bits<2>>,
    /// MCLK is bit 0, SCLK bit 2, the bit's place bits 3 to 7, and LRCK bit 8.
    count: DFF<Bits<9>>,
    pin: DFF<Bits<2>>,
    arriving: DFF<Bits<32>>,
    arrived: DFF<Bits<32>>,
    leaving: DFF<Bits<32>>,
    line: DFF<Bit>,
    /// The last cycle of a bit.
    falling: Signal<Local, Bit>,
    place: Signal<Local, Bits<5>>,
}

impl Logic for I2s {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clock, third, count, pin, arriving, arrived, leaving, line
        );
        self.third.d.next = self.third.q.val() + 1;
        if self.third.q.val() == 2 {
            self.third.d.next = 0.into();
            self.count.d.next = self.count.q.val() + 1;
        }
        self.mclk.next = self.count.q.val().get_bit(0);
        self.sclk.next = self.count.q.val().get_bit(2);
        self.lrck.next = self.count.q.val().get_bit(8);
        self.place.next = self.count.q.val().get_bits::<5>(3);
        self.falling.next = self.third.q.val() == 2 && (self.count.q.val() & 7) == 7;
        self.step.next = self.third.q.val() == 2 && self.count.q.val().all();

        // Two cycles after SCLK has risen, the synchroniser shows the pin as it was then.
        self.pin.d.next = (self.pin.q.val() << 1).replace_bit(0, self.adc_data.val());
        if self.third.q.val() == 2
            && (self.count.q.val() & 7) == 4
            && self.place.val().any()
            && self.place.val() <= 16
        {
            self.arriving.d.next =
                (self.arriving.q.val() << 1).replace_bit(0, self.pin.q.val().get_bit(1));
        }
        self.left_in.next = self.arrived.q.val().get_bits::<16>(16);
        self.right_in.next = self.arrived.q.val().get_bits::<16>(0);

        self.dac_data.next = self.line.q.val();
        if self.step.val() {
            self.arrived.d.next = self.arriving.q.val();
            self.leaving.d.next = (bit_cast::<32, 16>(self.left_out.val()) << 16)
                | bit_cast::<32, 16>(self.right_out.val());
        } else if self.falling.val() {
            self.line.d.next = false;
            if self.place.val() < 16 {
                self.line.d.next = self.leaving.q.val().get_bit(31);
                self.leaving.d.next = self.leaving.q.val() << 1;
            }
        }
    }
}
