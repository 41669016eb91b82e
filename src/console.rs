//! Where the work on one file prints: at once, or into a queue that keeps many files in order.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::mpsc::SyncSender;

use indicatif::ProgressBar;
use tonegate_sim::audio::Warn;

use crate::progress;

/// Something that waits to be printed.
pub enum Queued {
    Output(String),
    Message(String),
    Error(anyhow::Error),
}

#[derive(Clone)]
pub enum Console {
    Direct,
    OneOfMany {
        file: String,
        queue: SyncSender<Queued>,
    },
}

impl Console {
    /// The name that the output must carry, if there are many files.
    pub fn file(&self) -> Option<&str> {
        match self {
            Self::Direct => None,
            Self::OneOfMany { file, .. } => Some(file),
        }
    }

    /// Writes to standard output.
    pub fn print(&self, text: String) -> io::Result<()> {
        match self {
            Self::Direct => io::stdout().write_all(text.as_bytes()),
            Self::OneOfMany { queue, .. } => {
                (queue.send(Queued::Output(text))).map_err(|_| ErrorKind::BrokenPipe.into())
            }
        }
    }

    /// Writes a line to standard error.
    pub fn say(&self, message: impl Display) {
        match self {
            Self::Direct => progress::say(message),
            Self::OneOfMany { queue, .. } => drop(queue.send(Queued::Message(message.to_string()))),
        }
    }

    pub fn warnings(&self) -> Warn {
        let console = self.clone();
        Box::new(move |warning| console.say(format_args!("warning: {warning}")))
    }

    /// As [`progress::audio_bar`]. Many files share one bar, which counts files.
    pub fn audio_bar(&self, seconds: Option<f64>) -> ProgressBar {
        match self {
            Self::Direct => progress::audio_bar(seconds),
            Self::OneOfMany { .. } => ProgressBar::hidden(),
        }
    }
}

/// A file's name, fit for one line of text.
pub fn on_one_line(file: &str) -> String {
    file.replace(char::is_control, "\u{fffd}")
}
