//! The thresholds for detecting a tone in one window, and the costs of linking two such windows into a chain.

use std::ops::RangeInclusive;

use anyhow::Result;

use crate::{Bank, Plan, SAMPLE_HZ, Section, Tone};

/// Sets the hop length: the shortest tone lasts from `FEWEST_TONE_HOPS` to twice that number of hops. With
/// shorter hops, 20 long tones would not fit the finder's history.
const FEWEST_TONE_HOPS: f64 = 5.7;
/// The corner of the input high-pass. It removes CTCSS but keeps the low part of speech, so that each
/// harmonic of speech is a smaller fraction of the levelled audio.
const HIGH_PASS_HZ: f64 = 350.0;
/// The amount by which the longest link exceeds a window, in tone lengths. The windows at both ends can each
/// reach a little into a gap, so a gap of half a tone is still bridged.
const GAP_TONES: f64 = 0.42;
/// The time from detecting a clean tone until it fills the window, in window lengths. It is detected once it
/// covers a quarter of the window.
const SETTLING_WINDOWS: f64 = 0.75;

/// The floor of the detection threshold, as a fraction of a clean tone's level, however long the window. Long
/// tones have SNR to spare, and the floor spends it on fewer wrong codes.
const LEAST_SHARE: f64 = 0.23;
/// The lead over the runner-up at which a tone next to quiet counts as clean, as a fraction of a clean tone's
/// level. Such a tone was cut short by a late squelch or an early unkey.
const CLIPPED_LEAD_SHARE: f64 = 0.44;
/// The slack in the rule that a tone must be twice the runner-up, as a fraction of a clean tone's level:
/// `level + RIVAL_SHARE * clean >= 2 * runner_up`. With more slack, the click of an onset would pass for a
/// tone in a short window.
const RIVAL_SHARE: f64 = 0.15;
/// The level at which a tone is exempt from [`HANDICAP_SHARE`], as a fraction of a clean tone's level. Every
/// clean tone reaches it, wherever it falls between two bins and two hops.
const CLEAN_SHARE: f64 = 0.84;
/// The penalty on the level of a tone that is more likely than others to be speech, as a fraction of a clean
/// tone's level. It applies to a letter, which is rarely sent, and to a tone in the first formant, where one
/// harmonic can carry a whole vowel. A tone that is both gets it twice.
const HANDICAP_SHARE: f64 = 0.09;
/// The upper edge of the first formant. Across this range, the formant's penalty falls linearly to 0.
const FORMANT_EDGE_HZ: RangeInclusive<f64> = 850.0..=1050.0;

/// The cost of a link per tone length of timing error, and the upper limit on that cost. Both are fractions
/// of a clean tone's level.
const TIMING_SHARE: f64 = 1.85;
const MOST_TIMING_SHARE: f64 = 0.13;
/// Upper limit on the extra level that two tones need to be joined by a link that is too short, after a swing
/// in loudness. It is a fraction of a clean tone's level, and low enough that tones which are 30% short are
/// still joined.
const MOST_SWUNG_EARLY_SHARE: f64 = 0.24;
/// The cost of a gap after a tone, as a fraction of a clean tone's level. It exceeds the cost of any two
/// links, so that a chain never takes the window between two long tones for a gap.
const GAP_SHARE: f64 = 0.3;
/// The extra level that two tones need to be joined if their frequency errors differ, as a fraction of a
/// clean tone's level. The first value is for steady audio, and the second applies after a swing in loudness.
const MISTUNED_SHARES: [f64; 2] = [0.08, 0.16];
/// The extra lead that a call needs in total for each tone by which `min_tones` is under five, as a fraction
/// of a clean tone's level. It is spread evenly over the `min_tones` tones.
const MISSING_TONE_SHARE: f64 = 0.2;

/// The settings that reject speech. They depend on the tone length, since speech looks steadier in a short
/// window.
struct SpeechRules {
    /// The length of the window, in tone lengths. A shorter one lets a tone that is 30% short still have a
    /// high lead.
    window_tones: f64,
    /// The mean lead over the runner-up that a five-tone call needs, in multiples of the RMS noise in one
    /// bin.
    lead_noises: f64,
    /// How long the stricter rules apply after a swing in loudness, in window lengths.
    swing_windows: f64,
    /// The extra lead that each tone needs after a swing in loudness, as a fraction of a clean tone's level.
    /// Speech has a swing in most windows.
    swing_share: f64,
    /// Upper limit on the extra level that two tones need to be joined by a link that is too long, after a
    /// swing in loudness. It is a fraction of a clean tone's level.
    most_late_share: f64,
    /// The most by which the whitener may attenuate the lowest digit's tone, relative to flat noise. The
    /// whitener also weakens the first formant.
    tilt_loss_db: f64,
}

