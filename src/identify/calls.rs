//! Sequential calls: which plan they are on, and whether they are real or were imitated by speech.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use tonegate_sim::{Event, Report};
use tonegate_spec::{Plan, Unit};

use super::explained::Explained;
use super::finding::{Finding, answers_only};
use super::heard::{Heard, PlanCalls, Sighting};
use super::patterns::{LONGEST_STEP_S, Sequence, sequences};
use super::segments::{is_as_long, is_same_pitch};

pub const ADDRESS_TONES: usize = 5;
/// The tone length from which speech seldom imitates a call of five tones.
const SAFE_TONE_MS: f64 = 60.0;
/// The minimum strength, on the call finder's scale, of a clean call's weakest tone: for tones shorter than
/// `SAFE_TONE_MS`, and for longer ones.
const CLEAN_STRENGTHS: [u8; 2] = [6, 10];

/// The calls that one plan reads in the audio that is still unexplained.
struct Reading<'a> {
    plan: &'a Plan,
    /// Whether the calls come from measured tones, and not from a monitor.
    is_measured: bool,
    calls: Vec<&'a Sighting>,
    has_addresses: bool,
    /// The calls of three or four tones.
    acknowledgements: Vec<&'a Sighting>,
}

fn code(call: &Sighting) -> &str {
    match &call.event.report {
        Report::Selcall { code, .. } => code,
        _ => "",
    }
}

/// Whether a call is a single tone repeated, as Morse and pulsed alerts are.
fn is_one_pitch(call: &Sighting) -> bool {
    matches!(&call.event.report, Report::Selcall { tones, .. } if tones.as_bytes().windows(2).all(|pair| pair[0] == pair[1]))
}

fn addresses(call: &Sighting) -> &[String] {
    match &call.event.report {
        Report::Selcall {
            addresses: Some(addresses),
            ..
        } => addresses,
        _ => &[],
    }
}

/// The interval in which `call` may have sounded. A call is reported two tone lengths after its end, or one
/// address later if another call follows.
fn span_s(plan: &Plan, call: &Sighting) -> Range<f64> {
    call.event.t - (code(call).len() + ADDRESS_TONES) as f64 * plan.tone_ms / 1000.0..call.event.t
}

/// The number of whole calls, summed over all plans, that lie in unexplained audio.
pub fn unexplained(heard: &Heard, explained: &Explained) -> usize {
    let spans_s = (heard.sightings.plans.iter())
        .flat_map(|on_plan| on_plan.usual.iter().map(|call| span_s(&on_plan.plan, call)));
    spans_s.filter(|span_s| !explained.has_time(span_s)).count()
}

fn is_clean(plan: &Plan, call: &Sighting) -> bool {
    call.weakest >= CLEAN_STRENGTHS[usize::from(plan.tone_ms >= SAFE_TONE_MS)]
}

fn starts_with_address(code: &str) -> bool {
    (code.get(..ADDRESS_TONES))
        .is_some_and(|start| start.bytes().all(|symbol| symbol.is_ascii_digit()))
}

fn believed<'a>(plan: &Plan, calls: &[&'a Sighting], heard: &Heard) -> Vec<&'a Sighting> {
    let is_long = plan.tone_ms >= SAFE_TONE_MS;
    let is_sure = |call: &&Sighting| {
        (is_long && is_clean(plan, call)) || !call.is_amid_speech(code(call).len())
    };
    let is_likely = |call: &&Sighting| {
        is_sure(call) || is_long || (is_clean(plan, call) && starts_with_address(code(call)))
    };
    let likely = Vec::from_iter(calls.iter().copied().filter(is_likely));
    match likely.iter().any(is_sure) || heard.is_beyond_chance(likely.len() as f64) {
        true => likely,
        false => Vec::new(),
    }
}

