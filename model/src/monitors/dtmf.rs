//! The monitor of touch-tone keys.

use tonegate_spec::Report;
use tonegate_spec::units::monitors::dtmf as spec;

use crate::bank::{Ranking, ToneBank};
use crate::printer::Printer;
use crate::probe::probe;
use crate::timing::Timer;
use crate::{Input, Model, Output};

/// The strongest row and column of one hop.
struct Heard {
    key: u8,
    levels: [u16; 2],
    /// The level of the strongest tone besides them.
    rival: u16,
    swelling: bool,
}

impl Heard {
    fn of(ranking: &Ranking) -> Self {
        let level = |tone: usize| ranking.level(tone) >> spec::Dtmf::DROPPED_BITS;
        let mut rival = level(spec::Dtmf::VOICE_TONE) << spec::Dtmf::VOICE_WEIGHT_BITS;
        let [row, column] = [0, 4].map(|first_tone| {
            let mut best = (0, level(first_tone));
            for place in 1..4 {
                let level = level(first_tone + usize::from(place));
                rival = rival.max(level.min(best.1));
                if level > best.1 {
                    best = (place, level);
                }
            }
            best
        });
        Self {
            key: 4 * row.0 + column.0,
            levels: [row.1, column.1],
            rival,
            swelling: ranking.loudness.swelling,
        }
    }
}

/// What one hop has found.
#[derive(Clone, Copy)]
pub(crate) struct KeyState {
    /// The key that has just gone down, by its place in [`spec::Dtmf::KEYS`].
    pub pressed: Option<u8>,
    /// Whether any key is down.
    pub is_down: bool,
}

pub(crate) struct KeyDecoder {
    rules: spec::Dtmf,
    bank: ToneBank,
    candidate: u8,
    evidence: u16,
    pressed: Option<u8>,
    missing: Timer,
}

impl KeyDecoder {
    pub fn new(unit: &spec::Dtmf) -> Self {
        Self {
            rules: unit.clone(),
            bank: ToneBank::new(&unit.bank),
            candidate: 0,
            evidence: 0,
            pressed: None,
            missing: Timer::new(unit.bank.hops(), unit.bridge_ms),
        }
    }

    /// Takes a sample, and gives the state of the keys if that ends a hop.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<KeyState> {
        let heard = Heard::of(self.bank.hear(sample)?);
        probe!("key_picker",
            "key" => heard.key,
            "row_level" => heard.levels[0],
            "column_level" => heard.levels[1],
            "rival_level" => heard.rival,
        );
        let pressed = self.judge(heard);
        probe!("key_judge",
            "candidate.q" => self.candidate,
            "evidence.q" => self.evidence,
            "key_down" => self.pressed.is_some(),
        );
        Some(KeyState {
            pressed,
            is_down: self.pressed.is_some(),
        })
    }

    fn judge(&mut self, heard: Heard) -> Option<u8> {
        let Heard {
            key,
            levels,
            rival,
            swelling,
        } = heard;
        let rules = &self.rules;
        let weaker = levels[0].min(levels[1]);
        let key = Some(key).filter(|_| weaker >= rules.least_level);
        let is_held =
            key.is_some() && key == self.pressed && levels[0] + levels[1] >= rules.hold_sum;
        let is_released = self.missing.expired() && !is_held;
        let is_named = self.evidence >= rules.evidence;
        self.missing.tick(!is_held && !is_named);
        if is_named {
            (self.pressed, self.evidence) = (Some(self.candidate), 0);
            return self.pressed;
        }
        self.evidence = match key {
            None => self.evidence / 2,
            Some(key) if key != self.candidate || is_held => 0,
            Some(_) => {
                let total = (self.evidence + levels[0] + levels[1])
                    .saturating_sub(rival + rules.toll)
                    .min(self.evidence + rules.most_gain);
                match weaker >= rival + rules.lead && !swelling {
                    true => total.max(self.evidence + rules.least_gain),
                    false => total,
                }
            }
        };
        self.candidate = key.unwrap_or(self.candidate);
        self.pressed = self.pressed.filter(|_| !is_released);
        None
    }
}

pub(crate) struct Dtmf {
    decoder: KeyDecoder,
    printer: Printer,
}

impl Dtmf {
    pub fn new(unit: &spec::Dtmf) -> Self {
        Self {
            decoder: KeyDecoder::new(unit),
            printer: Printer::default(),
        }
    }
}

impl Model for Dtmf {
    fn step(&mut self, input: Input) {
        if let Some(place) = self
            .decoder
            .hear(input.audio[0])
            .and_then(|state| state.pressed)
        {
            let key = spec::Dtmf::KEYS[place.into()..][..1].to_owned();
            self.printer
                .report(spec::Dtmf::LINES, &Report::Dtmf { key });
        }
        self.printer.step();
    }

    fn output(&self) -> Output {
        self.printer.output()
    }
}
