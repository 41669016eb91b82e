//! The circuits of audio. Their filters are Sallen-Key sections of gain 1.

use std::f64::consts::TAU;

use tonegate_spec::{InputStage, Resonance, two_pin};

use crate::part::Part::*;
use crate::part::Point;
use crate::schematic::*;
use crate::values::{capacitor, resistor};

/// The name of the net that joins a two-pin input's loop to the pin `audio_feedback`.
pub const FEEDBACK: &str = "feedback";

const MIDDLE_VOLTS: f64 = 1.65;
const FILTERED: &str = "filtered";
const PEAK: &str = "peak";
/// The target value of the filters' resistors, from which their capacitors are chosen.
const FILTER_OHMS: f64 = 12e3;

/// The one-pin filter: a passive pole and two second-order sections. Its gain rises by 0.9 dB toward 2800 Hz,
/// where the zero-order hold loses 1.9 dB. Within that constraint, a search chose the values that leave the
/// weakest image.
const ONE_PIN_POLE_HZ: f64 = 8660.0;
const ONE_PIN_SECTIONS: [Resonance; 2] = [
    Resonance {
        hz: 2174.0,
        q: 0.633,
    },
    Resonance { hz: 3130.0, q: 2.6 },
];

/// The converter's own input is the lower half of the divider.
pub fn audio_in(draw: &mut Schematic, ohms: f64) {
    draw.name((0, 0), IN)
        .between(Capacitor(10e-6), (0, 0), (6, 0))
        .between(Resistor(ohms), (6, 0), (12, 0))
        .name((12, 0), OUT);
}

pub fn two_pin(draw: &mut Schematic, ohms: f64, farads: f64) {
    draw.name((0, 0), IN)
        .between(Capacitor(farads), (0, 0), (5, 0))
        .between(Resistor(ohms), (5, 0), (11, 0))
        .down(Capacitor(two_pin::SENSE_FARADS), (11, 0), GROUND)
        .wire(&[(11, -4), (11, 0), (18, 0)])
        .between(Resistor(two_pin::FEEDBACK_OHMS), (11, -4), (18, -4))
        .name((18, -4), FEEDBACK)
        .name((18, 0), OUT);
}

pub fn attenuator(draw: &mut Schematic, gain: f64) {
    let series_ohms = 22e3;
    draw.name((0, 0), IN)
        .between(Resistor(series_ohms), (0, 0), (6, 0))
        .down(
            Resistor(resistor(series_ohms * gain / (1.0 - gain))),
            (6, 0),
            GROUND,
        )
        .wire(&[(6, 0), (11, 0)])
        .name((11, 0), OUT);
}

pub fn coupling(draw: &mut Schematic) {
    draw.name((0, 0), IN)
        .between(Capacitor(1e-6), (0, 0), (6, 0))
        .name((6, 0), OUT);
}

/// The trimmer comes first, so that the amplifier clips nothing that is turned down.
pub fn level(draw: &mut Schematic, gain: f64) {
    let shunt_ohms = 10e3;
    draw.name((0, 0), IN)
        .wire(&[(0, 0), (5, 0)])
        .at(Trimmer, (5, 0))
        .name((5, 4), MIDDLE)
        .wire(&[(7, 2), (11, 2)]);
    if gain > 1.0 {
        draw.at(Amplifier, (11, 2))
            .wire(&[(11, 4), (11, 7)])
            .between(
                Resistor(resistor(shunt_ohms * (gain - 1.0))),
                (11, 7),
                (16, 7),
            )
            .down(Resistor(shunt_ohms), (11, 7), MIDDLE)
            .wire(&[(16, 7), (16, 3)]);
    } else {
        draw.follower((11, 2));
    }
    draw.wire(&[(15, 3), (18, 3)]).name((18, 3), OUT);
}

