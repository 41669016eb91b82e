//! Finds the unit's own code in the chains of a trellis, with the SU5001 and SU5002.

use tonegate_spec::units::storno5000::stornophone::{
    ALL_CALL_MS, END_SHARE_BITS, RESET_MS, Stornophone,
};
use tonegate_spec::{Scope, Trellis};

use crate::probe::probe;
use crate::sequence::Node;
use crate::timing::Timer;

const HOPS: usize = Trellis::MAX_LINK as usize + 1;

pub(super) struct CodeMatcher {
    code: Vec<u8>,
    /// How many tones come before the group tone, and its number.
    group_call: Option<(usize, u8)>,
    all_call: Option<u8>,
    /// A ring buffer with each recent node's place in the code: how many tones of the code its chain ends
    /// with.
    places: [usize; HOPS],
    now: usize,
    /// The place of the node before the newest.
    place_before: usize,
    /// The hops since the receiver was last reset. Older nodes do not count.
    fresh_hops: u8,
    /// The highest level of the code's last tone, while that lasts.
    last_peak: u8,
    pause: Timer,
    all_call_tone: Timer,
    in_all_call_tone: bool,
    all_called: bool,
}

impl CodeMatcher {
    pub fn new(unit: &Stornophone) -> Self {
        let hops = unit.trellis.bank.hops();
        Self {
            code: unit.rx_tones.clone(),
            group_call: (unit.group_call).map(|call| (call.after.into(), call.tone)),
            all_call: unit.all_call,
            places: [0; HOPS],
            now: 0,
            place_before: 0,
            fresh_hops: 0,
            last_peak: 0,
            pause: Timer::new(hops, RESET_MS),
            all_call_tone: Timer::new(hops, ALL_CALL_MS),
            in_all_call_tone: false,
            all_called: false,
        }
    }

    pub fn hop(&mut self, node: Node, deaf: bool) -> Option<Scope> {
        let tone = (node.level > 0).then_some(node.tone);
        let interrupted = deaf || (self.pause.expired() && tone.is_none());
        self.pause.tick(tone.is_none());
        let all_called = self.time_all_call(tone, interrupted);

        self.now = (self.now + 1) % HOPS;
        if !node.held {
            // After a dropout in a long tone there is no link, and the last hop stands in.
            self.place_before = match node.link.max(1) {
                link if link > self.fresh_hops => 0,
                link => self.places[(self.now + HOPS - usize::from(link)) % HOPS],
            };
        }
        let (before, convincing) = (self.place_before, node.credit >= 0);
        let place = match tone {
            // A pause, or a tone again after a dropout.
            None => before,
            _ if tone == self.code.get(before).copied() && (node.joined || convincing) => {
                before + 1
            }
            _ if tone == self.code[..before].last().copied() => before,
            _ => usize::from(node.tone == self.code[0]),
        };
        self.places[self.now] = place;

        // As on the boards, the last tone counts as it ends.
        let is_last = tone.is_some() && convincing && place == self.code.len();
        let end_level: u8 = END_SHARE_BITS
            .iter()
            .map(|bits| self.last_peak >> bits)
            .sum();
        let has_ended = self.last_peak > 0 && (!is_last || node.level <= end_level);
        let scope = if deaf {
            None
        } else if has_ended {
            Some(Scope::Individual)
        } else if convincing && tone.is_some_and(|tone| self.group_call == Some((before, tone))) {
            Some(Scope::Group)
        } else {
            all_called.then_some(Scope::All)
        };
        self.fresh_hops = (self.fresh_hops + 1).min(Trellis::MAX_LINK);
        if interrupted || scope.is_some() {
            (self.fresh_hops, self.place_before, self.last_peak) = (0, 0, 0);
        } else if is_last {
            self.last_peak = self.last_peak.max(node.level);
        }
        probe!("code_matcher",
            "last_before.q" => self.place_before,
            "fresh_hops.q" => self.fresh_hops,
            "last_peak.q" => self.last_peak,
            "pause.expired" => self.pause.expired(),
        );
        scope
    }

    /// Whether the all-call tone has just lasted long enough.
    fn time_all_call(&mut self, tone: Option<u8>, interrupted: bool) -> bool {
        if tone.is_some() || interrupted {
            self.in_all_call_tone = tone == self.all_call && !interrupted;
        }
        let due = self.in_all_call_tone && tone.is_some() && self.all_call_tone.expired();
        let called = due && !self.all_called;
        self.all_called = self.in_all_call_tone && (self.all_called || due);
        self.all_call_tone.tick(self.in_all_call_tone);
        called
    }
}
