//! Decodes pages: one tone or chord after another, or a single long one.

use tonegate_spec::Scope;
use tonegate_spec::units::paging::pager::{self, Pager};

use super::PulsePairs;
use crate::bank::ToneDetector;

pub(super) struct PageDecoder {
    calls: Pager,
    detector: ToneDetector,
    pairs: PulsePairs,
    long_hops: u32,
    /// Whether the symbol that is held has made a call already.
    answered: bool,
}

impl PageDecoder {
    pub fn new(calls: &Pager) -> Self {
        Self {
            calls: calls.clone(),
            detector: ToneDetector::new(&calls.detector),
            pairs: PulsePairs::new(),
            long_hops: pager::timebase().ticks(calls.long_ms),
            answered: false,
        }
    }

    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<Scope> {
        let symbols = self.detector.hear(sample)?;
        let mut scopes =
            self.calls
                .pairs
                .into_iter()
                .zip([Scope::Individual, Scope::Group, Scope::SuperGroup]);
        let paged = self.pairs.hop(symbols, |pair| {
            scopes.find(|call| call.0 == pair).map(|call| call.1)
        });
        self.answered = paged.is_some() || (self.answered && self.pairs.age_hops > 0);
        let long = self.pairs.age_hops == self.long_hops
            && symbols.held == self.calls.long
            && !self.answered;
        paged.or(long.then_some(Scope::Group))
    }
}
