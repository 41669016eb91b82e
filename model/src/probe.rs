//! Lets a test compare the model's inner values with the nets of the gateware's cards.
//!
//! A receiver's outputs change only when it reports something, so most slips in its arithmetic would seldom
//! show there.

use std::cell::{Cell, RefCell};

/// What one card of the gateware must hold when the step is done.
#[derive(Clone, Debug)]
pub struct Probe {
    /// The card's instance name in the Verilog, without any number after it.
    pub card: &'static str,
    /// Each net's path within the card, and its value.
    pub nets: Vec<(&'static str, i64)>,
    /// Whether the nets mean anything at this step.
    pub is_valid: bool,
}

thread_local! {
    static IS_PROBING: Cell<bool> = const { Cell::new(false) };
    static PROBES: RefCell<Vec<Probe>> = const { RefCell::new(Vec::new()) };
}

/// Runs `steps`, and also gives the probes of the models that it stepped.
pub fn probing<T>(steps: impl FnOnce() -> T) -> (T, Vec<Probe>) {
    IS_PROBING.set(true);
    let outcome = steps();
    IS_PROBING.set(false);
    (outcome, PROBES.take())
}

#[inline]
pub(crate) fn record(probe: impl FnOnce() -> Probe) {
    if IS_PROBING.get() {
        PROBES.with_borrow_mut(|probes| probes.push(probe()));
    }
}

/// `probe!("card", if is_valid, "net" => value, ...)`. The condition may be left out.
macro_rules! probe {
    ($card:literal, if $is_valid:expr, $($net:literal => $value:expr),+ $(,)?) => {
        $crate::probe::record(|| $crate::Probe {
            card: $card,
            nets: vec![$(($net, $value as i64)),+],
            is_valid: $is_valid,
        })
    };
    ($card:literal, $($net:literal => $value:expr),+ $(,)?) => {
        probe!($card, if true, $($net => $value),+)
    };
}

pub(crate) use probe;
