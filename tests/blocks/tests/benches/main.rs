//! Each block against what its doc comment promises.

mod counters;
mod decoders;
mod inputs;
mod timers;
mod uart;
