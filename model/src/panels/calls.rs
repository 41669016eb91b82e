//! Several readers of sequential calls on few tone banks.

use tonegate_spec::units::monitors::selcall::Selcall;

use super::Line;
use crate::Input;
use crate::bank::SharedBanks;
use crate::monitors::selcall::report;
use crate::sequence::{CallFinder, Chains};

/// A call that one reader of a [`CallPanel`] has found.
#[derive(Clone, Debug)]
pub struct FoundCall {
    /// The reader's number.
    pub reader: usize,
    /// What that monitor would print.
    pub line: Line,
    /// The strength of its weakest tone.
    pub weakest: u8,
}

/// A trellis, and the readers that can share it because their trellis rules are equal.
struct Search {
    chains: Chains,
    readers: Vec<(usize, CallFinder)>,
}

/// What many `selcall` monitors would find.
pub struct CallPanel {
    banks: SharedBanks,
    /// The searches on each bank.
    searches: Vec<Vec<Search>>,
    readers: Vec<Selcall>,
    steps: u64,
}

impl CallPanel {
    /// A panel of these readers. Adjacent readers that differ only in how many tones they expect share a
    /// bank. Those that differ only in their addresses share a trellis too.
    pub fn new(monitors: &[Selcall]) -> Self {
        type Numbered<'a> = (usize, &'a tonegate_spec::CallFinder);
        let readers: Vec<Numbered<'_>> = monitors
            .iter()
            .map(|monitor| &monitor.finder)
            .enumerate()
            .collect();
        let by_bank = readers.chunk_by(|one, other| one.1.trellis.bank == other.1.trellis.bank);
        let search = |readers: &[Numbered<'_>]| Search {
            chains: Chains::new(&readers[0].1.trellis),
            readers: (readers.iter())
                .map(|&(number, rules)| (number, CallFinder::new(rules)))
                .collect(),
        };
        let searches = |readers: &[Numbered<'_>]| {
            let by_trellis = readers.chunk_by(|one, other| one.1.trellis == other.1.trellis);
            by_trellis.map(search).collect()
        };
        Self {
            banks: SharedBanks::new(by_bank.clone().map(|readers| {
                let trellis = &readers[0].1.trellis;
                (&trellis.bank, trellis.least_level)
            })),
            searches: by_bank.map(searches).collect(),
            readers: monitors.to_vec(),
            steps: 0,
        }
    }

    /// Takes the next steps, and appends the calls in them. Each reader's calls are in order of time.
    pub fn hear(&mut self, inputs: &[Input], calls: &mut Vec<FoundCall>) {
        self.banks.hear(inputs, |bank, steps, ranking| {
            for search in &mut self.searches[bank] {
                let node = search.chains.extend(ranking);
                for (reader, finder) in &mut search.readers {
                    let Some(call) = finder.hop(node) else {
                        continue;
                    };
                    let Selcall { plan, finder } = &self.readers[*reader];
                    calls.push(FoundCall {
                        reader: *reader,
                        line: Line {
                            steps: self.steps + steps as u64,
                            report: report(&call, plan.name, finder.addresses),
                        },
                        weakest: call.iter().map(|heard| heard.strength).min().unwrap_or(0),
                    });
                }
            }
        });
        self.steps += inputs.len() as u64;
    }
}
