//! Finding what can read a file or a pipe: a built-in decoder, or else ffmpeg.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use anyhow::{Context, Result, anyhow, ensure};
use symphonia::core::errors::Error;
use tempfile::NamedTempFile;

use super::container::{Container, is_cut_short};
use super::ffmpeg::Ffmpeg;
use super::format::{Format, Reading};

/// The limit on the bytes that are kept from the start of a pipe, to replay to ffmpeg if no built-in decoder
/// takes it.
const MAX_KEPT_BYTES: usize = 16 << 20;

/// Audio whose header has been read.
pub(super) struct Opened {
    pub container: Container,
    pub ffmpeg: Option<Ffmpeg>,
    /// The temporary copy of a pipe, held here so that it is not deleted while it is being read.
    _copy: Option<NamedTempFile>,
}

impl Opened {
    pub fn path(path: &Path, name: &str) -> Result<Self> {
        let unreadable = || format!("cannot read {name}");
        let mut file = File::open(path).with_context(unreadable)?;
        ensure!(!path.is_dir(), "{name} is a folder; give an audio file");
        // A named pipe cannot be wound back.
        if file.rewind().is_err() {
            return Self::pipe(file, name);
        }
        let format = Format::of(&start_of(&mut file).with_context(unreadable)?);
        file.rewind().with_context(unreadable)?;
        let built_in = || Container::of_file(file, format);
        let by_ffmpeg = || Self::converted(Ffmpeg::on_file(path)?);
        let refuse = |faults| refusal(name, Some(path), format, faults);
        if format.is_some() {
            return Self::either(format, built_in, by_ffmpeg).map_err(refuse);
        }
        // For an unknown format ffmpeg is tried first, because the built-in search would find the frames inside
        // a container that only ffmpeg knows.
        match by_ffmpeg() {
            Ok(Some(opened)) => Ok(opened),
            failed => Self::either(format, built_in, || failed).map_err(refuse),
        }
    }

    pub fn pipe(mut pipe: impl Read + Send + 'static, name: &str) -> Result<Self> {
        let start = start_of(&mut pipe).with_context(|| format!("cannot read {name}"))?;
        let format = Format::of(&start);
        let mut pipe = Cursor::new(start).chain(pipe);
        let refuse = |faults| refusal(name, None, format, faults);
        if format.is_some_and(|format| format.reading == Reading::Indexed) {
            let uncopied = || format!("cannot copy {name} to a temporary file");
            let mut copy = NamedTempFile::new().with_context(uncopied)?;
            io::copy(&mut pipe, &mut copy).with_context(uncopied)?;
            let built_in = || Container::of_file(copy.reopen()?, format);
            let by_ffmpeg = || Self::converted(Ffmpeg::on_file(copy.path())?);
            let opened = Self::either(format, built_in, by_ffmpeg).map_err(refuse)?;
            return Ok(Self {
                _copy: Some(copy),
                ..opened
            });
        }
        let pipe = Replay(Arc::new(Mutex::new((Box::new(pipe), Some(Vec::new())))));
        let opened = Self::either(
            format,
            || Container::of_stream(pipe.clone()),
            || {
                let start = pipe.stop_keeping().context("its header is too long")?;
                Self::converted(Ffmpeg::on_pipe(Cursor::new(start).chain(pipe.clone()))?)
            },
        );
        let opened = opened.map_err(refuse)?;
        // If ffmpeg is in use, the keeping has stopped already, and the thread that feeds it may hold the lock
        // for a long time.
        if opened.ffmpeg.is_none() {
            pipe.stop_keeping();
        }
        Ok(opened)
    }

    fn either(
        format: Option<Format>,
        built_in: impl FnOnce() -> Result<Container, Error>,
        by_ffmpeg: impl FnOnce() -> Result<Option<Self>>,
    ) -> Result<Self, Faults> {
        let is_foreign = format.is_some_and(|format| format.reading == Reading::Foreign);
        let built_in = match (!is_foreign).then(built_in) {
            Some(Ok(container)) => return Ok(Self::new(container, None)),
            tried => tried.and_then(Result::err),
        };
        match by_ffmpeg() {
            Ok(Some(opened)) => Ok(opened),
            tried => Err(Faults {
                built_in,
                ffmpeg: tried.err(),
            }),
        }
    }

    fn converted(ffmpeg: Option<Ffmpeg>) -> Result<Option<Self>> {
        let open = |mut ffmpeg: Ffmpeg| Ok(Self::new(ffmpeg.audio()?, Some(ffmpeg)));
        ffmpeg.map(open).transpose()
    }

    fn new(container: Container, ffmpeg: Option<Ffmpeg>) -> Self {
        Self {
            container,
            ffmpeg,
            _copy: None,
        }
    }
}

/// Why each way of reading failed. `None` for one that was not available.
struct Faults {
    built_in: Option<Error>,
    ffmpeg: Option<anyhow::Error>,
}

fn refusal(
    name: &str,
    path: Option<&Path>,
    format: Option<Format>,
    faults: Faults,
) -> anyhow::Error {
    let what = match (format.map(|format| format.name), faults.built_in) {
        (None, _) => "is in no audio format that tonegate knows".to_owned(),
        (Some(format), None) => format!("is {format}, which tonegate reads only through ffmpeg"),
        (Some(format), Some(error)) if is_cut_short(&error) => {
            format!("is {format}, but is cut short")
        }
        (Some(format), Some(error)) => {
            format!("is {format} of a kind that tonegate cannot decode ({error})")
        }
    };
    let remedy = match (faults.ffmpeg, path) {
        (Some(error), _) => format!("{error:#}"),
        (None, None) => "install ffmpeg, or convert it: ffmpeg -i FILE converted.wav".to_owned(),
        (None, Some(path)) => format!(
            "install ffmpeg, or convert it: ffmpeg -i {} converted.wav",
            shell_word(path)
        ),
    };
    let raw = match format {
        None => "; for raw samples, pipe them to `-` with --rate",
        Some(_) => "",
    };
    anyhow!("{name} {what}; {remedy}{raw}")
}

/// A path as it must be typed for ffmpeg.
fn shell_word(path: &Path) -> String {
    let mut word = path.display().to_string();
    if path.is_relative() && (word.starts_with('-') || word.contains(':')) {
        word.insert_str(0, "./");
    }
    match word.contains(|mark: char| !mark.is_alphanumeric() && !"./-_:".contains(mark)) {
        true => format!("'{}'", word.replace('\'', r"'\''")),
        false => word,
    }
}

fn start_of(stream: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    stream
        .take(Format::MARK_BYTES as u64)
        .read_to_end(&mut start)?;
    Ok(start)
}

/// A pipe, and a copy of the bytes read from it so far, or `None` once no copy is being kept.
type Kept = (Box<dyn Read + Send>, Option<Vec<u8>>);

/// A pipe that a second reader can take over from its start.
#[derive(Clone)]
struct Replay(Arc<Mutex<Kept>>);

impl Replay {
    fn lock(&self) -> MutexGuard<'_, Kept> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Stops keeping a copy, and gives the bytes read so far. `None` if they exceeded `MAX_KEPT_BYTES`.
    fn stop_keeping(&self) -> Option<Vec<u8>> {
        self.lock().1.take()
    }
}

impl Read for Replay {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let (pipe, kept) = &mut *self.lock();
        let count = pipe.read(bytes)?;
        kept.take_if(|kept| kept.len() > MAX_KEPT_BYTES);
        if let Some(kept) = kept {
            kept.extend(&bytes[..count]);
        }
        Ok(count)
    }
}
