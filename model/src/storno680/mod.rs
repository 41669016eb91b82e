//! The Storno SR680-2005 and its boards.

mod auxiliary_inputs;
mod call_replay;
mod period_receiver;
pub mod sd680;
pub mod sr680;
mod tone_register;
pub mod tr680;
mod tuned_receiver;
mod voice_control;

use tonegate_spec::units::storno680::tr680::NO_TONE;

use crate::frame::Terminals;

/// The six wires from a receiver to the decoder.
#[derive(Clone, Copy)]
struct ToneLines {
    /// The BCD+ code.
    bcd: u8,
    /// BCD+: there is a tone.
    bcd_plus: bool,
    /// RESET IMP: a period has just ended.
    reset_imp: bool,
}

impl ToneLines {
    fn new(code: Option<u8>, reset_imp: bool) -> Self {
        Self {
            bcd: code.unwrap_or(NO_TONE),
            bcd_plus: code.is_some(),
            reset_imp,
        }
    }

    fn tone(self) -> Option<u8> {
        self.bcd_plus.then_some(self.bcd)
    }

    fn terminals(self) -> Terminals {
        let terminals = Terminals::default().bus(self.bcd, 4);
        terminals.line(self.bcd_plus).line(self.reset_imp)
    }
}
