//! The whole mobile identification unit.

use tonegate_spec::units::storno680::{sr680::Sr680, tr680::Method};

use super::*;
use crate::wiring::{Chain, Inputs};

pub fn plug(chain: &mut Chain, unit: &Sr680, inputs: &mut Inputs) -> Outputs {
    let (step, [cancel]) = (chain.ready(), inputs.lines());
    let (lines, warning) = tr680::receive(chain, &unit.decoder.receiver, inputs);
    // The decoder starts together with the receiver, so it sees what that showed a step before.
    let (tick, decoder, outputs) = chain.on(step, |chain| {
        sd680::decode(chain, &unit.decoder, lines, cancel, lines.outputs())
    });
    let shown = unit.clear_after_ms.map_or(decoder.shown, |ms| {
        let timer = DisplayTimer::new(unit.decoder.timebase, ms);
        chain.beside(timer, DisplayTimerIn { tick, decoder })
    });
    let scanner = chain.beside(Scanner::new(unit), ScannerIn { tick, shown });
    let segments = chain.beside(Display::default(), scanner.scan);
    let latches = chain.beside(
        PatternLatches::new(unit),
        PatternLatchesIn { tick, decoder },
    );
    let mut desk = chain.beside(
        DeskInterface::default(),
        DeskInterfaceIn { decoder, warning },
    );
    if unit.switches_speaker_by_code() {
        desk.speaker = chain.beside(SpeakerLatch::new(unit), SpeakerLatchIn { tick, decoder });
    }
    if unit.voice_control {
        let audio = match unit.decoder.receiver.method {
            // The comparator's two levels, as full scale to either side.
            Method::Period { .. } => {
                (inputs.comparator).select(Wire::constant(0x7fff), Wire::constant(0x8000))
            }
            _ => inputs.audio[0],
        };
        let heard = VoiceControlIn {
            tick,
            audio,
            tone: lines.bcd_plus,
            blocked: desk.mute,
        };
        let open = chain.on(step, |chain| {
            chain.beside(VoiceControl::new(&unit.decoder), heard)
        });
        desk.mute = desk.mute | !open;
    }
    (outputs.and([scanner.scan]).and([scanner.address]))
        .and([segments])
        .and([latches])
        .and([desk.speaker, desk.mute])
        .and(sd680::decimal_outputs(chain, &unit.decoder, decoder))
}
