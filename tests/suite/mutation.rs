//! How many planted faults the lockstep runs of the other tests catch.
//!
//! yosys `mutate` plants them at random. One that is not caught counts against us unless ABC
//! proves that it changes nothing at the unit's ports. A fault faces only the runs that gave its unit
//! exactly the same keys. `TONEGATE_FAULT_SEED` chooses the faults.

use std::fmt::Write as _;
use std::fs;
use std::io::Write as _;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::Result;
use tempfile::TempDir;
use tonegate_flow::tools::Tool;
use tonegate_hdl::{Module, ModulePort};
use tonegate_sim::{Engine, Input, Lockstep, Rtl};
use tonegate_spec::{Direction, Unit};

use crate::random_traffic::CASES;
use crate::support::*;

/// `TONEGATE_FAULTS` gives another number, up to 255.
const FAULTS_A_UNIT: u32 = 12;
/// The share of all faults that the tests are meant to catch.
const CLAIMED_SHARE: f64 = 0.8;
/// How often tests that do catch that share may fail on the luck of the seed.
const FALSE_ALARM_CHANCE: f64 = 0.001;
/// Most faults show at once. One that lasts this long is worth the time of a proof.
const PROVE_AFTER: Duration = Duration::from_secs(10);

fn setting(variable: &str, default: u32) -> u32 {
    std::env::var(variable).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{variable} is `{text}`; give a whole number"))
    })
}

fn yosys(folder: &Path, script: &str) -> Result<()> {
    // Two proofs may be under way in one folder.
    let file = tempfile::Builder::new()
        .suffix(".ys")
        .tempfile_in(folder)
        .unwrap();
    fs::write(&file, script).unwrap();
    Tool::YOSYS
        .run(folder, ["-q", file.path().to_str().unwrap()])
        .map(drop)
}

/// The unit with every fault in it, of which the input `fault` chooses one, and the faults.
fn plant(folder: &Path, unit: &Unit, seed: u32, count: u32) -> (Module, Vec<String>) {
    let mut module = tonegate_hdl::unit_module(unit);
    fs::write(folder.join("unit.v"), &module.verilog).unwrap();
    // Logic that synthesis would drop is no place for a fault.
    let lean =
        "opt -full; wreduce; opt -full; wreduce; opt -full; memory_collect; opt_clean -purge";
    let list =
        format!("mutate -list {count} -seed {seed} -ctrl fault 8 1 -o faults.ys t:* t:$mem* %d");
    yosys(
        folder,
        &format!(
            "read_verilog unit.v; hierarchy -top {}; proc -norom; flatten; {lean}; dffunmap; write_rtlil unit.il; {list}",
            module.name
        ),
    ).unwrap();
    let faults = fs::read_to_string(folder.join("faults.ys")).unwrap();
    yosys(
        folder,
        &format!("read_rtlil unit.il\n{faults}\nwrite_verilog -noattr faulty.v"),
    )
    .unwrap();
    module.verilog = fs::read_to_string(folder.join("faulty.v")).unwrap();
    module.ports.push(ModulePort {
        name: "fault".to_owned(),
        direction: Direction::In,
        bits: 8,
    });
    (module, faults.lines().map(str::to_owned).collect())
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    /// By which run, and within how many of its steps.
    Caught {
        run: usize,
        steps: usize,
    },
    Harmless,
    Missed,
}

/// A unit with its faults planted, and the runs that they face.
struct Subject {
    unit: Unit,
    folder: TempDir,
    module: Module,
    faults: Vec<String>,
    runs: Vec<Vec<Input>>,
}

impl Subject {
    fn new(words: &str, seed: u32, count: u32) -> Self {
        let (unit, folder) = (unit(words), tempfile::tempdir().unwrap());
        let runs = recorded_runs(&unit);
        let (module, faults) = plant(folder.path(), &unit, seed, count);
        assert_eq!(faults.len(), count as usize, "{words}");
        let subject = Self {
            unit,
            folder,
            module,
            faults,
            runs,
        };
        subject.write_gates("good.aig", "").unwrap();
        // This also compiles it, so that no fault's clock runs meanwhile.
        assert_eq!(subject.steps_to_mismatch(0, &[]), None, "{words}");
        subject
    }

    /// Faults count from 1, and 0 is none.
    fn steps_to_mismatch(&self, fault: usize, inputs: &[Input]) -> Option<usize> {
        const CHUNK: usize = 256;
        let mut rtl = Rtl::new(&self.module, &self.unit.design.ports(), None).unwrap();
        let selector = rtl.device.net("fault").unwrap();
        rtl.device.set(selector, fault as u64);
        let Ok(mut pair) = Lockstep::new(&self.unit.design, rtl) else {
            return Some(0);
        };
        let differs = |chunk| pair.run(chunk, &mut Vec::with_capacity(CHUNK)).is_err();
        let chunk = inputs.chunks(CHUNK).position(differs)?;
        Some(inputs.len().min((chunk + 1) * CHUNK))
    }

    fn write_gates(&self, file: &str, edit: &str) -> Result<()> {
        // What the block RAMs give is taken to be anything at all.
        let gates =
            "expose -evert t:$mem*; techmap; opt_clean; setundef -undriven -zero; dffunmap; aigmap";
        yosys(
            self.folder.path(),
            &format!("read_rtlil unit.il\n{edit}\n{gates}; write_aiger -zinit -symbols {file}"),
        )
    }

