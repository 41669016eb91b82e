//! What `#[derive(Card)]` implements, and what that calls.

use rust_hdl::prelude::Block;

use super::{Backplane, Bus, Wire};

/// A block that a [`Chain`](super::Chain) can plug in.
pub(crate) trait Card: Block + 'static {
    /// The name of its type, which its instances are named after.
    const NAME: &str;
    /// A wire for every input but `clock` and `step`.
    type In;
    /// A wire for every output but `done`.
    type Out;

    fn join(slot: &mut Slot<'_>, inputs: Self::In) -> Self::Out;

    /// The most cycles from its `step` to its `done`. A card with a `done` gives that in a method `step_cycles`.
    fn cycles(&self) -> u32;
}

/// The place of one card in a backplane.
pub(crate) struct Slot<'a> {
    pub(super) backplane: &'a mut Backplane,
    pub(super) instance: &'a str,
    pub(super) step: Wire<1>,
    pub(super) done: Option<Wire<1>>,
}

impl Slot<'_> {
    pub fn clock(&mut self) {
        self.drive_bus("clock", Backplane::clock());
    }

    pub fn step(&mut self) {
        self.drive("step", self.step);
    }

    pub fn done(&mut self) {
        self.done = Some(self.read("done"));
    }

    pub fn drive<W: Joined>(&mut self, port: &str, wires: W) {
        wires.drive(self, port);
    }

    pub fn read<W: Joined>(&self, port: &str) -> W {
        W::read(self, port)
    }

    pub(super) fn drive_bus(&mut self, port: &str, source: Bus) {
        self.backplane.drive(self.bus(port, source.bits), source);
    }

    pub(super) fn bus(&self, port: &str, bits: usize) -> Bus {
        Bus::net(format!("{}${port}", self.instance), bits)
    }
}

/// The wire of a port, or the wires of an array of ports.
pub(crate) trait Joined {
    fn drive(self, slot: &mut Slot<'_>, port: &str);
    fn read(slot: &Slot<'_>, port: &str) -> Self;
}

impl<const N: usize> Joined for Wire<N> {
    fn drive(self, slot: &mut Slot<'_>, port: &str) {
        slot.drive_bus(port, self.into());
    }

    fn read(slot: &Slot<'_>, port: &str) -> Self {
        slot.bus(port, N).exactly()
    }
}

impl<W: Joined, const K: usize> Joined for [W; K] {
    fn drive(self, slot: &mut Slot<'_>, port: &str) {
        for (index, wire) in self.into_iter().enumerate() {
            wire.drive(slot, &format!("{port}${index}"));
        }
    }

    fn read(slot: &Slot<'_>, port: &str) -> Self {
        std::array::from_fn(|index| W::read(slot, &format!("{port}${index}")))
    }
}
