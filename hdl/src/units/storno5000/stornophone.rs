//! The sequential tone units of the Stornophone 5000.

use tonegate_spec::Lines;
use tonegate_spec::units::storno5000::stornophone::{Entry, Stornophone};
use tonegate_spec::units::storno5000::telegram::{DEBOUNCE_MS, PEAK, timebase};

use super::*;
use crate::blocks::Keypad;
use crate::wiring::{Chain, Inputs, Outputs};

pub fn plug(chain: &mut Chain, unit: &Stornophone, inputs: &mut Inputs) -> Outputs {
    let (ticks, repeat_tone) = (timebase().ticked(), inputs.setting());
    let (tx_key, key) = chain.feedback();
    // Every hop ends on a tick.
    let node = chain.chain_tones(inputs.audio[0], &unit.trellis);
    let (call, panel, sender) = chain.each_tick(
        timebase(),
        inputs.lines(),
        DEBOUNCE_MS,
        |chain, switches| {
            let digits = match unit.entry {
                Entry::Selector => inputs.port().widened(),
                Entry::Keyboard => {
                    let keypad =
                        chain.then(Keypad::new(ticks, DEBOUNCE_MS), inputs.port().widened());
                    chain.then(DigitMemory::default(), keypad)
                }
            };
            let matcher = CodeMatcherIn {
                node,
                deaf: tx_key,
                rx_code: inputs.setting(),
                group_after: inputs.setting(),
                group_tone: inputs.setting(),
                all_call_tone: inputs.setting(),
            };
            let call = chain.beside(CodeMatcher::new(&unit.trellis), matcher);
            let [ls_button, tone_key, normal_key, squelch] = switches;
            let panel = FrontPanelIn {
                call,
                ls_button_closed: ls_button,
                tone_key_closed: tone_key,
                normal_key_closed: normal_key,
                squelch_closed: squelch,
                auto_receipt: inputs.setting(),
                alarm_relay: inputs.setting(),
                mute_relay: inputs.setting(),
                shows_busy: inputs.setting(),
            };
            let panel = chain.beside(FrontPanel::new(ticks), panel);
            let starts = [panel.send_call, panel.send_receipt];
            let table = inputs.table();
            let sender = send(chain, &unit.transmitter, table, starts, digits, repeat_tone);
            (call, panel, sender)
        },
    );
    chain.drive(key, sender.sending | panel.talking);
    let tone = chain.oscillate(PEAK, sender.advance);
    Outputs::of([panel.speaker, panel.call_lamp, panel.alarm])
        .and([tx_key, sender.sending, panel.key_block])
        .and([panel.mute, panel.relay, panel.busy_lamp])
        .sounding(tone)
        .printing(chain.print(Lines::CALLS, call))
}
