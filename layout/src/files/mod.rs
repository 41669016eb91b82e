//! The files of a board.

mod assembly;
mod gerber;
mod kicad;
mod picture;

use kurbo::Vec2;

pub use kicad::quoted;

/// Where the board's upper left corner is on KiCad's page. The Gerbers use the same coordinates.
const PAGE_OFFSET: Vec2 = Vec2::new(25.4, 25.4);

/// A length rounded to `decimals` places, so that it prints with no trailing zeros.
fn rounded(length: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (length * scale).round() / scale + 0.0
}
