//! What the control panel CP5005 adds to a unit with a keyboard.

use anyhow::Result;

use super::Entry;
use crate::keys::Keys;

/// The alert tone of a key.
pub const BEEP_HZ: f64 = 1000.0;
/// The length of a key's beep.
pub const BEEP_MS: f64 = 50.0;
/// The warning that the tone key has been refused.
pub const WARNING_HZ: f64 = 500.0;
/// The length of the warning.
pub const WARNING_MS: f64 = 300.0;
/// The peak of the beep and of the warning, as a fraction of full scale.
pub const ALERT_PEAK: f64 = 0.25;

/// The panel's options.
#[derive(Clone, Copy, Debug, Default)]
pub struct ControlPanel {
    /// Whether the loudspeaker button can only turn the loudspeaker off. The tone key then works
    /// on a free channel, and the end of a telegram turns the loudspeaker on.
    pub privacy: bool,
    /// Whether keys sound on a second audio output.
    pub key_beep: bool,
    /// Whether the lamp flashes only for a call that has not been answered.
    pub steady_lamp: bool,
}

impl ControlPanel {
    /// Whether any option is on.
    pub fn has_options(self) -> bool {
        self.privacy || self.key_beep || self.steady_lamp
    }

    pub(super) fn from_keys(keys: &mut Keys, entry: Entry) -> Result<Self> {
        Ok(match entry {
            Entry::Selector => Self::default(),
            Entry::Keyboard => Self {
                privacy: keys.option("privacy")?,
                key_beep: keys.option("key_beep")?,
                steady_lamp: keys.option("steady_lamp")?,
            },
        })
    }
}