pub fn audio_out(draw: &mut Schematic, ohms: f64) {
    draw.name((0, 0), IN)
        .between(Resistor(ohms), (0, 0), (7, 0))
        .between(Capacitor(47e-6), (7, 0), (14, 0))
        .name((14, 0), OUT);
}

/// The first pole is passive, so that no amplifier sees the 12 MHz pulses.
pub fn one_pin_filter(draw: &mut Schematic) {
    let pole_farads = 10e-9;
    draw.name((0, 0), IN)
        .between(
            Resistor(resistor(1.0 / (TAU * ONE_PIN_POLE_HZ * pole_farads))),
            (0, 0),
            (4, 0),
        )
        .down(Capacitor(pole_farads), (4, 0), GROUND)
        .wire(&[(4, 0), (9, 0)])
        .follower((9, 0));
    let end =
        (ONE_PIN_SECTIONS.iter()).fold((13, 0), |start, section| low_pass(draw, start, section));
    draw.between(Resistor(22.0), end, (end.0 + 4, 0))
        .between(Capacitor(47e-6), (end.0 + 4, 0), (end.0 + 7, 0))
        .name((end.0 + 7, 0), OUT);
}

pub fn describe_comparator(stage: &InputStage) -> String {
    format!(
        "Passes {:.0} to {:.0} Hz and squares the tones up, from {:.0} mV to {} V at their peak. It needs no adjusting: its hysteresis is {:.0}% of that peak.",
        stage.high_pass.hz,
        stage.low_pass[0].hz,
        2000.0 * InputStage::LEAST_THRESHOLD_VOLTS,
        InputStage::FULL_SCALE_VOLTS,
        100.0 * InputStage::HYSTERESIS
    )
}

pub fn comparator(draw: &mut Schematic, stage: &InputStage) {
    // The buffer, and the filters.
    draw.name((0, 0), IN)
        .between(Capacitor(1e-6), (0, 0), (3, 0))
        .down(Resistor(470e3), (3, 0), MIDDLE)
        .between(Resistor(10e3), (3, 0), (8, 0))
        .follower((8, 0));
    let high = high_pass(draw, (12, 0), &stage.high_pass);
    let low = low_pass(draw, high, &stage.low_pass[0]);
    draw.wire(&[low, (low.0 + 2, 0)])
        .name((low.0 + 2, 0), "next row");
    draw.name((0, 13), "next row");
    let low = low_pass(draw, (0, 13), &stage.low_pass[1]);
    draw.wire(&[low, (21, 13)]).name((19, 13), FILTERED);
    peak_detector(draw, (21, 13));

    hysteresis(draw, (8, 24));
}

/// A high-pass section whose input is at `(x, y)`. Gives the point of its output.
fn high_pass(draw: &mut Schematic, (x, y): Point, section: &Resonance) -> Point {
    let radians_per_s = TAU * section.hz;
    let farads = capacitor(1.0 / (radians_per_s * 2.0 * FILTER_OHMS));
    let mean_ohms = 1.0 / (radians_per_s * farads);
    let feedback = Resistor(resistor(mean_ohms / (2.0 * section.q)));
    let shunt = Resistor(resistor(mean_ohms * 2.0 * section.q));
    sallen_key(
        draw,
        (x, y),
        [Capacitor(farads), Capacitor(farads), feedback, shunt],
        MIDDLE,
    )
}

/// A low-pass section. Capacitors come in a coarse series, so the two resistors are made unequal to reach the
/// wanted frequency and Q.
fn low_pass(draw: &mut Schematic, start: Point, section: &Resonance) -> Point {
    let radians_per_s = TAU * section.hz;
    let shunt_farads = capacitor(1.0 / (radians_per_s * 2.0 * section.q * FILTER_OHMS));
    let feedback_farads = capacitor(4.0 * section.q.powi(2) * shunt_farads);
    let mean_ohms = 1.0 / (radians_per_s * 2.0 * section.q * shunt_farads);
    let product = 1.0 / (radians_per_s.powi(2) * shunt_farads * feedback_farads);
    let spread_ohms = (mean_ohms.powi(2) - product).max(0.0).sqrt();
    let [first, second] =
        [-spread_ohms, spread_ohms].map(|ohms| Resistor(resistor(mean_ohms + ohms)));
    sallen_key(
        draw,
        start,
        [
            first,
            second,
            Capacitor(feedback_farads),
            Capacitor(shunt_farads),
        ],
        GROUND,
    )
}

