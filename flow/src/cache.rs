//! A cache of files that are slow to make, keyed by a hash of their inputs.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};

use crate::tools::{Failure, Tool};

/// Part of every cache key. Raise it when tonegate makes a different file from the same inputs, so that no
/// stale file is used.
const RECIPES: u32 = 2;

/// The cache of the files that one set of tools makes.
pub struct Cache {
    /// The path, size and modification time of each tool, which change when the tool does. Asking the tools for
    /// their versions would take a fifth of a second.
    fingerprint: String,
    folder: PathBuf,
}

impl Cache {
    /// The user's cache.
    pub fn of(tools: &[Tool]) -> Result<Self> {
        let folder = (std::env::var_os("TONEGATE_CACHE").map(PathBuf::from))
            .or_else(|| Some(dirs::cache_dir()?.join("tonegate")))
            .context("there is no home folder for the cache; set TONEGATE_CACHE to a folder")?;
        Self::within(&folder, tools)
    }

    /// A cache in `folder`, and not in the user's.
    pub fn within(folder: &Path, tools: &[Tool]) -> Result<Self> {
        let mut fingerprint = String::new();
        for tool in tools {
            let path = tool.path()?.canonicalize()?;
            let file = path.metadata()?;
            fingerprint += &format!("{:?}", (path, file.len(), file.modified().ok()));
        }
        Ok(Self {
            fingerprint,
            folder: std::path::absolute(folder)?,
        })
    }

    /// Whether files can be added to it.
    pub fn is_writable(&self) -> bool {
        fs::create_dir_all(&self.folder).is_ok() && tempfile::tempfile_in(&self.folder).is_ok()
    }

    /// The path of the cached file that is made from `ingredients`. On a cache miss, `make` is given a scratch
    /// folder and must write the file there under the name `product`.
    pub fn file(
        &self,
        extension: &str,
        ingredients: &[&str],
        make: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let recipe = format!(
            "{:?}",
            (
                env!("CARGO_PKG_VERSION"),
                RECIPES,
                &self.fingerprint,
                ingredients
            )
        );
        let path = self
            .folder
            .join(format!("{:.32x}.{extension}", Sha256::digest(recipe)));
        if path.exists() {
            return Ok(path);
        }
        let lock = fs::create_dir_all(&self.folder)
            .and_then(|()| File::create(path.with_extension("lock")))
            .with_context(|| {
                Failure(format!(
                    "cannot write to {}; set TONEGATE_CACHE to another folder",
                    self.folder.display()
                ))
            })?;
        // The lock only saves work. The rename is what keeps a half-written file from being seen.
        lock.lock().ok();
        if !path.exists() {
            let scratch = crate::tools::scratch_folder()?;
            make(scratch.path())?;
            let copy = path.with_extension(format!("{}.part", std::process::id()));
            fs::copy(scratch.path().join("product"), &copy)?;
            fs::rename(copy, &path)?;
        }
        Ok(path)
    }
}
