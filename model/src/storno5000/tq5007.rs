//! The TQ5007 and TQ5008: tuned circuits that are loaded bit by bit.

use tonegate_spec::Packed;
use tonegate_spec::units::storno5000::telegram::PEAK;
use tonegate_spec::units::storno5000::tq5007::{self as spec, INTEGRATOR_MS, LINEAR};
use tonegate_spec::{Bank, Section, wave};

use super::{serial_loader::SerialLoader, tuned_circuit::TunedCircuit};
use crate::audio::{Filter, Oscillator};
use crate::bank::Leveller;
use crate::probe::probe;
use crate::{Input, Model, Output};

pub(crate) struct Tq5007 {
    table: Vec<u32>,
    filter: Filter,
    leveller: Leveller,
    detectors: Vec<(SerialLoader, TunedCircuit)>,
    oscillator: Oscillator,
    de_emphasis: Filter,
    sample: i16,
}

impl Tq5007 {
    pub fn new(unit: &spec::Tq5007) -> Self {
        Self {
            table: unit.table_hz.iter().map(|&hz| wave::advance(hz)).collect(),
            filter: Filter::new(&[Section::high_pass(spec::Tq5007::HIGH_PASS_HZ)]),
            leveller: Leveller::new(Bank::FASTEST_LEVELLER_BITS),
            detectors: (0..unit.detectors)
                .map(|_| (SerialLoader::new(), TunedCircuit::default()))
                .collect(),
            oscillator: Oscillator::new(PEAK),
            de_emphasis: Filter::new(&[spec::Tq5007::de_emphasis()]),
            sample: 0,
        }
    }
}

impl Model for Tq5007 {
    fn step(&mut self, input: Input) {
        let spec::Inputs {
            data,
            tx_enable,
            data_clock,
        } = Packed::read(input.terminals);
        let levelled = self
            .leveller
            .level(self.filter.run(input.audio[0] >> Bank::HEADROOM_BITS), 0);
        for (index, (loader, circuit)) in self.detectors.iter_mut().enumerate() {
            let clock = data_clock >> index & 1 == 1;
            loader.step(clock, data);
            let advance = match loader.word & 0x3ff {
                tone if LINEAR.contains(&tone) => tone * spec::Tq5007::linear_advance(),
                tone => *self
                    .table
                    .get((tone as usize).wrapping_sub(1))
                    .unwrap_or(&0),
            };
            if clock || tx_enable || advance == 0 {
                *circuit = TunedCircuit::default();
            } else {
                circuit.step(
                    levelled,
                    advance,
                    loader.word >> 10,
                    spec::Tq5007::timebase().ticks(INTEGRATOR_MS),
                );
            }
            circuit.probe();
            probe!("serial_loader", "word.q" => loader.word, "advance" => advance);
            if index == 0 {
                let tone = self.oscillator.next(if tx_enable { advance } else { 0 }, 0);
                self.sample = self.de_emphasis.run(tone);
            }
        }
    }

    fn output(&self) -> Output {
        let detect = (self.detectors.iter()).rfold(0, |rest, (_, circuit)| {
            rest << 1 | u16::from(circuit.detecting)
        });
        Output {
            terminals: Packed::of(spec::Outputs { detect }),
            audio: [self.sample, 0, 0],
            text: 0,
        }
    }
}
