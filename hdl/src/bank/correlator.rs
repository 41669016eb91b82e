use rust_hdl::prelude::*;
use tonegate_spec::Bank;

use super::BinSums;
use crate::blocks::{Const, Memory, Multiplier, Rom, constant, mask_for};
use crate::wiring::Card;

/// For every bin, the sum over the last window of the audio times a cosine and a sine.
///
/// Each step adds the newest sample's products to a bin's sums, and subtracts the products of the sample that
/// leaves the window. These are exactly the products that were added a window ago, so the sums never drift.
/// Three multipliers serve all bins, at two cycles a bin:
///
/// | `slot` | for bin b |
/// |---|---|
/// | 2b     | fetch its frequency |
/// | 2b + 1 | phase now; fetch its sums |
/// | 2b + 2 | phase a window ago; add the newest sample |
/// | 2b + 3 | take off the oldest |
/// | 2b + 4 | store the sums, and show them with `bin_ready` |
///
/// A step takes 2 × bins + 3 cycles.
#[derive(LogicBlock, Card, Default)]
#[bundle(bin: BinSums { bin_ready, bin_number, cosine_sum, sine_sum, guard, last })]
pub(crate) struct Correlator {
    pub clock: Signal<In, Clock>,
    /// Takes `levelled`, which is signed and never -128.
    pub step: Signal<In, Bit>,
    pub levelled: Signal<In, Bits<8>>,
    pub done: Signal<Out, Bit>,
    /// Whether the last step ended a hop.
    pub hop_ended: Signal<Out, Bit>,
    /// The bin whose word is wanted in the next cycle. 0 between steps.
    pub bin_address: Signal<Out, Bits<9>>,
    pub bin_word: Signal<In, Bits<16>>,
    /// High for one cycle for each bin in turn, with its number, sums, `guard` and `last`.
    pub bin_ready: Signal<Out, Bit>,
    pub bin_number: Signal<Out, Bits<9>>,
    /// The bin's cosine sum. Like `sine_sum`, it is signed, and lies in the low `level_shift + 12` bits.
    pub cosine_sum: Signal<Out, Bits<24>>,
    pub sine_sum: Signal<Out, Bits<24>>,
    pub guard: Signal<Out, Bit>,
    pub last: Signal<Out, Bit>,
    window: Const<15>,
    last_place: Const<11>,
    place_bits: Const<11>,
    hop_bits: Const<15>,
    last_slot: Const<11>,
    slot_bits: Const<11>,
    sum_bits: Const<24>,
    delay_line: Memory<8, 11>,
    place: DFF<Bits<11>>,
    newest: DFF<Bits<8>>,
    minus_oldest: DFF<Bits<8>>,
    elapsed: DFF<Bits<15>>,
    slot: DFF<Bits<11>>,
    phase: Multiplier<15, 15, 15>,
    waves: Rom<12, 8>,
    times_cosine: Multiplier<8, 6, 24>,
    times_sine: Multiplier<8, 6, 24>,
    /// Each bin's sums, with the sine sum in the high half. In one memory they take three block RAMs, and in
    /// two they would take four.
    sums: Memory<48, 9>,
    cosine_total: DFF<Bits<24>>,
    sine_total: DFF<Bits<24>>,
    flags: DFF<Bits<2>>,
    finished: DFF<Bit>,
    hopped: DFF<Bit>,
    odd_slot: Signal<Local, Bit>,
    sample: Signal<Local, Bits<8>>,
    cosine_so_far: Signal<Local, Bits<24>>,
    sine_so_far: Signal<Local, Bits<24>>,
    _step_cycles: u32,
}

/// One period of the reference waves: the sine in the high six bits and the cosine in the low six, both
/// signed.
pub(crate) fn reference_waves() -> Rom<12, 8> {
    let wave = |address: u32| u16::from(Bank::cosine(address % 256) as u8 & 0x3f);
    Rom::new((0..256).map(|address| wave(address + 192) << 6 | wave(address)))
}

