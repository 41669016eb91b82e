//! The repeater controller.

mod access;
mod audio;
mod control;
mod identifier;
mod proofs;

use std::process::Command;

use tonegate_sim::ModelEngine;
use tonegate_sim::audio::quantise;
use tonegate_sim::signal::Signal;

use crate::builds::build;
use crate::support::*;

/// Two sets of keys serve most tests of the Verilog, since each set is compiled afresh.
const CARRIER_ACCESS: &str = "repeater callsign=K1E id_wpm=20 id_interval_s=12 hang_ms=1000 time_out_s=4 send_hz=123 passcode=1213";
pub const TONE_ACCESS: &str = "repeater access=ctcss access_hz=67,100,123,186.2 callsign=E id_interval_s=20 hang_ms=1500 time_out_s=8 send_code=047I send_when=input passcode=*123";
/// With these keys, nothing but the repeated audio is sent during an over and just after it.
const QUIET: &str = "courtesy_hz=none hang_ms=0";

/// The rows of a drive file with a carrier in each span of seconds.
fn carriers(spans_s: &[(f64, f64)]) -> String {
    pressing(&Vec::from_iter(
        spans_s.iter().map(|span| ("carrier", span.0, span.1)),
    ))
}

fn on_verilog(words: &str, signal: &Signal, spans_s: &[(f64, f64)]) -> Trace {
    Trace::driven(&unit(words), signal, &carriers(spans_s))
}

fn on_model(words: &str, signal: &Signal, spans_s: &[(f64, f64)]) -> Trace {
    let unit = unit(words);
    Trace::play(
        &unit,
        &mut ModelEngine::new(&unit.design),
        signal.source(),
        &carriers(spans_s),
    )
}

/// The times of the events that are shown as `line`.
fn times_s(trace: &Trace, line: &str) -> Vec<f64> {
    let events = trace
        .events
        .iter()
        .filter(|event| event.report.to_string() == line);
    events.map(|event| event.t).collect()
}

/// The peak of the tone of `hz` that is sent in the 60 ms from `from_s`.
fn level(trace: &Trace, hz: f64, from_s: f64) -> f64 {
    component(&trace.audio(from_s, from_s + 0.06), hz).0
}

fn all_sent(trace: &Trace) -> Vec<f32> {
    Vec::from_iter(
        trace
            .outputs
            .iter()
            .map(|output| f32::from(output.audio[0]) / 32768.0),
    )
}

/// What one of multimon-ng's decoders prints on `samples` of `rate_hz`.
fn multimon(decoder: &str, samples: &[f32], rate_hz: f64) -> String {
    let folder = tempfile::tempdir().unwrap();
    let bytes = samples
        .iter()
        .flat_map(|&sample| quantise(sample).to_le_bytes());
    std::fs::write(folder.path().join("in.raw"), Vec::from_iter(bytes)).unwrap();
    sox(
        folder.path(),
        &format!("-t s16 -r {rate_hz} in.raw -t s16 -r 22050 out.raw pad 0 2"),
    );
    let mut command = Command::new("multimon-ng");
    command
        .current_dir(&folder)
        .args(["-q", "-a", decoder, "-t", "raw", "out.raw"]);
    String::from_utf8(command.output().unwrap().stdout).unwrap()
}

#[test]
fn keys_that_cannot_work_are_refused() {
    for (settings, cause) in [
        ("callsign=W1AW#", "`#`, which Morse cannot send"),
        ("callsign=OZ1Ø", "`Ø`, which Morse cannot send"),
        ("callsign=W1_AW", "`_`, which Morse cannot send"),
        ("callsign=", "empty"),
        ("callsign=000000000000000000000", "105 dots and dashes"),
        ("id_wpm=21", "5 to 20"),
        ("id_wpm=5 id_interval_s=15", "too short"),
        ("access=ctcss access_hz=67,77,88.5,100,123", "1 to 4"),
        ("access=ctcss access_hz=100,100.5", "cannot be told apart"),
        ("access=dcs access_code=999", "104 DCS codes"),
        ("send_hz=100 send_code=023", "cannot both"),
        ("passcode=12#4", "3 to 8"),
        ("passcode=123456789", "3 to 8"),
    ] {
        let message = refusal(&format!("repeater {settings}"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_sheet_warns_of_the_placeholder_and_names_an_msr_2000s_leads() {
    let folder = tempfile::tempdir().unwrap();
    let sheet = |arguments: &str| {
        let said = tonegate(
            folder.path(),
            &format!("sheet {arguments} --board upduino -o out"),
        )
        .says();
        (
            said,
            std::fs::read_to_string(folder.path().join("out/wiring.md")).unwrap(),
        )
    };
    let (said, wiring) = sheet("repeater");
    assert!(
        said.contains("warning: `callsign` is still the placeholder")
            && !wiring.contains("Squelch gate")
    );
    let example = crate::sets::example_path("msr2000-repeater");
    let (said, wiring) = sheet(&format!(
        "{example} --set callsign=W1AW --set passcode=90417"
    ));
    assert!(
        !said.contains("warning") && !wiring.contains("90417"),
        "{said}"
    );
    for lead in [
        "R1 detected audio",
        "Repeat audio",
        "Repeater PTT",
        "Squelch gate",
    ] {
        assert!(wiring.contains(lead), "{lead}");
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn with_ctcss_access_it_is_built_for_an_upduino_with_either_input() {
    in_parallel(&["i2s", "two-pin"], |input| {
        let folder = tempfile::tempdir().unwrap();
        let report = build(
            folder.path(),
            &format!("repeater --board upduino --set access=ctcss --set input={input}"),
        );
        assert_eq!(report["checked"]["lockstep"]["result"], "agreed");
        let mut recode = tonegate(
            folder.path(),
            "recode out --set callsign=W1AW --set access_hz=88.5,123",
        );
        assert!(recode.prints().contains("recoded with callsign=W1AW"));
        assert!(
            tonegate(folder.path(), "pcb out")
                .prints()
                .contains("gerbers.zip")
        );
    });
}
