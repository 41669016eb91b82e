//! The monitor of squelch codes, which also sends one.

use tonegate_spec::Datasheet;
use tonegate_spec::tables::dcs::{Codes, TURN_OFF_MS};
use tonegate_spec::units::monitors::dcs::{self as spec, Dcs};
use tonegate_spec::units::squelch::channel_guard::{DEBOUNCE_MS, timebase};

use crate::units::squelch::{self, KeyDelay, KeyDelayIn};
use crate::wiring::{Chain, Event, Inputs, Outputs, Wire};

pub fn plug(chain: &mut Chain, unit: &Dcs, inputs: &mut Inputs) -> Outputs {
    let heard = squelch::decode_code(chain, inputs.audio[0], unit.codes);
    let key = chain.each_tick(
        timebase(),
        inputs.terminals(),
        DEBOUNCE_MS,
        |chain, spec::Inputs { ptt }| {
            chain.then(
                KeyDelay::new(timebase(), TURN_OFF_MS),
                KeyDelayIn {
                    ptt_closed: ptt,
                    switches: Wire::ZERO,
                },
            )
        },
    );
    let spec::Settings { word } = inputs.settings();
    let sent = squelch::encode_code(chain, word, key.delayed_ptt, key.released);
    let octal = |code: Wire<9>| Wire::<12>::of(code.parts::<3, 3>().map(Wire::widened::<4>));
    let line = match unit.codes {
        Codes::Standard => (!heard.locked).widened(),
        Codes::All => Wire::of([heard.code.equals(heard.inverse), !heard.locked]),
    };
    let event = Event {
        print: heard.changed,
        line,
        fields: Wire::<24>::of([heard.code, heard.inverse].map(octal)).padded(),
    };
    Outputs::of(spec::Outputs {
        delayed_ptt: key.delayed_ptt,
    })
    .sounding(sent)
    .printing(chain.print(unit.lines(), event))
}
