use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::sd680::Sd680;
use tonegate_spec::units::storno680::voice_control::{CROSSING_MS, HANG_MS, SWING_LEVEL, delay_ms};

use crate::blocks::{Const, Monostable, Timer, constant};
use crate::wiring::Card;

/// The VC681, which opens the loudspeaker for sustained audio that is not a call.
///
/// A step takes one cycle, and `open` changes only after a step with `tick`.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct VoiceControl {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// The audio, signed.
    pub audio: Signal<In, Bits<16>>,
    /// The receiver shows a tone, which cannot open the loudspeaker.
    pub tone: Signal<In, Bit>,
    /// A call is coming in, which closes it.
    pub blocked: Signal<In, Bit>,
    pub open: Signal<Out, Bit>,
    swing_level: Const<15>,
    /// The side to which the audio last swung.
    positive: DFF<Bit>,
    /// Whether it has changed sides since the last tick.
    has_crossed: DFF<Bit>,
    is_open: DFF<Bit>,
    audible: Monostable,
    lasting: Timer,
    hang: Monostable,
    magnitude: Signal<Local, Bits<15>>,
    crossing: Signal<Local, Bit>,
}

impl VoiceControl {
    pub fn new(decoder: &Sd680) -> Self {
        let ticks = decoder.timebase;
        Self {
            swing_level: constant(SWING_LEVEL),
            audible: Monostable::new(ticks, CROSSING_MS),
            lasting: Timer::new(ticks, delay_ms(&decoder.receiver.method)),
            hang: Monostable::new(ticks, HANG_MS),
            ..Self::default()
        }
    }
}

impl Logic for VoiceControl {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, positive, has_crossed, is_open);
        clock!(self, clock, audible, lasting, hang);
        self.magnitude.next = self.audio.val().get_bits::<15>(0);
        if self.audio.val().get_bit(15) {
            self.magnitude.next = !self.audio.val().get_bits::<15>(0);
        }
        self.crossing.next = self.magnitude.val() >= self.swing_level.val()
            && self.audio.val().get_bit(15) == self.positive.q.val();

        self.audible.tick.next = self.tick.val();
        self.audible.trigger.next = self.crossing.val() || self.has_crossed.q.val();
        self.lasting.tick.next = self.tick.val();
        self.lasting.restart.next = !self.audible.running.val() || self.blocked.val();
        self.hang.tick.next = self.tick.val();
        self.hang.trigger.next = self.lasting.expired.val();
        if self.step.val() {
            self.positive.d.next = self.positive.q.val() ^ self.crossing.val();
            self.has_crossed.d.next = self.audible.trigger.val() && !self.tick.val();
        }
        if self.tick.val() {
            self.is_open.d.next = !self.blocked.val()
                && ((self.lasting.expired.val() && !self.tone.val())
                    || (self.is_open.q.val() && self.hang.running.val()));
        }
        self.open.next = self.is_open.q.val();
    }
}
