//! The monitors, which report every code that they hear.

mod selcall;

pub(crate) use selcall::SelcallMonitor;
