//! The paging decoders, and the Channel Guard units.

use tonegate_spec::tables::ctcss;
use tonegate_spec::units::channel_guard::{self, ChannelGuard};
use tonegate_spec::units::pager::{self, DEBOUNCE_MS, Pager};
use tonegate_spec::units::quik_call::{ALERT_HZ, ALERT_PEAK, QuikCall};
use tonegate_spec::units::type99::Type99;
use tonegate_spec::{Datasheet, Direction, Lines, Ports, wave};

use crate::backplane::Card;
use crate::bank::Bins;
use crate::chain::Chain;
use crate::paging::{CallLatch, PageMatcher, PulsePairs, ReedPanel};
use crate::squelch::{self, KeyDelay};

pub(super) fn plug_type99(chain: &mut Chain<'_>, unit: &Type99) {
    plug_pager(chain, &unit.pager, &unit.ports(), CallLatch::default());
    let tone = squelch::plug_tone_encoder(chain, "panel$keyed", "1'b0");
    chain.wire("audio_out", &tone);
}

pub(super) fn plug_quik_call(chain: &mut Chain<'_>, unit: &QuikCall) {
    plug_pager(chain, &unit.pager, &unit.ports(), ReedPanel::new());
    let advance = format!("panel$alert ? 24'd{} : 24'd0", wave::advance(ALERT_HZ));
    chain.oscillate("tone", ALERT_PEAK, &advance, "3'd0");
    chain.wire("audio_out", "tone$wave");
}

fn plug_pager(chain: &mut Chain<'_>, calls: &Pager, ports: &Ports, panel: impl Card) {
    chain.detect("audio_in", &calls.detector, Bins::Plugged);
    let switches = Vec::from_iter(ports.terminals(Direction::In));
    chain.each_tick(pager::timebase(), &switches, DEBOUNCE_MS, |chain| {
        chain.beside("pulses", PulsePairs::new());
        chain.beside("matcher", PageMatcher::new(calls));
        chain.then("panel", panel);
    });
    chain.print(Lines::CALLS);
}

pub(super) fn plug_channel_guard(chain: &mut Chain<'_>, unit: &ChannelGuard) {
    let switches = ["ptt", "encode_disable", "decode_disable"];
    chain.each_tick(
        channel_guard::timebase(),
        &switches,
        channel_guard::DEBOUNCE_MS,
        |chain| {
            chain.then("key", KeyDelay::new(unit.tail_ms));
        },
    );
    let disables =
        ["decode_disable_closed", "encode_disable_closed"].map(|name| chain.offered(name));
    chain.wire("key$switches", &format!("{{{}}}", disables.join(", ")));

    let mut speaker = "1'b1";
    if let Some(decoder) = &unit.decoder {
        squelch::plug_tone_decoder(chain, "audio_in", decoder, Bins::Plugged);
        speaker = "gate$open | key$found[1]";
        let digits = chain.offered("hz_digits");
        chain.offer("print", 1, "gate$changing");
        chain.offer("line", 2, "{1'b0, gate$open}");
        chain.offer("fields", 56, &format!("{{{digits}, 36'd0}}"));
        chain.print(channel_guard::LINES);
    } else {
        chain.offer("table_address", 9, "9'd0");
        chain.wire("text", "7'd0");
    }
    chain.wire("speaker", speaker);
    chain.wire("mute", &format!("~({speaker})"));

    let (mut sent, mut received) = ("16'd0".to_owned(), "16'd0".to_owned());
    if unit.encodes {
        sent = squelch::plug_tone_encoder(chain, "key$delayed_ptt & ~key$found[0]", "key$released");
    }
    if unit.filters {
        received = chain.filter("reject_tone", "audio_in", &ctcss::reject_filter());
    }
    chain.wire(
        "audio_out",
        &format!("key$delayed_ptt ? {sent} : {received}"),
    );
}
