//! Aviation SELCAL: two pulses of two tones, all off tune by the same amount.

use rust_hdl::prelude::*;
use tonegate_spec::tables::icao;
use tonegate_spec::units::monitors::tone_gauge::ToneGauge;
use tonegate_spec::units::monitors::two_plus_two::TwoPlusTwo;

use crate::blocks::{Const, Table, constant, table};
use crate::units::monitors::tone_gauge::{Segment, gauge};
use crate::wiring::{Card, Chain, Event, Sample};

pub(super) fn calls(chain: &mut Chain, audio: Sample, rules: &ToneGauge) -> Event {
    gauge(chain, audio, rules, |chain, segment| {
        let (taken, take) = chain.feedback();
        let pulses = chain.then(PulseStore::new(), PulseStoreIn { segment, taken });
        chain.when(pulses.followed, |chain| {
            let code = chain.then(LetterFinder::new(), pulses.heard_tenths);
            let print = chain.ready() & code.found;
            chain.drive(take, print);
            chain.wait();
            Event::only_line(print, code.letters.padded())
        })
    })
}

/// Keeps the last two pulses of two tones.
///
/// A step is a hop and takes one cycle. The outputs hold from the next cycle to the next step.
#[derive(LogicBlock, Card, Default)]
#[bundle(segment: Segment { tenths, second_tenths, paired, over })]
pub(crate) struct PulseStore {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tenths: Signal<In, Bits<16>>,
    pub second_tenths: Signal<In, Bits<16>>,
    pub paired: Signal<In, Bit>,
    pub over: Signal<In, Bit>,
    /// Between steps: the two pulses were a call, so the second does not start another.
    pub taken: Signal<In, Bit>,
    /// A pulse has just followed another in time.
    pub followed: Signal<Out, Bit>,
    /// From the highest bits: the earlier pulse and the later, each low tone first.
    pub heard_tenths: Signal<Out, Bits<64>>,

    follow_hops: Const<7>,
    /// The segment under way has been counted as a pulse.
    counted: DFF<Bit>,
    hops_left: DFF<Bits<7>>,
    pairing: DFF<Bit>,
    kept: DFF<Bits<64>>,
    ripe: Signal<Local, Bit>,
}

impl PulseStore {
    pub fn new() -> Self {
        Self {
            follow_hops: constant(TwoPlusTwo::FOLLOW_HOPS),
            ..Self::default()
        }
    }
}

impl Logic for PulseStore {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, counted, hops_left, pairing, kept);
        self.ripe.next = !self.counted.q.val() && self.paired.val() && !self.over.val();
        if self.step.val() {
            self.counted.d.next = self.paired.val() && !self.over.val();
            self.pairing.d.next = self.ripe.val() && self.hops_left.q.val().any();
            if self.ripe.val() {
                self.hops_left.d.next = self.follow_hops.val();
                self.kept.d.next = (self.kept.q.val() << 32)
                    | (bit_cast::<64, 16>(self.tenths.val()) << 16)
                    | bit_cast::<64, 16>(self.second_tenths.val());
            } else if self.hops_left.q.val().any() {
                self.hops_left.d.next = self.hops_left.q.val() - 1;
            }
        } else if self.taken.val() {
            self.hops_left.d.next = 0.into();
        }
        self.followed.next = self.pairing.q.val();
        self.heard_tenths.next = self.kept.q.val();
    }
}

