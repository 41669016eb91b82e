//! The parts that the circuits are made of.

use crate::values::written;

/// A place on a schematic's grid, to the right and down.
pub(crate) type Point = (i32, i32);

/// From these sizes on, a capacitor is a polyester and an electrolytic one.
const POLYESTER_FARADS: f64 = 3.5e-8;
const ELECTROLYTIC_FARADS: f64 = 4.7e-6;

/// One symbol of a schematic.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Part {
    /// Of so many ohms.
    Resistor(f64),
    /// Of so many farads.
    Capacitor(f64),
    /// A diode's first pin is its anode.
    Diode,
    Schottky,
    Zener,
    /// One of eight buffers from 5 V logic to 3.3 V.
    BufferDown,
    /// One of eight buffers from 3.3 V logic to 5 V.
    BufferUp,
    /// One of six inverters on 3.3 V.
    Inverter,
    /// Base, collector and emitter.
    Npn,
    Pnp,
    /// One of four amplifiers: plus, minus and output.
    Amplifier,
    /// One of three analogue switches: the input for high, the input for low, control and common.
    Selector,
    /// The two ends of the coil, and of the contact.
    Relay,
    /// Anode, cathode, collector and emitter.
    Optocoupler,
}

/// What is bought.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Product {
    pub value: String,
    pub example: String,
    /// How many parts one piece holds.
    pub sections: usize,
}

impl Part {
    /// Where its pins are, from the first. A part with two pins is as long as it is drawn.
    pub fn pin_offsets(self) -> &'static [Point] {
        match self {
            Self::Npn => &[(0, 0), (2, -2), (2, 2)],
            Self::Pnp => &[(0, 0), (2, 2), (2, -2)],
            Self::Amplifier => &[(0, 0), (0, 2), (4, 1)],
            Self::Selector => &[(0, 0), (0, 2), (2, 4), (4, 1)],
            Self::Relay => &[(0, 0), (0, 4), (5, 0), (5, 4)],
            Self::Optocoupler => &[(0, 0), (0, 4), (4, 0), (4, 4)],
            _ => &[],
        }
    }

    /// What stands beside its symbol.
    pub fn label(self) -> String {
        match self {
            Self::Resistor(ohms) => return written(ohms, "Ω"),
            Self::Capacitor(farads) => return written(farads, "F"),
            Self::Diode => "1N4148",
            Self::Schottky => "BAT46",
            Self::Zener => "BZX85C39",
            Self::BufferDown => "74LVC245A",
            Self::BufferUp => "74ACT541",
            Self::Inverter => "74AC14",
            Self::Npn => "BC337-40",
            Self::Pnp => "BC327-40",
            Self::Amplifier => "MCP6024",
            Self::Selector => "74HC4053",
            Self::Relay => "G5V-1-DC5",
            Self::Optocoupler => "PC817B",
        }
        .to_owned()
    }

    pub fn product(self) -> Product {
        let label = self.label();
        let (value, example, sections) = match self {
            Self::Resistor(_) => (
                format!("{label} resistor, 1%"),
                "Yageo MFR-25 metal film",
                1,
            ),
            Self::Capacitor(ELECTROLYTIC_FARADS..) => (
                format!("{label} capacitor, bipolar, 25 V"),
                "Nichicon UES electrolytic",
                1,
            ),
            Self::Capacitor(POLYESTER_FARADS..) => {
                (format!("{label} capacitor, 5%, 50 V"), "WIMA MKS2 film", 1)
            }
            Self::Capacitor(_) => (
                format!("{label} capacitor, 2.5%, 50 V"),
                "WIMA FKP2 film",
                1,
            ),
            Self::Diode => ("Signal diode".into(), &*label, 1),
            Self::Schottky => ("Schottky diode, 100 V".into(), &*label, 1),
            Self::Zener => ("Zener diode, 39 V, 1.3 W".into(), &*label, 1),
            Self::BufferDown => (
                "Octal buffer with 5 V tolerant inputs".into(),
                "SN74LVC245AN",
                8,
            ),
            Self::BufferUp => (
                "Octal buffer with TTL inputs, 24 mA".into(),
                "CD74ACT541E",
                8,
            ),
            Self::Inverter => ("Hex Schmitt inverter".into(), "SN74AC14N", 6),
            Self::Npn => ("NPN transistor, 45 V".into(), &*label, 1),
            Self::Pnp => ("PNP transistor, 45 V".into(), &*label, 1),
            Self::Amplifier => (
                "Quad rail-to-rail amplifier, 0.5 mV offset".into(),
                "MCP6024-I/P",
                4,
            ),
            Self::Selector => ("Triple analogue changeover switch".into(), "CD74HC4053E", 3),
            Self::Relay => ("Signal relay, 5 V coil".into(), "Omron G5V-1-DC5", 1),
            Self::Optocoupler => ("Optocoupler".into(), &*label, 1),
        };
        Product {
            value,
            example: example.to_owned(),
            sections,
        }
    }

    /// The package's pin numbers for its pins, when it is that section of the package.
    pub fn pin_numbers(self, section: usize) -> &'static [u8] {
        match self {
            Self::Amplifier => &[[3, 2, 1], [5, 6, 7], [10, 9, 8], [12, 13, 14]][section % 4],
            Self::Selector => &[[13, 12, 11, 14], [1, 2, 10, 15], [3, 5, 9, 4]][section % 3],
            Self::Optocoupler => &[1, 2, 4, 3],
            _ => &[],
        }
    }

    /// How the rest of an integrated circuit is wired.
    pub fn package_note(self) -> Option<&'static str> {
        Some(match self {
            Self::BufferDown => {
                "74LVC245A: 3.3 V to pins 1 and 20; ground to 10, 19 and spare inputs. Inputs 2 to 9 give outputs 18 to 11."
            }
            Self::BufferUp => {
                "74ACT541: 5 V to pin 20; ground to 1, 10, 19 and spare inputs. Inputs 2 to 9 give outputs 18 to 11."
            }
            Self::Inverter => {
                "74AC14: 3.3 V to pin 14; ground to 7 and spare inputs. Inputs 1, 3, 5, 9, 11, 13 give outputs 2, 4, 6, 8, 10, 12."
            }
            Self::Amplifier => {
                "MCP6024: 3.3 V to pin 4; ground to 11. Wire a spare amplifier as a follower of ground."
            }
            Self::Selector => "74HC4053: 3.3 V to pin 16; ground to 6, 7, 8 and 9.",
            _ => return None,
        })
    }
}
