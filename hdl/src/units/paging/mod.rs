//! The paging decoders. Their cards are stepped once a hop.

mod page_matcher;
mod pulse_pairs;
pub mod quik_call;
pub mod type99;

use tonegate_spec::Lines;
use tonegate_spec::units::paging::pager::{DEBOUNCE_MS, Pager, timebase};

use crate::bank::Bins;
use crate::wiring::{Call, Chain, Inputs, Text, Wire};
use page_matcher::*;
pub(crate) use pulse_pairs::*;

/// Hears the calls in the code plug and prints them. `panel` adds the card that acts on a call,
/// and is given the unit's `N` inputs debounced.
fn page<T, const N: usize>(
    chain: &mut Chain,
    pager: &Pager,
    inputs: &mut Inputs,
    panel: impl FnOnce(&mut Chain, &mut Inputs, Call, [Wire<1>; N]) -> T,
) -> (T, Text) {
    let symbols = chain.detect(
        inputs.audio[0],
        &pager.detector,
        Bins::Plugged(inputs.table()),
    );
    let (call, shown) = chain.each_tick(
        timebase(),
        inputs.lines(),
        DEBOUNCE_MS,
        |chain, switches| {
            let (taken, take) = chain.feedback();
            let pair = chain.beside(PulsePairs::new(), PulsePairsIn { symbols, taken });
            let codes = PageMatcherIn {
                pair,
                held: symbols.held,
                long_symbol: inputs.setting(),
                individual_first: inputs.setting(),
                individual_second: inputs.setting(),
                group_first: inputs.setting(),
                group_second: inputs.setting(),
                super_first: inputs.setting(),
                super_second: inputs.setting(),
            };
            let matched = chain.beside(PageMatcher::new(pager), codes);
            chain.drive(take, matched.taken);
            (matched.call, panel(chain, inputs, matched.call, switches))
        },
    );
    (shown, chain.print(Lines::CALLS, call))
}
