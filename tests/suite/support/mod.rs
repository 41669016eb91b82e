//! What the tests share.

mod board;
mod command;
mod trace;

use std::io::Write;
use std::path::{Path, PathBuf};

use rand::{SeedableRng, rngs::SmallRng};
use tonegate_sim::signal::Signal;
use tonegate_spec::Unit;

pub use board::BoardBench;
pub use command::{Outcome, sox, tonegate};
pub use trace::{Trace, lockstep};

/// A built-in unit, from its name and settings: `"sr680 plan=ccir digits=5"`.
pub fn unit(words: &str) -> Unit {
    let words: Vec<&str> = words.split_whitespace().collect();
    Unit::load(words[0], &words[1..]).unwrap()
}

/// The message with which such a unit is refused.
pub fn refusal(words: &str) -> String {
    let words: Vec<&str> = words.split_whitespace().collect();
    format!("{:#}", Unit::load(words[0], &words[1..]).unwrap_err())
}

pub fn random(seed: u64) -> SmallRng {
    SmallRng::seed_from_u64(seed)
}

/// Silence to start a signal with.
pub fn signal() -> Signal {
    let mut signal = Signal::new(24_000);
    signal.pause(50.0);
    signal
}

/// A file of other people's audio, which is not part of the project. Without it the test is
/// skipped and says so, unless `TONEGATE_REQUIRE_RECORDINGS` is set.
pub fn recording(name: &str) -> Option<PathBuf> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../shared/recordings")
        .join(name);
    if path.exists() {
        return Some(path);
    }
    assert!(
        std::env::var_os("TONEGATE_REQUIRE_RECORDINGS").is_none(),
        "{name} is missing"
    );
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    // Written directly, because the test harness hides `eprintln!`.
    writeln!(
        std::io::stderr(),
        "SKIPPED {test}: no ../shared/recordings/{name}"
    )
    .unwrap();
    None
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected} ± {tolerance}"
    );
}
