//! From the station's supply to the rails.

use crate::part::Part::*;
use crate::schematic::*;
use crate::values::resistor;

/// The voltage from an LM317's output to its adjust pin.
const REFERENCE_VOLTS: f64 = 1.25;

/// The second diode keeps the 5 V of a USB port out of the regulator, and out of the station.
pub fn supply(fuse_amperes: f64) -> Schematic {
    let mut draw = Schematic::default();
    draw.name((0, 0), IN)
        .between(Fuse(fuse_amperes), (0, 0), (6, 0))
        .between(Rectifier, (6, 0), (13, 0))
        .down(Reservoir, (13, 0), GROUND)
        .wire(&[(13, 0), (21, 0)])
        .name((18, 0), RADIO_SUPPLY)
        .at(Regulator, (21, 0))
        .name((25, 3), GROUND)
        .between(RailDiode, (29, 0), (36, 0))
        .name((36, 0), TTL_SUPPLY);
    draw
}

/// A diode from 3.3 V to the 5 V rail. While only the FPGA board has power, it keeps the FPGA's pins from
/// powering the 5 V ICs through their inputs.
pub fn hold_up() -> Schematic {
    let mut draw = Schematic::default();
    draw.name((0, 0), LOGIC_SUPPLY)
        .between(RailDiode, (0, 0), (8, 0))
        .name((8, 0), TTL_SUPPLY);
    draw
}

/// Gives `volts` on the net `rail`.
pub fn line_supply(volts: f64, rail: &str) -> Schematic {
    let upper_ohms = 240.0;
    let mut draw = Schematic::default();
    draw.name((0, 0), RADIO_SUPPLY)
        .at(AdjustableRegulator, (0, 0))
        .wire(&[(8, 0), (16, 0)])
        .between(Resistor(upper_ohms), (11, 0), (11, 5))
        .wire(&[(11, 5), (4, 5), (4, 3)])
        .down(
            Resistor(resistor(upper_ohms * (volts / REFERENCE_VOLTS - 1.0))),
            (4, 5),
            GROUND,
        )
        .name((16, 0), rail);
    draw
}

pub fn middle() -> Schematic {
    let mut draw = Schematic::default();
    draw.up(Resistor(10e3), (0, 0), LOGIC_SUPPLY)
        .down(Resistor(10e3), (0, 0), GROUND)
        .down(Capacitor(10e-6), (5, 0), GROUND)
        .wire(&[(0, 0), (10, 0)])
        .follower((10, 0))
        .wire(&[(14, 0), (16, 0)])
        .name((16, 0), MIDDLE);
    draw
}

pub fn test_points(rails: &[&str]) -> Schematic {
    let mut draw = Schematic::default();
    for (rail, x) in rails.iter().zip((0..).step_by(4)) {
        draw.at(TestPoint, (x, 0))
            .wire(&[(x, 0), (x, 2)])
            .name((x, 2), rail);
    }
    draw
}
