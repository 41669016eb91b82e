//! What the tests share.

mod calls;
mod command;
mod parallel;
pub mod probes;
mod proof;
mod recorded;
mod spectrum;
mod trace;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use rand::{SeedableRng, rngs::SmallRng};
use tonegate_bench::channel::Noise;
use tonegate_bench::trial::{TalkOff, events_of_each};
use tonegate_sim::audio::AudioFile;
use tonegate_sim::signal::Signal;
use tonegate_spec::{Sending, Unit};

pub use calls::{CALLS, calls, for_each_unit, prepare};
pub use command::{Outcome, sox, tonegate};
pub use parallel::in_parallel;
pub use proof::Proof;
pub use recorded::{Run, lockstep, logic_and_plug, recorded_runs};
pub use spectrum::{assert_pure_tone, component, is_silent};
pub use trace::Trace;

/// A built-in unit, from its name and settings: `"sr680 plan=ccir digits=5"`.
pub fn unit(words: &str) -> Unit {
    tonegate_bench::unit(words).unwrap()
}

/// The error message for a unit whose name or settings are refused.
pub fn refusal(words: &str) -> String {
    format!("{:#}", tonegate_bench::unit(words).unwrap_err())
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

/// A signal that holds `seconds` of silence.
pub fn silence(seconds: f64) -> Signal {
    let mut signal = Signal::new(8000);
    signal.pause(1000.0 * seconds);
    signal
}

/// The rows of a drive file that assert each terminal from one time to another.
pub fn pressing(presses: &[(&str, f64, f64)]) -> String {
    let rows = presses
        .iter()
        .map(|(pin, from_s, to_s)| format!("{from_s},{pin},1\n{to_s},{pin},0\n"));
    rows.collect()
}

/// The approximate delay that the spike filter adds to both edges of a keying input, in seconds.
pub const KEY_DELAY_S: f64 = 0.0035;

/// The events of a run that should have none.
pub const NOTHING: [&str; 0] = [];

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
    .ok();
    None
}

/// What the Verilog reports on a recording, or `None` if the recording is not there.
pub fn heard_in(unit: &Unit, name: &str) -> Option<Trace> {
    let audio = AudioFile::open(&recording(name)?, None, Box::new(drop)).unwrap();
    Some(Trace::play(unit, &mut lockstep(unit), Box::new(audio), ""))
}

/// What a unit sends when it is keyed with `code`, at its own rate.
pub fn keyed(unit: &Unit, code: &str) -> Vec<f32> {
    let mut samples = Vec::new();
    let Sending::Keyed { settings, presses } = unit.design.sending(code, None).unwrap() else {
        panic!("{} does not send", unit.name);
    };
    tonegate_sim::key(
        &unit.with(&settings).unwrap().design,
        &presses,
        0.0,
        |outputs| {
            samples.extend(
                outputs
                    .iter()
                    .map(|output| f32::from(output.audio[0]) / 32768.0),
            );
            Ok(())
        },
    )
    .unwrap();
    samples
}

/// Half an hour of speech: as recorded, and cut to the radio band.
pub static SPEECH: LazyLock<TalkOff> = LazyLock::new(|| TalkOff::new(false).unwrap());
pub static RADIO_SPEECH: LazyLock<TalkOff> = LazyLock::new(|| TalkOff::new(true).unwrap());

/// Checks that `units` report no event on half an hour of each kind of speech, or on `noise_minutes` of noise.
#[track_caller]
pub fn assert_no_false_events(units: &[impl AsRef<str>], noise_minutes: u32) {
    let units: Vec<Unit> = units.iter().map(|words| unit(words.as_ref())).collect();
    for audio in [
        SPEECH.source(),
        RADIO_SPEECH.source(),
        Box::new(Noise::new(noise_minutes, 1)),
    ] {
        let heard = events_of_each(&units, audio).unwrap();
        assert!(heard.iter().all(Vec::is_empty), "{heard:?}");
    }
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not {expected} ± {tolerance}"
    );
}
