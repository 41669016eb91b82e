use tonegate_spec::units::storno5000::tq5007::{Q_PER_CYCLE_BITS, THRESHOLD};
use tonegate_spec::{Bank, wave::PHASE_BITS};

use crate::bank::length;
use crate::probe::probe;

/// Correlates the audio with one tone, over Q / 2 of its cycles at a time.
#[derive(Default)]
pub(super) struct TunedCircuit {
    phase: u32,
    cycles: u32,
    samples: u32,
    sums: [i32; 2],
    found: bool,
    charge: u32,
    pub detecting: bool,
}

impl TunedCircuit {
    pub fn step(&mut self, sample: i16, advance: u32, q_less_one: u32, full_charge: u32) {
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

    pub fn probe(&self) {
        probe!("tuned_circuit",
            "phase.q" => self.phase,
            "cosine_sum.q" => self.sums[0],
            "sine_sum.q" => self.sums[1],
            "threshold.q" => THRESHOLD * self.samples,
            "found.q" => self.found,
            "integrator.level.q" => self.charge,
        );
    }
}
