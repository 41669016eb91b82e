//! `tonegate identify`: every monitor at once.
//!
//! What it prints is a unit file. The findings are its comments.

use std::collections::BTreeSet;

use anyhow::Result;
use tonegate_sim::audio::Source;
use tonegate_sim::{Drive, Event, Listener, Report, Stimulus};
use tonegate_spec::{Plan, SAMPLE_HZ, Unit};

/// Of each monitor, so many events are kept.
const MOST_EVENTS: usize = 1000;
/// From the naming of a squelch tone to its end.
const SHORTEST_TONE_S: f64 = 0.6;
/// A shelf that takes every function tone.
const EVERY_FUNCTION: &str = "modules=guard-tone,f1-pl,f2-r2-mute,squelch-control,wild-card";
/// CCIR is also sent with these tone lengths.
const OTHER_CCIR_MS: [u32; 2] = [70, 20];

/// A monitor that has heard something.
struct Monitor {
    unit: Unit,
    events: Vec<Event>,
}

/// The monitors, with the one that waits longest after the audio first.
fn monitors() -> Result<Vec<Unit>> {
    let mut units = vec![Unit::load("msr2000", &[EVERY_FUNCTION])?];
    for plan in Plan::names() {
        units.push(Unit::load("selcall", &[format!("plan={plan}")])?);
    }
    for ms in OTHER_CCIR_MS {
        units.push(Unit::load(
            "selcall",
            &["plan=ccir".to_owned(), format!("tone_ms={ms}")],
        )?);
    }
    for name in Unit::monitors().filter(|name| !["selcall", "tones"].contains(name)) {
        units.push(Unit::load(name, &[] as &[&str])?);
    }
    Ok(units)
}

/// The findings on `audio`, as a unit file. `on_progress` is told the seconds heard so far.
pub fn describe(audio: Box<dyn Source>, on_progress: &mut dyn FnMut(f64)) -> Result<String> {
    let units = monitors()?;
    let mut stimulus = Stimulus::new(&units[0].design, audio, Drive::default())?;
    let mut listeners: Vec<Listener> = units
        .iter()
        .map(|unit| Listener::new(&unit.design))
        .collect();
    let mut steps = 0;
    while let Some(inputs) = stimulus.next_inputs()? {
        for listener in &mut listeners {
            listener.hear(inputs)?;
            listener.events.truncate(MOST_EVENTS);
        }
        steps += inputs.len();
        on_progress(steps as f64 / SAMPLE_HZ);
    }
    let monitors = units
        .into_iter()
        .zip(listeners)
        .map(|(unit, listener)| Monitor {
            unit,
            events: without_hums(listener.events),
        });
    Ok(findings(
        monitors
            .filter(|monitor| !monitor.events.is_empty())
            .collect(),
    ))
}

/// Leaves out squelch tones that end as soon as they are named, as a hum in unfiltered speech does.
fn without_hums(events: Vec<Event>) -> Vec<Event> {
    let is_hum = |pair: &&[Event]| matches!(pair, [Event { report: Report::Ctcss { .. }, t, .. }, end] if end.t - t < SHORTEST_TONE_S);
    events
        .chunks(2)
        .filter(|pair| !is_hum(pair))
        .flatten()
        .cloned()
        .collect()
}

