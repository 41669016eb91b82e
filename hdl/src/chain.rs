//! Cards that take their turns within one step.

use std::ops::{Deref, DerefMut};

use tonegate_spec::{Lines, Plug, Section, Setting, Timebase};

use crate::backplane::{Backplane, Card};
use crate::blocks::{Biquad, CodePlug, Debouncer, LinePrinter, Oscillator, Prescaler, Register};

/// Plugs cards into a backplane so that each is stepped when the one before it is done. A card
/// therefore sees this step's outputs of those before it, and the last step's of those after.
pub(crate) struct Chain<'a> {
    backplane: &'a mut Backplane,
    /// The one-cycle pulse that says that every card so far is done.
    ready: String,
}

impl<'a> Chain<'a> {
    /// A chain that starts on the backplane's `step`.
    pub fn new(backplane: &'a mut Backplane) -> Self {
        Self {
            backplane,
            ready: "step".to_owned(),
        }
    }

    pub fn ready(&self) -> &str {
        &self.ready
    }

    /// Adds a card, and waits for it. One with no `done` takes one cycle.
    pub fn then(&mut self, name: &str, card: impl Card) {
        self.beside(name, card);
        let done = format!("{name}$done");
        if self.backplane.has_signal(&done) {
            self.ready = done;
        } else {
            self.wait(&format!("after_{name}"));
        }
    }

    /// Adds a one-cycle card that is stepped together with the next.
    pub fn beside(&mut self, name: &str, card: impl Card) {
        self.backplane.plug(name, card);
        self.backplane.wire(&format!("{name}$step"), &self.ready);
    }

    /// Lets one cycle pass.
    pub fn wait(&mut self, name: &str) {
        self.backplane.plug(name, Register::default());
        self.backplane.wire(&format!("{name}$early"), &self.ready);
        self.ready = format!("{name}$late");
    }

    /// Adds cards that are skipped unless `condition` holds when their turn comes.
    pub fn when(&mut self, condition: &str, cards: impl FnOnce(&mut Self)) {
        let skipped = format!("({} & ~({condition}))", self.ready);
        self.ready = format!("({} & ({condition}))", self.ready);
        cards(self);
        self.ready = format!("({} | {skipped})", self.ready);
    }

    /// Adds a filter for the signal `audio`, and names its output.
    pub fn filter(&mut self, name: &str, audio: &str, sections: &[Section]) -> String {
        let mut audio = audio.to_owned();
        for (index, &section) in sections.iter().enumerate() {
            let card = format!("{name}{}", index + 1);
            self.then(&card, Biquad::new(section));
            self.backplane.wire(&format!("{card}$sample"), &audio);
            audio = format!("{card}$audio");
        }
        audio
    }

    /// Adds cards that are stepped on each tick. For them, `NAME_closed` is the debounced state
    /// of each of the `switches`. A bank whose hop is as long ends its hops on the same steps.
    pub fn each_tick(
        &mut self,
        timebase: Timebase,
        switches: &[&str],
        quiet_ms: f64,
        cards: impl FnOnce(&mut Self),
    ) {
        self.beside("timebase", Prescaler::new(timebase));
        for port in switches {
            let card = format!("{port}_debouncer");
            self.beside(&card, Debouncer::new(timebase, quiet_ms));
            self.wire(&format!("{card}$tick"), "timebase$tick");
            self.wire(&format!("{card}$contact"), port);
            self.offer(&format!("{port}_closed"), 1, &format!("{card}$closed"));
        }
        self.when("timebase$tick", |chain| {
            chain.wait("debounced");
            cards(chain);
        });
    }

    /// Adds an oscillator, whose output is `name$wave`.
    pub fn oscillate(&mut self, name: &str, peak: f64, advance: &str, lead: &str) {
        self.then(name, Oscillator::new(peak));
        self.wire(&format!("{name}$advance"), advance);
        self.wire(&format!("{name}$lead"), lead);
    }

    /// Adds the printer, for a card that has `print` and `line`. If the lines have places, that
    /// card also has `fields`.
    pub fn print(&mut self, lines: Lines) {
        self.then("printer", LinePrinter::new(lines));
        if !lines.templates.concat().contains('#') {
            self.wire("printer$fields", "56'b0");
        }
    }

    /// Adds the code plug with these `words` in it, and offers each of its settings by name.
    pub fn load(&mut self, plug: &Plug, words: [u16; Plug::WORDS]) {
        self.then("plug", CodePlug::new(words));
        for &Setting { name, bits, word } in &plug.settings {
            let source = match bits {
                ..=16 => format!("plug$setting${word}[{}:0]", bits - 1),
                _ => format!(
                    "{{plug$setting${}[{}:0], plug$setting${word}}}",
                    word + 1,
                    bits - 17
                ),
            };
            self.offer(name, bits, &source);
        }
    }

    /// Drives the backplane's `done`.
    pub fn finish(self) {
        self.backplane.wire("done", &self.ready);
    }
}

impl Deref for Chain<'_> {
    type Target = Backplane;

    fn deref(&self) -> &Backplane {
        self.backplane
    }
}

impl DerefMut for Chain<'_> {
    fn deref_mut(&mut self) -> &mut Backplane {
        self.backplane
    }
}
