//! The touch-tone commands that switch repeating off and on.

use tonegate_spec::units::monitors::dtmf::Dtmf;
use tonegate_spec::units::repeater::{KEY_GAP_MS, PASSCODE_KEYS, timebase};

use crate::timing::Timer;

pub(super) struct CommandDecoder {
    passcode: Vec<u8>,
    /// The latest keys since the last # or long gap.
    entered: Vec<u8>,
    gap: Timer,
}

impl CommandDecoder {
    pub fn new(passcode: &[u8]) -> Self {
        Self {
            passcode: passcode.to_vec(),
            entered: Vec::new(),
            gap: Timer::new(timebase().ticked(), KEY_GAP_MS),
        }
    }

    /// Takes a key that has just gone down, if any. When that ends a command, returns whether it is the one for on.
    pub fn tick(&mut self, pressed: Option<u8>) -> Option<bool> {
        if self.gap.expired() && pressed.is_none() {
            self.entered.clear();
        }
        self.gap.tick(pressed.is_none());
        let name = |key: u8| Dtmf::KEYS.as_bytes()[usize::from(key)];
        if name(pressed?) != b'#' {
            self.entered
                .drain(..self.entered.len().saturating_sub(PASSCODE_KEYS));
            self.entered.extend(pressed);
            return None;
        }
        let entered = std::mem::take(&mut self.entered);
        let (&digit, before) = entered.split_last()?;
        let is_authorised = !self.passcode.is_empty() && before.ends_with(&self.passcode);
        (is_authorised && b"01".contains(&name(digit))).then_some(name(digit) == b'1')
    }
}
