//! The two-tone transceiver: two tones at once open the loudspeaker, and the tone key sends two.

use tonegate_spec::Packed;
use tonegate_spec::Scope;
use tonegate_spec::units::storno5000::stornophone::{ALARM_MS, FLASH_BITS};
use tonegate_spec::units::storno5000::telegram::{self, DEBOUNCE_MS};
use tonegate_spec::units::storno5000::two_tone_transceiver::{
    self as spec, PEAK, SEND_MS, VALID_MS,
};

use crate::audio::Oscillator;
use crate::bank::ToneDetector;
use crate::printer::Printer;
use crate::timing::{Monostable, Onset, Switches, Timer};
use crate::{Input, Model, Output};

pub(crate) struct TwoToneTransceiver {
    unit: spec::TwoToneTransceiver,
    detector: ToneDetector,

    switches: Switches,
    presses: [Onset; 2],
    both_tones: Timer,
    /// Whether the two tones have lasted long enough, and are still present.
    valid: bool,
    alarm_pulse: Monostable,
    speaker: bool,
    /// The ticks since a call, until a button is pressed.
    flash_ticks: Option<u8>,
    busy: bool,
    sending: Monostable,
    sent_tones: usize,
    oscillators: [Oscillator; 2],
    printer: Printer,
    sample: i16,
}

impl TwoToneTransceiver {
    pub fn new(unit: &spec::TwoToneTransceiver) -> Self {
        let ticks = telegram::timebase().ticked();
        Self {
            unit: unit.clone(),
            detector: ToneDetector::new(&unit.detector),
            switches: Switches::new(unit, telegram::timebase(), DEBOUNCE_MS),
            presses: Default::default(),
            both_tones: Timer::new(ticks, VALID_MS),
            valid: false,
            alarm_pulse: Monostable::new(ticks, ALARM_MS),
            speaker: false,
            flash_ticks: None,
            busy: false,
            sending: Monostable::new(ticks, SEND_MS),
            sent_tones: 0,
            oscillators: [PEAK; 2].map(Oscillator::new),
            printer: Printer::default(),
            sample: 0,
        }
    }

    fn tick(&mut self, switches: spec::Inputs) {
        let (toggled, tone_keyed) = (
            self.presses[0].of(switches.ls_button),
            self.presses[1].of(switches.tone_key),
        );
        let was_valid = std::mem::replace(&mut self.valid, self.both_tones.expired());
        let (called, ended) = (self.valid && !was_valid, was_valid && !self.valid);
        let is_idle = !self.sending.running();
        self.both_tones.tick(self.detector.held != 0 && is_idle);
        self.alarm_pulse.tick(ended);
        self.busy = switches.squelch;

        self.speaker = called || tone_keyed || self.speaker != toggled;
        let flashing = self.flash_ticks.filter(|_| !toggled && !tone_keyed);
        self.flash_ticks = flashing.map(|ticks| ticks.wrapping_add(1));
        if called {
            self.flash_ticks = Some(0);
            self.printer.call(Scope::Individual);
        }

        let starts = is_idle && (tone_keyed || (ended && self.unit.auto_receipt));
        if starts {
            self.sent_tones = if self.unit.single_receipt && !tone_keyed {
                1
            } else {
                2
            };
        }
        self.sending.tick(starts);
    }
}

impl Model for TwoToneTransceiver {
    fn step(&mut self, input: Input) {
        self.detector.hear(input.audio[0]);
        if let Some(switches) = self.switches.step(input.terminals) {
            self.tick(switches);
        }
        self.sample = 0;
        for (tone, oscillator) in self.oscillators.iter_mut().enumerate() {
            let is_on = self.sending.running() && tone < self.sent_tones;
            self.sample += oscillator.next(
                if is_on {
                    self.unit.tx_advances[tone]
                } else {
                    0
                },
                0,
            );
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        let call_lamp = self.speaker
            && self
                .flash_ticks
                .is_none_or(|ticks| ticks >> FLASH_BITS == 0);
        let alarm = if self.unit.alarm_after {
            self.alarm_pulse.running()
        } else {
            self.valid
        };
        Output {
            terminals: Packed::of(spec::Outputs {
                speaker: self.speaker,
                call_lamp,
                alarm,
                tx_key: self.sending.running(),
                busy_lamp: self.busy,
            }),
            audio: [self.sample, 0, 0],
            text: self.printer.text,
        }
    }
}
