//! Storno's Channel Guard units.

use tonegate_spec::tables::ctcss;
use tonegate_spec::units::squelch::channel_guard::{
    self as spec, ChannelGuard, DEBOUNCE_MS, LINES, timebase,
};

use super::tone_level::{ToneLevel, ToneLevelIn};
use super::{KeyDelay, KeyDelayIn, decode_tone, encode_tone};
use crate::bank::Bins;
use crate::wiring::{Chain, Event, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, unit: &ChannelGuard, inputs: &mut Inputs) -> Outputs {
    let key = chain.each_tick(
        timebase(),
        inputs.terminals(),
        DEBOUNCE_MS,
        |chain,
         spec::Inputs {
             ptt,
             encode_disable,
             decode_disable,
         }| {
            let switches = Wire::of([encode_disable, decode_disable]);
            chain.then(
                KeyDelay::new(timebase(), unit.tail_ms),
                KeyDelayIn {
                    ptt_closed: ptt,
                    switches,
                },
            )
        },
    );
    let [encode_disable, decode_disable] = key.found.parts();
    let spec::Settings {
        advance,
        hz_digits,
        gain,
    } = inputs.settings();

    let (audio, mut speaker, mut text) = (inputs.audio[0], Wire::ONE, Wire::ZERO);
    if let Some(decoder) = &unit.decoder {
        let gate = decode_tone(
            chain,
            audio,
            decoder,
            Bins::Plugged(inputs.table()),
            advance,
        );
        speaker = gate.open | decode_disable;
        let event = Event {
            print: gate.changing,
            line: gate.open.widened(),
            fields: hz_digits.padded(),
        };
        text = chain.print(LINES, event);
    }
    let (mut sent, mut received) = (Wire::ZERO, Wire::ZERO);
    if unit.encodes {
        sent = encode_tone(
            chain,
            advance,
            key.delayed_ptt & !encode_disable,
            key.released,
        );
    }
    if unit.gain.is_some() {
        sent = chain.beside(ToneLevel::default(), ToneLevelIn { tone: sent, gain });
    }
    if unit.filters {
        received = chain.filter(audio, &ctcss::reject_filter());
    }
    let outputs = Outputs::of(spec::Outputs {
        delayed_ptt: key.delayed_ptt,
        speaker,
        mute: !speaker,
    })
    .printing(text);
    match unit.separate_leads {
        true => outputs.sounding(sent).sounding(received),
        false => outputs.sounding(key.delayed_ptt.select(sent, received)),
    }
}
