//! The parts that the circuits are made of, as they are drawn.

use crate::values::written;

/// A place on a schematic's grid, to the right and down.
pub(crate) type Point = (i32, i32);

/// One symbol of a schematic.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Part {
    /// A resistor, with its value in ohms.
    Resistor(f64),
    /// A trimmer potentiometer. Its pins are the clockwise end, the other end and the wiper.
    Trimmer,
    /// A capacitor, with its value in farads.
    Capacitor(f64),
    /// An electrolytic capacitor, whose first pin is its plus.
    Reservoir,
    /// Goes across the supply pins of an integrated circuit.
    Decoupling,
    /// A fuse, with its rating in amperes.
    Fuse(f64),
    /// A diode's first pin is its anode.
    Diode,
    Schottky,
    Zener,
    /// Blocks a reversed supply.
    Rectifier,
    /// The diode that feeds the 5 V rail, chosen for the lowest forward drop.
    RailDiode,
    /// A transistor's pins are its base, collector and emitter.
    Npn,
    Pnp,
    /// A PNP transistor on a heat sink.
    PowerPnp,
    /// One of eight buffers from 5 V logic to 3.3 V.
    BufferDown,
    /// One of six inverters on 5 V, which take 3.3 V logic and can only pull down.
    OpenDrain,
    /// One of six inverters on 3.3 V.
    Inverter,
    /// One of seven Darlington transistors.
    DigitDriver,
    /// One of four op-amps. Its pins are the non-inverting input, the inverting input and the output.
    Amplifier,
    /// One of three analogue changeover switches. Its pins are the input that a high control selects, the one
    /// that a low control selects, the control and the common.
    Selector,
    /// A relay. Its pins are the two ends of the coil, and then the two sides of the contact.
    Relay,
    /// An optocoupler. Its pins are the anode, cathode, collector and emitter.
    Optocoupler,
    /// A switching regulator of 5 V.
    Regulator,
    AdjustableRegulator,
    SegmentDecoder,
    /// Seven segments with a common cathode.
    Digit,
    TestPoint,
}

/// The names of a digit's segments.
pub(crate) const SEGMENTS: [&str; 7] = ["a", "b", "c", "d", "e", "f", "g"];
pub(crate) const TRIMMER_OHMS: f64 = 50e3;

impl Part {
    /// The name and position of each pin, for a part that is drawn as a box.
    pub fn legs(self) -> Vec<(&'static str, Point)> {
        let column = |names: &[&'static str], x: i32, pitch: i32| {
            Vec::from_iter((names.iter().zip(0..)).map(|(&name, row)| (name, (x, pitch * row))))
        };
        match self {
            Self::Regulator => vec![("in", (0, 0)), ("gnd", (4, 3)), ("out", (8, 0))],
            Self::AdjustableRegulator => vec![("in", (0, 0)), ("adj", (4, 3)), ("out", (8, 0))],
            Self::SegmentDecoder => {
                [column(&["A", "B", "C", "D"], 0, 3), column(&SEGMENTS, 8, 3)].concat()
            }
            Self::Digit => [column(&SEGMENTS, 0, 1), vec![("K", (3, 9))]].concat(),
            _ => Vec::new(),
        }
    }

    /// The positions of its pins relative to the first. Empty for a part with two pins, whose length the
    /// drawing sets.
    pub fn pin_offsets(self) -> Vec<Point> {
        match self {
            Self::TestPoint => vec![(0, 0)],
            Self::Trimmer => vec![(0, 0), (0, 4), (2, 2)],
            Self::Npn => vec![(0, 0), (2, -2), (2, 2)],
            Self::Pnp | Self::PowerPnp => vec![(0, 0), (2, 2), (2, -2)],
            Self::Amplifier => vec![(0, 0), (0, 2), (4, 1)],
            Self::Selector => vec![(0, 0), (0, 2), (2, 4), (4, 1)],
            Self::Relay => vec![(0, 0), (0, 4), (5, 0), (5, 4)],
            Self::Optocoupler => vec![(0, 0), (0, 4), (4, 0), (4, 4)],
            _ => self.legs().into_iter().map(|leg| leg.1).collect(),
        }
    }

    /// What stands beside its symbol.
    pub fn label(self) -> String {
        match self {
            Self::Resistor(ohms) => return written(ohms, "Ω"),
            Self::Trimmer => return written(TRIMMER_OHMS, "Ω"),
            Self::Capacitor(farads) => return written(farads, "F"),
            Self::Fuse(amperes) => return format!("{amperes} A"),
            Self::Reservoir => "22 µF",
            Self::Decoupling => "100 nF",
            Self::Diode => "1N4148",
            Self::Schottky => "BAT46",
            Self::Zener => "BZX85C39",
            Self::Rectifier => "SB160",
            Self::RailDiode => "1N5817",
            Self::BufferDown => "74LVC245A",
            Self::OpenDrain => "74ACT05",
            Self::Inverter => "74AC14",
            Self::DigitDriver => "ULN2003A",
            Self::Npn => "BC337-40",
            Self::Pnp => "BC327-40",
            Self::PowerPnp => "BD140-16",
            Self::Amplifier => "MCP6024",
            Self::Selector => "74HC4053",
            Self::Relay => "G5V-1-DC5",
            Self::Optocoupler => "PC817B",
            Self::Regulator => "TSR1-2450",
            Self::AdjustableRegulator => "LM317",
            Self::SegmentDecoder => "74HCT4511",
            Self::Digit => "SC39-11",
            Self::TestPoint => "test point",
        }
        .to_owned()
    }
}
