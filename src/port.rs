//! Opening a board's serial port, and saying why it will not open.

use std::io::ErrorKind::{NotFound, PermissionDenied};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Error, Result, anyhow};
use serialport::{ErrorKind, SerialPort};

/// The interval between attempts to open a port that is missing.
const RETRY: Duration = Duration::from_millis(100);
/// Where Linux lists serial ports under names that a replug does not change.
const STABLE_NAMES: &str = "/dev/serial/by-id";

/// A serial port at 8N1, which need not be there.
pub struct Port<'a> {
    pub path: &'a str,
    pub baud_hz: u32,
    /// How long a read or a write waits.
    pub timeout: Duration,
}

impl Port<'_> {
    /// Opens it for this program alone, and releases DTR if it has that line. Linux asserts DTR on
    /// opening, which on an UPduino selects the flash.
    pub fn open(&self) -> Result<Box<dyn SerialPort>> {
        let port = serialport::new(self.path, self.baud_hz).timeout(self.timeout);
        port.dtr_on_open(false)
            .open()
            .map_err(|error| self.explain(&error))
    }

    /// As `open`, but retries for up to `patience`. A port that has just come back may refuse for a moment,
    /// until udev has set its owner.
    pub fn open_within(&self, patience: Duration) -> Result<Box<dyn SerialPort>> {
        let start = Instant::now();
        loop {
            match self.open() {
                Err(_) if start.elapsed() < patience => std::thread::sleep(RETRY),
                outcome => return outcome,
            }
        }
    }

    fn explain(&self, error: &serialport::Error) -> Error {
        let path = self.path;
        match error.kind() {
            ErrorKind::Io(NotFound) => anyhow!(
                "there is no port {path}; plug the board in, or replug it if iceprog has just \
                 used it{}",
                ports_at_hand()
            ),
            ErrorKind::Io(PermissionDenied) => anyhow!(
                "you may not use {path}; join the group that owns it, on Debian or Ubuntu with \
                 `sudo usermod -aG dialout $USER`, and log in again"
            ),
            ErrorKind::NoDevice => {
                anyhow!("{path} is busy; close the terminal or the `tonegate listen` that has it")
            }
            _ => anyhow!(
                "cannot use {path} as a serial port at {} baud: {error}",
                self.baud_hz
            ),
        }
    }
}

fn ports_at_hand() -> String {
    let entries = Path::new(STABLE_NAMES).read_dir().into_iter().flatten();
    let mut lines =
        Vec::from_iter((entries.flatten()).map(|entry| format!("\n  {}", entry.path().display())));
    lines.sort();
    match lines.is_empty() {
        true => String::new(),
        false => format!(". These ports are there:{}", lines.concat()),
    }
}
