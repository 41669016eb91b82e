//! Building blocks that know no radio.

mod bcd_counter;
mod biquad;
mod comparator;
mod debouncer;
mod decimal_decoder;
mod down_counter;
mod envelope;
mod integrator;
mod memory;
mod multiplier;
mod prescaler;
mod preset;
mod rate_generator;
mod register;
mod synchroniser;
mod timer;
mod uart_tx;

pub use bcd_counter::BcdCounter;
pub use comparator::Comparator;
pub use debouncer::Debouncer;
pub use decimal_decoder::DecimalDecoder;
pub use down_counter::DownCounter;
pub use integrator::Integrator;
pub use prescaler::Prescaler;
pub use rate_generator::RateGenerator;
pub use synchroniser::{PulseCatcher, Synchroniser};
pub use timer::Timer;
pub use uart_tx::UartTx;

pub use biquad::Biquad;
pub use envelope::Envelope;
pub use memory::{Memory, Rom};
pub use multiplier::Multiplier;

pub(crate) use preset::{Const, Ones, Table, constant, mask_for, table};
pub(crate) use register::Register;
