//! The repeater controller.

mod access;
mod announcer;
mod commands;
mod delay_line;
mod identifier;
mod over_timer;

use tonegate_spec::tables::ctcss;
use tonegate_spec::units::repeater::messages::Message;
use tonegate_spec::units::repeater::{self as spec, LINES, OwnTone};
use tonegate_spec::{Packed, Report};

use crate::audio::Filter;
use crate::monitors::dtmf::{KeyDecoder, KeyState};
use crate::printer::Printer;
use crate::squelch::{DcsEncoder, KeyDelay, Keying, ToneEncoder};
use crate::{Input, Model, Output};
use access::AccessGate;
use announcer::{Announcer, Requests};
use commands::CommandDecoder;
use delay_line::DelayLine;
use identifier::Identifier;
use over_timer::OverTimer;

enum Encoder {
    None,
    Ctcss(Box<ToneEncoder>),
    Dcs(Box<DcsEncoder>),
}

pub(crate) struct Repeater {
    reject_filter: Filter,
    keys: KeyDecoder,
    commands: CommandDecoder,
    enabled: bool,
    access: AccessGate,
    overs: OverTimer,
    identifier: Identifier,
    id_began: bool,
    announcer: Announcer,
    delay_line: DelayLine,
    encoder: Encoder,
    sends_always: bool,
    tone_key: KeyDelay,
    printer: Printer,
    audio: i16,
}

impl Repeater {
    pub fn new(unit: &spec::Repeater) -> Self {
        Self {
            reject_filter: Filter::new(&ctcss::reject_filter()),
            keys: KeyDecoder::new(&unit.keys),
            commands: CommandDecoder::new(&unit.passcode),
            enabled: true,
            access: AccessGate::new(unit),
            overs: OverTimer::new(unit.times),
            identifier: Identifier::new(unit.times),
            id_began: false,
            announcer: Announcer::new(unit),
            delay_line: DelayLine::new(unit.times),
            encoder: match unit.own_tone {
                OwnTone::Ctcss(None) => Encoder::None,
                OwnTone::Ctcss(Some(hz)) => Encoder::Ctcss(ToneEncoder::new(hz).into()),
                OwnTone::Dcs(word) => Encoder::Dcs(DcsEncoder::new(word).into()),
            },
            sends_always: unit.sends_always,
            tone_key: KeyDelay::new(spec::timebase(), unit.own_tone.tail_ms()),
            printer: Printer::default(),
            audio: 0,
        }
    }

    /// Whether the input or a message needs the transmitter.
    fn is_keyed(&self) -> bool {
        self.overs.hang.running() || self.announcer.is_keying
    }

    fn tick(&mut self, carrier: bool, key: KeyState) {
        let command = self.commands.tick(key.pressed.filter(|_| carrier));
        self.enabled = command.unwrap_or(self.enabled);
        let station = self.access.tick(carrier, self.overs.hang.running());
        let over = self.overs.tick(carrier, station, self.enabled);
        let began = self.announcer.tick(Requests {
            time_out: over.cut_off,
            courtesy: over.ended,
            id: (self.identifier).tick(over.repeating, self.overs.in_over, self.id_began),
            printer_busy: command.is_some(),
        });
        self.id_began = began == Some(Message::Id);
        let wants_tone = if self.sends_always {
            self.is_keyed()
        } else {
            self.overs.drain.running()
        };
        self.tone_key
            .tick(wants_tone && !matches!(self.encoder, Encoder::None));
        self.delay_line
            .tick(!carrier || key.is_down || self.access.hears_burst());

        let report = match (command, began) {
            (Some(on), _) => Report::Repeating {
                state: if on { "on" } else { "off" }.to_owned(),
            },
            (_, Some(Message::Id)) => Report::Id {},
            (_, Some(Message::TimeOut)) => Report::TimeOut {},
            _ => return,
        };
        self.printer.report(LINES, &report);
    }
}

impl Model for Repeater {
    fn step(&mut self, input: Input) {
        let spec::Inputs { carrier } = Packed::read(input.terminals);
        let voice = self.reject_filter.run(input.audio[0]);
        self.access.hear(input.audio[0]);
        if let Some(key) = self.keys.hear(voice) {
            self.tick(carrier, key);
        }
        let repeated = self.delay_line.step(voice) * i16::from(self.overs.drain.running());
        let own_tone = match &mut self.encoder {
            Encoder::None => 0,
            Encoder::Ctcss(encoder) => encoder.sample(self.tone_key.keying),
            Encoder::Dcs(encoder) => encoder.sample(self.tone_key.keying),
        };
        self.audio = repeated.saturating_add(self.announcer.sample() + own_tone);
        self.printer.step();
    }

    fn output(&self) -> Output {
        let ptt = self.is_keyed() || self.tone_key.keying != Keying::Off;
        Output {
            terminals: Packed::of(spec::Outputs { ptt }),
            audio: [self.audio, 0, 0],
            text: self.printer.text,
        }
    }
}
