//! The decoders panic on some impossible input, such as a sample rate of zero.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use symphonia::core::errors::{Error, Result};

thread_local! {
    static IS_DECODING: Cell<bool> = const { Cell::new(false) };
}

/// Does `work`, and turns a panic in it into an error, with nothing printed.
pub(super) fn caught<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    // All threads share the hook, so it is set once, and passes on every other panic.
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_DECODING.get() {
                usual(panic);
            }
        }));
    });
    let before = IS_DECODING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_DECODING.set(before);
    outcome.unwrap_or(Err(Error::DecodeError("it holds impossible values")))
}
