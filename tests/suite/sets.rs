//! Several units in one FPGA: unit files of version 2.

use std::fs;
use std::path::Path;

use serde_json::Value;
use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, Event, Input, Stimulus, exercise_inputs};
use tonegate_spec::{Board, Design, PinMap, Plan, Unit};

use crate::support::*;

pub const EXAMPLES: [&str; 3] = ["desk-logger", "stornophone", "two-channels"];

pub fn example_path(name: &str) -> String {
    format!("{}/examples/{name}.toml", env!("CARGO_MANIFEST_DIR"))
}

pub fn example(name: &str, settings: &[&str]) -> Unit {
    Unit::load(&example_path(name), settings).unwrap()
}

pub fn load(text: &str, settings: &[&str]) -> Result<Unit, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, format!("version = 2\n{text}")).unwrap();
    Unit::load(file.path().to_str().unwrap(), settings).map_err(|error| format!("{error:#}"))
}

/// Checks that each unit of `set`, in lockstep, gives the same events as it does alone. Returns the events of
/// all the units.
fn as_alone(set: &Unit, sides: [&Signal; 2]) -> Vec<String> {
    let stimulus = Stimulus::new(&set.design, sides[0].source(), Drive::default()).unwrap();
    let (mut stimulus, mut inputs) = (
        stimulus.with_second_audio(sides[1].source()).unwrap(),
        Vec::new(),
    );
    while let Some(stretch) = stimulus.next_inputs().unwrap() {
        inputs.extend_from_slice(stretch);
    }
    let together = Trace::of_inputs(set, &mut lockstep(set), &inputs).events;
    let Design::Set(members) = &set.design else {
        panic!("no set")
    };
    for member in &members.members {
        let own = together
            .iter()
            .filter(|event| event.unit.as_ref() == Some(&member.name));
        let own = Vec::from_iter(own.map(|event| Event {
            unit: None,
            ..event.clone()
        }));
        assert_eq!(
            own,
            Trace::of_model(&member.unit, sides[usize::from(member.hears_right)]).events
        );
    }
    together.iter().map(Event::words).collect()
}

fn call(plan: &str, code: &str) -> Signal {
    let mut signal = signal();
    signal
        .call(&Plan::standard(plan).unwrap(), code)
        .unwrap()
        .pause(400.0);
    signal
}

#[test]
fn three_monitors_each_give_the_events_that_they_give_alone() {
    let mut audio = signal();
    audio
        .pause(500.0)
        .call(&Plan::standard("zvei1").unwrap(), "17733")
        .unwrap();
    audio
        .pause(300.0)
        .chord(&[(770.0, 0.5), (1336.0, 0.5)], 100.0)
        .pause(200.0);
    audio.mix(&signal().tone(103.5, 1500.0).samples, 0.2);
    assert_eq!(
        as_alone(&example("desk-logger", &[]), [&audio; 2]),
        [
            "tones ctcss 103.5 Hz",
            "calls selcall 17733  (zvei1 tones 17R3R)",
            "keys dtmf 5",
            "tones ctcss-end 103.5 Hz"
        ]
    );
}

#[test]
fn two_receivers_hear_their_own_sides() {
    let sides = [call("zvei1", "12345"), call("ccir", "67890")];
    assert_eq!(
        as_alone(&example("two-channels", &[]), sides.each_ref()),
        [
            "left selcall 12345  (zvei1 tones 12345)",
            "right selcall 67890  (ccir tones 67890)"
        ]
    );
}

