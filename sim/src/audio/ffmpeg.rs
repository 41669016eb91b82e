//! ffmpeg, for the formats that are not built in.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;

use anyhow::{Context, Result, anyhow};

use super::container::Container;

/// ffmpeg's output options: the first audio track, at its own rate and with all its channels, as RF64, which
/// has no limit on its length.
const OUTPUT: &str = "-map 0:a:0 -c:a pcm_f32le -f wav -rf64 always pipe:1";

/// A running conversion. Dropping it ends the program.
pub(super) struct Ffmpeg {
    child: Child,
    /// ffmpeg's standard error. It goes to a file, because a pipe that filled up would block the program.
    messages: File,
}

impl Ffmpeg {
    /// Starts on a file. Gives `None` if ffmpeg is not installed.
    pub fn on_file(path: &Path) -> Result<Option<Self>> {
        // With the protocol named, no file name is taken for an option or an address.
        let mut input = OsString::from("file:");
        input.push(path);
        Self::start("file", &input, Stdio::null())
    }

    /// As [`Ffmpeg::on_file`], on a pipe.
    pub fn on_pipe(mut pipe: impl Read + Send + 'static) -> Result<Option<Self>> {
        let mut started = Self::start("pipe", "pipe:0".as_ref(), Stdio::piped())?;
        if let Some(mut input) = started.as_mut().and_then(|it| it.child.stdin.take()) {
            thread::spawn(move || io::copy(&mut pipe, &mut input));
        }
        Ok(started)
    }

    fn start(protocol: &str, input: &OsStr, stdin: Stdio) -> Result<Option<Self>> {
        let messages = tempfile::tempfile().context("cannot make a temporary file")?;
        let child = Command::new("ffmpeg")
            // The list of protocols keeps a playlist from reaching the network.
            .args(["-nostdin", "-v", "error", "-protocol_whitelist", protocol])
            .arg("-i")
            .arg(input)
            .args(OUTPUT.split(' '))
            .stdin(stdin)
            .stdout(Stdio::piped())
            .stderr(messages.try_clone()?)
            .spawn();
        match child {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            child => Ok(Some(Self {
                child: child.context("cannot start ffmpeg")?,
                messages,
            })),
        }
    }

    /// The converted audio.
    pub fn audio(&mut self) -> Result<Container> {
        let output = self.child.stdout.take().context("ffmpeg has no output")?;
        Container::of_stream(output).or_else(|error| {
            self.finish()?;
            Err(anyhow!("ffmpeg gave no audio: {error}"))
        })
    }

    /// Waits for ffmpeg to exit. If it succeeded but printed errors, gives the first of them.
    pub fn finish(&mut self) -> Result<Option<String>> {
        let status = self.child.wait()?;
        self.messages.rewind()?;
        let first = BufReader::new(&self.messages).split(b'\n').next();
        let complaint = (first.transpose()?)
            .map(|line| format!("ffmpeg says: {}", String::from_utf8_lossy(&line).trim()));
        match status.success() {
            true => Ok(complaint),
            false => Err(anyhow!(
                complaint.unwrap_or(format!("ffmpeg ended with {status}"))
            )),
        }
    }
}

impl Drop for Ffmpeg {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}
