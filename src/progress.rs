//! Messages and progress, on standard error. Bars show only on a terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const REDRAW: Duration = Duration::from_millis(100);

/// Prints a line. Unlike `eprintln!`, it does not panic when nobody is reading.
pub fn say(message: impl Display) {
    writeln!(io::stderr(), "{message}").ok();
}

/// Does `work` under a spinner.
pub fn during<T>(message: &'static str, work: impl FnOnce() -> T) -> T {
    let spinner = styled(ProgressBar::new_spinner(), "{spinner} {msg} ({elapsed})");
    spinner.set_message(message);
    spinner.enable_steady_tick(REDRAW);
    work()
}

/// A bar that counts seconds of audio, of which there may be an unknown number.
pub fn audio_bar(seconds: Option<f64>) -> ProgressBar {
    match seconds {
        Some(seconds) => styled(
            ProgressBar::new(seconds.ceil() as u64),
            "{wide_bar} {pos} of {len} s, {eta} to go",
        ),
        None => styled(ProgressBar::new_spinner(), "{spinner} {pos} s of audio"),
    }
}

/// A bar that counts files.
pub fn file_bar(files: usize) -> ProgressBar {
    styled(
        ProgressBar::new(files as u64),
        "{wide_bar} {pos} of {len} files, {eta} to go",
    )
}

fn styled(bar: ProgressBar, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are fixed");
    bar.with_style(style).with_finish(ProgressFinish::AndClear)
}
