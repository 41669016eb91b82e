//! Coded squelch: the encoders and decoders of tones and codes below the speech band.

mod dcs_framer;
mod dcs_shifter;
mod dcs_slicer;
mod key_delay;
mod tone_gate;

use tonegate_spec::tables::ctcss::{PEAK, REVERSE_EIGHTHS, ToneSquelch};
use tonegate_spec::tables::dcs;
use tonegate_spec::wave;

use crate::bank::Bins;
use crate::chain::Chain;
pub(crate) use key_delay::KeyDelay;
use {dcs_framer::DcsFramer, dcs_shifter::DcsShifter, dcs_slicer::DcsSlicer, tone_gate::ToneGate};

/// Sends the tone of the offered `pl_advance` while `on`, shifted during the `tail`. Names its audio.
pub(crate) fn plug_tone_encoder(chain: &mut Chain<'_>, on: &str, tail: &str) -> String {
    let advance = format!("({on}) ? {} : 24'd0", chain.offered("pl_advance"));
    let lead = format!("({tail}) ? 3'd{REVERSE_EIGHTHS} : 3'd0");
    chain.oscillate("pl_tone", PEAK, &advance, &lead);
    "pl_tone$wave".to_owned()
}

/// Sends the offered `dpl_word` while `on`, or the turn-off tone during the `tail`. Names its audio.
pub(crate) fn plug_code_encoder(chain: &mut Chain<'_>, on: &str, tail: &str) -> String {
    chain.then("shifter", DcsShifter::new());
    chain.wire("shifter$sending", &format!("({on}) & ~({tail})"));
    let rounded = chain.filter("rounding", "shifter$square", &dcs::transmit_filter());
    let advance = format!(
        "({on}) & ({tail}) ? 24'd{} : 24'd0",
        wave::advance(dcs::BIT_HZ)
    );
    chain.oscillate("turn_off", PEAK, &advance, "3'd0");
    format!("{rounded} + turn_off$wave")
}

/// Listens to `audio` for one tone. The card `gate` has the result.
pub(crate) fn plug_tone_decoder(
    chain: &mut Chain<'_>,
    audio: &str,
    rules: &ToneSquelch,
    bins: Bins,
) {
    chain.rank("low_bank", audio, &rules.bank, bins);
    chain.wire("low_bank$watched", "9'd1");
    chain.when("low_bank$hop", |chain| {
        chain.then("gate", ToneGate::new(rules))
    });
}

/// Listens to `audio` for any code. The card `framer` has the result.
pub(crate) fn plug_code_decoder(chain: &mut Chain<'_>, audio: &str) {
    let data = chain.filter("data_band", audio, &dcs::receive_filter());
    chain.then("slicer", DcsSlicer::new());
    chain.wire("slicer$sample", &data);
    chain.when("slicer$due", |chain| chain.then("framer", DcsFramer::new()));
}