/// Finds the four different letters whose tones match those heard, allowing for one frequency offset common
/// to all.
///
/// It tries each letter for the first tone, which fixes the offset. At most two letters give an offset that
/// is small enough to go on with, so a step takes at most 150 cycles.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct LetterFinder {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// Four frequencies in tenths of a hertz, the first in the highest bits. They must hold until `done`.
    pub heard_tenths: Signal<In, Bits<64>>,
    pub done: Signal<Out, Bit>,
    /// Valid from `done` on: whether there is a code, and its `letters`, the first in the highest bits.
    pub found: Signal<Out, Bit>,
    pub letters: Signal<Out, Bits<16>>,
    anchor_tones: Table<16, 4>,
    tones: Table<16, 4>,
    tolerances: Table<16, 4>,
    off_tune: Const<16>,
    busy: DFF<Bit>,
    finished: DFF<Bit>,
    success: DFF<Bit>,
    /// The letter that is assumed for the first tone, which fixes the offset.
    anchor: DFF<Bits<4>>,
    /// The tone that is being named, and the letter that is tried for it.
    place: DFF<Bits<2>>,
    letter: DFF<Bits<4>>,
    named: DFF<Bits<16>>,
    offset: Signal<Local, Bits<16>>,
    heard: Signal<Local, Bits<16>>,
    /// The offset and the error, each plus its limit, so that one unsigned comparison with twice the limit
    /// checks both signs.
    shifted_offset: Signal<Local, Bits<16>>,
    shifted_error: Signal<Local, Bits<16>>,
    possible: Signal<Local, Bit>,
    repeated: Signal<Local, Bit>,
}

impl LetterFinder {
    pub fn new() -> Self {
        Self {
            anchor_tones: table(icao::tones_tenths()),
            tones: table(icao::tones_tenths()),
            tolerances: table(TwoPlusTwo::tolerances_tenths()),
            off_tune: constant(TwoPlusTwo::OFF_TUNE_TENTHS),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        150
    }
}

impl Logic for LetterFinder {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, busy, finished, success);
        dff_setup!(self, clock, anchor, place, letter, named);
        self.anchor_tones.address.next = self.anchor.q.val();
        self.tones.address.next = self.letter.q.val();
        self.tolerances.address.next = self.letter.q.val();
        self.offset.next =
            self.heard_tenths.val().get_bits::<16>(48) - self.anchor_tones.data.val();
        self.shifted_offset.next = self.offset.val() + self.off_tune.val();
        self.possible.next = self.shifted_offset.val() <= (self.off_tune.val() << 1);
        self.heard.next = self.heard_tenths.val().get_bits::<16>(48);
        if self.place.q.val() == 1 {
            self.heard.next = self.heard_tenths.val().get_bits::<16>(32);
        } else if self.place.q.val() == 2 {
            self.heard.next = self.heard_tenths.val().get_bits::<16>(16);
        } else if self.place.q.val() == 3 {
            self.heard.next = self.heard_tenths.val().get_bits::<16>(0);
        }
        self.shifted_error.next = self.heard.val() - self.offset.val() - self.tones.data.val()
            + self.tolerances.data.val();
        self.repeated.next = (self.place.q.val() >= 1
            && self.named.q.val().get_bits::<4>(0) == self.letter.q.val())
            || (self.place.q.val() >= 2
                && self.named.q.val().get_bits::<4>(4) == self.letter.q.val())
            || (self.place.q.val() == 3
                && self.named.q.val().get_bits::<4>(8) == self.letter.q.val());

        self.finished.d.next = false;
        if self.step.val() {
            self.busy.d.next = true;
            self.success.d.next = false;
            self.anchor.d.next = 0.into();
        } else if self.busy.q.val() {
            self.letter.d.next = 0.into();
            if self.possible.val()
                && !self.repeated.val()
                && self.shifted_error.val() <= (self.tolerances.data.val() << 1)
            {
                self.named.d.next =
                    (self.named.q.val() << 4) | bit_cast::<16, 4>(self.letter.q.val());
                self.place.d.next = self.place.q.val() + 1;
                self.success.d.next = self.place.q.val().all();
                self.finished.d.next = self.place.q.val().all();
                self.busy.d.next = !self.place.q.val().all();
            } else if self.possible.val() && !self.letter.q.val().all() {
                self.letter.d.next = self.letter.q.val() + 1;
            } else {
                self.anchor.d.next = self.anchor.q.val() + 1;
                self.place.d.next = 0.into();
                self.finished.d.next = self.anchor.q.val().all();
                self.busy.d.next = !self.anchor.q.val().all();
            }
        }
        self.done.next = self.finished.q.val();
        self.found.next = self.success.q.val();
        self.letters.next = self.named.q.val();
    }
}
