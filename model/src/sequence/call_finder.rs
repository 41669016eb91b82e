//! From chains of tones to calls. When in doubt, there is no call.

use tonegate_spec as spec;

use super::Node;
use crate::probe::probe;

const HOPS: usize = spec::CallFinder::HISTORY_HOPS;

/// What is kept of a node.
#[derive(Clone, Copy, Default)]
struct Past {
    tone: u8,
    strength: u8,
    link: u8,
    joined: bool,
    after_long: bool,
}

/// One tone of a call.
#[derive(Clone, Copy)]
pub(crate) struct CallTone {
    pub tone: u8,
    /// Whether a pause or a long tone comes before it.
    pub after_pause: bool,
    pub strength: u8,
}

/// A chain that would make a call if it ended here.
#[derive(Default)]
struct Candidate {
    /// Its tones, the last one first.
    tones: Vec<CallTone>,
    /// The strength of its strongest tone but the first.
    peak: u8,
    /// Whether it has tones in common with the candidate before it.
    overlaps: bool,
}

/// What has become of the candidate that waits.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// There is none.
    Absent,
    Sound,
    /// Its chain also makes a call when it is read one tone later, so one of its two ends is noise.
    Ambiguous,
    /// A tone near its strongest has followed it. It is reported only if that tone turns out to begin another
    /// call.
    Followed,
}

pub(crate) struct CallFinder {
    rules: spec::CallFinder,
    late_link: u8,
    /// A ring buffer of past nodes, whose newest is at `now`.
    history: Vec<Past>,
    now: usize,
    waiting: Candidate,
    standing: Standing,
    /// Quiet has followed `waiting`, which is whole addresses. Later tones begin another call.
    closed: bool,
    /// The hops since the last tone of `waiting` ended.
    age_hops: usize,
    /// The hops since the last candidate or near tone.
    quiet_hops: u32,
}

impl CallFinder {
    pub fn new(rules: &spec::CallFinder) -> Self {
        Self {
            rules: rules.clone(),
            late_link: rules.late_link(),
            history: vec![Past::default(); HOPS],
            now: 0,
            waiting: Candidate::default(),
            standing: Standing::Absent,
            closed: false,
            age_hops: HOPS - 1,
            quiet_hops: 0,
        }
    }

    /// Gives the tones of a call, once it is sure.
    pub fn hop(&mut self, node: Node) -> Option<Vec<CallTone>> {
        let strength = match node.clipped {
            true => spec::CallFinder::STRONGEST,
            false => self.rules.strengths[usize::from(node.level)],
        };
        self.now = (self.now + 1) % HOPS;
        let joined = node.joined && !(self.closed && usize::from(node.link) > self.age_hops);
        self.history[self.now] = Past {
            tone: node.tone,
            strength,
            link: node.link,
            joined,
            after_long: node.after_long,
        };
        if self.age_hops > 0 || !node.continues {
            self.age_hops = (self.age_hops + 1).min(HOPS - 1);
        }
        let candidate = (joined && node.credit >= 0).then(|| self.walk()).flatten();
        probe!("walker", "strength" => strength, "is_call" => candidate.is_some());
        probe!("walker", if candidate.is_some(),
            "tone_count" => candidate.as_ref().map_or(0, |call| call.tones.len()),
            "peak" => candidate.as_ref().map_or(0, |call| call.peak),
            "overlaps" => candidate.as_ref().is_some_and(|call| call.overlaps),
        );
        // If every digit is followed by a pause, then a pause does not end the call.
        self.closed |= node.hushed
            && self.rules.is_whole(self.waiting.tones.len())
            && !self.waiting.tones[1].after_pause;

        let near = strength >= self.near(self.waiting.tones.len(), self.waiting.peak);
        let same_end = self
            .waiting
            .tones
            .first()
            .is_some_and(|last| last.tone == node.tone && !node.again);
        let over = !near && candidate.is_none() && self.quiet_hops >= self.rules.quiet_hops;
        self.quiet_hops = match near || candidate.is_some() {
            true => 0,
            false => self.quiet_hops.saturating_add(1),
        };
        if near && !same_end && self.standing != Standing::Absent {
            self.standing = Standing::Followed;
        }
        let report = |call: &Candidate| Vec::from_iter(call.tones.iter().rev().copied());
        let Some(candidate) = candidate else {
            let sound =
                over && std::mem::replace(&mut self.standing, Standing::Absent) == Standing::Sound;
            return sound.then(|| report(&self.waiting));
        };

        let unrivalled = matches!(self.standing, Standing::Absent | Standing::Followed)
            || !candidate.overlaps
            || candidate.tones.len() > self.waiting.tones.len()
            || (same_end && self.standing == Standing::Sound);
        if !unrivalled {
            self.standing = Standing::Ambiguous;
            return None;
        }
        let stands = matches!(self.standing, Standing::Sound | Standing::Followed);
        let before = (stands && !candidate.overlaps).then(|| report(&self.waiting));
        self.closed &= candidate.overlaps;
        (self.waiting, self.standing, self.age_hops) = (candidate, Standing::Sound, 0);
        before
    }

