//! The TT5003: pressing a key turns the transmitter on, and a little later sounds the key's two tones.

use tonegate_spec::Packed;
use tonegate_spec::units::storno5000::tt5003::{
    self as spec, BUSY_MS, COLUMNS_HZ, DEBOUNCE_MS, HOLD_MS, KEYS, PEAKS, ROWS_HZ, TONE_DELAY_MS,
};
use tonegate_spec::wave;

use crate::audio::Oscillator;
use crate::timing::{Keypad, Monostable, Prescaler, Timer};
use crate::{Input, Model, Output};

pub(crate) struct Tt5003 {
    prescaler: Prescaler,
    keypad: Keypad,
    delay: Timer,
    hold: Monostable,
    clear_down: Monostable,
    busy: Monostable,
    oscillators: [Oscillator; 2],
    advances: [u32; 2],
    sample: i16,
}

impl Tt5003 {
    pub fn new(unit: &spec::Tt5003) -> Self {
        let ticks = spec::Tt5003::timebase().ticked();
        Self {
            prescaler: Prescaler::new(spec::Tt5003::timebase()),
            keypad: Keypad::new(ticks, DEBOUNCE_MS),
            delay: Timer::new(ticks, TONE_DELAY_MS),
            hold: Monostable::new(ticks, HOLD_MS),
            clear_down: Monostable::new(ticks, unit.clear_down_ms),
            busy: Monostable::new(ticks, BUSY_MS),
            oscillators: PEAKS.map(Oscillator::new),
            advances: [0; 2],
            sample: 0,
        }
    }

    fn tick(&mut self, terminals: spec::Inputs) {
        let spec::Inputs {
            rx_mute,
            squelch,
            keys,
        } = terminals;
        let pressed = self.keypad.tick(keys);
        let key = self.keypad.key.filter(|_| !rx_mute).map(usize::from);
        self.delay.tick(key.is_some() && pressed.is_none());
        self.hold.tick(key.is_some());
        self.clear_down.tick(key == KEYS.find('#'));
        self.busy.tick(squelch);
        let tones_hz = key
            .filter(|_| self.delay.expired())
            .map(|key| [ROWS_HZ[key / 4], COLUMNS_HZ[key % 4]]);
        self.advances = tones_hz.unwrap_or_default().map(wave::advance);
    }
}

impl Model for Tt5003 {
    fn step(&mut self, input: Input) {
        if self.prescaler.step() {
            self.tick(Packed::read(input.terminals));
        }
        let tones = self.oscillators.iter_mut().zip(self.advances);
        self.sample = tones
            .map(|(oscillator, advance)| oscillator.next(advance, 0))
            .sum();
    }

    fn output(&self) -> Output {
        let keyed = self.hold.running() || self.clear_down.running();
        Output {
            terminals: Packed::of(spec::Outputs {
                ptt: keyed,
                mic_block: keyed,
                cg_disable: keyed,
                busy_lamp: self.busy.running(),
            }),
            audio: [self.sample, 0, 0],
            text: 0,
        }
    }
}