#[test]
fn a_link_takes_the_tone_units_key_through_the_channel_guard() {
    let radio = example("stornophone", &[]);
    let trace = Trace::driven(
        &radio,
        &call("zvei1", "00417"),
        &pressing(&[("tone_key", 0.6, 0.7)]),
    );
    assert_eq!(trace.events[0].words(), "call call individual");
    let (keyed, guarded) = (trace.pulse("call.tx_key"), trace.pulse("guard.delayed_ptt"));
    assert_near(guarded.0, keyed.0 + KEY_DELAY_S, 0.002);
    // The reverse burst of the TQ5006's manual.
    assert_near(guarded.1, keyed.1 + KEY_DELAY_S + 0.16, 0.005);
    // The first tone of the call, and the guard tone under it.
    let sent = trace.audio(keyed.0 + 0.215, keyed.0 + 0.275);
    assert_near(component(&sent, 1060.0).0, 0.5, 0.01);
    assert!(component(&sent, 114.8).0 > 0.05);
}

#[test]
fn what_the_units_send_is_clipped_and_never_wraps_round() {
    let encoders = ["a", "b", "c"].map(|name| format!("[units.{name}]\nunit = \"mi-encoder\"\n"));
    let links = "[links]\nb.ptt = \"a.tx_key\"\nc.ptt = \"a.tx_key\"";
    let set = load(&(encoders.concat() + links), &[]).unwrap();
    let together = Trace::driven(&set, &silence(0.1), &pressing(&[("a.ptt", 0.0, 0.01)]));
    let late_s = together.pulse("b.tx_key").0 - together.pulse("a.tx_key").0;
    let alone = |from_s: f64| {
        Trace::driven(
            &unit("mi-encoder"),
            &silence(0.1),
            &pressing(&[("ptt", from_s, from_s + 0.01)]),
        )
        .audio(0.0, 0.5)
    };
    let sums = Vec::from_iter(
        alone(0.0)
            .iter()
            .zip(alone(late_s))
            .map(|(a, b)| a + 2.0 * b),
    );
    assert!(sums.iter().any(|&sum| sum > 1.1) && sums.iter().any(|&sum| sum < -1.1));
    for (mixed, sum) in together.audio(0.0, 0.5).into_iter().zip(sums) {
        assert_near(mixed, sum.clamp(-1.0, 1.0), 1e-4);
    }
}

#[test]
fn two_events_of_one_step_reach_the_serial_pin_whole() {
    let twins = "[units.first]\nunit = \"dtmf\"\n[units.fifteen-letters]\nunit = \"dtmf\"\nhears = \"right\"";
    let set = load(twins, &[]).unwrap();
    let inputs = exercise_inputs(&unit("dtmf")).unwrap();
    let events = Trace::of_inputs(
        &set,
        &mut tonegate_sim::ModelEngine::new(&set.design),
        &inputs,
    )
    .events;
    assert!(events.len() == 8 && events.chunks(2).all(|pair| pair[0].t == pair[1].t));

    let (mut bench, mut sent) = (crate::shell::board(&set, "icebreaker"), Vec::new());
    for Input { audio, .. } in inputs {
        sent.extend((0..1536).filter_map(|_| bench.cycle(audio).unwrap()));
    }
    let sent = String::from_utf8(sent).unwrap();
    let mut lines = Vec::from_iter(sent.split_inclusive("\r\n"));
    lines.sort_by_key(|line| line.len());
    let expected = ["first", "fifteen-letters"]
        .map(|name| ["1", "5", "9", "D"].map(|key| format!("{name} dtmf {key}\r\n")));
    assert_eq!(lines, expected.concat());
}

