use rust_hdl::prelude::*;

use crate::verilog::cells;
use crate::wiring::Card;

/// Block RAM of any depth, with one port to read and one to write. Every word has a known
/// value at power-up.
#[derive(LogicBlock, Default)]
pub struct Memory<const DATA: usize, const ADDRESS: usize> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Read in every cycle.
    pub address: Signal<In, Bits<ADDRESS>>,
    /// The word at the last cycle's `address`. Not valid if that cycle also wrote to it, or if
    /// the address was past the end.
    pub data: Signal<Out, Bits<DATA>>,
    /// Stores `write_data` at `write_address`.
    pub write: Signal<In, Bit>,
    /// Where to write.
    pub write_address: Signal<In, Bits<ADDRESS>>,
    /// What to write.
    pub write_data: Signal<In, Bits<DATA>>,
    _depth: usize,
}

impl<const DATA: usize, const ADDRESS: usize> Memory<DATA, ADDRESS> {
    /// A memory of at least `words` words, all zero at power-up.
    pub fn new(words: usize) -> Self {
        Self {
            _depth: words.next_power_of_two().max(2),
            ..Self::default()
        }
    }
}

impl<const DATA: usize, const ADDRESS: usize> Logic for Memory<DATA, ADDRESS> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(cells::memory(DATA, self._depth))
    }
}

/// A table in block RAM.
#[derive(LogicBlock, Card, Default)]
pub struct Rom<const DATA: usize, const ADDRESS: usize> {
    /// The clock.
    pub clock: Signal<In, Clock>,
    /// Read in every cycle.
    pub address: Signal<In, Bits<ADDRESS>>,
    /// The word at the last cycle's `address`. Not valid if that was past the end.
    pub data: Signal<Out, Bits<DATA>>,
    _words: Vec<u64>,
}

impl<const DATA: usize, const ADDRESS: usize> Rom<DATA, ADDRESS> {
    /// These words, from address 0 on.
    pub fn new(words: impl IntoIterator<Item = impl Into<u64>>) -> Self {
        let mut words: Vec<u64> = words.into_iter().map(Into::into).collect();
        assert!(words.len() <= 1 << ADDRESS && words.iter().all(|word| word >> DATA == 0));
        words.resize(words.len().next_power_of_two().max(2), 0);
        Self {
            _words: words,
            ..Self::default()
        }
    }
}

impl<const DATA: usize, const ADDRESS: usize> Logic for Rom<DATA, ADDRESS> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(cells::rom(DATA, &self._words))
    }
}
