//! The runs of blocks that most units have.

use tonegate_spec::{Lines, Section, Timebase};

use super::{Chain, Event, Sample, Text, Wire};
use crate::blocks::*;

impl Chain {
    pub fn filter(&mut self, audio: Sample, sections: &[Section]) -> Sample {
        // From three sections on, the cells saved are worth a cascade's block RAMs.
        if sections.len() >= 3 {
            return self.then(Cascade::new(sections), audio);
        }
        (sections.iter()).fold(audio, |audio, &section| {
            self.then(Biquad::new(section), audio)
        })
    }

    /// Adds cards that are stepped on each tick, and are given the `switches` debounced. A bank
    /// whose hop is as long ends its hops on the same steps.
    pub fn each_tick<T, const N: usize>(
        &mut self,
        timebase: Timebase,
        switches: [Wire<1>; N],
        quiet_ms: f64,
        cards: impl FnOnce(&mut Self, [Wire<1>; N]) -> T,
    ) -> T {
        let tick = self.beside(Prescaler::new(timebase), ());
        let closed = switches.map(|contact| {
            self.beside(
                Debouncer::new(timebase, quiet_ms),
                DebouncerIn { tick, contact },
            )
        });
        self.when(tick, |chain| {
            chain.wait();
            cards(chain, closed)
        })
    }

    /// A sine wave that is silent while `advance` is 0.
    pub fn oscillate(&mut self, peak: f64, advance: Wire<24>) -> Sample {
        self.then(
            Oscillator::new(peak),
            OscillatorIn {
                advance,
                lead: Wire::ZERO,
            },
        )
    }

    pub fn print(&mut self, lines: Lines, event: impl Into<Event>) -> Text {
        self.then(LinePrinter::new(lines), event.into())
    }
}