fn findings(monitors: Vec<Monitor>) -> String {
    let (mut plans, mut found): (Vec<Monitor>, Vec<Monitor>) = monitors
        .into_iter()
        .partition(|monitor| monitor.unit.name == "selcall");
    // Plans share tones, so several may read a call. The likeliest reads the most tones, and an
    // address of digits.
    let likelihood = |monitor: &Monitor| -> usize {
        let codes = monitor
            .events
            .iter()
            .filter_map(|event| event.report.code());
        codes
            .map(|code| code.len() + code.bytes().take(5).filter(u8::is_ascii_digit).count())
            .sum()
    };
    plans.sort_by_key(|monitor| std::cmp::Reverse(likelihood(monitor)));
    let names: Vec<&str> = plans
        .iter()
        .filter_map(|monitor| Some(monitor.unit.design.plan()?.name))
        .collect();
    let other_plans = BTreeSet::from_iter(names.iter().copied().filter(|&name| name != names[0]));
    found.splice(0..0, plans.into_iter().take(1));
    // The stronger reeds of two chords also look like a pair of tones.
    if found
        .iter()
        .any(|monitor| monitor.unit.name == "two-plus-two")
    {
        found.retain(|monitor| monitor.unit.name != "two-tone");
    }
    if found.is_empty() {
        return "# No signalling was found.\n".to_owned();
    }

    let mut events: Vec<&Event> = found.iter().flat_map(|monitor| &monitor.events).collect();
    events.sort_by(|one, other| one.t.total_cmp(&other.t));
    let mut text: String = events.iter().map(|event| format!("# {event}\n")).collect();
    if !other_plans.is_empty() {
        text += &format!(
            "# These plans also read a call there: {}.\n",
            Vec::from_iter(other_plans).join(", ")
        );
    }
    if let [only] = &found[..] {
        return format!("{text}\nversion = 1\n{}\n", answer(only));
    }
    text += "\nversion = 2\n";
    for monitor in &found {
        // Each unit is named after what it answers.
        let name = monitor.unit.name.replace("msr2000", "remote");
        text += &format!("\n[units.{name}]\n{}\n", answer(monitor));
    }
    text
}

/// The keys of the unit that would answer a monitor's first event.
fn answer(monitor: &Monitor) -> String {
    match &monitor.events[0].report {
        Report::Selcall { code, plan, .. } => {
            let tone_ms = monitor.unit.design.plan().map_or(0.0, |plan| plan.tone_ms);
            let is_address = code.len() == 5 && code.bytes().all(|symbol| symbol.is_ascii_digit());
            match *plan {
                "zvei1" if is_address => format!("unit = \"tq5001\"\nrx_code = \"{code}\""),
                "ccir" if is_address && tone_ms >= 70.0 => {
                    format!("unit = \"tq5002\"\nrx_code = \"{code}\"")
                }
                _ => format!("unit = \"selcall\"\nplan = \"{plan}\"\ntone_ms = {tone_ms}"),
            }
        }
        Report::TwoTone {
            code: Some(code),
            format: Some(format),
            ..
        } => {
            format!("unit = \"type99\"\nformat = \"{format}\"\ncode = \"{code}\"")
        }
        Report::TwoTone { a_hz, b_hz, .. } => type99(*a_hz, *b_hz),
        // Any other tone serves as the first, which a long tone does not have.
        Report::LongTone { hz } => type99(if *hz < 1000.0 { 2000.0 } else { 500.0 }, *hz),
        Report::TwoPlusTwo { reeds, .. } => format!("unit = \"quik-call\"\nreeds = {reeds:?}"),
        Report::Ctcss { hz } => format!("unit = \"tq5006\"\nhz = {hz:?}"),
        Report::Dcs { code, .. } => format!("unit = \"dcs\"\ncode = \"{code}\""),
        Report::Function { .. } => {
            let modules = Vec::from_iter(EVERY_FUNCTION.split(['=', ',']).skip(1));
            format!("unit = \"msr2000\"\nmodules = {modules:?}")
        }
        _ => format!("unit = \"{}\"", monitor.unit.name),
    }
}

fn type99(a_hz: f64, b_hz: f64) -> String {
    let keys =
        format!("unit = \"type99\"\nformat = \"motorola\"\na_hz = {a_hz:?}\nb_hz = {b_hz:?}");
    let settings = [format!("a_hz={a_hz}"), format!("b_hz={b_hz}")];
    // The monitor reaches higher than the decoder.
    Unit::load("type99", &settings).map_or("unit = \"two-tone\"".to_owned(), |_| keys)
}
