//! How a call is split into addresses of equal length.

use super::CallFinder;

/// How the addresses in a run of tones are separated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting {
    /// Each address follows the one before with no separator.
    Joined,
    /// One separator tone stands between two addresses.
    Separated,
}

/// The address format of a system.
///
/// Addresses are counted back from the end of a call. The first address may begin at the call's first tone,
/// at a later occurrence of that same tone (as after a false start), or after a pause or a long tone.
#[derive(Clone, Copy, Debug)]
pub struct Addresses {
    /// The number of tones in one address.
    pub tones: usize,
    /// The number of tones in the status that follows the last address, or 0.
    pub status_tones: usize,
}

impl Addresses {
    /// The spacing between two tones, in tone lengths, at which there is taken to be a pause between them.
    pub(super) const LATE_TONES: f64 = 1.2;

    /// How a run of `count` tones is separated, or `None` if it is not whole addresses and their status.
    pub fn parting(self, count: usize) -> Option<Parting> {
        if count <= self.status_tones || count > CallFinder::MAX_TONES {
            return None;
        }
        let count = count - self.status_tones;
        if (count + 1).is_multiple_of(self.tones + 1) {
            Some(Parting::Separated)
        } else {
            count.is_multiple_of(self.tones).then_some(Parting::Joined)
        }
    }
}