#[test]
fn a_mistake_in_a_set_is_refused_with_names_and_numbers() {
    let radio = "[units.call]\nunit = \"tq5001\"\n[units.guard]\nunit = \"tq5006\"\n";
    let link = "[links]\n\"guard.ptt\" = \"call.tx_key\"\n";
    let many = |count: usize, unit: &str| {
        String::from_iter((0..count).map(|n| format!("[units.u{n}]\n{unit}\n")))
    };
    for (text, causes) in [
        (
            format!("{radio}[links]\n\"guard.pt\" = \"call.tx_key\""),
            &["line 7", "`guard.pt`", "`guard.ptt`"][..],
        ),
        (
            format!("{radio}[links]\n\"guard.ptt\" = \"call.tone_key\""),
            &["output terminal `call.tone_key`"],
        ),
        (
            format!("{radio}[links]\nptt = \"speaker\""),
            &["call.speaker, guard.speaker"],
        ),
        (
            format!("{radio}{link}ptt = \"call.alarm\""),
            &["`guard.ptt` is driven twice", "call.tx_key", "call.alarm"],
        ),
        (
            format!("{radio}{link}[pins.hx8k]\nguard.ptt = \"j2_4\""),
            &["`guard.ptt` is driven by its link"],
        ),
        (
            format!("{radio}hears = \"middle\""),
            &["[units.guard]", "left, right"],
        ),
        (format!("{radio}hz = 20"), &["[units.guard]", "`hz`"]),
        (format!("hz = 100\n{radio}"), &["`hz`", "[units.NAME]"]),
        (
            format!("{radio}[units.base]\nunit = \"sr680\""),
            &["`base`", "197000 Hz", "receiver = \"bank\""],
        ),
        (many(9, "unit = \"dtmf\""), &["9 units", "8"]),
        (many(4, "unit = \"tt5003\""), &["68 input terminals", "64"]),
        (
            "[units.\"a b\"]\nunit = \"dtmf\"".to_owned(),
            &["`a b` cannot name"],
        ),
        (
            "[units.adc]\nunit = \"tq5007\"".to_owned(),
            &["`adc_data`", "rename"],
        ),
        ("unit = \"dtmf\"".to_owned(), &["version = 1"]),
    ] {
        let message = load(&text, &[]).unwrap_err();
        assert!(
            causes.iter().all(|cause| message.contains(cause)),
            "{text}: {message}"
        );
    }
    assert!(
        load(&many(2, "unit = \"selcall\""), &["plan=ccir"])
            .unwrap_err()
            .contains("u0.plan, u1.plan")
    );
    // Every link has a register, so a loop is no mistake.
    assert!(
        load(
            &format!("{radio}{link}\"call.squelch\" = \"guard.speaker\""),
            &[]
        )
        .is_ok()
    );
}

#[test]
fn keys_and_terminals_go_by_their_whole_names_or_by_bare_ones_that_one_unit_has() {
    let whole = [
        "guard.hz=100",
        "call.rx_code=123",
        "pins.icebreaker.call.alarm=pmod2_3",
        "pins.icebreaker.call.alarm.active=low",
    ];
    let bare = [
        "hz=100",
        "units.call.rx_code=123",
        "pins.icebreaker.alarm=pmod2_3",
        "pins.icebreaker.alarm.active=low",
    ];
    let [whole, bare] = [whole, bare].map(|settings| example("stornophone", &settings));
    assert_eq!(whole.to_toml(), bare.to_toml());
    let pins = PinMap::new(&whole, &Board::named("icebreaker").unwrap()).unwrap();
    let alarm = pins.wire_of("call.alarm").unwrap();
    assert_eq!((alarm.pin.name, alarm.active_low), ("pmod2_3", true));
    // A build's unit.toml opens as the same set.
    let written = whole.to_toml();
    assert_eq!(
        load(written.strip_prefix("version = 2\n").unwrap(), &[])
            .unwrap()
            .to_toml(),
        written
    );
    assert!(
        example("stornophone", &["links.ptt=none"])
            .design
            .ports()
            .links
            .is_empty()
    );
}

