//! The tone units of Storno's mobiles.

use tonegate_spec::units::mi_encoder::MiEncoder;
use tonegate_spec::units::stornophone::{Entry, Stornophone};
use tonegate_spec::units::telegram::{self, DEBOUNCE_MS, PEAK, Transmitter};
use tonegate_spec::units::tq5007::Tq5007;
use tonegate_spec::units::tt5003::{self, Tt5003};
use tonegate_spec::{Bank, Lines, Section};

use crate::bank::{Bins, Leveller};
use crate::blocks::Keypad;
use crate::chain::Chain;
use crate::storno5000::{
    DigitMemory, FrontPanel, SequenceReceiver, SerialLoader, TalkKey, TelegramSender,
    TouchToneTiming, TunedCircuit,
};

pub(super) fn plug_stornophone(chain: &mut Chain<'_>, unit: &Stornophone) {
    let ticks = telegram::timebase().ticked();
    chain.detect("audio_in", &unit.detector, Bins::Fixed);
    let switches = ["ls_button", "tone_key", "normal_key", "squelch"];
    chain.each_tick(telegram::timebase(), &switches, DEBOUNCE_MS, |chain| {
        if unit.entry == Entry::Keyboard {
            chain.then("keypad", Keypad::new(ticks, DEBOUNCE_MS));
            chain.wire("keypad$contacts", "keys");
            chain.then("memory", DigitMemory::default());
        } else {
            chain.offer("digits", 16, "selector");
        }
        chain.beside("receiver", SequenceReceiver::new(ticks));
        chain.wire("receiver$deaf", "tx_key");
        chain.beside("panel", FrontPanel::new(ticks));
        plug_sender(chain, &unit.transmitter, "panel$talking");
    });
    chain.oscillate("tone", PEAK, "sender$advance", "3'd0");
    chain.wire("audio_out", "tone$wave");
    chain.print(Lines::CALLS);
}

pub(super) fn plug_mi_encoder(chain: &mut Chain<'_>, unit: &MiEncoder) {
    chain.each_tick(telegram::timebase(), &["ptt"], DEBOUNCE_MS, |chain| {
        chain.beside("key", TalkKey::default());
        chain.offer("send_receipt", 1, "1'b0");
        chain.offer("digits", 16, "{status1, status2, status3}");
        plug_sender(chain, &unit.transmitter, "key$talking");
    });
    chain.oscillate("tone", PEAK, "sender$advance", "3'd0");
    chain.wire("audio_out", "tone$wave");
}

fn plug_sender(chain: &mut Chain<'_>, transmitter: &Transmitter, talking: &str) {
    chain.then(
        "sender",
        TelegramSender::new(transmitter, telegram::timebase().ticked()),
    );
    chain.wait("fetched");
    chain.wire("tx_key", &format!("sender$sending | {talking}"));
    chain.wire("mic_block", "sender$sending");
}

pub(super) fn plug_tt5003(chain: &mut Chain<'_>, unit: &Tt5003) {
    chain.each_tick(Tt5003::timebase(), &[], 0.0, |chain| {
        chain.then(
            "keypad",
            Keypad::new(Tt5003::timebase().ticked(), tt5003::DEBOUNCE_MS),
        );
        chain.wire("keypad$contacts", "keys");
        chain.then("timing", TouchToneTiming::new(unit));
    });
    chain.oscillate("low", tt5003::PEAKS[0], "timing$row_advance", "3'd0");
    chain.oscillate("high", tt5003::PEAKS[1], "timing$column_advance", "3'd0");
    chain.wire("audio_out", "low$wave + high$wave");
    chain.wire("mic_block", "timing$ptt");
    chain.wire("cg_disable", "timing$ptt");
}

pub(super) fn plug_tq5007(chain: &mut Chain<'_>, unit: &Tq5007) {
    let audio = chain.filter(
        "band",
        "audio_in",
        &[Section::high_pass(Tq5007::HIGH_PASS_HZ)],
    );
    chain.then("leveller", Leveller::new(Bank::FASTEST_LEVELLER_BITS));
    chain.wire("leveller$sample", &audio);
    chain.wire("leveller$whole_mean", "20'b0");
    let mut detects = Vec::new();
    for bit in 0..unit.detectors {
        let (loader, circuit) = (format!("loader{}", bit + 1), format!("circuit{}", bit + 1));
        let data_clock = format!("(data_clock >> {bit})");
        chain.then(&loader, SerialLoader::new(unit));
        chain.wire(&format!("{loader}$data_clock"), &data_clock);
        chain.then(&circuit, TunedCircuit::new());
        chain.wire(
            &format!("{circuit}$inhibit"),
            &format!("{data_clock} | tx_enable"),
        );
        for port in ["advance", "q_less_one"] {
            chain.wire(&format!("{circuit}${port}"), &format!("{loader}${port}"));
        }
        detects.insert(0, format!("{circuit}$detecting"));
    }
    chain.wire("detect", &format!("{{{}}}", detects.join(", ")));
    chain.oscillate("tone", PEAK, "tx_enable ? loader1$advance : 24'd0", "3'd0");
    let sent = chain.filter("de_emphasis", "tone$wave", &[Tq5007::de_emphasis()]);
    chain.wire("audio_out", &sent);
}
