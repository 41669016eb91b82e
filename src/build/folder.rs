//! A folder that one command at a time works on, and whose files change all together or not at all.
//!
//! New files are gathered in a hidden folder, and renaming that folder commits them. They are then moved into
//! place. If this command is killed first, the next one finishes the move.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::ops::Deref;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

const GATHERING: &str = ".tonegate-gathering";
const COMMITTED: &str = ".tonegate-committed";

/// A folder, which stays locked until this value is dropped.
pub struct Folder {
    path: PathBuf,
    _lock: Option<File>,
}

impl Folder {
    /// Waits for any other command, and finishes what a killed one had committed. The folder need not exist.
    pub fn open(path: &Path) -> Result<Self> {
        // Some file systems have no locks, and a folder there must still open.
        let lock = lock_file(path).ok().filter(|file| file.lock().is_ok());
        let folder = Self {
            path: path.to_owned(),
            _lock: lock,
        };
        (folder.move_into_place()).with_context(|| {
            format!(
                "cannot finish the change to {} that was broken off",
                path.display()
            )
        })?;
        Ok(folder)
    }

    /// As `open`, but first creates the folder if it does not exist.
    pub fn create(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).with_context(|| format!("cannot write {}", path.display()))?;
        Self::open(path)
    }

    /// Puts each of `files` into the folder, under its name.
    pub fn replace(&self, files: &[(String, Vec<u8>)]) -> Result<()> {
        (self.commit(files).and_then(|()| self.move_into_place()))
            .with_context(|| format!("cannot write {}", self.display()))
    }

    fn commit(&self, files: &[(String, Vec<u8>)]) -> io::Result<()> {
        let gathering = self.join(GATHERING);
        if gathering.exists() {
            fs::remove_dir_all(&gathering)?;
        }
        fs::create_dir(&gathering)?;
        let is_new =
            |file: &&(String, Vec<u8>)| fs::read(self.join(&file.0)).ok().as_ref() != Some(&file.1);
        let gathered = files.iter().filter(is_new).try_for_each(|(name, bytes)| {
            let mut file = File::create(gathering.join(name))?;
            io::Write::write_all(&mut file, bytes).and_then(|()| file.sync_all())
        });
        (gathered.and_then(|()| fs::rename(&gathering, self.join(COMMITTED))))
            .inspect_err(|_| drop(fs::remove_dir_all(&gathering)))
    }

    fn move_into_place(&self) -> io::Result<()> {
        let committed = self.join(COMMITTED);
        let entries = match fs::read_dir(&committed) {
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) =>
            {
                return Ok(());
            }
            entries => entries?.collect::<io::Result<Vec<_>>>()?,
        };
        for entry in entries {
            fs::rename(entry.path(), self.join(entry.file_name()))?;
        }
        fs::remove_dir(committed)
    }
}

impl Deref for Folder {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.path
    }
}

/// Only on Unix can a folder itself be locked.
fn lock_file(folder: &Path) -> io::Result<File> {
    match cfg!(unix) {
        true => File::open(folder),
        false => File::create(folder.join(".tonegate-lock")),
    }
}
