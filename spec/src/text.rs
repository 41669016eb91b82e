//! Reading the files that people edit, and answering their typing mistakes.

use std::{fs::File, io::Read, path::Path};

use anyhow::{Context, Error, Result, anyhow, ensure};

const MAX_TEXT_BYTES: u64 = 16 << 20;

/// Reads a text file as UTF-8, or as UTF-16 if a byte-order mark says so.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(
        bytes.len() as u64 <= MAX_TEXT_BYTES,
        "{} is over the limit of {} MiB for a text file",
        path.display(),
        MAX_TEXT_BYTES >> 20
    );
    // Names and values are ASCII, so a legacy code page can only spoil a comment.
    let (text, _, _) = encoding_rs::UTF_8.decode(&bytes);
    ensure!(
        !text.contains('\0'),
        "{} is not a text file; save it as UTF-8",
        path.display()
    );
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// The error for a `name` that is none of the `known` ones, with the nearest as a suggestion.
pub fn unknown<S: AsRef<str>>(what: &str, name: &str, known: impl IntoIterator<Item = S>) -> Error {
    let known: Vec<String> = known.into_iter().map(|k| k.as_ref().to_owned()).collect();
    if known.is_empty() {
        return anyhow!("unknown {what} `{name}`. There are none");
    }
    let suggestion =
        nearest(name, &known).map_or(String::new(), |k| format!(" Did you mean `{k}`?"));
    anyhow!(
        "unknown {what} `{name}`.{suggestion} Choose from: {}",
        known.join(", ")
    )
}

/// The `known` name that equals `name`, or of which `name` may be a misspelling.
pub(crate) fn nearest<S: AsRef<str>>(name: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let distance = |known: &S| strsim::damerau_levenshtein(known.as_ref(), &name.to_lowercase());
    known
        .into_iter()
        .min_by_key(distance)
        .filter(|known| distance(known) <= 2)
}