impl<'a> Reading<'a> {
    fn of(on_plan: &'a PlanCalls, is_measured: bool, heard: &Heard, explained: &Explained) -> Self {
        let plan = &on_plan.plan;
        let [usual, addressed, mut short] = [&on_plan.usual, &on_plan.addressed, &on_plan.short]
            .map(|calls| {
                Vec::from_iter(
                    calls.iter().filter(|call| {
                        !is_one_pitch(call) && !explained.has_time(&span_s(plan, call))
                    }),
                )
            });
        let [usual, addressed] = [usual, addressed].map(|calls| believed(plan, &calls, heard));
        let is_among = |call: &Sighting, calls: &[&Sighting]| {
            let own_s = span_s(plan, call);
            let middle_s = own_s.start.midpoint(own_s.end);
            (calls.iter()).any(|other| span_s(plan, other).contains(&middle_s))
        };
        let has_addresses = addressed.iter().any(|call| {
            !addresses(call).is_empty()
                && (code(call).len() > ADDRESS_TONES || !is_among(call, &usual))
        });
        let calls = if has_addresses { addressed } else { usual };
        // Speech imitates many short calls, so a short call needs two of three signs: it is clean and has long
        // tones, no speech is near, or a full call is near.
        short.retain(|call| {
            let is_near = |full: &&Sighting| (full.event.t - call.event.t).abs() < LONGEST_STEP_S;
            let tones_beside: usize = calls
                .iter()
                .copied()
                .filter(is_near)
                .map(|full| code(full).len())
                .sum();
            let signs = [
                is_clean(plan, call) && plan.tone_ms >= SAFE_TONE_MS,
                !call.is_amid_speech(code(call).len() + tones_beside),
                tones_beside > 0,
            ];
            code(call).len() < ADDRESS_TONES
                && !is_among(call, &calls)
                && signs.into_iter().filter(|&sign| sign).count() >= 2
        });
        Self {
            plan,
            is_measured,
            acknowledgements: short,
            calls,
            has_addresses,
        }
    }

    fn all(&self) -> impl Iterator<Item = &'a Sighting> {
        self.calls.iter().chain(&self.acknowledgements).copied()
    }

    /// A score for choosing among plans, which share tones and so may read the same call. Each tone scores 1,
    /// and each digit in the address 1 more. Full calls rank before acknowledgements.
    fn likelihood(&self) -> [usize; 2] {
        let score = |call: &&Sighting| {
            let address = code(call).bytes().take(ADDRESS_TONES);
            code(call).len() + address.filter(u8::is_ascii_digit).count()
        };
        [&self.calls, &self.acknowledgements].map(|calls| calls.iter().map(score).sum())
    }

    /// The keys of a unit that answers these calls, and a remark on any that it may not answer.
    fn unit(&self) -> (String, Option<String>) {
        let Plan { name, tone_ms, .. } = *self.plan;
        let is_address = |code: &&str| code.len() == ADDRESS_TONES && starts_with_address(code);
        let first = self.calls.first().map(|call| code(call));
        let radio = match name {
            _ if self.has_addresses || self.is_measured => None,
            "zvei1" => Some("tq5001"),
            "ccir" if tone_ms >= SAFE_TONE_MS => Some("tq5002"),
            _ => None,
        };
        if let (Some(radio), Some(first)) = (radio, first.filter(is_address)) {
            let others = answers_only(self.all().map(|call| code(call).to_owned()), "selcall");
            return (format!("unit = \"{radio}\"\nrx_code = \"{first}\""), others);
        }
        let mut keys = format!("unit = \"selcall\"\nplan = \"{name}\"\ntone_ms = {tone_ms}");
        if let Some(fewest) = (self.acknowledgements.iter())
            .map(|call| code(call).len())
            .min()
        {
            keys += &format!("\nmin_tones = {fewest}");
        }
        if self.has_addresses {
            keys += &format!("\naddress_tones = {ADDRESS_TONES}");
        }
        let measured =
            format!("Those calls are read from their measured tones, of about {tone_ms} ms.");
        (keys, self.is_measured.then_some(measured))
    }
}

/// The symbols of `sequence` on `plan`, and the sum of its tones' relative frequency errors. `None` if a tone
/// is not on the plan.
fn spelling(sequence: &Sequence<'_>, plan: &Plan) -> Option<(String, f64)> {
    let (mut symbols, mut misfit) = (String::new(), 0.0);
    for heard in &sequence.tones {
        let tone = plan
            .tones
            .iter()
            .find(|tone| is_same_pitch(heard.hz, tone.hz))?;
        symbols.push(tone.symbol);
        misfit += (heard.hz / tone.hz - 1.0).abs();
    }
    Some((symbols, misfit))
}