impl SpeechRules {
    fn for_tones_of(ms: f64) -> Self {
        let usual = Self {
            window_tones: 1.0,
            lead_noises: 1.75,
            swing_windows: 3.0,
            swing_share: 0.12,
            most_late_share: 0.5,
            tilt_loss_db: 4.5,
        };
        let short = Self {
            window_tones: 0.88,
            lead_noises: 3.1,
            swing_windows: 1.0,
            swing_share: 0.45,
            most_late_share: 0.24,
            ..usual
        };
        match ms {
            ..27.0 => Self {
                window_tones: 1.0,
                lead_noises: 2.85,
                swing_share: 0.3,
                tilt_loss_db: 2.0,
                ..short
            },
            ..60.0 => short,
            _ => usual,
        }
    }
}

/// The kind of call that a trellis listens for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Listener {
    /// Calls from any sender, whose tones may have drifted. Letters are rare in them.
    AnyCode,
    /// One code, within the frequency limits of a unit's manual.
    OwnCode,
}

/// A tone bank, and the scores of the chains through its rankings.
///
/// Each hop makes a **node**: the best tone of that window, and a **link** back to the node of the previous
/// tone. A tone's **lead** is its level less the runner-up's. Link lengths are in hops. A node's level and
/// all costs are in coarse levels (see [`Trellis::COARSE_BITS`]). Where a field has two values, the first is
/// for steady audio, and the second for audio whose loudness has swung within `swing_ms`.
#[derive(Clone, Debug, PartialEq)]
pub struct Trellis {
    /// The bank. It has at most 16 tones.
    pub bank: Bank,
    /// The nominal length of a tone.
    pub tone_ms: f64,
    /// How long the stricter rules apply after a swing in the audio's loudness.
    pub swing_ms: f64,
    /// For each tone, the penalty that is subtracted from its level, in the bank's levels.
    pub handicaps: Vec<u16>,
    /// The level, in the bank's levels, at which a tone is exempt from its handicap. Noise and most speech do
    /// not reach it.
    pub clean_level: u16,
    /// For each bin, its frequency offset from its tone, quantised to [`Trellis::OFFSETS`] steps from low to
    /// high.
    pub offsets: Vec<u8>,
    /// The detection threshold, which a tone must reach after its handicap, in the bank's levels.
    pub least_level: u16,
    /// How far a tone's level may fall short of twice the runner-up's.
    pub rival_slack: u8,
    /// The lead at which a tone next to quiet counts as **clipped**: clean, but cut short.
    pub clipped_lead: u8,
    /// The lengths of the links that are searched.
    pub links: RangeInclusive<u8>,
    /// The time after which a continuing tone is **held**: its later nodes keep the same predecessor, with no
    /// new search.
    pub settling_ms: f64,
    /// The cost of a link of each length. Length 0 is no link.
    pub link_costs: Vec<u8>,
    /// The cost of a gap: a node with no tone that follows a node with one.
    pub gap_cost: u8,
    /// The level that both of two linked nodes must reach to be **joined**, indexed by the length of their
    /// link.
    pub joining_levels: [Vec<u8>; 2],
    /// The extra level that two nodes need to be joined if their offsets differ by more than
    /// [`Trellis::OFFSET_SLACK`].
    pub mistuned_costs: [u8; 2],
    /// The mean lead that a chain needs. Each node adds `level - runner_up - leads` to its chain's
    /// **credit**, so a negative credit means that the chain may be speech.
    pub leads: [u8; 2],
    /// The number of hops for which a tone must be detected to count as too long for an ordinary one.
    pub long_hops: u32,
    /// Whether the same tone again, after quiet, counts as a second tone.
    pub parts_equal_tones: bool,
}

impl Trellis {
    /// The right shift from the bank's levels to the **coarse** levels that nodes store.
    pub const COARSE_BITS: u32 = 2;
    /// The highest level that a node has room for.
    pub const MAX_LEVEL: u8 = 127;
    /// The longest window. A longer one would need more bins than a bank has.
    pub(crate) const LONGEST_WINDOW_MS: f64 = 120.0;
    /// The longest link, in hops. A tone that is held for longer loses its link.
    pub const MAX_LINK: u8 = 63;
    /// The number of steps to which a tone's frequency offset is quantised.
    pub const OFFSETS: u8 = 8;
    /// The largest difference in offset, in steps of [`Trellis::OFFSETS`], that two tones may have without a
    /// penalty. One oscillator makes all the tones of a call, so their offsets agree.
    pub const OFFSET_SLACK: u8 = 2;
    /// The width of a score in bits. Scores wrap, and only their differences count.
    pub const SCORE_BITS: u32 = 10;

