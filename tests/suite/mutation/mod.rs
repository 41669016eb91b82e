//! How many planted faults the lockstep runs of the other tests catch.
//!
//! yosys `mutate` plants them at random. One that is not caught counts against us unless ABC
//! proves that it changes nothing at the unit's ports. A fault faces the runs of the same logic, with
//! any code plug. `TONEGATE_FAULT_SEED` chooses the faults.

mod plant;
mod prove;

use std::fmt::Write as _;
use std::io::Write as _;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use tonegate_hdl::Module;
use tonegate_sim::{Engine, Rtl};

use crate::random_traffic::CASES;
use crate::support::probes::{Probed, Tap, taps};
use crate::support::*;

/// `TONEGATE_FAULTS` gives another number, up to 255.
const FAULTS_A_UNIT: u32 = 12;
/// The share of all faults that the tests are meant to catch.
const CLAIMED_SHARE: f64 = 0.8;
/// How often tests that do catch that share may fail on the luck of the seed.
const FALSE_ALARM_CHANCE: f64 = 0.001;
/// The time after which a proof is tried on a fault that has not shown. Most faults show at once.
const PROVE_AFTER: Duration = Duration::from_secs(5);

fn setting(variable: &str, default: u32) -> u32 {
    std::env::var(variable).map_or(default, |text| {
        text.parse()
            .unwrap_or_else(|_| panic!("{variable} is `{text}`; give a whole number"))
    })
}

/// Writes a line at once. The test harness would hide `eprintln!`.
fn say(line: &str) {
    writeln!(std::io::stderr(), "{line}").ok();
}

#[derive(Clone, Copy, Debug, PartialEq)]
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
    name: &'static str,
    folder: TempDir,
    module: Module,
    taps: Vec<Tap>,
    faults: Vec<String>,
    /// Each with the words of its code plug.
    runs: Vec<(Run, Vec<u16>)>,
}

impl Subject {
    fn new(words: &str, seed: u32, count: u32) -> Self {
        let (unit, folder) = (unit(words), tempfile::tempdir().unwrap());
        let module = tonegate_hdl::unit_module(&unit);
        let with_plug = |run: Run| {
            let (_, plug) = logic_and_plug(&tonegate_hdl::unit_module(&run.unit));
            (run, plug)
        };
        let runs = recorded_runs(&module).into_iter().map(with_plug).collect();
        let taps = taps(&unit, &module);
        let (module, faults) = plant::plant(folder.path(), module, &taps, seed, count);
        assert_eq!(faults.len(), count as usize, "{words}");
        let subject = Self {
            name: unit.name,
            folder,
            module,
            taps,
            faults,
            runs,
        };
        // This also compiles it, so that no fault's clock runs meanwhile.
        assert_eq!(subject.steps_to_mismatch(0, 0, 2000), None, "{words}");
        subject
    }

    /// Faults count from 1, and 0 is none.
    fn steps_to_mismatch(&self, fault: usize, run: usize, most_steps: usize) -> Option<usize> {
        const CHUNK: usize = 256;
        let (Run { unit, inputs }, plug) = &self.runs[run];
        let inputs = &inputs[..inputs.len().min(most_steps)];
        let mut rtl = Rtl::new(&self.module, &unit.design.ports(), None).unwrap();
        plant::prepare(&mut rtl.device, fault, plug);
        let Ok(mut pair) = Probed::new(unit, rtl, &self.taps) else {
            return Some(0);
        };
        let differs = |chunk| pair.run(chunk, &mut Vec::with_capacity(CHUNK)).is_err();
        let chunk = inputs.chunks(CHUNK).position(differs)?;
        Some(inputs.len().min((chunk + 1) * CHUNK))
    }

    fn judge(&self, fault: usize) -> Verdict {
        let (start, mut proof_tried) = (Instant::now(), false);
        let command = &self.faults[fault - 1];
        for run in 0..self.runs.len() {
            if let Some(steps) = self.steps_to_mismatch(fault, run, usize::MAX) {
                return Verdict::Caught { run, steps };
            }
            if !proof_tried && (start.elapsed() > PROVE_AFTER || run + 1 == self.runs.len()) {
                proof_tried = true;
                if prove::changes_nothing(&self.folder.path().join("unit.il"), command) {
                    return Verdict::Harmless;
                }
            }
        }
        say(&format!("missed in {}: {command}", self.name));
        Verdict::Missed
    }

    /// A mismatch is a fault's doing only if the same steps pass without it.
    fn assert_sound_without_faults(&self, verdicts: &[Verdict]) {
        for index in 0..self.runs.len() {
            let used = verdicts.iter().filter_map(|&verdict| match verdict {
                Verdict::Caught { run, steps } if run == index => Some(steps),
                _ => None,
            });
            if let Some(steps) = used.max() {
                let mismatch = self.steps_to_mismatch(0, index, steps);
                assert_eq!(mismatch, None, "{} differs with no fault", self.name);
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
    let verdicts = in_parallel(&jobs, |&(subject, fault)| {
        let (start, verdict) = (Instant::now(), subject.judge(fault));
        let (name, seconds) = (subject.name, start.elapsed().as_secs());
        say(&format!(
            "{name}, fault {fault}: {verdict:?} after {seconds} s"
        ));
        verdict
    });
    let by_unit = Vec::from_iter(subjects.iter().zip(verdicts.chunks(count as usize)));
    in_parallel(&by_unit, |(subject, verdicts)| {
        subject.assert_sound_without_faults(verdicts)
    });

    let mut report =
        "\n| Unit | Caught | Proved harmless | Missed |\n|---|---|---|---|\n".to_owned();
    for (subject, verdicts) in &by_unit {
        let (name, [caught, harmless, missed]) = (&subject.name, tally(verdicts));
        writeln!(report, "| `{name}` | {caught} | {harmless} | {missed} |").unwrap();
    }
    let [caught, harmless, missed] = tally(&verdicts);
    let percent = 100.0 * caught as f64 / (caught + missed) as f64;
    let limit = most_misses(caught + missed);
    say(&format!(
        "{report}| All | {caught} | {harmless} | {missed} |\n\n\
         seed {seed}: {percent:.1}% of the faults that may change behaviour are caught; \
         the limit is {limit} missed"
    ));
    assert!(missed <= limit);
}
