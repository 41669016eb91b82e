//! The MSR 2000 control shelf.

mod function_latches;
mod guard_tone_decoder;
mod private_line;
mod single_tone_decoder;
mod squelch_gate;
mod station_control;

use tonegate_spec::Packed;
use tonegate_spec::Report;
use tonegate_spec::units::msr2000::modules::{Action, TONES_HZ};
use tonegate_spec::units::msr2000::{self as spec, DEBOUNCE_MS, Gate, LINES};

use crate::audio::Filter;
use crate::printer::Printer;
use crate::squelch::Keying;
use crate::timing::{Keypad, Switches};
use crate::{Input, Model, Output};
use function_latches::FunctionLatches;
pub(crate) use guard_tone_decoder::{GuardToneDecoder, Signal};
use private_line::PrivateLine;
use single_tone_decoder::SingleToneDecoder;
use squelch_gate::SquelchGate;
use station_control::{StationControl, Talker};

pub(crate) struct Msr2000 {
    unit: spec::Msr2000,
    switches: Switches,
    currents: Keypad,
    guard_tone: Option<GuardToneDecoder>,
    private_line: Option<PrivateLine>,
    pl_detect: bool,
    local_ptt: bool,
    single_tone: Option<SingleToneDecoder>,
    functions: FunctionLatches,
    gate: SquelchGate,
    control: StationControl,
    line_filter: Filter,
    receiver_filter: Filter,
    printer: Printer,
    audio: [i16; 2],
}

impl Msr2000 {
    pub fn new(unit: &spec::Msr2000) -> Self {
        Self {
            unit: unit.clone(),
            switches: Switches::new(unit, spec::timebase(), DEBOUNCE_MS),
            currents: Keypad::new(spec::timebase().ticked(), DEBOUNCE_MS),
            guard_tone: unit.guard_tone.as_ref().map(GuardToneDecoder::new),
            private_line: PrivateLine::new(&unit.coding),
            pl_detect: false,
            local_ptt: false,
            single_tone: unit.single_tone.as_ref().map(SingleToneDecoder::new),
            functions: FunctionLatches::new(unit),
            gate: SquelchGate::new(unit),
            control: StationControl::new(unit),
            line_filter: Filter::new(&unit.line_filter),
            receiver_filter: Filter::new(&unit.receiver_filter),
            printer: Printer::default(),
            audio: [0; 2],
        }
    }

    fn command(&mut self, signal: Option<Signal>, currents: u16, local_ptt: bool) {
        let mut actions = Vec::new();
        if let Some(Signal::Function(tone)) = signal {
            actions.extend(&self.unit.tone_actions[tone]);
            if !actions.is_empty() {
                self.printer
                    .report(LINES, &Report::Function { hz: TONES_HZ[tone] });
            }
        }
        self.currents.tick(currents);
        if let Some(current) = self.currents.key {
            actions.extend(&self.unit.current_actions[usize::from(current)]);
        }
        let tone_keyed = self
            .guard_tone
            .as_ref()
            .is_some_and(GuardToneDecoder::keyed);
        if local_ptt || (tone_keyed && self.unit.relays_guard_tone) {
            actions.push(Action::Transmit(0));
        }
        self.functions
            .tick(&actions, tone_keyed, matches!(signal, Some(Signal::Guard)));
    }

    fn key(&mut self, carrier: bool) {
        let toned = self.single_tone.as_mut().is_none_or(|decoder| {
            decoder.tick(carrier);
            decoder.heard
        });
        self.gate.tick(
            carrier,
            self.pl_detect || self.private_line.is_none(),
            toned,
            &self.functions,
        );
        self.control.tick(&self.functions, &self.gate);
    }

    /// Whether the receiver's audio input has the local microphone.
    fn mic_selected(&self) -> bool {
        self.unit.local_microphone && self.local_ptt && self.control.relay
    }

    /// Runs the one notch filter: on the audio from the line while the antenna relay is on, and otherwise on
    /// the audio to the line. Gives the audio from the line and the audio to it.
    fn notch(&mut self, line: i16, received: i16) -> [i16; 2] {
        if self.unit.line_filter.is_empty() {
            return [line, received];
        }
        let heard = if self.control.relay { line } else { received };
        [self.line_filter.run(heard); 2]
    }

    /// The audio for the transmitter and for the line.
    fn route(&mut self, [line, for_line]: [i16; 2], received: i16) -> [i16; 2] {
        let control = &self.control;
        let keying = match control.talker {
            _ if control.element.is_none() || control.paging => Keying::Off,
            Some(_) => Keying::On,
            None => Keying::Tail,
        };
        let voice = match control.talker {
            Some(Talker::Line) => line,
            Some(Talker::Repeater) if self.gate.passes_audio() => received,
            _ => 0,
        };
        let code = self
            .private_line
            .as_mut()
            .map_or(0, |module| module.sample(keying));
        let line_open = self.gate.unsquelched && !control.relay;
        let to_line = if line_open { for_line } else { 0 };
        [voice.saturating_add(code), to_line]
    }
}

impl Model for Msr2000 {
    fn step(&mut self, input: Input) {
        let [line, receiver] = input.audio;
        let signal = self
            .guard_tone
            .as_mut()
            .and_then(|decoder| decoder.hear(line));
        self.pl_detect = self
            .private_line
            .as_mut()
            .is_some_and(|module| module.hear(receiver));
        let received = self.receiver_filter.run(receiver);
        let mut notched = self.notch(line, received);
        if let Some(decoder) = &mut self.single_tone {
            decoder.hear(received);
        }
        if let Some(spec::Inputs {
            squelch,
            local_ptt,
            dc,
        }) = self.switches.step(input.terminals)
        {
            self.command(signal, dc, local_ptt);
            self.key(squelch);
            self.local_ptt = local_ptt;
        }
        if self.mic_selected() {
            notched[0] = receiver;
        }
        self.audio = self.route(notched, received);
        self.printer.step();
    }

    fn output(&self) -> Output {
        let (functions, control) = (&self.functions, &self.control);
        let terminals = spec::Outputs {
            line_ptt: functions.line_ptt,
            antenna_relay: control.relay,
            keyed_a_plus: control.keyed,
            keyed_a_minus: control.powered,
            pl_disable: functions.monitoring || functions.pl_off,
            pl_inhibit: control.paging,
            pl_detect: self.pl_detect,
            r2_mute: functions.r2_mute,
            squelch_min: functions.squelch_min,
            repeater_on: functions.repeater_on,
            repeater_ptt: self.gate.keys(Gate::Repeater),
            companion_ptt: self.gate.keys(Gate::Companion) && !control.timed_out(),
            single_tone: self.single_tone.as_ref().is_some_and(|tone| tone.heard),
            timed_out: control.timed_out(),
            f: control.element.map_or(0, |channel| 1 << channel),
            r: 1 << functions.receive,
            wild_card: functions.wild_card.into(),
            mic_select: self.mic_selected(),
        };
        Output {
            terminals: Packed::of(terminals),
            audio: [self.audio[0], self.audio[1], 0],
            text: self.printer.text,
        }
    }
}
