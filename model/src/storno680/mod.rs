//! The Storno SR680-2005 and its boards.

mod period_receiver;
pub mod sd680;
pub mod sr680;
mod tone_follower;
pub mod tr680;

use tonegate_spec::units::storno680::tr680::NO_TONE;

use crate::frame::Terminals;

/// The six wires from a receiver to the decoder.
#[derive(Clone, Copy)]
struct ToneLines {
    /// The BCD+ code.
    code: u8,
    /// BCD+: there is a tone.
    valid: bool,
    /// RESET IMP: a period has just ended.
    strobe: bool,
}

impl ToneLines {
    fn new(code: Option<u8>, strobe: bool) -> Self {
        Self {
            code: code.unwrap_or(NO_TONE),
            valid: code.is_some(),
            strobe,
        }
    }

    fn tone(self) -> Option<u8> {
        self.valid.then_some(self.code)
    }

    fn terminals(self) -> Terminals {
        let terminals = Terminals::default().bus(self.code, 4);
        terminals.line(self.valid).line(self.strobe)
    }
}
