//! The gauge of steady tones, which follows one tone of any frequency and a second beside it.

mod pitch_meter;
mod survey;
mod tracker;

use tonegate_spec::units::monitors::tone_gauge::ToneGauge;

use crate::bank::Bins;
use crate::wiring::{Chain, Sample, Wire};
use {survey::*, tracker::*};

/// The tone as it stood before a hop, and whether that hop ends it.
#[derive(Clone, Copy)]
pub(crate) struct Reading {
    /// Its length, up to when it was last heard.
    pub hops: Wire<14>,
    pub steady: Wire<1>,
    /// Its frequency and the second tone's, in tenths of a hertz.
    pub tenths: Wire<16>,
    pub second_tenths: Wire<16>,
    /// The hops with the second tone, less those without.
    pub second_score: Wire<6>,
    pub over: Wire<1>,
    /// With `over`: no other tone followed at once.
    pub paused: Wire<1>,
}

/// Adds a gauge with its bank, and `cards` to run at each hop. The reading is valid in the cycle
/// in which the first of them is stepped.
pub(super) fn gauge<T>(
    chain: &mut Chain,
    audio: Sample,
    rules: &ToneGauge,
    cards: impl FnOnce(&mut Chain, Reading) -> T,
) -> T {
    let ((bin, watch), (second_bin, watch_second)) = (chain.feedback(), chain.feedback());
    let ranking = chain.rank(audio, &rules.bank, Bins::Fixed, bin);
    let watched = SurveyIn {
        ranking,
        bin,
        second_bin,
    };
    let survey = chain.beside(Survey::new(rules), watched);
    chain.when(ranking.hop, |chain| {
        let tone = chain.beside(Tracker::new(rules), TrackerIn { ranking, survey });
        chain.drive(watch, tone.bin);
        chain.drive(watch_second, tone.second_bin);
        cards(chain, tone.reading)
    })
}