fn sallen_key(
    draw: &mut Schematic,
    (x, y): Point,
    [first, second, feedback, shunt]: [crate::part::Part; 4],
    shunt_net: &str,
) -> Point {
    draw.between(first, (x, y), (x + 4, y))
        .between(second, (x + 4, y), (x + 8, y))
        .down(shunt, (x + 8, y), shunt_net)
        .wire(&[(x + 8, y), (x + 13, y)])
        .follower((x + 13, y))
        .wire(&[(x + 4, y), (x + 4, y - 3)])
        .between(feedback, (x + 4, y - 3), (x + 17, y - 3))
        .wire(&[(x + 17, y - 3), (x + 17, y)]);
    (x + 17, y)
}

/// Holds the positive peak. In silence, the resistor from the supply sets its minimum.
fn peak_detector(draw: &mut Schematic, (x, y): Point) {
    let farads = 1e-6;
    let decay_ohms = InputStage::PEAK_DECAY_MS / 1000.0 / farads;
    let least_share = InputStage::LEAST_THRESHOLD_VOLTS / InputStage::HYSTERESIS / MIDDLE_VOLTS;
    draw.at(Amplifier, (x, y))
        .between(Diode, (x + 4, y + 1), (x + 8, y + 1))
        .wire(&[(x + 8, y + 1), (x + 8, y + 4), (x, y + 4), (x, y + 2)])
        // This resistor keeps the amplifier stable on the capacitor.
        .between(Resistor(22.0), (x + 8, y + 1), (x + 12, y + 1))
        .down(Capacitor(farads), (x + 12, y + 1), MIDDLE)
        .down(
            Resistor(resistor(decay_ohms / (1.0 - least_share))),
            (x + 17, y + 1),
            MIDDLE,
        )
        .up(
            Resistor(resistor(decay_ohms / least_share)),
            (x + 17, y + 1),
            LOGIC_SUPPLY,
        )
        .wire(&[(x + 12, y + 1), (x + 23, y + 1)])
        .follower((x + 23, y + 1))
        .wire(&[(x + 27, y + 1), (x + 29, y + 1)])
        .name((x + 29, y + 1), PEAK);
}

/// The comparator and its hysteresis. A fraction of the peak is added to whichever input keeps the output as it
/// is.
fn hysteresis(draw: &mut Schematic, (x, y): Point) {
    let peak_ohms = 100e3;
    for (row, [when_high, when_low, compared]) in [
        (y, [PEAK, MIDDLE, FILTERED]),
        (y + 8, [MIDDLE, PEAK, MIDDLE]),
    ] {
        draw.at(Selector, (x, row))
            .name((x, row), when_high)
            .name((x, row + 2), when_low)
            .name((x + 2, row + 4), OUT)
            .between(Resistor(peak_ohms), (x + 4, row + 1), (x + 10, row + 1))
            .wire(&[(x + 10, row + 1), (x + 17, row + 1)])
            .up(
                Resistor(resistor(InputStage::HYSTERESIS * peak_ohms)),
                (x + 11, row + 1),
                compared,
            );
    }
    draw.wire(&[(x + 17, y + 1), (x + 17, y + 4), (x + 19, y + 4)])
        .wire(&[(x + 17, y + 9), (x + 17, y + 6), (x + 19, y + 6)])
        .at(Amplifier, (x + 19, y + 4))
        .wire(&[(x + 23, y + 5), (x + 25, y + 5)])
        .name((x + 25, y + 5), OUT);
}
