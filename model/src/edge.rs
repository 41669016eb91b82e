//! Maps between a unit's ports and its model. The model has every declared terminal, while the ports leave
//! out those that this unit's keys do not give it.

use tonegate_spec::{Port, Ports};

use crate::keying::SpikeFilters;
use crate::{Input, Model, Output};

/// A run of adjacent terminals that the unit has.
struct Run {
    /// Their bits among the declared terminals.
    mask: u128,
    /// How many declared terminals below the run are left out.
    missing: usize,
}

fn runs(ports: &[Port]) -> Vec<Run> {
    let (mut runs, mut there): (Vec<Run>, usize) = (Vec::new(), 0);
    for port in ports {
        let (mask, missing) = (
            ((1 << port.terminals.len()) - 1) << port.first_bit,
            port.first_bit - there,
        );
        there += port.terminals.len();
        match runs.last_mut() {
            Some(run) if run.missing == missing => run.mask |= mask,
            _ => runs.push(Run { mask, missing }),
        }
    }
    runs
}

pub(crate) struct Edge<M> {
    unit: M,
    filters: SpikeFilters,
    inputs: Vec<Run>,
    outputs: Vec<Run>,
}

impl<M> Edge<M> {
    pub fn new(unit: M, ports: &Ports) -> Self {
        Self {
            unit,
            filters: SpikeFilters::new(ports),
            inputs: runs(&ports.inputs),
            outputs: runs(&ports.outputs),
        }
    }
}

impl<M: Model> Model for Edge<M> {
    #[inline]
    fn step(&mut self, input: Input) {
        let filtered = self.filters.step(input.terminals);
        let spread = |run: &Run| filtered << run.missing & run.mask as u64;
        let terminals = self.inputs.iter().map(spread).sum();
        self.unit.step(Input { terminals, ..input });
    }

    #[inline]
    fn output(&self) -> Output {
        let output = self.unit.output();
        let gathered = |run: &Run| (output.terminals & run.mask) >> run.missing;
        Output {
            terminals: self.outputs.iter().map(gathered).sum(),
            ..output
        }
    }
}
