//! The `msr2000` unit.

use tonegate_spec::tables::dcs;
use tonegate_spec::units::msr2000::{
    self, Coding, DEBOUNCE_MS, LEVEL_BITS, LINES, Msr2000, SINGLE_TONE_BITS,
};
use tonegate_spec::{Timebase, wave};

use crate::bank::Bins;
use crate::blocks::{Envelope, Keypad};
use crate::chain::Chain;
use crate::msr2000::{
    AudioGates, CommandTable, FunctionLatches, GuardToneDecoder, SingleToneDecoder, SquelchGate,
    StationControl, TimeOutTimer,
};
use crate::squelch;

pub(super) fn plug_msr2000(chain: &mut Chain<'_>, unit: &Msr2000) {
    listen(chain, unit);
    chain.each_tick(
        msr2000::timebase(),
        &["squelch", "local_ptt"],
        DEBOUNCE_MS,
        |chain| {
            take_commands(chain, unit);
            if unit.single_tone.is_some() {
                chain.then("single", SingleToneDecoder::new());
            } else {
                chain.offer("single_tone", 1, "1'b0");
            }
            chain.then("squelch_gate", SquelchGate::new(unit));
            chain.wire(
                "squelch_gate$toned",
                unit.single_tone.map_or("1'b1", |_| "single$single_tone"),
            );
            plug_keying(
                chain,
                msr2000::timebase().ticked(),
                unit.lead_ms,
                unit.time_out_ms,
            );
        },
    );
    chain.wire("pl_disable", "latches$monitoring | latches$pl_off");

    let (on, tail) = (
        "|control$f & ~control$pl_inhibit",
        "~control$line_on_air & ~control$repeater_on_air",
    );
    let code = match unit.coding {
        Coding::None => "16'd0".to_owned(),
        Coding::Pl(hz, _) => {
            chain.offer("pl_advance", 24, &format!("24'd{}", wave::advance(hz)));
            squelch::plug_tone_encoder(chain, on, tail)
        }
        Coding::Dpl(code) => {
            chain.offer("dpl_word", 23, &format!("23'd{}", dcs::word(code)));
            squelch::plug_code_encoder(chain, on, tail)
        }
    };
    chain.plug("audio", AudioGates::default());
    chain.offer("from_encoder", 16, &code);
    chain.offer("line", 2, "2'd0");
    chain.print(LINES);
}

/// All that runs on every sample of the line and the receiver.
fn listen(chain: &mut Chain<'_>, unit: &Msr2000) {
    if let Some(module) = &unit.guard_tone {
        let guard_band = chain.filter("guard_band", "line_in", &module.filter);
        follow_level(chain, "guard_mean", &guard_band, LEVEL_BITS);
        chain.detect("line_in", &module.detector, Bins::Fixed);
    }
    let pl_detect = match &unit.coding {
        Coding::None => None,
        Coding::Pl(_, decoder) => {
            squelch::plug_tone_decoder(chain, "receiver_in", decoder, Bins::Fixed);
            Some("gate$open".to_owned())
        }
        Coding::Dpl(code) => {
            squelch::plug_code_decoder(chain, "receiver_in");
            Some(format!("framer$locked & (framer$code == 9'd{code})"))
        }
    };
    chain.wire("pl_detect", pl_detect.as_deref().unwrap_or("1'b0"));
    chain.offer("coded", 1, pl_detect.as_deref().unwrap_or("1'b1"));

    let received = chain.filter("uncoded", "receiver_in", &unit.receiver_filter);
    chain.offer("from_receiver", 16, &received);
    let (mut from_line, mut for_line) = ("line_in".to_owned(), received.clone());
    if !unit.line_filter.is_empty() {
        // A notch for each direction would leave a full shelf too large for a UP5K.
        let either = format!("control$antenna_relay ? line_in : {received}");
        from_line = chain.filter("notch", &either, &unit.line_filter);
        for_line.clone_from(&from_line);
    }
    chain.offer("from_line", 16, &from_line);
    chain.offer("for_line", 16, &for_line);
    if let Some(module) = unit.single_tone {
        let tone = chain.filter("single_band", &received, &[module.filter]);
        follow_level(chain, "tone_mean", &tone, SINGLE_TONE_BITS);
        follow_level(chain, "whole_mean", &received, SINGLE_TONE_BITS);
    }
}

fn follow_level(chain: &mut Chain<'_>, name: &str, audio: &str, memory_bits: u32) {
    chain.then(name, Envelope::new(memory_bits));
    chain.wire(&format!("{name}$sample"), audio);
    chain.offer(name, 20, &format!("{name}$mean"));
}

fn take_commands(chain: &mut Chain<'_>, unit: &Msr2000) {
    if let Some(module) = &unit.guard_tone {
        chain.beside("guard", GuardToneDecoder::new(module));
    } else {
        chain.offer("tone_keyed", 1, "1'b0");
        chain.offer("new_command", 1, "1'b0");
        chain.offer("function_tone", 4, "4'd0");
    }
    chain.then(
        "currents",
        Keypad::new(msr2000::timebase().ticked(), DEBOUNCE_MS),
    );
    chain.wire("currents$contacts", "dc");
    chain.beside("commands", CommandTable::new(unit));
    chain.then("latches", FunctionLatches::new(unit));
}

/// The cards that alone drive the transmitter's terminals.
pub(crate) fn plug_keying(
    chain: &mut Chain<'_>,
    timebase: Timebase,
    lead_ms: f64,
    time_out_ms: Option<f64>,
) {
    match time_out_ms {
        Some(ms) => chain.beside("timer", TimeOutTimer::new(timebase, ms)),
        None => chain.offer("timed_out", 1, "1'b0"),
    }
    chain.then("control", StationControl::new(timebase, lead_ms));
}
