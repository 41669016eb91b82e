//! `make bench`: measures each section of docs/reference/figures.md, prints it, and writes it in its place.

mod addressed;
mod chart;
mod everyday_calls;
mod false_events;
mod five_tone;
mod inputs;
mod interference;
mod keys;
mod multimon;
mod repeater;
mod size;
mod speed;
mod steady_tones;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

type Measure = fn() -> Result<String>;

const SECTIONS: &[(&str, Measure)] = &[
    ("radio", five_tone::over_fm),
    ("noise", five_tone::against_noise),
    ("frequency", five_tone::against_frequency),
    ("everyday-calls", everyday_calls::with_clipped_ends),
    ("two-pin", inputs::two_pin_against_the_others),
    ("speech", interference::with_speech),
    ("neighbours", interference::with_neighbours),
    ("addressed", addressed::in_noise),
    ("keys", keys::in_noise_and_speech),
    ("steady", steady_tones::in_noise),
    ("pages", steady_tones::everyday_pages),
    ("squelch", addressed::squelch_delays),
    ("repeater", repeater::audio_and_access),
    ("false-calls", false_events::of_five_tone_receivers),
    ("false", false_events::of_other_units),
    ("tuning", false_events::on_tuning_speech),
    ("speed", speed::speed_and_memory),
    ("size", size::cells_and_timing),
];

fn docs() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs")
}

/// The unit files of several units in `examples/`.
const EXAMPLES: [&str; 3] = ["desk-logger", "stornophone", "two-channels"];

fn example(name: &str) -> PathBuf {
    docs().join(format!("../examples/{name}.toml"))
}

/// The release build of the command.
fn tonegate() -> Result<PathBuf> {
    std::env::var_os("TONEGATE")
        .map(PathBuf::from)
        .context("run this with `make bench`")
}

/// A Markdown table, whose first row is the heading.
fn table(rows: &[Vec<String>]) -> String {
    let line = |row: &Vec<String>| format!("| {} |\n", row.join(" | "));
    let rule = "|---".repeat(rows[0].len()) + "|\n";
    line(&rows[0]) + &rule + &String::from_iter(rows[1..].iter().map(line))
}

fn row(cells: impl IntoIterator<Item = impl ToString>) -> Vec<String> {
    cells.into_iter().map(|cell| cell.to_string()).collect()
}

/// A table cell with the percentage read, and in brackets the count of wrong reports if there were any.
fn read_and_wrong(percent: f64, wrong: usize) -> String {
    match wrong {
        0 => format!("{percent:.1}%"),
        _ => format!("{percent:.1}% ({wrong})"),
    }
}

fn main() -> Result<()> {
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let names = Vec::from_iter(SECTIONS.iter().map(|section| section.0));
    ensure!(
        wanted.iter().all(|name| names.contains(&name.as_str())),
        "ONLY takes some of {names:?}"
    );
    for &(name, measure) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            eprintln!("measuring `{name}`");
            let figures = measure()?;
            println!("{figures}");
            let (path, mark) = (
                docs().join("reference/figures.md"),
                format!("<!-- {name} -->\n"),
            );
            let page = fs::read_to_string(&path)?;
            let (before, rest) = page
                .split_once(&mark)
                .context("the page has no such section")?;
            let after = &rest[rest
                .find("<!-- end -->")
                .context("the section has no end")?..];
            fs::write(path, format!("{before}{mark}\n{figures}\n{after}"))?;
        }
    }
    Ok(())
}
