//! Cards that take their turns within one step.

use heck::ToSnakeCase;
use rust_hdl::prelude::Block;

use super::{Backplane, Bus, Card, Slot, Wire};
use crate::blocks::Register;
use crate::verilog::checked;

/// Plugs cards into a backplane so that each is stepped when the one before it is done. A card
/// therefore sees this step's outputs of those before it, and the last step's of those after.
pub(crate) struct Chain {
    pub(super) backplane: Backplane,
    ready: Wire<1>,
    /// The most cycles from the start of the step to `ready`.
    pub(super) cycles: u32,
}

/// The right to drive a wire that is already in use. It is used up by [`Chain::drive`].
#[must_use]
pub(crate) struct Driver<const N: usize>(Bus);

impl Chain {
    pub(super) fn new(backplane: Backplane, ready: Wire<1>) -> Self {
        Self {
            backplane,
            ready,
            cycles: 0,
        }
    }

    /// The one-cycle pulse that says that every card so far is done.
    pub fn ready(&self) -> Wire<1> {
        self.ready
    }

    /// Adds a card, and waits for it. One with no `done` takes one cycle.
    pub fn then<C: Card>(&mut self, card: C, inputs: C::In) -> C::Out {
        let instance = self.backplane.new_name(&C::NAME.to_snake_case());
        let cycles = card.cycles();
        let (outputs, done) = self.insert(&instance, checked(card), |slot| C::join(slot, inputs));
        match done {
            Some(done) => (self.ready, self.cycles) = (done, self.cycles + cycles),
            None => self.wait_as(&format!("after_{instance}")),
        }
        outputs
    }

    /// Adds a card, and does not wait. If it takes steps, it is stepped together with the next.
    pub fn beside<C: Card>(&mut self, card: C, inputs: C::In) -> C::Out {
        let instance = self.backplane.new_name(&C::NAME.to_snake_case());
        self.insert(&instance, checked(card), |slot| C::join(slot, inputs))
            .0
    }

    /// Lets one cycle pass.
    pub fn wait(&mut self) {
        self.wait_as("wait_cycle");
    }

    fn wait_as(&mut self, name: &str) {
        let (instance, early) = (self.backplane.new_name(name), self.ready);
        let join = |slot: &mut Slot<'_>| Register::join(slot, early);
        self.ready = self.insert(&instance, checked(Register::default()), join).0;
        self.cycles += 1;
    }

    /// Gives what `join` gives, and the block's `done`.
    pub(super) fn insert<T>(
        &mut self,
        instance: &str,
        block: impl Block + 'static,
        join: impl FnOnce(&mut Slot<'_>) -> T,
    ) -> (T, Option<Wire<1>>) {
        self.backplane.add_card(instance, Box::new(block));
        let mut slot = Slot {
            backplane: &mut self.backplane,
            instance,
            step: self.ready,
            done: None,
        };
        (join(&mut slot), slot.done)
    }

    /// Adds cards that are skipped unless `condition` holds when their turn comes.
    pub fn when<T>(&mut self, condition: Wire<1>, cards: impl FnOnce(&mut Self) -> T) -> T {
        let skipped = self.ready & !condition;
        self.ready = self.ready & condition;
        let outputs = cards(self);
        let merged = self.backplane.local("ready", 1);
        self.backplane.drive(merged, (self.ready | skipped).into());
        self.ready = merged.exactly();
        outputs
    }

    /// Adds cards that start on `pulse`, and that the rest of the chain does not wait for.
    pub fn on<T>(&mut self, pulse: Wire<1>, cards: impl FnOnce(&mut Self) -> T) -> T {
        let resumed = (std::mem::replace(&mut self.ready, pulse), self.cycles);
        let outputs = cards(self);
        (self.ready, self.cycles) = resumed;
        outputs
    }

    /// A wire for a card to take from one that comes later.
    pub fn feedback<const N: usize>(&mut self) -> (Wire<N>, Driver<N>) {
        let net = self.backplane.local("feedback", N);
        (net.exactly(), Driver(net))
    }

    pub fn drive<const N: usize>(&mut self, driver: Driver<N>, source: Wire<N>) {
        self.backplane.drive(driver.0, source.into());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "nothing drives feedback")]
    fn feedback_that_is_never_driven_is_refused() {
        let mut chain = Chain::new(Backplane::clocked(), Wire::ZERO);
        let _ = chain.feedback::<4>();
        chain.into_top();
    }
}
