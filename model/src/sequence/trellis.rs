//! For each hop, the best chain of tones that ends with its window.

use tonegate_spec as spec;

use crate::bank::{Ranking, ToneBank};
use crate::probe::probe;
use crate::timing::{Onset, Timer};

const HOPS: usize = spec::Trellis::MAX_LINK as usize + 1;

/// The newest tone of a chain.
#[derive(Clone, Copy, Default)]
pub(crate) struct Node {
    pub tone: u8,
    /// The tone's coarse level, or 0 if the window holds no tone.
    pub level: u8,
    /// The hops back to the node before it in the chain, or 0 if there is none.
    pub link: u8,
    /// Whether the last hop's node had the same tone.
    pub continues: bool,
    /// Whether it carries on the last hop's node, and so has the same node before it.
    pub held: bool,
    /// Whether this node and the one before both have tones that reach the joining level of their link.
    pub joined: bool,
    /// Whether the tone before this one was too long.
    pub after_long: bool,
    /// Whether the audio is quiet now, after sound.
    pub hushed: bool,
    /// Whether it is a clean tone that quiet cuts short.
    pub clipped: bool,
    /// Whether the last tone begins again here, after quiet.
    pub again: bool,
    /// The chain's credit: the sum, over its joined tones, of each one's lead over the runner-up less the
    /// lead required. Below 0, the chain may be speech.
    pub credit: i8,
    offset: u8,
    score: i32,
}

pub(crate) struct Trellis {
    bank: ToneBank,
    chains: Chains,
}

impl Trellis {
    pub fn new(rules: &spec::Trellis) -> Self {
        Self {
            bank: ToneBank::new(&rules.bank),
            chains: Chains::new(rules),
        }
    }

    /// Takes a sample, and gives a node if that ends a hop.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<Node> {
        Some(self.chains.extend(self.bank.hear(sample)?))
    }
}

/// The last tone that was heard, through any dropouts.
#[derive(Default)]
struct Run {
    tone: u8,
    hops: u32,
    long: bool,
    after_long: bool,
    /// It has reached the level of a clean tone.
    clean: bool,
    /// The tone has fallen quiet after being clean, so the same tone again counts as a new one.
    over: bool,
}

/// The trellis behind its bank.
pub(crate) struct Chains {
    rules: spec::Trellis,
    /// A ring buffer of past nodes, whose newest is at `now`.
    nodes: [Node; HOPS],
    now: usize,
    /// The newest node's score before its own level is added.
    base_score: i32,
    /// Expires `swing_ms` after the audio's loudness last swung.
    steady: Timer,
    /// Counts only the start of each swing, because a call's own onset keeps the leveller uneven for several
    /// short tones.
    swings: Onset,
    /// Expires when one tone has lasted `settling_ms`, after which its link is kept without a new search.
    settling: Timer,
    /// Expires when the window has refilled after the last steep rise or fall in loudness.
    filling: Timer,
    /// Whether the last steep change in loudness was a rise.
    rose: bool,
    /// Expires when no tone has been heard for too long to be a dropout.
    absence: Timer,
    /// The current tone is a repeat of the one before, separated from it by quiet.
    parted: bool,
    run: Run,
}

impl Chains {
    pub fn new(rules: &spec::Trellis) -> Self {
        Self {
            rules: rules.clone(),
            nodes: [Node::default(); HOPS],
            now: 0,
            base_score: 0,
            steady: Timer::new(rules.bank.hops(), rules.swing_ms),
            swings: Onset::default(),
            settling: Timer::new(rules.bank.hops(), rules.settling_ms),
            filling: Timer::new(rules.bank.hops(), rules.settling_ms),
            absence: Timer::new(rules.bank.hops(), rules.settling_ms),
            rose: false,
            parted: false,
            run: Run::default(),
        }
    }

    fn back(&self, hops: u8) -> &Node {
        &self.nodes[(self.now + HOPS - usize::from(hops)) % HOPS]
    }

    /// The index into a pair of rules: 0 for steady audio, and 1 after a swing in loudness.
    fn swung(&self) -> usize {
        usize::from(!self.steady.expired())
    }

    pub fn extend(&mut self, ranking: &Ranking) -> Node {
        self.now = (self.now + 1) % HOPS;
        let rival = coarse(ranking.second.level);
        let mut node = Node {
            tone: ranking.best.tone as u8,
            level: self.level(ranking, rival),
            hushed: ranking.loudness.hushed,
            ..Node::default()
        };
        let is_beside_quiet = self.follow_quiet(ranking);
        node.clipped = is_beside_quiet && node.level >= rival + self.rules.clipped_lead;
        node.again =
            self.run.over && self.filling.expired() && node.level > 0 && node.tone == self.run.tone;
        self.steady.tick(!self.swings.of(ranking.loudness.uneven));
        self.link(&mut node);
        if node.level > 0 {
            node.offset = self.rules.offsets[ranking.best_bin()];
            self.weigh(&mut node, rival);
        }
        let is_clean = ranking.best.level >= self.rules.clean_level;
        node.after_long = self.time_run(node, is_clean);
        self.nodes[self.now] = node;
        probe!("gauge",
            "level" => node.level,
            "rival" => rival,
            "held" => node.held,
            "continues" => node.continues,
            "swung" => self.swung(),
            "after_long" => node.after_long,
            "clipped" => node.clipped,
            "again" => node.again,
        );
        probe!("trellis", "link" => node.link, "best_score.q" => self.base_score);
        probe!("gauge", if node.level > 0, "offset" => node.offset);
        probe!("trellis", if node.level > 0, "joined" => node.joined, "credit" => node.credit);
        node
    }

