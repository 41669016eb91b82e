//! The repeater controller.
//!
//! The audio cards take every sample. The control cards take a tick, which is each hop of the touch-tone decoder.

mod access_gate;
mod announcer;
mod command_decoder;
mod delay_line;
mod fader;
mod identifier;
mod mixer;
mod over_timer;

use tonegate_spec::tables::{ctcss, dcs};
use tonegate_spec::units::repeater::access::Access;
use tonegate_spec::units::repeater::{self as spec, LINES, OwnTone, Repeater, messages, timebase};

use super::monitors::dtmf::{KeyJudgeOut, decode_keys};
use super::squelch::{self, KeyDelay, KeyDelayIn};
use crate::bank::Bins;
use crate::wiring::{Chain, Event, Inputs, Outputs, PlugTable, Sample, Wire, Wires};
use {access_gate::*, announcer::*, command_decoder::*, delay_line::*};
use {fader::*, identifier::*, mixer::*, over_timer::*};

type Settings = spec::Settings<Wires>;

/// What the control cards tell the audio cards and the terminals.
struct Control {
    /// High for one cycle at each tick.
    tick: Wire<1>,
    mute: Wire<1>,
    over: OverTimerOut,
    message: AnnouncerOut,
    own_tone: squelch::KeyDelayOut,
    event: Event,
}

pub fn plug(chain: &mut Chain, unit: &Repeater, inputs: &mut Inputs) -> Outputs {
    let (spec::Inputs { carrier }, settings): (_, Settings) =
        (inputs.terminals(), inputs.settings());
    let [bins, messages] = chain.share(inputs.table());
    let voice = chain.filter(inputs.audio[0], &ctcss::reject_filter());
    let heard = listen_for_access(chain, unit, inputs.audio[0], bins, settings);
    let control = decode_keys(chain, voice, &unit.keys, |chain, key| {
        control(chain, unit, settings, [carrier, heard], key, messages)
    });

    let delayed = chain.then(
        DelayLine::new(),
        DelayLineIn {
            sample: voice,
            tick: control.tick,
            mute: control.mute,
            delay_ticks: settings.delay_ticks,
            cut_ticks: settings.cut_ticks,
        },
    );
    let Control {
        over,
        message,
        own_tone,
        event,
        ..
    } = control;
    let pitch = (message.at_courtesy_pitch).select(settings.courtesy_pitch, settings.id_pitch);
    let tone = chain.oscillate(messages::PEAK, pitch.padded::<23>().widened());
    let beep = chain.then(
        Fader::default(),
        FaderIn {
            on: message.marking,
            tone,
        },
    );
    let (on, tail) = (own_tone.delayed_ptt, own_tone.released);
    let squelch_signal = match unit.own_tone {
        OwnTone::Ctcss(_) => squelch::encode_tone(chain, settings.own_tone.widened(), on, tail),
        OwnTone::Dcs(_) => squelch::encode_code(chain, settings.own_tone, on, tail),
    };
    let audio = chain.beside(
        Mixer::default(),
        MixerIn {
            delayed,
            draining: over.draining,
            beep,
            squelch_signal,
        },
    );
    Outputs::of(spec::Outputs {
        ptt: over.hanging | message.keying | own_tone.delayed_ptt,
    })
    .sounding(audio)
    .printing(chain.print(LINES, event))
}

/// Returns whether the access tone, code or burst is there.
fn listen_for_access(
    chain: &mut Chain,
    unit: &Repeater,
    audio: Sample,
    bins: PlugTable,
    settings: Settings,
) -> Wire<1> {
    if let Some(detector) = unit.access.detector() {
        return chain
            .detect(audio, detector, Bins::Plugged(bins))
            .held
            .any();
    }
    chain.drive(bins.address, Wire::ZERO);
    if let Access::Carrier = unit.access {
        return Wire::ONE;
    }
    let decoder = squelch::decode_code(chain, audio, dcs::Codes::Standard);
    decoder.locked & decoder.code.equals(settings.access)
}

/// Adds the cards that take a tick. The first is stepped together with the judge of `key`.
fn control(
    chain: &mut Chain,
    unit: &Repeater,
    settings: Settings,
    [carrier, heard]: [Wire<1>; 2],
    key: KeyJudgeOut,
    messages: PlugTable,
) -> Control {
    let command = chain.then(
        CommandDecoder::new(),
        CommandDecoderIn {
            pressed: key.pressed & carrier,
            key: key.named_key,
            passcode: settings.passcode,
        },
    );
    let (hanging, hang) = chain.feedback();
    let (heard_or_open, qualify_ticks, burst) = match unit.access {
        Access::Ctcss { .. } => (heard, settings.access, Wire::ZERO),
        Access::ToneBurst(_) => (heard | hanging, Wire::ZERO, heard),
        _ => (heard, Wire::ZERO, Wire::ZERO),
    };
    let station = chain.then(
        AccessGate::new(),
        AccessGateIn {
            carrier,
            heard: heard_or_open,
            qualify_ticks,
        },
    );
    let over = chain.then(
        OverTimer::new(),
        OverTimerIn {
            carrier,
            station,
            enabled: command.enabled,
            time_out_ticks: settings.time_out.padded(),
            drain_ticks: settings.drain_ticks,
            hang_ticks: settings.hang_ticks,
        },
    );
    chain.drive(hang, over.hanging);

    let (began, id_start) = chain.feedback();
    let (rest_ticks, grace_ticks) = (settings.id_rest.padded(), settings.id_grace.padded());
    let id = chain.then(
        Identifier::default(),
        IdentifierIn {
            over,
            began,
            rest_ticks,
            grace_ticks,
        },
    );
    let message = chain.then(
        Announcer::new(),
        AnnouncerIn {
            courtesy: over.ended & settings.courtesy_pitch.any(),
            time_out: over.cut_off,
            id,
            printer_busy: command.commanded,
            word: messages.word,
        },
    );
    chain.drive(messages.address, message.table_address);
    chain.drive(id_start, message.id_began);

    let tick = chain.ready();
    let wants_tone = (settings.sends_always).select(over.hanging | message.keying, over.draining);
    let own_tone = chain.then(
        KeyDelay::new(timebase(), unit.own_tone.tail_ms()),
        KeyDelayIn {
            ptt_closed: wants_tone & settings.own_tone.any(),
            switches: Wire::ZERO,
        },
    );
    let event = Event {
        print: tick & (command.commanded | message.id_began | message.time_out_began),
        line: Wire::of([
            command.commanded,
            command
                .commanded
                .select(command.enabled, message.time_out_began),
        ]),
        fields: Wire::ZERO,
    };
    Control {
        tick,
        mute: !carrier | key.key_down | burst,
        over,
        message,
        own_tone,
        event,
    }
}

const _: () = assert!(
    spec::COARSE_BITS == 5 && spec::PITCH_LOST_BITS == 8,
    "the settings are padded for them"
);
