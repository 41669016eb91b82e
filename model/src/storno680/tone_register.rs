//! The front of the SD680: which tone is on, and for how long has it been?

use tonegate_spec::Timebase;
use tonegate_spec::units::storno680::sd680::{BRIDGE_MS, QUALIFY_MS, YOUNG_BITS};

use super::ToneLines;

/// What one tick finds.
#[derive(Clone, Copy)]
pub(super) enum Heard {
    /// A new tone has just qualified.
    Onset,
    /// The tone continues. It is `solid` once it has been present for as many ticks as its dropouts lasted.
    Tone {
        code: u8,
        age_ticks: u32,
        solid: bool,
    },
    /// The tone is missing, and may yet return.
    Dropout,
    Nothing,
}

struct HeldTone {
    code: u8,
    age_ticks: u32,
    /// Ticks without it, less ticks with it since.
    missed_ticks: u32,
}

pub(super) struct ToneRegister {
    qualify_ticks: u32,
    bridge_ticks: u32,
    candidate: u8,
    /// Ticks with the candidate, less ticks with any other tone.
    steady_ticks: u32,
    held: Option<HeldTone>,
}

impl ToneRegister {
    pub fn new(timebase: Timebase) -> Self {
        Self {
            qualify_ticks: timebase.ticks(QUALIFY_MS),
            bridge_ticks: timebase.ticks(BRIDGE_MS),
            candidate: 0,
            steady_ticks: 0,
            held: None,
        }
    }

    /// Takes one step, and says what is heard if that step is a tick.
    pub fn step(&mut self, lines: ToneLines, tick: bool) -> Option<Heard> {
        let young = self.steady_ticks <= self.qualify_ticks >> YOUNG_BITS;
        let heard = tick.then(|| {
            let qualified = self.qualify(lines.bcd_plus.then_some(lines.bcd as u8));
            self.follow(lines, qualified)
        });
        if lines.reset_imp && young && lines.bcd as u8 != self.candidate {
            self.candidate = lines.bcd as u8;
            self.steady_ticks = 0;
        }
        heard
    }

    /// Whether a new tone has now been steady for long enough.
    fn qualify(&mut self, tone: Option<u8>) -> bool {
        let held = self.held.as_ref().map(|held| held.code);
        self.steady_ticks = match tone {
            None => 0,
            Some(code) if code == self.candidate && tone != held => self.steady_ticks + 1,
            Some(_) => self.steady_ticks.saturating_sub(1),
        };
        let qualified = self.steady_ticks > self.qualify_ticks;
        if qualified {
            self.steady_ticks = 0;
        }
        qualified
    }

    fn follow(&mut self, lines: ToneLines, qualified: bool) -> Heard {
        match &mut self.held {
            Some(tone) if lines.bcd_plus.then_some(lines.bcd as u8) == Some(tone.code) => {
                let heard = Heard::Tone {
                    code: tone.code,
                    age_ticks: tone.age_ticks,
                    solid: tone.missed_ticks == 0,
                };
                tone.age_ticks = tone.age_ticks.saturating_add(1);
                tone.missed_ticks = tone.missed_ticks.saturating_sub(1);
                heard
            }
            _ if qualified => {
                self.held = Some(HeldTone {
                    code: lines.bcd as u8,
                    age_ticks: 0,
                    missed_ticks: 0,
                });
                Heard::Onset
            }
            Some(tone) => {
                tone.age_ticks = tone.age_ticks.saturating_add(1);
                tone.missed_ticks += 1;
                if tone.missed_ticks > self.bridge_ticks {
                    self.held = None;
                }
                Heard::Dropout
            }
            None => Heard::Nothing,
        }
    }
}
