//! `tonegate listen`.

use std::io::{self, ErrorKind, Read, Write};
use std::time::{Duration, Instant};

use anyhow::Result;
use jiff::ZonedDateTime;
use serde::Serialize;
use tonegate_sim::{Event, Heard, SerialLines};
use tonegate_spec::BAUD_HZ;

use crate::cli::{ListenArguments, UnitArguments};
use crate::port::Port;
use crate::progress::say;

/// The read timeout. If a line was being sent when the port opened, its bytes arrive within this time, since
/// USB delays them by up to 16 ms.
const QUIET: Duration = Duration::from_millis(50);

#[derive(Serialize)]
struct Stamped<'a> {
    time: String,
    #[serde(flatten)]
    event: &'a Event,
}

/// Goes on until it is interrupted, or nobody reads what it prints.
pub fn listen(arguments: &ListenArguments) -> Result<()> {
    let mut lines = match &arguments.unit {
        Some(unit) => SerialLines::of(
            &UnitArguments {
                unit: unit.clone(),
                settings: arguments.settings.clone(),
            }
            .load()?
            .design,
        ),
        None => SerialLines::default(),
    };
    let path = &arguments.port;
    let port = Port {
        path,
        baud_hz: BAUD_HZ,
        timeout: QUIET,
    };
    let (start, mut opened, mut skipped) = (Instant::now(), port.open()?, 0);
    loop {
        let mut is_first_read = true;
        while let Some(bytes) = read(&mut opened) {
            if std::mem::take(&mut is_first_read) {
                say(format_args!("listening on {path}; Ctrl-C ends it"));
                if !bytes.is_empty() {
                    lines.join_midway();
                }
            }
            let seconds = start.elapsed().as_micros() as f64 / 1e6;
            for heard in lines.read(&bytes, seconds) {
                tell(&heard, arguments.json, &mut skipped)?;
            }
        }
        // If the old port stayed open, the board would get a different device name when it comes back.
        drop(opened);
        (lines.break_off().iter())
            .try_for_each(|heard| tell(heard, arguments.json, &mut skipped))?;
        say(format_args!("{path} has gone; waiting for it to come back"));
        std::thread::sleep(QUIET);
        opened = port.open_within(Duration::MAX)?;
    }
}

/// The bytes that come before the port's timeout, or `None` if it has gone.
fn read(port: &mut impl Read) -> Option<Vec<u8>> {
    let mut buffer = [0; 1024];
    match port.read(&mut buffer).map_err(|error| error.kind()) {
        Err(ErrorKind::TimedOut | ErrorKind::Interrupted) => Some(Vec::new()),
        Ok(0) | Err(_) => None,
        Ok(count) => Some(buffer[..count].to_vec()),
    }
}

fn tell(heard: &Heard, json: bool, skipped: &mut u64) -> Result<()> {
    let event = match heard {
        Heard::Event(event) => event,
        Heard::Skipped(bytes) => {
            let bytes = bytes.escape_ascii();
            *skipped += 1;
            say(format_args!(
                "skipped \"{bytes}\", which is no whole event ({skipped} skipped so far)"
            ));
            return Ok(());
        }
    };
    let now = ZonedDateTime::now();
    let line = if json {
        let time = now.strftime("%Y-%m-%dT%H:%M:%S%.3f%:z").to_string();
        serde_json::to_string(&Stamped { time, event })?
    } else {
        let time = now.strftime("%Y-%m-%d %H:%M:%S%.3f");
        format!("{time}  {}", event.words())
    };
    Ok(writeln!(io::stdout(), "{line}")?)
}