#[test]
fn the_commands_take_a_set() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    for name in EXAMPLES {
        fs::copy(example_path(name), folder.join(format!("{name}.toml"))).unwrap();
    }
    tonegate(folder, "encode two-channels.toml left 12345 -o left.wav").prints();
    tonegate(
        folder,
        "encode two-channels.toml --unit right 67890 -o right.wav",
    )
    .prints();
    tonegate(folder, "encode two-channels.toml 12345 -o no.wav").fails(2, &["left, right"]);
    sox(folder, "-M left.wav right.wav both.wav");
    let run = || tonegate(folder, "run two-channels.toml --json");
    assert_eq!(run().arg("both.wav").fields("unit"), ["left", "right"]);
    assert_eq!(
        run()
            .arg("-")
            .pipe_stdin(folder.join("both.wav"))
            .unwrap()
            .fields("code"),
        ["12345", "67890"]
    );
    assert_eq!(run().arg("right.wav").fields("unit"), ["right"]);
    assert!(
        tonegate(folder, "cosim two-channels.toml both.wav")
            .prints()
            .contains("agree")
    );

    tonegate(folder, "encode stornophone.toml call 00417 -o call.wav").prints();
    let run =
        "run stornophone.toml call.wav --set auto_receipt=true --pins=delayed_ptt --plot call.svg";
    assert!(
        tonegate(folder, run)
            .prints()
            .contains("pin guard.delayed_ptt 1")
    );
    let svg = fs::read_to_string(folder.join("call.svg")).unwrap();
    assert!(svg.contains("call call individual") && svg.contains("guard.delayed_ptt"));
    let verilog = tonegate(folder, "verilog stornophone.toml").prints();
    assert!(verilog.contains("module set_call_guard(") && verilog.contains("guard_delayed_ptt"));
}

#[test]
fn identify_answers_a_paged_channel_with_a_tone_in_one_file() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    tonegate(folder, "encode type99 123 -o page.wav").prints();
    tonegate(folder, "encode ctcss 114.8 --hold 3 -o tone.wav").prints();
    sox(folder, "-m page.wav -v 0.15 tone.wav both.wav");
    fs::write(
        folder.join("answer.toml"),
        tonegate(folder, "identify both.wav").prints(),
    )
    .unwrap();
    let kinds = tonegate(folder, "run answer.toml both.wav --json").fields("kind");
    assert_eq!(kinds, ["ctcss", "call", "ctcss-end"]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn recode_changes_one_units_codes_and_keeps_the_others() {
    let [patched, fresh] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let encoders = "version = 2\n[units.a]\nunit = \"mi-encoder\"\ntx_code = \"111\"\n[units.a-b]\nunit = \"mi-encoder\"\ntx_code = \"222\"";
    let build = |folder: &Path, flags: &str| -> Value {
        fs::write(folder.join("two.toml"), encoders).unwrap();
        crate::builds::build(folder, &format!("two.toml --board hx8k {flags}"))
    };
    let changed = &build(patched.path(), "")["checked"]["lockstep"]["outputs_changed"];
    assert!(
        ["a_tx_key", "a_b_tx_key"]
            .iter()
            .all(|name| changed.as_array().unwrap().contains(&(*name).into()))
    );
    build(fresh.path(), "--no-check --set a-b.tx_code=98765");
    let read = |folder: &Path, name: &str| fs::read(folder.join("out").join(name)).unwrap();
    assert!(read(patched.path(), "top.bin") != read(fresh.path(), "top.bin"));
    tonegate(patched.path(), "recode out --set tx_code=98765")
        .fails(2, &["a.tx_code, a-b.tx_code"]);
    tonegate(patched.path(), "recode out --set a-b.tx_code=98765").prints();
    for name in ["top.bin", "top.v", "unit.toml"] {
        assert!(
            read(patched.path(), name) == read(fresh.path(), name),
            "{name}"
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_examples_build_for_the_icebreaker_and_a_larger_set_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for name in EXAMPLES {
        fs::copy(example_path(name), folder.path().join("set.toml")).unwrap();
        let report = crate::builds::build(folder.path(), "set.toml --board icebreaker");
        assert_eq!(report["checked"]["lockstep"]["result"], "agreed", "{name}");
    }
    tonegate(folder.path(), "build set.toml --board icestick --no-check")
        .fails(1, &["left+right", "logic cells", "1280"]);
}
