//! The same work on many files: on every core, and printed in the order of the files.

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread;

use anyhow::{Result, ensure};
use tonegate_flow::tools::Failure;

use crate::console::{Console, Queued};
use crate::input::is_standard_input;
use crate::interrupt;
use crate::progress::{self, say};

/// The limits on how far the work may run ahead of the printing: in files, and in queued outputs for each file.
/// They bound the memory.
const MAX_FILES_AHEAD: usize = 64;
const MAX_QUEUED_PER_FILE: usize = 4096;
/// The stack size of each worker. It matches the main thread's, on which a single file is processed.
const STACK_BYTES: usize = 8 << 20;

/// Some files were bad. Each has had its own message.
#[derive(Debug)]
pub struct BadFiles {
    bad: usize,
    all: usize,
}

impl fmt::Display for BadFiles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} of {} files could not be read", self.bad, self.all)
    }
}

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Does `work` on each file, and goes on past a bad one. A single file prints as it goes.
pub fn each_file(
    paths: &[PathBuf],
    threads: usize,
    work: impl Fn(&Path, &Console) -> Result<()> + Sync,
) -> Result<()> {
    if let [only] = paths {
        return work(only, &Console::Direct);
    }
    ensure!(
        paths.iter().filter(|path| is_standard_input(path)).count() <= 1,
        "standard input can be read only once; give `-` once"
    );
    let (started, in_order) = sync_channel(MAX_FILES_AHEAD);
    // A file takes its place in the order under the same lock that hands it out.
    let waiting = Mutex::new((paths.iter(), started));
    let next = || {
        let (paths, started) = &mut *waiting.lock().ok()?;
        let (path, (queue, queued)) = (paths.next()?, sync_channel(MAX_QUEUED_PER_FILE));
        started.send(queued).ok().map(|()| (path, queue))
    };
    let worker = || {
        while let Some((path, queue)) = next() {
            let console = Console::OneOfMany {
                file: path.display().to_string(),
                queue: queue.clone(),
            };
            // A panic is a bug, but must not leave the printing to wait for this thread.
            let attempt = std::panic::AssertUnwindSafe(|| match interrupt::has_come() {
                true => Ok(()),
                false => work(path, &console),
            });
            let outcome = std::panic::catch_unwind(attempt).unwrap_or_else(|_| {
                Err(Failure(format!("the work on {} broke off", path.display())).into())
            });
            if let Err(error) = outcome {
                queue.send(Queued::Error(error)).ok();
            }
        }
    };
    thread::scope(|scope| {
        for _ in 0..threads.min(paths.len()) {
            (thread::Builder::new().stack_size(STACK_BYTES)).spawn_scoped(scope, worker)?;
        }
        print(in_order, paths.len())
    })
}

/// Drops the queues as it returns, which stops the threads.
fn print(in_order: Receiver<Receiver<Queued>>, all: usize) -> Result<()> {
    let (bar, mut bad) = (progress::file_bar(all), 0);
    for file in in_order.iter().take(all) {
        for queued in file {
            match queued {
                Queued::Output(text) => bar.suspend(|| io::stdout().write_all(text.as_bytes()))?,
                Queued::Message(message) => bar.suspend(|| say(message)),
                // A failure such as a missing tool is no fault of this file, and would recur for every other,
                // so it ends the batch.
                Queued::Error(error) if error.is::<Failure>() => return Err(error),
                Queued::Error(error) => {
                    bad += 1;
                    bar.suspend(|| say(format_args!("error: {error:#}")));
                }
            }
        }
        bar.inc(1);
    }
    ensure!(bad == 0, BadFiles { bad, all });
    Ok(())
}
