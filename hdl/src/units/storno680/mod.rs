//! The boards of the Storno SR680-2005.
//!
//! The five digit registers travel together as 20 bits, the last digit in the lowest four.

mod auxiliary_inputs;
mod call_printer;
mod call_replay;
mod decimal_relays;
mod desk_interface;
mod digit_registers;
mod display;
mod display_timer;
mod output_gates;
mod pattern_latches;
mod pause_detector;
mod period_receiver;
mod scanner;
pub mod sd680;
mod sequence_decoder;
mod speaker_latch;
pub mod sr680;
mod tone_clock;
mod tone_holder;
mod tone_register;
pub mod tr680;
mod voice_control;

use crate::wiring::{Outputs, Wire, Wires};
use {auxiliary_inputs::*, decimal_relays::*, display_timer::*};
use {call_printer::*, desk_interface::*, display::*, output_gates::*};
use {call_replay::*, pause_detector::*, tone_holder::*};
use {pattern_latches::*, period_receiver::*, scanner::*, sequence_decoder::*};
use {speaker_latch::*, voice_control::*};

type ToneLines = tonegate_spec::units::storno680::tr680::ToneLines<Wires>;

/// What a receiver tells the desk interface, besides its tone lines.
#[derive(Clone, Copy)]
pub(crate) struct Warning {
    /// The tone on the receiver's outputs has been ruled out as speech.
    convinced: Wire<1>,
    /// It hears a call that it has yet to show.
    holding_back: Wire<1>,
}
