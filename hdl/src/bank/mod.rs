//! The tone bank: one time-shared correlator, whose frequencies and window are table entries.
//!
//! ```text
//! sample -> filter -> leveller -> correlator -> tone meter -> ranker -> follower
//!           16 bits   8 bits      24-bit sums   11-bit levels           symbols
//! ```

mod correlator;
mod follower;
mod leveller;
mod ranker;
mod tone_meter;

use tonegate_spec::Direction::{In, Out};
use tonegate_spec::{Bank, Detector, Timebase};

use crate::backplane::Backplane;
use crate::blocks::{Envelope, Prescaler, Rom};
use crate::chain::Chain;
use {correlator::Correlator, follower::Follower};
pub(crate) use {correlator::reference_waves, leveller::Leveller};
use {ranker::Ranker, tone_meter::ToneMeter};

/// Where a bank's frequencies are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bins {
    /// In a table of its own.
    Fixed,
    /// In the code plug's table, which it reads through `table_address` and `table_word`.
    Plugged,
}

impl Chain<'_> {
    /// Adds a [`tone_bank`] that hears `audio`.
    pub fn rank(&mut self, name: &str, audio: &str, bank: &Bank, bins: Bins) {
        self.then(name, tone_bank(bank, bins));
        self.wire(&format!("{name}$sample"), audio);
    }

    /// Adds a [`detector`] that hears `audio`, as the card `detector`.
    pub fn detect(&mut self, audio: &str, rules: &Detector, bins: Bins) {
        self.then("detector", detector(rules, bins));
        self.wire("detector$sample", audio);
    }
}

/// A tone bank as one card. It takes `sample` on `step`. When `hop` is high together with
/// `done`, the [`Ranker`]'s outputs are a new ranking.
fn tone_bank(bank: &Bank, bins: Bins) -> Backplane {
    let mut card = edge(bins);
    card.port("watched", In, 9);
    for (name, bits) in [
        ("best", 9),
        ("second", 9),
        ("watched_octant", 3),
        ("crowded", 1),
        ("fading", 1),
        ("uneven", 1),
    ] {
        card.port(name, Out, bits);
    }
    for name in ["best_level", "second_level", "third_level", "watched_level"] {
        card.port(name, Out, 11);
    }
    let mut chain = Chain::new(&mut card);
    plug_bank(&mut chain, bank, bins, |_| {});
    chain.finish();
    card
}

/// A tone bank and a [`Follower`] as one card, with the follower's outputs.
fn detector(detector: &Detector, bins: Bins) -> Backplane {
    let mut card = edge(bins);
    for name in ["held", "began", "ended"] {
        card.port(name, Out, 12);
    }
    card.wire("ranker$watched", "9'b0");
    let mut chain = Chain::new(&mut card);
    plug_bank(&mut chain, &detector.bank, bins, |chain| {
        chain.then("follower", Follower::new(detector));
    });
    chain.finish();
    card
}

fn edge(bins: Bins) -> Backplane {
    let mut card = Backplane::stepped();
    card.port("sample", In, 16);
    card.port("hop", Out, 1);
    if bins == Bins::Plugged {
        card.port("table_address", Out, 9);
        card.port("table_word", In, 16);
    }
    card
}

fn plug_bank(
    chain: &mut Chain<'_>,
    bank: &Bank,
    bins: Bins,
    each_hop: impl FnOnce(&mut Chain<'_>),
) {
    let mut audio = chain.filter("band", "sample", &bank.filter[..1]);
    let (mut whole_mean, mut taken) = ("20'b0", "1'b1");
    if bank.decimation > 1 {
        chain.beside("whole", Envelope::new(bank.whole_band_bits()));
        chain.wire("whole$sample", &audio);
        (whole_mean, taken) = ("whole$mean", "decimator$tick");
    }
    audio = chain.filter("filter", &audio, &bank.filter[1..]);
    if bank.decimation > 1 {
        chain.beside(
            "decimator",
            Prescaler::new(Timebase::new(bank.decimation.into(), 1.0)),
        );
    }
    chain.when(taken, |chain| {
        chain.then("leveller", Leveller::new(bank.leveller_bits));
        chain.wire("leveller$sample", &audio);
        chain.wire("leveller$whole_mean", whole_mean);
        chain.then("correlator", Correlator::new(bank));
        chain.plug("meter", ToneMeter::new(bank));
        chain.plug("ranker", Ranker::new(bank));
        chain.wire("ranker$clear", "leveller$done");
        chain.wait("ranked");
        chain.when("correlator$hop_ended", |chain| {
            each_hop(chain);
            let hop = chain.ready().to_owned();
            chain.wire("hop", &hop);
        });
    });
    match bins {
        Bins::Fixed => {
            chain.plug(
                "frequencies",
                Rom::<16, 9>::new(bank.bins.iter().map(|bin| bin.word())),
            );
            chain.wire("frequencies$address", "correlator$bin_address");
            chain.wire("correlator$bin_word", "frequencies$data");
        }
        Bins::Plugged => {
            chain.wire("table_address", "correlator$bin_address");
            chain.wire("correlator$bin_word", "table_word");
        }
    }
}
