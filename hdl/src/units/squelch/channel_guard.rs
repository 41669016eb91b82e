//! Storno's Channel Guard units.

use tonegate_spec::tables::ctcss;
use tonegate_spec::units::squelch::channel_guard::{ChannelGuard, DEBOUNCE_MS, LINES, timebase};

use super::tone_level::{ToneLevel, ToneLevelIn};
use super::{KeyDelay, KeyDelayIn, decode_tone, encode_tone};
use crate::bank::Bins;
use crate::wiring::{Chain, Event, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, unit: &ChannelGuard, inputs: &mut Inputs) -> Outputs {
    let key = chain.each_tick(
        timebase(),
        inputs.lines(),
        DEBOUNCE_MS,
        |chain, switches| {
            let [ptt_closed, encode_disable, decode_disable] = switches;
            let switches = Wire::of([encode_disable, decode_disable]);
            chain.then(
                KeyDelay::new(unit.tail_ms),
                KeyDelayIn {
                    ptt_closed,
                    switches,
                },
            )
        },
    );
    let [encode_disable, decode_disable] = key.found.parts();
    // A plain filter has no code plug.
    let (advance, digits): (Wire<24>, Wire<20>) = match unit.encodes || unit.decoder.is_some() {
        true => (inputs.setting(), inputs.setting()),
        false => (Wire::ZERO, Wire::ZERO),
    };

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
            fields: digits.padded(),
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
        let (tone, gain) = (sent, inputs.setting());
        sent = chain.beside(ToneLevel::default(), ToneLevelIn { tone, gain });
    }
    if unit.filters {
        received = chain.filter(audio, &ctcss::reject_filter());
    }
    let outputs = Outputs::of([key.delayed_ptt, speaker, !speaker]).printing(text);
    match unit.separate_leads {
        true => outputs.sounding(sent).sounding(received),
        false => outputs.sounding(key.delayed_ptt.select(sent, received)),
    }
}
