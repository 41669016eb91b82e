//! Ctrl-C, which ends the audio so that a command can finish its work. A second one ends the command.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::Result;
use signal_hook::{consts::SIGINT, flag};
use tonegate_sim::audio::Source;

/// The exit status that shells report for a command that SIGINT ended.
pub const EXIT_INTERRUPTED: u8 = 130;

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

pub fn catch() -> Result<()> {
    flag::register_conditional_shutdown(SIGINT, EXIT_INTERRUPTED.into(), INTERRUPTED.clone())?;
    flag::register(SIGINT, INTERRUPTED.clone())?;
    Ok(())
}

pub fn has_come() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Audio that ends at Ctrl-C.
pub struct Until(pub Box<dyn Source>);

impl Source for Until {
    fn rate_hz(&self) -> u32 {
        self.0.rate_hz()
    }

    fn seconds(&self) -> Option<f64> {
        self.0.seconds()
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        // Ctrl-C also reaches ffmpeg, whose complaint is then no fault of the file.
        match has_come() {
            true => Ok(false),
            false => {
                (self.0.read(samples)).or_else(|error| has_come().then_some(false).ok_or(error))
            }
        }
    }
}
