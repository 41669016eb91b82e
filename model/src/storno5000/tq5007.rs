//! The TQ5007 and TQ5008: tuned circuits that are loaded bit by bit.

use tonegate_spec::units::storno5000::telegram::PEAK;
use tonegate_spec::units::storno5000::tq5007::{
    self as spec, IDLE_MS, INTEGRATOR_MS, LINEAR, THRESHOLD, WORD_BITS,
};
use tonegate_spec::wave::{self, PHASE_BITS};
use tonegate_spec::{Bank, Section};

use crate::audio::{Filter, Oscillator};
use crate::bank::{Leveller, length};
use crate::frame::{InputTerminals, Terminals};
use crate::timing::{Onset, Stopwatch};
use crate::{Input, Model, Output};

/// Takes words from the data line.
struct Loader {
    clock: Onset,
    idle: Stopwatch,
    /// The bits so far, and how many they are.
    arriving: (u32, u32),
    word: u32,
}

impl Loader {
    fn step(&mut self, clock: bool, data: bool) {
        let (bits, count) = self.arriving;
        if self.clock.of(clock) {
            self.arriving = (bits << 1 | u32::from(data), count + 1);
            if count + 1 == WORD_BITS {
                self.word = std::mem::take(&mut self.arriving).0;
            }
        } else if self.idle.expired() {
            self.arriving = (0, 0);
        }
        self.idle.tick(!clock);
    }
}

/// Correlates the audio with one tone, over Q / 2 of its cycles at a time.
#[derive(Default)]
struct Circuit {
    phase: u32,
    cycles: u32,
    samples: u32,
    sums: [i32; 2],
    found: bool,
    charge: u32,
    detecting: bool,
}

impl Circuit {
    fn step(&mut self, sample: i16, advance: u32, q_less_one: u32, full_charge: u32) {
        let address = self.phase >> (PHASE_BITS - Bank::TABLE_BITS);
        for (sum, lead) in self.sums.iter_mut().zip([0, 192]) {
            *sum += i32::from(sample) * i32::from(Bank::cosine((address + lead) % 256));
        }
        self.samples += 1;
        self.cycles += (self.phase + advance) >> PHASE_BITS;
        self.phase = (self.phase + advance) % (1 << PHASE_BITS);
        if self.cycles > q_less_one >> Q_PER_CYCLE_BITS {
            let [cosine, sine] = std::mem::take(&mut self.sums).map(|sum| (sum >> 6) as i16);
            self.found = u32::from(length(cosine, sine)) >= THRESHOLD * self.samples;
            (self.cycles, self.samples) = (0, 0);
        }
        self.charge = if self.found {
            full_charge.min(self.charge + 1)
        } else {
            self.charge.saturating_sub(1)
        };
        self.detecting = self.charge == full_charge || (self.detecting && self.charge > 0);
    }
}

pub(crate) struct Tq5007 {
    table: Vec<u32>,
    filter: Filter,
    leveller: Leveller,
    detectors: Vec<(Loader, Circuit)>,
    oscillator: Oscillator,
    de_emphasis: Filter,
    sample: i16,
}

impl Tq5007 {
    pub fn new(unit: &spec::Tq5007) -> Self {
        let loader = || Loader {
            clock: Onset::default(),
            idle: Stopwatch::new(spec::Tq5007::timebase(), IDLE_MS),
            arriving: (0, 0),
            word: 0,
        };
        Self {
            table: unit.table_hz.iter().map(|&hz| wave::advance(hz)).collect(),
            filter: Filter::new(&[Section::high_pass(spec::Tq5007::HIGH_PASS_HZ)]),
            leveller: Leveller::new(Bank::FASTEST_LEVELLER_BITS),
            detectors: (0..unit.detectors)
                .map(|_| (loader(), Circuit::default()))
                .collect(),
            oscillator: Oscillator::new(PEAK),
            de_emphasis: Filter::new(&[spec::Tq5007::de_emphasis()]),
            sample: 0,
        }
    }
}

impl Model for Tq5007 {
    fn step(&mut self, input: Input) {
        let mut terminals = InputTerminals(input.terminals);
        let [data, tx_enable] = terminals.lines();
        let levelled = self.leveller.level(self.filter.run(input.audio[0]), 0);
        for (index, (loader, circuit)) in self.detectors.iter_mut().enumerate() {
            let clock = terminals.line();
            loader.step(clock, data);
            let advance = match loader.word & 0x3ff {
                tone if LINEAR.contains(&tone) => tone * spec::Tq5007::linear_advance(),
                tone => *self
                    .table
                    .get((tone as usize).wrapping_sub(1))
                    .unwrap_or(&0),
            };
            if clock || tx_enable || advance == 0 {
                *circuit = Circuit::default();
            } else {
                circuit.step(
                    levelled,
                    advance,
                    loader.word >> 10,
                    spec::Tq5007::timebase().ticks(INTEGRATOR_MS),
                );
            }
            if index == 0 {
                let tone = self.oscillator.next(if tx_enable { advance } else { 0 }, 0);
                self.sample = self.de_emphasis.run(tone);
            }
        }
    }

    fn output(&self) -> Output {
        Output {
            terminals: Terminals::of(self.detectors.iter().map(|(_, circuit)| circuit.detecting)),
            audio: [self.sample, 0],
            text: 0,
        }
    }
}
