//! The MSR 2000 control shelf, against its manual.

mod dc_remote;
mod options;
mod repeater;
mod tone_remote;

use tonegate_sim::signal::Signal;

use crate::support::*;

pub const REPEATER: &str = "msr2000 modules=guard-tone,f1-pl,paging,repeater-control,wild-card,dc-repeater,squelch-gate,time-out-timer,single-tone,pl time_out_s=2 hang_ms=200";
pub const DPL_BASE: &str =
    "msr2000 modules=guard-tone,f1-pl,four-frequency,squelch-control,dc-paging,dpl";
const TWO_RECEIVERS: &str =
    "msr2000 modules=guard-tone,f1,c2-r2,pl-control,wild-card,dc-f2-r2-mute wild_card=until-next";
pub const RA: &str = "msr2000 modules=dc-c2-r2,squelch-gate,single-tone arrangement=ra single_tone_enables=receiver single_tone_hz=600";
/// The time from one of [`commands`] to the next.
const SLOT_S: f64 = 1.0;

/// A console's commands, one a second from 0.05 s. Each has its function tone, and how long the
/// low-level guard tone follows.
fn commands(commands: &[(f64, f64)]) -> Signal {
    let mut signal = signal();
    for &(hz, hold_ms) in commands {
        signal
            .chord(&[(2175.0, 1.0)], 120.0)
            .chord(&[(hz, 0.316)], 40.0)
            .chord(&[(2175.0, 0.0316)], hold_ms);
        signal.pause((1000.0 * SLOT_S - 160.0 - hold_ms).max(0.0));
    }
    signal
}

/// An output's value 0.3 s into each of `N` commands.
fn after_each<const N: usize>(trace: &Trace, output: &str) -> [u32; N] {
    std::array::from_fn(|slot| trace.at(output, 0.35 + SLOT_S * slot as f64))
}

fn rises(trace: &Trace, hz: f64, from_s: f64) -> bool {
    component(&trace.audio(from_s, from_s + 0.1), hz).0 > 0.05
}

/// Checks the order and the times of a transmission whose line PTT drops at `released_s`.
#[track_caller]
fn assert_shut_down(trace: &Trace, element: &str, released_s: f64) {
    let off = |output: &str| trace.pulse(output).1;
    assert_near(off("line_ptt"), released_s, 0.0075);
    assert_eq!(
        [off("keyed_a_plus"), off("keyed_a_minus")],
        [off("line_ptt"), off(element)]
    );
    assert_near(off(element) - off("line_ptt"), 0.18, 0.005);
    assert_near(off("antenna_relay") - off(element), 0.03, 0.003);
    assert_eq!(
        [
            trace.pulse("antenna_relay").0,
            trace.pulse("keyed_a_minus").0
        ],
        [trace.pulse("line_ptt").0; 2]
    );
}

#[test]
fn modules_that_cannot_work_together_are_refused() {
    for (settings, cause) in [
        (
            "modules=guard-tone,f2,paging",
            "`f2` and `paging` both claim 1850 Hz",
        ),
        (
            "modules=guard-tone,wild-card,four-frequency",
            "both claim 1350 Hz",
        ),
        ("modules=guard-tone,f1,f1-pl", "1950 Hz"),
        ("modules=dc-f1,dc-paging", "+5.5 mA"),
        ("modules=f1", "needs the module `guard-tone`"),
        ("modules=pl,dpl", "one slot"),
        ("modules=guard-tome", "Did you mean `guard-tone`"),
        ("arrangement=ra", "`squelch-gate`"),
        ("single_tone_hz=700", "150 Hz apart"),
    ] {
        let message = refusal(&format!("msr2000 {settings}"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn encode_writes_a_consoles_command_and_run_takes_a_receiver() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode msr2000 1950 --hold 2 -o key.wav").prints();
    tonegate(folder, "encode tq5006 100 -o mobile.wav").prints();
    let run = "run msr2000 key.wav --receiver-audio mobile.wav --line-out line.wav --json --pins=f1,pl_detect";
    let events = tonegate(folder, run).events();
    let edge = |name: &str, level: u8| {
        events
            .iter()
            .find(|event| event["name"] == name && event["level"] == level)
            .unwrap()["t"]
            .as_f64()
            .unwrap()
    };
    assert_near(edge("f1", 0), 0.2 + 0.16 + 2.0 + 0.255, 0.02);
    assert!(edge("pl_detect", 1) < 0.45 && events.iter().any(|event| event["hz"] == 1950));
    tonegate(folder, "run dtmf key.wav --receiver-audio mobile.wav")
        .fails(2, &["--receiver-audio"]);
}