    /// Whether quiet fills a part of the window.
    fn follow_quiet(&mut self, ranking: &Ranking) -> bool {
        let loudness = ranking.loudness;
        self.filling.tick(!loudness.hushed && !loudness.surging);
        self.rose = loudness.surging || (self.rose && !loudness.hushed);
        loudness.hushed || (self.rose && !self.filling.expired())
    }

    fn level(&self, ranking: &Ranking, rival: u8) -> u8 {
        let rules = &self.rules;
        let mut level = ranking.best.level;
        if level < rules.clean_level {
            level = level.saturating_sub(rules.handicaps[ranking.best.tone]);
        }
        if level >= rules.least_level && coarse(level) + rules.rival_slack >= 2 * rival {
            coarse(level)
        } else {
            0
        }
    }

    /// Chooses the node before `node`. Equal tones are never linked, unless quiet separates them. In that
    /// case `node.again` is set, and the link is searched for in that one hop only.
    fn link(&mut self, node: &mut Node) {
        let again = node.again;
        let is_same =
            |other: &Node| !again && node.level > 0 && other.level > 0 && other.tone == node.tone;
        let last = *self.back(1);
        let continues = is_same(&last);
        self.settling.tick(continues);
        node.held = continues && (self.settling.expired() || self.parted);
        self.parted = again || (self.parted && continues);
        if node.held {
            node.link = match last.link {
                1..spec::Trellis::MAX_LINK => last.link + 1,
                _ => 0,
            };
        } else {
            let (mut link, mut best_score) = (0, self.base_score);
            for hops in self.rules.links.clone() {
                let before = self.back(hops);
                let score = before.score - i32::from(self.rules.link_costs[usize::from(hops)]);
                if !is_same(before) && (link == 0 || wrapped(best_score - score) < 0) {
                    (link, best_score) = (hops, score);
                }
            }
            (node.link, self.base_score) = (link, wrapped(best_score));
        }
        node.continues = continues;
        let opens_gap = node.level == 0 && self.back(node.link).level > 0;
        let gap_cost = if opens_gap { self.rules.gap_cost } else { 0 };
        node.score = self.base_score + i32::from(node.level) - i32::from(gap_cost);
    }

    fn weigh(&self, node: &mut Node, rival: u8) {
        let (rules, before) = (&self.rules, self.back(node.link));
        let swung = self.swung();
        let mistuned = node.offset.abs_diff(before.offset) > spec::Trellis::OFFSET_SLACK;
        let needed = rules.joining_levels[swung][usize::from(node.link)]
            + u8::from(mistuned) * rules.mistuned_costs[swung];
        node.joined = node.link > 0 && node.level.min(before.level) >= needed;
        let mut credit = i16::from(node.level) - i16::from(rival) - i16::from(rules.leads[swung]);
        if node.joined {
            credit += i16::from(before.credit);
        }
        node.credit = credit.clamp(i8::MIN.into(), i8::MAX.into()) as i8;
    }

    /// Whether the tone before the last one that was heard was too long.
    fn time_run(&mut self, node: Node, is_clean: bool) -> bool {
        let run = &mut self.run;
        let is_new = node.level > 0 && (node.tone != run.tone || self.absence.expired());
        self.absence.tick(node.level == 0);
        if is_new || node.again {
            *run = Run {
                tone: node.tone,
                after_long: run.long && !node.again,
                ..Run::default()
            };
        } else {
            run.over |= self.rules.parts_equal_tones && node.hushed && run.clean && !run.long;
            run.clean |= is_clean;
            run.long |= node.level > 0 && run.hops >= self.rules.long_hops;
            run.hops = run.hops.saturating_add((!node.hushed).into());
        }
        run.after_long
    }
}

fn coarse(level: u16) -> u8 {
    (level >> spec::Trellis::COARSE_BITS).min(spec::Trellis::MAX_LEVEL.into()) as u8
}

/// Sign-extends the low `SCORE_BITS` of a score, or of a difference of two scores.
fn wrapped(score: i32) -> i32 {
    let spare_bits = i32::BITS - spec::Trellis::SCORE_BITS;
    score << spare_bits >> spare_bits
}
