//! The circuits of terminals that are on or off.

use crate::part::Part::{self, *};
use crate::schematic::*;
use crate::values;

/// Holds a pin under 0.3 V against the 128 µA of the FPGA's own pull-up.
const SAFE_PULL: Part = Resistor(2200.0);
const INPUT_PULL: Part = Resistor(10e3);
/// The detection threshold, as a fraction of the nominal line current. The nominal currents differ by more than
/// a factor of 2.
const DETECTED_SHARE: f64 = 0.65;
/// The voltage and the current of the optocoupler's LED at the point where its output has just gone low.
const LED_VOLTS: f64 = 1.05;
const LED_MA: f64 = 0.15;

pub fn ttl_in(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Resistor(1000.0), (0, 0), (5, 0))
        .down(Resistor(100e3), (5, 0), GROUND)
        .between(BufferDown, (5, 0), (14, 0))
        .name((14, 0), OUT);
}

/// The diode keeps the radio's own pull-up away from the pin.
pub fn switch(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Schottky, (6, 0), (0, 0))
        .up(INPUT_PULL, (6, 0), LOGIC_SUPPLY)
        .between(Resistor(1000.0), (6, 0), (16, 0))
        .name((16, 0), OUT);
}

/// An input that switches at about 2 V. It is for a lead whose low level, plus a diode's drop, would be too
/// high for the pin.
pub fn weak_switch(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Schottky, (5, 0), (0, 0))
        .between(Resistor(10e3), (5, 0), (10, 0))
        .up(Resistor(10e3), (10, 0), LOGIC_SUPPLY)
        .wire(&[(10, 0), (15, 0)])
        .at(Pnp, (15, 0))
        .name((17, -2), LOGIC_SUPPLY)
        .wire(&[(17, 2), (21, 2)])
        .between(Resistor(10e3), (21, 2), (25, 2))
        .down(Resistor(47e3), (25, 2), GROUND)
        .wire(&[(25, 2), (29, 2)])
        .at(Npn, (29, 2))
        .name((31, 4), GROUND)
        .up(INPUT_PULL, (31, 0), LOGIC_SUPPLY)
        .wire(&[(31, 0), (37, 0)])
        .name((37, 0), OUT);
}

/// An input that switches at about 3.7 V, so that it can share a lead with a `switch` input, which floats at
/// 3 V.
pub fn line_in(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Resistor(47e3), (0, 0), (5, 0))
        .down(Resistor(9100.0), (5, 0), GROUND)
        .wire(&[(5, 0), (9, 0)])
        .at(Npn, (9, 0))
        .name((11, 2), GROUND)
        .up(INPUT_PULL, (11, -2), LOGIC_SUPPLY)
        .wire(&[(11, -2), (17, -2)])
        .name((17, -2), OUT);
}

/// The optocoupler's LED lights once the line current's voltage drop across the shunt reaches the LED's forward
/// voltage.
pub fn current_in(draw: &mut Schematic, ma: f64) {
    let shunt_ohms = values::resistor(1000.0 * LED_VOLTS / (DETECTED_SHARE * ma - LED_MA));
    draw.name((0, 0), IN)
        .name((0, 4), RETURN)
        .wire(&[(0, 0), (13, 0)])
        .wire(&[(0, 4), (13, 4)])
        .between(Resistor(shunt_ohms), (1, 0), (1, 4))
        .between(Diode, (7, 4), (7, 0))
        .at(Optocoupler, (13, 0))
        .name((17, 4), GROUND)
        // A weak pull-up lets even an optocoupler of low gain bring the pin down.
        .up(Resistor(47e3), (17, 0), LOGIC_SUPPLY)
        .wire(&[(17, 0), (21, 0)])
        .name((21, 0), OUT);
}

pub fn pull(draw: &mut Schematic, is_up: bool) {
    draw.name((0, 0), IN)
        .wire(&[(0, 0), (10, 0)])
        .name((10, 0), OUT);
    match is_up {
        true => draw.up(SAFE_PULL, (4, 0), LOGIC_SUPPLY),
        false => draw.down(SAFE_PULL, (4, 0), GROUND),
    };
}

pub fn inverter(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Inverter, (0, 0), (10, 0))
        .name((10, 0), OUT);
}

/// Only the resistor pulls up. A push-pull buffer would pass far more than its 50 mA into a short,
/// and a resistor in series with one would spoil the low level.
pub fn ttl_out(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Inverter, (0, 0), (7, 0))
        .between(OpenDrain, (7, 0), (14, 0))
        .up(Resistor(1000.0), (14, 0), TTL_SUPPLY)
        .wire(&[(14, 0), (19, 0)])
        .name((19, 0), OUT);
}

/// From `in` to a transistor whose collector is at (8, -2).
fn grounded_transistor(draw: &mut Schematic, base_ohms: f64) -> &mut Schematic {
    draw.name((0, 0), IN)
        .between(Resistor(base_ohms), (0, 0), (6, 0))
        .at(Npn, (6, 0))
        .name((8, 2), GROUND)
}

pub fn open_collector(draw: &mut Schematic) {
    grounded_transistor(draw, 680.0)
        .wire(&[(8, -2), (20, -2)])
        .between(Zener, (15, 2), (15, -2))
        .name((15, 2), GROUND)
        .name((20, -2), OUT);
}

/// A high-side switch with a current limit. Once the shunt drops a base-emitter voltage, the small PNP diverts
/// the large one's base current.
pub fn line_out(draw: &mut Schematic) {
    // The shunt drops under 0.4 V at the rated 50 mA, and sets a limit of about 90 mA.
    let shunt = Resistor(7.5);
    grounded_transistor(draw, 10e3)
        .wire(&[(8, -2), (8, -3)])
        .between(Resistor(3300.0), (8, -3), (13, -3))
        .between(Resistor(10e3), (13, -3), (13, -13))
        .wire(&[(13, -3), (30, -3)])
        .at(PowerPnp, (30, -3))
        .wire(&[(13, -13), (32, -13)])
        .name((32, -13), RADIO_SUPPLY)
        .between(shunt, (32, -13), (32, -5))
        .at(Pnp, (21, -10))
        .wire(&[(23, -12), (23, -13)])
        .wire(&[(23, -8), (23, -3)])
        .wire(&[(21, -10), (19, -10), (19, -5), (25, -5)])
        .between(Resistor(470.0), (25, -5), (32, -5))
        .wire(&[(32, -1), (38, -1)])
        .name((38, -1), OUT);
}

pub fn contact(draw: &mut Schematic) {
    grounded_transistor(draw, 2200.0)
        .between(Diode, (8, -2), (8, -6))
        .wire(&[(8, -2), (15, -2)])
        .wire(&[(8, -6), (15, -6)])
        .name((8, -6), TTL_SUPPLY)
        .at(Relay, (15, -6))
        .wire(&[(20, -6), (22, -6)])
        .wire(&[(20, -2), (22, -2)])
        .name((22, -6), OUT)
        .name((22, -2), RETURN);
}
