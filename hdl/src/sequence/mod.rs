//! The sequence receiver, which judges whole calls. docs/internals/sequence-receiver.md explains it.
//!
//! ```text
//! ranking -> gauge -> trellis -+-> walker -> judge -> store -> any call
//!            a tone   a node   +-> a unit's own matcher
//! ```

mod gauge;
mod judge;
mod store;
mod trellis;
mod walker;

use tonegate_spec as spec;

use crate::bank::Bins;
use crate::wiring::{Chain, Sample, Wire};
use {gauge::*, judge::*, store::*, trellis::*, walker::*};

/// The newest tone of a chain. It holds for the rest of the step.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    /// Whether this step ended a hop. If not, the rest means nothing.
    pub fresh: Wire<1>,
    pub tone: Wire<4>,
    /// The tone's coarse level, or 0 if the window holds no tone.
    pub level: Wire<7>,
    /// The hops back to the node before it in the chain, or 0 if there is none.
    pub link: Wire<6>,
    /// Whether the last hop's node had the same tone.
    pub continues: Wire<1>,
    /// Whether it carries on the last hop's node, and so has the same node before it.
    pub held: Wire<1>,
    /// Whether this node and the one before both have tones that reach the joining level of their link.
    pub joined: Wire<1>,
    /// Whether the tone before this one was too long.
    pub after_long: Wire<1>,
    /// Whether the audio is quiet now, after sound.
    pub hushed: Wire<1>,
    /// Whether it is a clean tone that quiet cuts short.
    pub clipped: Wire<1>,
    /// Whether the last tone begins again here, after quiet.
    pub again: Wire<1>,
    /// The chain's credit, signed: the sum, over its joined tones, of each one's lead over the runner-up less
    /// the lead required. It means nothing without a tone.
    pub credit: Wire<8>,
}

/// The last call that was found.
#[derive(Clone, Copy)]
pub(crate) struct FoundCall {
    /// High together with the chain's pulse when the call is new.
    pub found: Wire<1>,
    pub tone_count: Wire<5>,
    /// The tone at the place that was asked for a cycle ago.
    pub tone: Wire<4>,
    /// Whether a pause or a long tone comes before it.
    pub after_pause: Wire<1>,
}

impl Chain {
    /// Adds a tone bank, and the trellis through its rankings.
    pub fn chain_tones(&mut self, audio: Sample, rules: &spec::Trellis) -> Node {
        let ranking = self.rank(audio, &rules.bank, Bins::Fixed, Wire::ZERO);
        self.when(ranking.hop, |chain| {
            let window = chain.then(Gauge::new(rules), ranking);
            let chained = chain.then(Trellis::new(rules), window);
            Node {
                fresh: ranking.hop_ended,
                tone: window.tone,
                level: window.level,
                link: chained.link,
                continues: window.continues,
                held: window.held,
                joined: chained.joined,
                after_long: window.after_long,
                hushed: ranking.hushed,
                clipped: window.clipped,
                again: window.again,
                credit: chained.credit,
            }
        })
    }

    /// Adds the cards that find calls of any code. `place` counts back from a call's last tone.
    pub fn find_calls(
        &mut self,
        node: Node,
        rules: &spec::CallFinder,
        place: Wire<5>,
    ) -> FoundCall {
        self.when(node.fresh, |chain| {
            let (kept, keep) = chain.feedback();
            let walk = chain.then(Walker::new(rules), WalkerIn { node, kept });
            let verdict = chain.beside(Judge::new(rules), JudgeIn { node, walk });
            chain.drive(keep, verdict.keep);
            let call = chain.then(
                Store::new(),
                StoreIn {
                    walk,
                    verdict,
                    place,
                },
            );
            FoundCall {
                found: chain.ready() & call.released,
                tone_count: call.tone_count,
                tone: call.tone,
                after_pause: call.after_pause,
            }
        })
    }
}