/// Calls that are found in the measured tones: they are on a plan, but none of its monitors read them, usually
/// because of the tones' length.
fn measured(heard: &Heard, explained: &Explained) -> Vec<PlanCalls> {
    let mut found: Vec<PlanCalls> = Vec::new();
    for sequence in sequences(&heard.segments, explained) {
        let plans = heard.sightings.plans.iter().map(|calls| &calls.plan);
        let mut fits =
            Vec::from_iter(plans.filter_map(|plan| Some((plan, spelling(&sequence, plan)?))));
        let least = fits
            .iter()
            .map(|(_, (_, misfit))| *misfit)
            .fold(f64::MAX, f64::min);
        fits.retain(|(_, (_, misfit))| *misfit == least);
        fits.dedup_by_key(|(plan, _)| plan.name);
        let t = sequence.end_s() + 2.0 * sequence.step_s;
        let was_read = |PlanCalls {
                            plan,
                            usual,
                            addressed,
                            ..
                        }: &PlanCalls| {
            let is_there = |call: &Sighting| {
                span_s(plan, call).contains(&(sequence.end_s() - sequence.step_s))
            };
            fits.iter().any(|fit| fit.0.name == plan.name)
                && usual.iter().chain(addressed).any(is_there)
        };
        if heard.sightings.plans.iter().any(was_read) {
            continue;
        }
        let tone_ms = 5.0 * (1000.0 * sequence.step_s / 5.0).round();
        let Ok(unit) = Unit::load("selcall", &[format!("tone_ms={tone_ms}")]) else {
            continue;
        };
        for (plan, (symbols, _)) in fits {
            let line = format!("selcall {} {symbols}", Plan::expanded(&symbols));
            let Some(report) = Report::parse(&line, plan.name, unit.design.lines()) else {
                continue;
            };
            let is_its = |calls: &PlanCalls| {
                calls.plan.name == plan.name
                    && is_as_long(calls.plan.tone_ms / 1000.0, sequence.step_s)
            };
            let index = found.iter().position(is_its).unwrap_or(found.len());
            if index == found.len() {
                found.push(PlanCalls {
                    plan: Plan {
                        tone_ms,
                        ..plan.clone()
                    },
                    usual: Vec::new(),
                    addressed: Vec::new(),
                    short: Vec::new(),
                });
            }
            found[index].usual.push(Sighting {
                event: Event {
                    t,
                    unit: None,
                    report,
                },
                fleeting_tones: 0,
                weakest: u8::MAX,
            });
        }
    }
    found
}

/// A finding for each plan that reads an unexplained call of at least `fewest_tones` tones, the likeliest plan
/// first.
pub fn findings(heard: &Heard, fewest_tones: usize, explained: &mut Explained) -> Vec<Finding> {
    let (measured, mut findings) = (measured(heard, explained), Vec::new());
    loop {
        // Measured tones fit their plan best, so they win a tie.
        let plans = (measured.iter().map(|calls| (calls, true)))
            .chain(heard.sightings.plans.iter().map(|calls| (calls, false)));
        let mut readings = Vec::from_iter(
            plans.map(|(calls, is_measured)| Reading::of(calls, is_measured, heard, explained)),
        );
        readings.retain(|reading| reading.all().any(|call| code(call).len() >= fewest_tones));
        readings.sort_by_key(|reading| Reverse(reading.likelihood()));
        let Some((best, rest)) = readings.split_first() else {
            return findings;
        };
        best.all()
            .for_each(|call| explained.add_time(span_s(best.plan, call)));
        let is_rival = |other: &&Reading<'_>| {
            other.plan.name != best.plan.name
                && other
                    .all()
                    .any(|call| explained.has_time(&span_s(other.plan, call)))
        };
        let names = Vec::from_iter(BTreeSet::from_iter(
            rest.iter().filter(is_rival).map(|other| other.plan.name),
        ));
        let rivals = (!names.is_empty())
            .then(|| format!("These plans also read a call there: {}.", names.join(", ")));
        let (keys, others) = best.unit();
        findings.push(Finding {
            name: "selcall",
            events: best.all().map(|call| call.event.clone()).collect(),
            remarks: rivals.into_iter().chain(others).collect(),
            keys: Some(keys),
        });
    }
}
