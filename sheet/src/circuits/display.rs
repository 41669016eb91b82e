//! The scanned display, which stands in for the SR680's ID680.

use crate::part::Part::*;
use crate::part::SEGMENTS;
use crate::schematic::*;

/// The resistor of each segment. It keeps the current of all seven together under the 50 mA that the decoder's
/// supply pin is rated for.
const SEGMENT_OHMS: f64 = 270.0;

/// The display's schematic. `code` has the nets of the scanned digit's four bits, and `addresses` the net that
/// selects each digit, from the left. The decoder blanks every code over 9, so the display is also blank while
/// the FPGA's pins are pulled up.
pub fn digits(code: &[String], addresses: &[String]) -> Schematic {
    let mut draw = Schematic::default();
    draw.at(SegmentDecoder, (0, 0));
    for (net, y) in code.iter().zip((0..).step_by(3)) {
        draw.name((0, y), net);
    }
    for (segment, y) in SEGMENTS.iter().zip((0..).step_by(3)) {
        draw.between(Resistor(SEGMENT_OHMS), (8, y), (15, y))
            .name((15, y), segment);
    }
    for (net, place) in addresses.iter().zip(0..) {
        let (cathode, x, y) = (format!("digit {}", place + 1), 9 * place, 26);
        draw.name((30, 5 * place), net)
            .between(DigitDriver, (30, 5 * place), (39, 5 * place))
            .name((39, 5 * place), &cathode)
            .at(Digit, (x, y))
            .wire(&[(x + 3, y + 9), (x + 3, y + 10)])
            .name((x + 3, y + 10), &cathode);
        for (segment, row) in SEGMENTS.iter().zip(0..) {
            draw.name((x, y + row), segment);
        }
    }
    draw
}