    fn changes_nothing(&self, fault: usize) -> bool {
        let words: Vec<&str> = self.faults[fault - 1].split(' ').collect();
        let always = [&words[..1], &words[5..]].concat().join(" ");
        let file = format!("fault{fault}.aig");
        // yosys 0.23 refuses some faults that tie a register to a constant. They stay unproved.
        if self.write_gates(&file, &always).is_err() {
            return false;
        }
        let verdict = Command::new("yosys-abc")
            .args(["-c", &format!("miter good.aig {file}; scorr; pdr -T 3")])
            .current_dir(&self.folder)
            .output()
            .unwrap();
        String::from_utf8_lossy(&verdict.stdout).contains("Property proved")
    }

    fn judge(&self, fault: usize) -> Verdict {
        let (start, mut proof_tried) = (Instant::now(), false);
        for (run, inputs) in self.runs.iter().enumerate() {
            if let Some(steps) = self.steps_to_mismatch(fault, inputs) {
                return Verdict::Caught { run, steps };
            }
            if !proof_tried && (start.elapsed() > PROVE_AFTER || run + 1 == self.runs.len()) {
                proof_tried = true;
                if self.changes_nothing(fault) {
                    return Verdict::Harmless;
                }
            }
        }
        Verdict::Missed
    }

    /// A mismatch is a fault's doing only if the same steps pass without it.
    fn assert_sound_without_faults(&self, verdicts: &[Verdict]) {
        for (index, inputs) in self.runs.iter().enumerate() {
            let used = verdicts.iter().filter_map(|&verdict| match verdict {
                Verdict::Caught { run, steps } if run == index => Some(steps),
                _ => None,
            });
            if let Some(steps) = used.max() {
                let mismatch = self.steps_to_mismatch(0, &inputs[..steps]);
                assert_eq!(mismatch, None, "{} differs with no fault", self.unit.name);
            }
        }
    }
}

/// How many faults were caught, proved harmless and missed.
fn tally(verdicts: &[Verdict]) -> [usize; 3] {
    let count = |kind: Verdict| verdicts.iter().filter(|&&verdict| verdict == kind).count();
    let (harmless, missed) = (count(Verdict::Harmless), count(Verdict::Missed));
    [verdicts.len() - harmless - missed, harmless, missed]
}

/// The most misses in a sample of faults that luck can explain: by the binomial distribution, tests
/// that catch [`CLAIMED_SHARE`] miss more with no more than [`FALSE_ALARM_CHANCE`].
fn most_misses(faults: usize) -> usize {
    let odds = (1.0 - CLAIMED_SHARE) / CLAIMED_SHARE;
    let (mut exactly, mut more) = (CLAIMED_SHARE.powi(faults as i32), 1.0);
    for misses in 0..faults {
        more -= exactly;
        if more <= FALSE_ALARM_CHANCE {
            return misses;
        }
        exactly *= odds * (faults - misses) as f64 / (misses + 1) as f64;
    }
    faults
}

/// The expected values are SciPy's `binom.isf(0.001, faults, 0.2)`.
#[test]
fn the_limit_on_misses_is_the_binomial_one() {
    assert_eq!([40, 120].map(most_misses), [16, 38]);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn lockstep_catches_most_faults_that_change_behaviour() {
    let seed = setting("TONEGATE_FAULT_SEED", 1);
    let count = setting("TONEGATE_FAULTS", FAULTS_A_UNIT);
    assert!(
        (1..=255).contains(&count),
        "TONEGATE_FAULTS must be from 1 to 255"
    );
    let subjects = in_parallel(&CASES, |case| Subject::new(case.words, seed, count));
    let jobs = Vec::from_iter(
        (subjects.iter())
            .flat_map(|subject| (1..=count as usize).map(move |fault| (subject, fault))),
    );
    let verdicts = in_parallel(&jobs, |(subject, fault)| subject.judge(*fault));
    let by_unit = Vec::from_iter(subjects.iter().zip(verdicts.chunks(count as usize)));
    in_parallel(&by_unit, |(subject, verdicts)| {
        subject.assert_sound_without_faults(verdicts)
    });

    let mut report = String::new();
    for ((subject, fault), verdict) in jobs.iter().zip(&verdicts) {
        if *verdict == Verdict::Missed {
            let (name, fault) = (&subject.unit.name, &subject.faults[fault - 1]);
            writeln!(report, "missed in {name}: {fault}").unwrap();
        }
    }
    report += "\n| Unit | Caught | Proved harmless | Missed |\n|---|---|---|---|\n";
    for (subject, verdicts) in &by_unit {
        let (name, [caught, harmless, missed]) = (&subject.unit.name, tally(verdicts));
        writeln!(report, "| `{name}` | {caught} | {harmless} | {missed} |").unwrap();
    }
    let [caught, harmless, missed] = tally(&verdicts);
    let percent = 100.0 * caught as f64 / (caught + missed) as f64;
    let limit = most_misses(caught + missed);
    // Written directly, because the test harness hides `eprintln!`.
    writeln!(
        std::io::stderr(),
        "{report}| All | {caught} | {harmless} | {missed} |\n\n\
         seed {seed}: {percent:.1}% of the faults that may change behaviour are caught; \
         the limit is {limit} missed"
    )
    .ok();
    assert!(missed <= limit);
}
