//! The monitors.

use tonegate_spec::tables::dcs::TURN_OFF_MS;
use tonegate_spec::units::channel_guard::{self, DEBOUNCE_MS};
use tonegate_spec::units::chord_monitors::{Dtmf, TwoPlusTwo};
use tonegate_spec::units::selcall::Selcall;
use tonegate_spec::units::squelch_monitors::{Ctcss, Dcs};
use tonegate_spec::units::two_tone::{self, LONG_TONE_LINE, TwoTone};

use crate::bank::Bins;
use crate::blocks::DecimalDigits;
use crate::chain::Chain;
use crate::monitors::{
    CodeFinder, CtcssJudge, KeyName, PageJudge, ReedNames, SelcallPrinter, SelcallSequencer,
    SelcallTracker, ToneGauge,
};
use crate::paging::PulsePairs;
use crate::squelch::{self, KeyDelay};

pub(super) fn plug_selcall(chain: &mut Chain<'_>, unit: &Selcall) {
    chain.rank("bank", "audio_in", &unit.bank, Bins::Fixed);
    chain.offer("watched", 9, "9'd0");
    chain.when("bank$hop", |chain| {
        chain.beside("tracker", SelcallTracker::new(unit));
        chain.then("sequencer", SelcallSequencer::new(unit));
    });
    chain.then("printer", SelcallPrinter::new());
}

pub(super) fn plug_two_tone(chain: &mut Chain<'_>, unit: &TwoTone) {
    chain.rank("bank", "audio_in", &unit.bank, Bins::Fixed);
    chain.when("bank$hop", |chain| {
        chain.beside("gauge", ToneGauge::new(unit));
        chain.then("judge", PageJudge::new(&unit.lengths));
        chain.when("judge$found", |chain| {
            for tone in ["a", "b"] {
                chain.beside(&format!("{tone}_decimal"), DecimalDigits::default());
                chain.wire(
                    &format!("{tone}_decimal$value"),
                    &format!("judge${tone}_tenths"),
                );
            }
            // It takes far longer than the two beside it.
            chain.then("finder", CodeFinder::new());
            chain.wait("looked_up");
        });
    });
    chain.offer("print", 1, "finder$done");
    chain.offer(
        "line",
        2,
        &format!("judge$alone ? 2'd{LONG_TONE_LINE} : finder$maker"),
    );
    chain.offer(
        "fields",
        56,
        "{a_decimal$digits, b_decimal$digits, finder$code, 4'd0}",
    );
    chain.print(two_tone::LINES);
}

pub(super) fn plug_two_plus_two(chain: &mut Chain<'_>, unit: &TwoPlusTwo) {
    chain.detect("audio_in", &unit.detector, Bins::Fixed);
    chain.when("detector$hop", |chain| {
        chain.then("pulses", PulsePairs::new())
    });
    chain.plug("names", ReedNames::new());
    chain.offer("taken", 1, "pulses$paired");
    chain.offer("print", 1, "pulses$paired");
    chain.offer("line", 2, "2'd0");
    chain.print(TwoPlusTwo::LINES);
}

pub(super) fn plug_dtmf(chain: &mut Chain<'_>, unit: &Dtmf) {
    chain.detect("audio_in", &unit.detector, Bins::Fixed);
    chain.when("detector$hop", |chain| {
        chain.then("name", KeyName::default())
    });
    chain.offer("line", 2, "2'd0");
    chain.print(Dtmf::LINES);
}

pub(super) fn plug_ctcss(chain: &mut Chain<'_>, unit: &Ctcss) {
    chain.rank("bank", "audio_in", &unit.bank, Bins::Fixed);
    chain.when("bank$hop", |chain| {
        chain.then("judge", CtcssJudge::new(unit))
    });
    chain.print(Ctcss::LINES);
}

pub(super) fn plug_dcs(chain: &mut Chain<'_>) {
    chain.offer("table_address", 9, "9'd0");
    squelch::plug_code_decoder(chain, "audio_in");
    chain.each_tick(channel_guard::timebase(), &["ptt"], DEBOUNCE_MS, |chain| {
        chain.then("key", KeyDelay::new(TURN_OFF_MS));
        chain.wire("key$switches", "2'd0");
    });
    let sent = squelch::plug_code_encoder(chain, "key$delayed_ptt", "key$released");
    chain.wire("audio_out", &sent);

    let octal = |code: &str| {
        [6, 3, 0]
            .map(|bit| format!("1'b0, framer${code}[{bit} +: 3]"))
            .join(", ")
    };
    chain.offer("print", 1, "framer$changed");
    chain.offer("line", 2, "{1'b0, ~framer$locked}");
    chain.offer(
        "fields",
        56,
        &format!("{{{}, {}, 32'd0}}", octal("code"), octal("inverse")),
    );
    chain.print(Dcs::LINES);
}
