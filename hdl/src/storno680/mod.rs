//! The boards of the Storno SR680-2005, as cards for a backplane.
//!
//! The five digit registers travel together as 20 bits, the last digit in the lowest four.

mod call_printer;
mod desk_interface;
mod digit_registers;
mod display;
mod output_gates;
mod pattern_latches;
mod period_receiver;
mod scanner;
mod sequence_decoder;
mod tone_register;

pub(crate) use call_printer::CallPrinter;
pub(crate) use desk_interface::DeskInterface;
pub(crate) use display::Display;
pub(crate) use output_gates::OutputGates;
pub(crate) use pattern_latches::PatternLatches;
pub(crate) use period_receiver::PeriodReceiver;
pub(crate) use scanner::Scanner;
pub(crate) use sequence_decoder::SequenceDecoder;
