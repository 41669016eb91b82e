//! The shelf's plug-in modules, and the commands that each one answers.

use std::fmt;

use Action::*;
use Command::{Current, Tone};

/// The function tones.
pub const TONES_HZ: [u32; 11] = [
    1050, 1150, 1250, 1350, 1450, 1550, 1650, 1750, 1850, 1950, 2050,
];
/// Each transmit channel, and the receiver's function tone that jumpers can pair it with.
pub(super) const PAIRED_TONES_HZ: [(u8, u32); 2] = [(0, 1750), (1, 1650)];
/// The line currents in tenths of a milliampere, with their terminals. If several are asserted, the first one
/// listed wins.
pub const CURRENTS: [(i32, &str); 6] = [
    (125, "dc_plus_12_5"),
    (55, "dc_plus_5_5"),
    (25, "dc_plus_2_5"),
    (-125, "dc_minus_12_5"),
    (-55, "dc_minus_5_5"),
    (-25, "dc_minus_2_5"),
];

/// What a console can send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    Tone(u32),
    Current(i32),
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Tone(hz) => write!(f, "{hz} Hz"),
            Current(tenths) => write!(f, "{:+} mA", f64::from(*tenths) / 10.0),
        }
    }
}

/// What a command can do. The numbers are the bits of the gateware's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Bits 0 to 3: key the transmitter on this channel, counted from 0.
    Transmit(u8),
    /// Bits 4 to 7: select this receive channel.
    Receive(u8),
    /// Bits 8 to 11: set this wild-card output.
    WildCard(u8),
    /// Bits 12 and 13: unmute or mute the second receiver.
    MuteR2(bool),
    /// Bits 14 and 15: knock the repeater down, or set it up.
    Repeater(bool),
    /// Bits 16 and 17: maximum or minimum squelch.
    MinimumSquelch(bool),
    /// Bits 18 and 19: operate on Private-Line, or on carrier squelch.
    PlOff(bool),
    /// Bit 20: disable Private-Line until the transmitter is next keyed, or `PlOff(false)`.
    PlDisable,
    /// Bit 21: transmit without Private-Line.
    Page,
}

impl Action {
    /// These actions as a word of a table.
    pub fn word(actions: &[Self]) -> u32 {
        let bit = |action: &Self| match *action {
            Transmit(channel) => channel,
            Receive(channel) => 4 + channel,
            WildCard(output) => 8 + output,
            MuteR2(on) => 12 + u8::from(on),
            Repeater(on) => 14 + u8::from(on),
            MinimumSquelch(on) => 16 + u8::from(on),
            PlOff(on) => 18 + u8::from(on),
            PlDisable => 20,
            Page => 21,
        };
        actions
            .iter()
            .fold(0, |word, action| word | 1 << bit(action))
    }
}

pub(super) type Claim = (Command, &'static [Action]);

const F1: Claim = (Tone(1950), &[Transmit(0)]);
const F2: Claim = (Tone(1850), &[Transmit(1)]);
const DC_F1: Claim = (Current(55), &[Transmit(0)]);
const DC_PL: Claim = (Current(-25), &[PlDisable]);

/// Every module. Those with no commands have circuits of their own.
#[rustfmt::skip]
pub(super) const MODULES: [(&str, &[Claim]); 24] = [
    ("guard-tone", &[]),
    ("f1", &[F1]),
    ("f1-pl", &[F1, (Tone(2050), &[PlDisable])]),
    ("f2", &[F2]),
    ("f2-r2-mute", &[F2, (Tone(1750), &[MuteR2(true)]), (Tone(1650), &[MuteR2(false)])]),
    ("c2-r2", &[F2, (Tone(1750), &[MuteR2(true), Receive(0)]), (Tone(1650), &[MuteR2(false), Receive(1)])]),
    ("paging", &[(Tone(1850), &[Transmit(0), Page])]),
    ("repeater-control", &[(Tone(1450), &[Repeater(true)]), (Tone(1550), &[Repeater(false)])]),
    ("squelch-control", &[(Tone(1450), &[MinimumSquelch(true)]), (Tone(1550), &[MinimumSquelch(false)])]),
    ("pl-control", &[(Tone(1450), &[PlOff(true)]), (Tone(1550), &[PlOff(false)])]),
    ("wild-card", &[
        (Tone(1050), &[WildCard(0)]), (Tone(1150), &[WildCard(1)]),
        (Tone(1250), &[WildCard(2)]), (Tone(1350), &[WildCard(3)]),
    ]),
    ("four-frequency", &[
        (Tone(1950), &[Transmit(0), Receive(0)]), (Tone(1850), &[Transmit(1), Receive(1)]),
        (Tone(1350), &[Transmit(2), Receive(2)]), (Tone(1250), &[Transmit(3), Receive(3)]),
    ]),
    ("dc-f1", &[DC_F1]),
    ("dc-f1-pl", &[DC_F1, DC_PL]),
    ("dc-f2", &[DC_F1, DC_PL, (Current(125), &[Transmit(1)])]),
    ("dc-f2-r2-mute", &[DC_F1, DC_PL, (Current(125), &[Transmit(1), MuteR2(false)]), (Current(-55), &[MuteR2(true)])]),
    ("dc-c2-r2", &[(Current(55), &[Transmit(0), Receive(0)]), DC_PL, (Current(125), &[Transmit(1), Receive(1)])]),
    ("dc-paging", &[DC_F1, DC_PL, (Current(-125), &[Transmit(0), Page])]),
    ("dc-repeater", &[DC_F1, DC_PL, (Current(125), &[Repeater(true)]), (Current(-55), &[Repeater(false)])]),
    ("squelch-gate", &[]),
    ("time-out-timer", &[]),
    ("single-tone", &[]),
    ("pl", &[]),
    ("dpl", &[]),
];
