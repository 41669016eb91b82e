//! Opening a board's serial port, and saying why it will not open.

use std::io::ErrorKind::{NotFound, PermissionDenied};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Error, Result, anyhow};
use serialport::{ErrorKind, SerialPort};
use tonegate_flow::tools::System;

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
        explain(System::HERE, self, error, &ports_at_hand())
    }
}

fn explain(
    system: System,
    port: &Port<'_>,
    error: &serialport::Error,
    at_hand: &[String],
) -> Error {
    let path = port.path;
    // Windows gives one error for a port that is missing and for one that is busy.
    let is_listed = || {
        at_hand
            .iter()
            .any(|name| name.eq_ignore_ascii_case(path.trim_start_matches(r"\\.\")))
    };
    let kind = match error.kind() {
        ErrorKind::NoDevice if system == System::Windows && !is_listed() => ErrorKind::Io(NotFound),
        kind => kind,
    };
    match kind {
        ErrorKind::Io(NotFound) => {
            let mut advice = String::from_iter(at_hand.iter().map(|name| format!("\n  {name}")));
            if !at_hand.is_empty() {
                advice.insert_str(0, ". These ports are there:");
            }
            advice.extend(system.usb_advice().map(|usb| format!("\n{usb}")));
            anyhow!(
                "there is no port {path}; plug the board in, or replug it if it has just been loaded{advice}"
            )
        }
        ErrorKind::Io(PermissionDenied) if system == System::Linux => anyhow!(
            "you may not use {path}; join the group that owns it, on Debian or Ubuntu with \
             `sudo usermod -aG dialout $USER`, and log in again"
        ),
        ErrorKind::NoDevice => {
            anyhow!("{path} is busy; close the terminal or the `tonegate listen` that has it")
        }
        _ => anyhow!(
            "cannot use {path} as a serial port at {} baud: {error}",
            port.baud_hz
        ),
    }
}

fn ports_at_hand() -> Vec<String> {
    let mut names: Vec<String> = match System::HERE {
        System::Linux => {
            let entries = Path::new(STABLE_NAMES).read_dir().into_iter().flatten();
            entries
                .flatten()
                .map(|entry| entry.path().display().to_string())
                .collect()
        }
        _ => serialport::available_ports()
            .into_iter()
            .flatten()
            .map(|port| port.port_name)
            .collect(),
    };
    names.sort();
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn on_windows_a_port_is_busy_only_if_it_is_there() {
        let error = serialport::Error::new(ErrorKind::NoDevice, "");
        let message = |path| {
            let port = Port {
                path,
                baud_hz: 115_200,
                timeout: RETRY,
            };
            explain(System::Windows, &port, &error, &["COM3".to_owned()]).to_string()
        };
        assert!(message("com3").contains("is busy") && message(r"\\.\COM3").contains("is busy"));
        let missing = message("COM4");
        assert!(
            ["there is no port COM4", "COM3", "Zadig"]
                .iter()
                .all(|words| missing.contains(words)),
            "{missing}"
        );
    }
}
