//! Pairs a run of segments into pages.
//!
//! Of three tones in a row, the middle one is paired with the neighbour that is nearer in time. If the gaps
//! are equal, it is paired with the first, unless the third is clearly longer than the first. Stacked pages
//! share one timing, so the first was then a beep or the end of an earlier page. Evenly spaced tones that
//! alternate or are brief are a warble.

use tonegate_spec::units::monitors::tone_gauge::{MOST_HOPS, NEAR_BITS};
use tonegate_spec::units::monitors::two_tone::{
    CLOSE_BELOW_TENTHS, CLOSE_STEP_TENTHS, LEAST_STEP_TENTHS, Lengths,
};

use crate::monitors::tone_gauge::Segment;
use crate::probe::probe;

/// A page's two tones in tenths of a hertz. A long tone has 0 as its second.
pub(super) type Heard = [u16; 2];

#[derive(Clone, Copy, Default)]
struct Tone {
    tenths: u16,
    hops: u16,
}

/// How the last two tones are interpreted so far.
#[derive(Clone, Copy, Default, PartialEq)]
enum Run {
    #[default]
    Empty,
    /// The last tone may be the first of a page.
    One,
    /// The last tone has ended a page, and was long enough to begin another too.
    Shared,
    /// The last two tones are a page, unless the next tone pairs better.
    Two,
    /// The tones so far are A, B, A. Then A and B were a page, unless the next tone is B again, which makes a
    /// warble.
    Echo,
    Warble,
}

#[derive(Default)]
pub(super) struct PageJudge {
    run: Run,
    earlier: Tone,
    last: Tone,
    /// The gap between `earlier` and `last`.
    gap_hops: u16,
    /// The time since `last` ended.
    since_hops: u16,
    /// Another sound has come since `last` ended.
    cluttered: bool,
    /// The segment under way has been judged before its end.
    judged: bool,
}

fn differ(earlier: Tone, later: Tone) -> bool {
    let least_step = if later.tenths < CLOSE_BELOW_TENTHS {
        CLOSE_STEP_TENTHS
    } else {
        LEAST_STEP_TENTHS
    };
    earlier.tenths.abs_diff(later.tenths) > least_step
}

fn outlasts(one: Tone, other: Tone) -> bool {
    one.hops - (one.hops >> NEAR_BITS) > other.hops
}

impl PageJudge {
    pub fn hop(&mut self, lengths: &Lengths, segment: Segment) -> Option<Heard> {
        let (run, earlier, last) = (self.run, self.earlier, self.last);
        let next = Tone {
            tenths: segment.tenths,
            hops: segment.hops,
        };
        let gap_hops = self.since_hops.saturating_sub(segment.age_hops);
        let is_tone =
            segment.steady && segment.second_tenths.is_none() && next.hops >= lengths.first[0];
        let is_brief = |tone: Tone| tone.hops < lengths.brief;
        let (touches, is_nearer) = (
            gap_hops <= lengths.slack,
            gap_hops + lengths.slack < self.gap_hops,
        );
        // Two held vowels have other sounds between them, and neither lasts for `lengths.second`.
        let may_be_vowels =
            is_brief(last) || is_brief(next) || last.hops.max(next.hops) < lengths.second;
        let pairs = differ(last, next) && !(self.cluttered && may_be_vowels);
        let (is_ripe, is_too_long) = (next.hops >= lengths.second, next.hops > lengths.first[1]);
        let is_sure = is_ripe
            && touches
            && pairs
            && match run {
                Run::One | Run::Shared | Run::Echo => true,
                Run::Two => is_nearer,
                Run::Empty | Run::Warble => false,
            };
        let is_due = is_tone && !self.judged && (segment.over || is_sure || is_too_long);
        let waits_hops = match run {
            Run::Two | Run::Echo | Run::Warble => self.gap_hops + lengths.slack,
            _ => lengths.gap,
        };
        let page = Some([earlier.tenths, last.tenths]);
        let long_tone = (last.hops >= lengths.long).then_some([last.tenths, 0]);

        let mut heard = None;
        if is_due {
            let alternates =
                !differ(earlier, next) && !outlasts(last, next) && !outlasts(next, last);
            (self.run, heard) = match run {
                Run::One if pairs => (Run::Two, None),
                Run::One => (Run::One, long_tone),
                Run::Shared if is_sure => (Run::Two, None),
                Run::Two if is_nearer && pairs => (Run::Two, None),
                Run::Two | Run::Echo | Run::Warble
                    if is_brief(earlier) && is_brief(last) && is_brief(next) =>
                {
                    (Run::Warble, None)
                }
                Run::Two if alternates && touches => (Run::Echo, None),
                Run::Two if pairs && outlasts(next, earlier) && !is_too_long => (Run::Two, None),
                // A tone that runs on into its neighbour in pitch is a slow glide.
                Run::Two if touches && !differ(last, next) => (Run::One, None),
                Run::Two => (Run::One, page),
                Run::Echo | Run::Warble if alternates => (Run::Warble, None),
                Run::Echo if pairs => (Run::Two, Some([last.tenths, earlier.tenths])),
                _ => (Run::One, None),
            };
            (self.earlier, self.last, self.gap_hops) = (last, next, gap_hops);
        } else if self.judged || gap_hops > waits_hops || (is_ripe && !is_tone) {
            heard = match run {
                Run::One => long_tone,
                Run::Two => page,
                _ => None,
            };
            self.run = Run::Empty;
            if self.judged && segment.over && next.hops >= lengths.shared && !is_too_long {
                (self.run, self.last) = (Run::Shared, next);
            }
        }

        self.since_hops = MOST_HOPS.min(self.since_hops + 1);
        if segment.over && is_tone {
            (self.since_hops, self.cluttered) = (segment.age_hops - next.hops + 1, false);
        } else if segment.over && next.hops > lengths.slack {
            self.cluttered = true;
        }
        self.judged = !segment.over && (self.judged || is_due);
        probe!("page_judge",
            "run.q" => self.run,
            "earlier_tenths.q" => self.earlier.tenths,
            "earlier_hops.q" => self.earlier.hops,
            "last_tenths.q" => self.last.tenths,
            "last_hops.q" => self.last.hops,
            "last_gap.q" => self.gap_hops,
            "since.q" => self.since_hops,
            "cluttered.q" => self.cluttered,
            "judged.q" => self.judged,
        );
        heard
    }
}