    fn near(&self, tones: usize, peak: u8) -> u8 {
        let longer = tones > self.rules.usual_tones.into();
        self.rules.near[usize::from(longer)][usize::from(peak)]
    }

    /// Follows the links back from the newest node, to the first tone of the call and two beyond.
    fn walk(&self) -> Option<Candidate> {
        let rules = &self.rules;
        let mut call = Candidate::default();
        // A tone that is not near the strongest belongs to the call only if a near one lies beyond it.
        let (mut count, mut first_strength) = (0, 0);
        let (mut faint, mut merged, mut broken, mut long) = (false, false, false, false);
        let (mut back_hops, mut passed_one) = (0, false);
        loop {
            let past = self.history[(self.now + 2 * HOPS - back_hops % HOPS) % HOPS];
            let is_old = back_hops >= self.age_hops;
            let expected = !broken && count < rules.usual_tones.into();
            let belongs = expected || past.strength >= self.near(count, call.peak);
            if belongs && broken {
                // A strong tone beyond a break is allowed if it belongs to the previous call, or is a
                // preamble to whole addresses. Anything else shows that this call is damaged.
                if is_old || rules.may_follow_a_preamble(count) {
                    break;
                }
                return None;
            }
            if !belongs && passed_one {
                break;
            }
            passed_one = !belongs;
            call.tones.push(CallTone {
                tone: past.tone,
                after_pause: past.after_long || past.link >= self.late_link,
                strength: past.strength,
            });
            if belongs {
                // The leveller makes a first tone seem stronger than it is, so the first tone is left out of
                // the peak.
                call.peak = call.peak.max(first_strength);
                (count, first_strength) = (call.tones.len(), past.strength);
                faint |= past.strength < spec::CallFinder::FIRM;
                call.overlaps |= is_old;
                if count > spec::CallFinder::MAX_TONES {
                    return None;
                }
            }
            if belongs && long && past.joined && past.tone == spec::CallFinder::REPEAT {
                // The same node is read again, as the second of two repeat tones.
                (merged, long) = (true, false);
                continue;
            }
            if past.link == 0 || (belongs && long && !past.joined) {
                break;
            }
            broken |= !past.joined || long || (!belongs && past.strength < spec::CallFinder::FIRM);
            (long, back_hops) = (past.after_long, back_hops + usize::from(past.link));
        }
        call.tones.truncate(count);

        let extra_tones = count.saturating_sub(rules.usual_tones.into());
        let ends = &rules.ends[usize::from(extra_tones > spec::CallFinder::DOUBTED_TONES.into())];
        let weaker_end = first_strength.min(self.history[self.now].strength);
        let is_call = count >= rules.min_tones.into()
            && (extra_tones == 0 || (!faint && weaker_end >= ends[usize::from(call.peak)]))
            && (!merged || count >= spec::CallFinder::FEWEST_MERGED_TONES.into());
        is_call.then_some(call)
    }
}
