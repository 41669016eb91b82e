//! Building blocks that know no radio.

mod bcd_counter;
mod biquad;
mod code_plug;
mod comparator;
mod debouncer;
mod decimal_decoder;
mod decimal_digits;
mod down_counter;
mod envelope;
mod integrator;
mod keypad;
mod line_printer;
mod memory;
mod monostable;
mod multiplier;
mod oscillator;
mod prescaler;
mod preset;
mod rate_generator;
mod register;
mod synchroniser;
mod timer;
mod uart_tx;
mod vector_length;

pub use bcd_counter::BcdCounter;
pub use comparator::Comparator;
pub use debouncer::Debouncer;
pub use decimal_decoder::DecimalDecoder;
pub use decimal_digits::DecimalDigits;
pub use down_counter::DownCounter;
pub use integrator::Integrator;
pub use prescaler::Prescaler;
pub use rate_generator::RateGenerator;
pub use synchroniser::{PulseCatcher, Synchroniser};
pub use timer::Timer;
pub use uart_tx::UartTx;

pub use biquad::Biquad;
pub use code_plug::CodePlug;
pub use envelope::Envelope;
pub use keypad::Keypad;
pub use line_printer::LinePrinter;
pub use memory::{Memory, Rom};
pub use monostable::Monostable;
pub use multiplier::Multiplier;
pub use oscillator::Oscillator;
pub use vector_length::VectorLength;

pub(crate) use preset::{Const, Ones, Table, constant, mask_for, table};
pub(crate) use register::Register;
