//! The monitor of two-tone pages.

mod code_finder;
mod page_judge;

use tonegate_spec::units::monitors::two_tone::{LINES, LONG_TONE_LINE, TwoTone};

use super::tone_gauge::gauge;
use crate::blocks::DecimalDigits;
use crate::wiring::{Chain, Event, Inputs, Outputs, Wire};
use {code_finder::*, page_judge::*};

pub fn plug(chain: &mut Chain, unit: &TwoTone, inputs: &mut Inputs) -> Outputs {
    let event = gauge(chain, inputs.audio[0], &unit.gauge, |chain, reading| {
        let page = chain.then(PageJudge::new(&unit.lengths), reading);
        chain.when(page.found, |chain| describe(chain, page))
    });
    Outputs::default().printing(chain.print(LINES, event))
}

fn describe(chain: &mut Chain, page: PageJudgeOut) -> Event {
    let tones =
        [page.a_tenths, page.b_tenths].map(|tenths| chain.beside(DecimalDigits::default(), tenths));
    // The search takes far longer than the conversions beside it.
    let found = chain.then(CodeFinder::new(), page);
    let event = Event {
        print: chain.ready(),
        line: page
            .alone
            .select(Wire::constant(LONG_TONE_LINE), found.maker),
        fields: Wire::<40>::of(tones).above::<12, 52>(found.code).padded(),
    };
    chain.wait();
    event
}
