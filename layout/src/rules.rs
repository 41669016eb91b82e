//! The design rules: widths and clearances of the copper and the silkscreen.

/// The pitch of the grid that parts and tracks lie on. The widths below keep [`GAP_MM`] between neighbours on it.
pub const GRID_MM: f64 = 1.27;
/// The minimum clearance between copper of two nets.
pub const GAP_MM: f64 = 0.25;
/// The width of a signal track, which fits between two pins of a header.
pub const SIGNAL_TRACK_MM: f64 = 0.3;
pub const POWER_TRACK_MM: f64 = 0.8;
pub const VIA_MM: f64 = 0.8;
pub const VIA_DRILL_MM: f64 = 0.4;
/// The solder mask's expansion around a pad.
pub const MASK_MARGIN_MM: f64 = 0.05;

/// The plane's clearance from other nets. It is wide, since a slip of the soldering iron can scratch the mask.
pub const PLANE_GAP_MM: f64 = 0.4;
/// The minimum width of the plane's copper.
pub const PLANE_NECK_MM: f64 = 0.3;
/// The plane's clearance from the board's edge.
pub const PLANE_INSET_MM: f64 = 0.6;
/// The width of a thermal relief's spokes. A pad joins the plane through spokes so that a soldering iron can
/// heat it.
pub const SPOKE_MM: f64 = 0.5;

pub const INK_MM: f64 = 0.15;
/// The height of a capital on the silkscreen, which is the least that board houses promise to print.
pub const LETTER_MM: f64 = 1.0;
/// The silkscreen's clearance from a pad.
pub const INK_GAP_MM: f64 = 0.2;
