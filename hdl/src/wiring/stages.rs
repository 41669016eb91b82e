//! The runs of blocks that most units have.

use tonegate_spec::{Declared, Lines, Section, Timebase};

use super::{Chain, Event, Sample, Text, Wire, Wires};
use crate::blocks::*;

impl Chain {
    pub fn filter(&mut self, audio: Sample, sections: &[Section]) -> Sample {
        // With three or more sections, the logic cells that a `Cascade` saves are worth its block RAMs.
        if sections.len() >= 3 {
            return self.then(Cascade::new(sections), audio);
        }
        (sections.iter()).fold(audio, |audio, &section| {
            self.then(Biquad::new(section), audio)
        })
    }

    /// Adds cards that are stepped on each tick. The cards are given `terminals`, with each single line
    /// debounced as a switch. If a bank's hop is as long as a tick, its hops end on the same steps as the
    /// ticks.
    pub fn each_tick<T, D: Declared<Wires>>(
        &mut self,
        timebase: Timebase,
        terminals: D,
        quiet_ms: f64,
        cards: impl FnOnce(&mut Self, D) -> T,
    ) -> T {
        let (tick, mut wires) = (
            self.beside(Prescaler::new(timebase), ()),
            Wires::of(terminals),
        );
        for switch in wires
            .0
            .iter_mut()
            .filter(|bus| bus.bits == 1 && !bus.is_constant())
        {
            let (debouncer, contact) = (Debouncer::new(timebase, quiet_ms), switch.exactly());
            *switch = self.beside(debouncer, DebouncerIn { tick, contact }).into();
        }
        self.on_tick(tick, |chain| cards(chain, D::take(&mut wires)))
    }

    pub fn on_tick<T>(&mut self, tick: Wire<1>, cards: impl FnOnce(&mut Self) -> T) -> T {
        self.when(tick, |chain| {
            chain.wait();
            cards(chain)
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