    /// A receiver of calls of at least `min_tones` tones, whose lengths are within `lengths_ms`.
    ///
    /// Its window is about `window_ms` long. `false_rate` is the probability that noise alone passes for a
    /// tone in one window.
    pub(crate) fn new(
        plan: &Plan,
        lengths_ms: RangeInclusive<f64>,
        window_ms: f64,
        min_tones: usize,
        false_rate: f64,
        listener: Listener,
    ) -> Result<Self> {
        let drifted = listener == Listener::AnyCode;
        let is_rare = |tone: &Tone| listener == Listener::AnyCode && tone.is_letter();
        let speech = SpeechRules::for_tones_of(window_ms);
        let window_ms = (speech.window_tones * window_ms).min(Self::LONGEST_WINDOW_MS);
        let shortest_ms = lengths_ms.start().max(window_ms / 2.0);
        let bank = bank(plan, window_ms, shortest_ms, speech.tilt_loss_db, drifted)?;
        let window_ms = bank.window_ms();
        let (noise, clean) = (bank.noise(), f64::from(bank.level(1.0)));
        let hop_ms = 1000.0 * bank.hop as f64 / SAMPLE_HZ;
        let hops = |ms: f64| bank.hops().ticks(ms);
        let tone_hops = plan.tone_ms / hop_ms;

        // One bin's noise exceeds x times its RMS level with the probability exp(-x²). Bins overlap by half,
        // so only half of them count as independent.
        let least_noises = (bank.bins.len() as f64 / 2.0 / false_rate).ln().sqrt();
        let least_level = bank.noise_level(least_noises).max(bank.level(LEAST_SHARE));
        let joining_level = (least_level >> Self::COARSE_BITS) as u8;
        let link_costs = |share: f64, [most_early, most_late]: [f64; 2], base: u8| {
            let cost = |link: u8| {
                let late_hops = f64::from(link) - tone_hops;
                let off_tones = (late_hops.abs() - 0.5).max(0.0) / tone_hops;
                let most = if late_hops < 0.0 {
                    most_early
                } else {
                    most_late
                };
                base + Self::coarse((share * off_tones).min(most) * clean)
            };
            Vec::from_iter((0..=Self::MAX_LINK).map(cost))
        };
        let handicap = |tone: &Tone| {
            let (low_hz, high_hz) = FORMANT_EDGE_HZ.into_inner();
            let depth = ((high_hz - tone.hz) / (high_hz - low_hz)).clamp(0.0, 1.0);
            (HANDICAP_SHARE * clean * (depth + f64::from(is_rare(tone)))).round() as u16
        };
        let missing_tones = (5.0 - min_tones as f64).max(0.0);
        let lead = speech.lead_noises * noise
            + clean * MISSING_TONE_SHARE * missing_tones / min_tones as f64;
        let longest_link = hops(window_ms + GAP_TONES * plan.tone_ms);
        let shortest_link = hops(shortest_ms).min(longest_link);
        Ok(Self {
            tone_ms: plan.tone_ms,
            swing_ms: speech.swing_windows * window_ms,
            handicaps: plan.tones.iter().map(handicap).collect(),
            offsets: offsets(&bank),
            least_level,
            rival_slack: Self::coarse(RIVAL_SHARE * clean),
            clipped_lead: Self::coarse(CLIPPED_LEAD_SHARE * clean),
            links: shortest_link as u8..=longest_link as u8,
            settling_ms: SETTLING_WINDOWS * window_ms,
            link_costs: link_costs(TIMING_SHARE, [MOST_TIMING_SHARE; 2], 0),
            gap_cost: Self::coarse(GAP_SHARE * clean),
            clean_level: (CLEAN_SHARE * clean) as u16,
            joining_levels: [
                link_costs(TIMING_SHARE, [MOST_TIMING_SHARE; 2], joining_level),
                link_costs(
                    TIMING_SHARE,
                    [MOST_SWUNG_EARLY_SHARE, speech.most_late_share],
                    joining_level,
                ),
            ],
            mistuned_costs: MISTUNED_SHARES.map(|share| Self::coarse(share * clean)),
            leads: [lead, lead + speech.swing_share * clean].map(Self::coarse),
            long_hops: hops(*lengths_ms.end()),
            parts_equal_tones: false,
            bank,
        })
    }

    /// Converts one of the bank's levels to a coarse level.
    pub(crate) fn coarse(level: f64) -> u8 {
        (level / f64::from(1 << Self::COARSE_BITS)).round() as u8
    }
}

fn bank(
    plan: &Plan,
    window_ms: f64,
    shortest_ms: f64,
    tilt_loss_db: f64,
    drifted: bool,
) -> Result<Bank> {
    let hop = 1 << ((shortest_ms / 1000.0 * SAMPLE_HZ / FEWEST_TONE_HOPS) as u32).ilog2();
    let mut bank = Bank::new(1, window_ms, hop, 250.0 / window_ms);
    plan.listen(&mut bank, drifted)?;
    bank.filter = vec![Section::high_pass(HIGH_PASS_HZ.min(0.6 * plan.lowest_hz()))];
    let digits = plan.tones.iter().filter(|tone| !tone.is_letter());
    bank.whiten(
        digits.map(|tone| tone.hz).fold(f64::MAX, f64::min),
        tilt_loss_db,
    );
    Ok(bank)
}

fn offsets(bank: &Bank) -> Vec<u8> {
    let tones = bank.bins.split_inclusive(|bin| bin.last);
    let of_tone = |count: usize| {
        (0..count)
            .map(move |bin| ((2 * bin + 1) * usize::from(Trellis::OFFSETS) / (2 * count)) as u8)
    };
    tones.flat_map(|bins| of_tone(bins.len())).collect()
}
