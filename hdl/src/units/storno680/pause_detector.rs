use rust_hdl::prelude::*;
use tonegate_spec::units::storno680::tuned_receiver::{
    BLANKING_MS, LOUD_LEVEL, LOUD_WEIGHT, PAUSE_MS,
};
use tonegate_spec::{SAMPLE_HZ, Timebase};

use crate::blocks::{Const, Monostable, constant};
use crate::wiring::Card;

/// Tells a pause from a break by the audio itself, since a bank's window smears both alike.
/// A step is a sample, and takes one cycle.
#[derive(LogicBlock, Card, Default)]
pub(crate) struct PauseDetector {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    /// The levelled audio, signed.
    pub levelled: Signal<In, Bits<8>>,
    /// High from when quiet audio has become a pause, until a little after that has ended.
    pub blanked: Signal<Out, Bit>,
    loud_level: Const<7>,
    loud_weight: Const<6>,
    pause_samples: Const<6>,
    /// The quiet samples, less `loud_weight` for each loud one.
    quiet: DFF<Bits<6>>,
    blanking: Monostable,
    magnitude: Signal<Local, Bits<7>>,
}

impl PauseDetector {
    pub fn new() -> Self {
        let samples = Timebase::every_step(SAMPLE_HZ);
        Self {
            loud_level: constant(LOUD_LEVEL),
            loud_weight: constant(LOUD_WEIGHT),
            pause_samples: constant(samples.ticks(PAUSE_MS)),
            blanking: Monostable::new(samples, BLANKING_MS),
            ..Self::default()
        }
    }
}

impl Logic for PauseDetector {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, quiet);
        clock!(self, clock, blanking);
        self.blanking.tick.next = self.step.val();
        self.blanking.trigger.next = self.quiet.q.val() == self.pause_samples.val();
        self.blanked.next = self.blanking.running.val();

        self.magnitude.next = self.levelled.val().get_bits::<7>(0);
        if self.levelled.val().get_bit(7) {
            self.magnitude.next = !self.levelled.val().get_bits::<7>(0);
        }
        if self.step.val() {
            if self.magnitude.val() < self.loud_level.val() {
                if !self.blanking.trigger.val() {
                    self.quiet.d.next = self.quiet.q.val() + 1;
                }
            } else if self.quiet.q.val() >= self.loud_weight.val() {
                self.quiet.d.next = self.quiet.q.val() - self.loud_weight.val();
            } else {
                self.quiet.d.next = 0.into();
            }
        }
    }
}
