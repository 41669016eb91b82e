//! The monitors, which report every code that they hear.

mod chords;
mod ctcss;
mod dcs;
mod selcall;
mod two_tone;

pub(crate) use chords::{DtmfMonitor, ReedMonitor};
pub(crate) use {
    ctcss::CtcssMonitor, dcs::DcsMonitor, selcall::SelcallMonitor, two_tone::TwoToneMonitor,
};
