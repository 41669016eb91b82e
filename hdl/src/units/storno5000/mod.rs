//! The tone units of Storno's mobiles.

mod code_matcher;
mod digit_memory;
mod front_panel;
pub mod mi_encoder;
mod serial_loader;
pub mod stornophone;
mod telegram_sender;
pub mod tq5007;
pub mod tt5003;
mod tuned_circuit;

use {code_matcher::*, digit_memory::*, front_panel::*};
use {serial_loader::*, telegram_sender::*, tuned_circuit::*};
