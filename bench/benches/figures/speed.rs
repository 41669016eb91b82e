//! The CPU time and memory of whole processes.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use tonegate_bench::fm::RATE_HZ;
use tonegate_bench::trial::{Trial, random_code, send_off_frequency};
use tonegate_sim::audio::WavFile;
use tonegate_spec::Plan;

use crate::{EXAMPLES, example, row, table, tonegate};

const RUNS: usize = 5;
const UNITS: [&str; 9] = [
    "sr680", "selcall", "tq5001", "type99", "ctcss", "dtmf", "two-tone", "tones", "msr2000",
];

/// Runs a shell line `runs` times, and gives the minimum of its CPU seconds, its wall seconds and its memory in
/// MiB. In the line, `$0` is the `tonegate` command.
fn measure(folder: &Path, line: &str, runs: usize) -> Result<[f64; 3]> {
    let mut least = [f64::INFINITY; 3];
    for _ in 0..runs {
        let arguments = ["-f", "%U %S %e %M", "-o", "usage", "sh", "-c", line].map(OsStr::new);
        let output = Command::new("time")
            .args(arguments)
            .arg(tonegate()?)
            .current_dir(folder)
            .output()
            .context("install GNU time")?;
        ensure!(
            output.status.success(),
            "{line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        let usage = std::fs::read_to_string(folder.join("usage"))?;
        let usage: Vec<f64> = usage
            .split_whitespace()
            .map(str::parse)
            .collect::<Result<_, _>>()?;
        let measured = [usage[0] + usage[1], usage[2], usage[3] / 1024.0];
        least = std::array::from_fn(|index| least[index].min(measured[index]));
    }
    Ok(least)
}

pub fn speed_and_memory() -> Result<String> {
    let (scratch, plan) = (tempfile::tempdir()?, Plan::standard("zvei1")?);
    let folder = scratch.path();
    let mut calls = Trial::new(RATE_HZ, 410, 1000.0, 10.0, |signal, random| {
        let code = random_code(5, random);
        send_off_frequency(signal, &plan, &code, 0.0).map(|()| code)
    })?;
    calls.signal.samples.truncate(600 * RATE_HZ as usize);
    let calls_s = calls.signal.samples.len() as f64 / f64::from(RATE_HZ);
    let mut file = WavFile::create(&folder.join("calls.wav"), RATE_HZ)?;
    file.write(&calls.signal.samples)?;
    file.finish()?;
    measure(
        folder,
        "sox calls.wav calls.raw && sox calls.wav short.wav trim 0 20",
        1,
    )?;

    let mut rows = vec![row(["Measured", "Result"])];
    for (what, line) in [
        ("`run selcall`, from WAV", "$0 run selcall calls.wav"),
        (
            "`run selcall`, from raw samples",
            "$0 run selcall - --rate 22050 < calls.raw",
        ),
        (
            "multimon-ng, from raw samples",
            "multimon-ng -q -a ZVEI1 -t raw calls.raw",
        ),
        ("`identify`, from WAV", "$0 identify calls.wav"),
        (
            "multimon-ng's eight five-tone decoders and DTMF, from raw samples",
            "multimon-ng -q -a ZVEI1 -a ZVEI2 -a ZVEI3 -a DZVEI -a PZVEI -a EEA -a EIA -a CCIR \
             -a DTMF -t raw calls.raw",
        ),
    ] {
        rows.push(vec![
            format!("Ten minutes through {what}"),
            format!("{:.2} s of CPU", measure(folder, line, RUNS)?[0]),
        ]);
    }
    for unit in UNITS {
        let seconds = measure(folder, &format!("$0 run {unit} calls.wav"), 3)?[0];
        rows.push(vec![
            format!("`run {unit}`, on the model"),
            format!("{:.0} times real time", calls_s / seconds),
        ]);
    }
    for name in EXAMPLES {
        std::fs::copy(example(name), folder.join(format!("{name}.toml")))?;
    }
    let examples = EXAMPLES.map(|name| format!("{name}.toml"));
    for unit in UNITS.into_iter().chain(examples.iter().map(String::as_str)) {
        // The first run compiles.
        let seconds = measure(folder, &format!("$0 cosim {unit} short.wav"), 2)?[1];
        rows.push(vec![
            format!("`cosim {unit}`"),
            format!("{:.1} times real time", 20.0 / seconds),
        ]);
    }
    for (what, seconds, command) in [
        ("One minute", 60, "run selcall"),
        ("Ten hours", 36_000, "run selcall"),
        ("One minute", 60, "identify"),
        ("Two hours", 7200, "identify"),
    ] {
        let bytes = 16_000 * seconds;
        let line = format!("head -c {bytes} /dev/urandom | $0 {command} - --rate 8000");
        rows.push(vec![
            format!("{what} piped through `{command}`"),
            format!("{:.1} MiB", measure(folder, &line, 1)?[2]),
        ]);
    }
    // The largest unit, and the one with the longest steps. Each starts with an empty cache.
    for unit in ["msr2000", "two-tone"] {
        let build = format!("TONEGATE_CACHE=cache-{unit} $0 build {unit} --board icebreaker");
        let checked_s = measure(folder, &build, 1)?[1];
        let unchecked_s = measure(folder, &format!("{build} --no-check"), 1)?[1];
        rows.push(vec![
            format!("`build {unit}` for the iCEBreaker"),
            format!("{checked_s:.0} s, or {unchecked_s:.0} s with `--no-check`"),
        ]);
    }
    measure(
        folder,
        "$0 build tq5001 --board icebreaker --no-check -o build",
        1,
    )?;
    let seconds = measure(folder, "$0 recode build --set rx_code=23354", RUNS)?[1];
    rows.push(vec![
        "`recode` of `tq5001` for the iCEBreaker".to_owned(),
        format!("{seconds:.2} s"),
    ]);
    Ok(table(&rows))
}
