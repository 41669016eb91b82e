//! Opening the audio that the command line names.

use std::io;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use tonegate_sim::audio::{AudioFile, RawAudio, Source, Warn};

use crate::cli::ReadingArguments;
use crate::progress::say;

pub fn warnings() -> Warn {
    Box::new(|warning| say(format_args!("warning: {warning}")))
}

pub fn open_audio(path: &Path, arguments: &ReadingArguments) -> Result<Box<dyn Source>> {
    let warn = warnings();
    let (piped, channel) = (path == Path::new("-"), arguments.channel);
    ensure!(
        channel != Some(0),
        "--channel counts from 1, which is the left"
    );
    ensure!(
        arguments.rate.is_none() || channel.is_none_or(|channel| channel == 1),
        "raw audio has one channel; leave out --channel"
    );
    Ok(match (arguments.rate, piped) {
        (None, false) => Box::new(AudioFile::open(path, channel, warn)?),
        (None, true) => Box::new(AudioFile::from_pipe(io::stdin(), channel, warn)?),
        (Some(rate_hz), true) => Box::new(RawAudio::new(io::stdin(), rate_hz)?),
        (Some(_), false) => bail!(
            "--rate is for raw audio on standard input; leave it out, or write `- < {}`",
            path.display()
        ),
    })
}
