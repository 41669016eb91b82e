//! The tone units of Storno's mobiles.

mod code_matcher;
mod digit_memory;
mod fifth_digit;
mod front_panel;
mod key_beeper;
pub mod mi_encoder;
mod panel_options;
mod serial_loader;
pub mod stornophone;
mod telegram_sender;
pub mod tq5007;
pub mod tt5003;
mod tuned_circuit;
pub mod two_tone_transceiver;

use {code_matcher::*, digit_memory::*, front_panel::*, key_beeper::*};
use {fifth_digit::*, panel_options::*};
use {serial_loader::*, telegram_sender::*, tuned_circuit::*};
