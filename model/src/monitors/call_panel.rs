//! Several readers of sequential calls on one tone bank, for searching a recording.

use tonegate_spec::{self as spec, Parting};

use super::selcall::whole_addresses;
use crate::Input;
use crate::bank::ToneBank;
use crate::sequence::{CallFinder, Chains};

/// A call that one reader of a [`CallPanel`] has found.
#[derive(Clone, Debug)]
pub struct FoundCall {
    /// The reader's number.
    pub reader: usize,
    /// The steps taken when it was reported.
    pub steps: u64,
    /// The numbers of its tones.
    pub tones: Vec<u8>,
    /// The strength of its weakest tone.
    pub weakest: u8,
    /// Where its addresses begin, and how they are parted.
    pub addresses: Option<(usize, Parting)>,
}

/// What several `selcall` monitors would find whose keys give the same bank. It prints nothing.
pub struct CallPanel {
    bank: ToneBank,
    readers: Vec<(Chains, CallFinder, Option<spec::Addresses>)>,
    steps: u64,
}

impl CallPanel {
    /// A panel on the bank of the first of `readers`.
    pub fn new(readers: &[&spec::CallFinder]) -> Self {
        let reader = |rules: &&spec::CallFinder| {
            (
                Chains::new(&rules.trellis),
                CallFinder::new(rules),
                rules.addresses,
            )
        };
        Self {
            bank: ToneBank::new(&readers[0].trellis.bank),
            readers: readers.iter().map(reader).collect(),
            steps: 0,
        }
    }

    /// Takes the next steps, and appends the calls in them.
    pub fn hear(&mut self, inputs: &[Input], calls: &mut Vec<FoundCall>) {
        for input in inputs {
            self.steps += 1;
            let Some(ranking) = self.bank.hear(input.audio[0]) else {
                continue;
            };
            for (reader, (chains, finder, addresses)) in self.readers.iter_mut().enumerate() {
                calls.extend(finder.hop(chains.extend(ranking)).map(|call| FoundCall {
                    reader,
                    steps: self.steps,
                    tones: call.iter().map(|heard| heard.tone).collect(),
                    weakest: call.iter().map(|heard| heard.strength).min().unwrap_or(0),
                    addresses: addresses.and_then(|addresses| whole_addresses(&call, addresses)),
                }));
            }
        }
    }
}
