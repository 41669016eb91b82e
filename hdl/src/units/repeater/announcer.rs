use rust_hdl::prelude::*;
use tonegate_spec::units::repeater::messages::Message;

use crate::blocks::{Const, constant};
use crate::wiring::Card;

/// Plays the messages in the code plug's table, one at a time.
///
/// A step is a tick, and takes two cycles: one to fetch the current word, and one to act on it. The inputs must
/// hold until `done`, and the outputs hold from then until the next step.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct Announcer {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// Asks for the courtesy tone, which is dropped unless it can begin at once.
    pub courtesy: Signal<In, Bit>,
    /// Asks for the time-out's message, which waits its turn.
    pub time_out: Signal<In, Bit>,
    /// Asks for the call sign. Hold it until `id_began`.
    pub id: Signal<In, Bit>,
    /// Another line is printed at this tick, so no message with a line of its own may begin.
    pub printer_busy: Signal<In, Bit>,
    /// The word at the last cycle's `table_address`.
    pub word: Signal<In, Bits<16>>,
    /// 0 but for the cycle of `step`.
    pub table_address: Signal<Out, Bits<9>>,
    pub done: Signal<Out, Bit>,
    /// A message is playing or waiting, and so needs the transmitter.
    pub keying: Signal<Out, Bit>,
    pub marking: Signal<Out, Bit>,
    pub at_courtesy_pitch: Signal<Out, Bit>,
    pub time_out_began: Signal<Out, Bit>,
    pub id_began: Signal<Out, Bit>,
    courtesy_start: Const<8>,
    time_out_start: Const<8>,
    id_start: Const<8>,
    place: DFF<Bits<8>>,
    /// The ticks of the current word, from 1 up to its length.
    elapsed: DFF<Bits<14>>,
    playing: DFF<Bit>,
    time_out_waits: DFF<Bit>,
    is_keying: DFF<Bit>,
    /// The top two bits of the current word.
    sound: DFF<Bits<2>>,
    /// Bit 0 for the time-out's message, and bit 1 for the call sign.
    began: DFF<Bits<2>>,
    stage: DFF<Bits<2>>,
    wants_time_out: Signal<Local, Bit>,
}

impl Announcer {
    pub fn new() -> Self {
        Self {
            courtesy_start: constant(Message::Courtesy as u8),
            time_out_start: constant(Message::TimeOut as u8),
            id_start: constant(Message::Id as u8),
            ..Self::default()
        }
    }

    fn step_cycles(&self) -> u32 {
        2
    }
}

impl Logic for Announcer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, place, elapsed, playing, time_out_waits);
        dff_setup!(self, clock, is_keying, sound, began, stage);
        self.stage.d.next = (self.stage.q.val() << 1).replace_bit(0, self.step.val());
        self.table_address.next = 0.into();
        if self.step.val() {
            self.table_address.next = bit_cast::<9, 8>(self.place.q.val());
        }

        self.wants_time_out.next = self.time_out_waits.q.val() || self.time_out.val();
        if self.stage.q.val().get_bit(0) {
            self.is_keying.d.next = self.playing.q.val()
                || self.wants_time_out.val()
                || self.courtesy.val()
                || self.id.val();
            self.time_out_waits.d.next = self.wants_time_out.val();
            self.began.d.next = 0.into();
            self.elapsed.d.next = 1.into();
            if self.playing.q.val() {
                self.playing.d.next = self.word.val().any();
                self.sound.d.next = self.word.val().get_bits::<2>(14);
                if self.elapsed.q.val() == self.word.val().get_bits::<14>(0) {
                    self.place.d.next = self.place.q.val() + 1;
                } else {
                    self.elapsed.d.next = self.elapsed.q.val() + 1;
                }
            } else if self.courtesy.val() {
                self.playing.d.next = true;
                self.place.d.next = self.courtesy_start.val();
            } else if self.wants_time_out.val() && !self.printer_busy.val() {
                self.playing.d.next = true;
                self.place.d.next = self.time_out_start.val();
                self.time_out_waits.d.next = false;
                self.began.d.next = 1.into();
            } else if self.id.val() && !self.printer_busy.val() {
                self.playing.d.next = true;
                self.place.d.next = self.id_start.val();
                self.began.d.next = 2.into();
            }
        }

        self.done.next = self.stage.q.val().get_bit(1);
        self.keying.next = self.is_keying.q.val();
        self.marking.next = self.sound.q.val().get_bit(0);
        self.at_courtesy_pitch.next = self.sound.q.val().get_bit(1);
        self.time_out_began.next = self.began.q.val().get_bit(0);
        self.id_began.next = self.began.q.val().get_bit(1);
    }
}