impl Correlator {
    pub fn new(bank: &Bank) -> Self {
        let last_slot = 2 * bank.bins.len() as u32 + 2;
        Self {
            window: constant(bank.window),
            last_place: constant(bank.window - 1),
            place_bits: mask_for(bank.window as u32 - 1),
            hop_bits: constant(bank.hop - 1),
            last_slot: constant(last_slot),
            slot_bits: mask_for(last_slot),
            sum_bits: mask_for((1 << (bank.level_shift() + 12)) - 1),
            delay_line: Memory::new(bank.window),
            waves: reference_waves(),
            sums: Memory::new(bank.bins.len()),
            _step_cycles: last_slot + 1,
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        self._step_cycles
    }
}

impl Logic for Correlator {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, newest, minus_oldest, elapsed, slot);
        dff_setup!(self, clock, cosine_total, sine_total, flags, finished);
        dff_setup!(self, clock, hopped);
        clock!(self, clock, delay_line, waves, sums);

        // The window.
        self.delay_line.address.next = self.place.q.val();
        self.delay_line.write.next = self.step.val();
        self.delay_line.write_address.next = self.place.q.val();
        self.delay_line.write_data.next = self.levelled.val();
        if self.step.val() {
            self.newest.d.next = self.levelled.val();
            self.minus_oldest.d.next = !self.delay_line.data.val() + 1;
            self.place.d.next = (self.place.q.val() + 1) & self.place_bits.val();
            if self.place.q.val() == self.last_place.val() {
                self.place.d.next = 0.into();
            }
        }

        // The schedule.
        self.odd_slot.next = self.slot.q.val().get_bit(0);
        self.bin_address.next = self.slot.q.val().get_bits::<9>(1);
        self.finished.d.next = self.slot.q.val() == self.last_slot.val();
        if self.slot.q.val() == self.last_slot.val() {
            self.slot.d.next = 0.into();
            self.elapsed.d.next = self.elapsed.q.val() + 1;
            self.hopped.d.next =
                (self.elapsed.q.val() & self.hop_bits.val()) == self.hop_bits.val();
        } else if self.step.val() || self.slot.q.val().any() {
            self.slot.d.next = (self.slot.q.val() + 1) & self.slot_bits.val();
        }
        self.done.next = self.finished.q.val();
        self.hop_ended.next = self.hopped.q.val();

        // The reference waves.
        self.phase.left.next = bit_cast::<15, 14>(self.bin_word.val().get_bits::<14>(0));
        self.phase.right.next = self.elapsed.q.val();
        if !self.odd_slot.val() {
            self.phase.right.next = self.elapsed.q.val() - self.window.val();
            self.flags.d.next = self.bin_word.val().get_bits::<2>(14);
        }
        self.waves.address.next = self.phase.product.val().get_bits::<8>(7);

        // The sums.
        self.sample.next = self.newest.q.val();
        self.cosine_so_far.next = self.sums.data.val().get_bits::<24>(0);
        self.sine_so_far.next = self.sums.data.val().get_bits::<24>(24);
        if self.odd_slot.val() {
            self.sample.next = self.minus_oldest.q.val();
            self.cosine_so_far.next = self.cosine_total.q.val();
            self.sine_so_far.next = self.sine_total.q.val();
        }
        self.times_cosine.left.next = self.sample.val();
        self.times_cosine.right.next = self.waves.data.val().get_bits::<6>(0);
        self.times_sine.left.next = self.sample.val();
        self.times_sine.right.next = self.waves.data.val().get_bits::<6>(6);
        self.cosine_total.d.next =
            (self.cosine_so_far.val() + self.times_cosine.product.val()) & self.sum_bits.val();
        self.sine_total.d.next =
            (self.sine_so_far.val() + self.times_sine.product.val()) & self.sum_bits.val();

        self.bin_ready.next = !self.odd_slot.val() && (self.slot.q.val() >> 2).any();
        self.bin_number.next = self.bin_address.val() - 2;
        self.sums.address.next = self.bin_address.val();
        self.sums.write.next = self.bin_ready.val();
        self.sums.write_address.next = self.bin_number.val();
        self.sums.write_data.next = (bit_cast::<48, 24>(self.sine_total.q.val()) << 24)
            | bit_cast::<48, 24>(self.cosine_total.q.val());
        self.cosine_sum.next = self.cosine_total.q.val();
        self.sine_sum.next = self.sine_total.q.val();
        self.guard.next = self.flags.q.val().get_bit(0);
        self.last.next = self.flags.q.val().get_bit(1);
    }
}
