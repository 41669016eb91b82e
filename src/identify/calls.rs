//! Sequential calls: which plan they are on, and whether they are to be believed.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use tonegate_sim::Report;
use tonegate_spec::Plan;

use super::finding::Finding;
use super::heard::{Heard, PlanCalls, Sighting};

const ADDRESS_TONES: usize = 5;
/// Speech seldom imitates five tones of this length.
const SAFE_TONE_MS: f64 = 60.0;
/// The weakest tone of a clean call: with shorter tones, and with tones of that length.
const CLEAN_STRENGTHS: [u8; 2] = [6, 10];
/// Calls within so many seconds bear each other out.
const REPEAT_S: f64 = 20.0;
/// The tones of a call within so many seconds are among the fleeting ones round another.
const BESIDE_S: f64 = 2.0;
/// The readers of one plan report the same call within so many tone lengths.
const SAME_CALL_TONES: f64 = 5.0;

/// The calls that one plan makes of the recording.
struct Reading<'a> {
    plan: &'a Plan,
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

fn addresses(call: &Sighting) -> &[String] {
    match &call.event.report {
        Report::Selcall {
            addresses: Some(addresses),
            ..
        } => addresses,
        _ => &[],
    }
}

fn is_clean(plan: &Plan, call: &Sighting) -> bool {
    call.weakest >= CLEAN_STRENGTHS[usize::from(plan.tone_ms >= SAFE_TONE_MS)]
}

fn starts_with_address(code: &str) -> bool {
    (code.get(..ADDRESS_TONES))
        .is_some_and(|start| start.bytes().all(|symbol| symbol.is_ascii_digit()))
}

fn believed<'a>(plan: &Plan, calls: &'a [Sighting], heard: &Heard) -> Vec<&'a Sighting> {
    let is_long = plan.tone_ms >= SAFE_TONE_MS;
    let is_sure = |call: &&Sighting| {
        (is_long && is_clean(plan, call)) || !call.is_amid_speech(code(call).len())
    };
    let is_likely = |call: &&Sighting| {
        let has_sign = is_clean(plan, call) || call.has_company(calls, REPEAT_S);
        is_sure(call) || is_long || (has_sign && starts_with_address(code(call)))
    };
    let likely = Vec::from_iter(calls.iter().filter(is_likely));
    match likely.iter().any(is_sure) || heard.is_beyond_chance(likely.len()) {
        true => likely,
        false => Vec::new(),
    }
}

impl<'a> Reading<'a> {
    fn of(on_plan: &'a PlanCalls, heard: &Heard) -> Self {
        let plan = &on_plan.plan;
        let [usual, addressed] =
            [&on_plan.usual, &on_plan.addressed].map(|calls| believed(plan, calls, heard));
        let is_among = |call: &Sighting, calls: &[&Sighting]| {
            let reach_s = SAME_CALL_TONES * plan.tone_ms / 1000.0;
            (calls.iter()).any(|other| (other.event.t - call.event.t).abs() < reach_s)
        };
        let has_addresses = addressed.iter().any(|call| {
            !addresses(call).is_empty()
                && (code(call).len() > ADDRESS_TONES || !is_among(call, &usual))
        });
        let calls = if has_addresses { addressed } else { usual };
        // Speech gives many short calls, so one needs two signs in its favour.
        let is_acknowledgement = |call: &&Sighting| {
            let within = |reach_s: f64| {
                (calls.iter()).filter(move |full| (full.event.t - call.event.t).abs() < reach_s)
            };
            let tones_beside: usize = within(BESIDE_S).map(|full| code(full).len()).sum();
            let signs = [
                is_clean(plan, call) && plan.tone_ms >= SAFE_TONE_MS,
                !call.is_amid_speech(code(call).len() + tones_beside),
                within(REPEAT_S).next().is_some(),
            ];
            code(call).len() < ADDRESS_TONES
                && !is_among(call, &calls)
                && signs.into_iter().filter(|&sign| sign).count() >= 2
        };
        Self {
            plan,
            acknowledgements: on_plan.short.iter().filter(is_acknowledgement).collect(),
            calls,
            has_addresses,
        }
    }

    /// Plans share tones, so several may read a call. The likeliest reads the most tones, and an
    /// address of digits.
    fn likelihood(&self) -> [usize; 2] {
        let score = |call: &&Sighting| {
            let address = code(call).bytes().take(ADDRESS_TONES);
            code(call).len() + address.filter(u8::is_ascii_digit).count()
        };
        [&self.calls, &self.acknowledgements].map(|calls| calls.iter().map(score).sum())
    }

    fn keys(&self) -> String {
        let Plan { name, tone_ms, .. } = *self.plan;
        let is_address = |code: &&str| code.len() == ADDRESS_TONES && starts_with_address(code);
        let first = self.calls.first().map(|call| code(call));
        let radio = match name {
            "zvei1" => Some("tq5001"),
            "ccir" if tone_ms >= SAFE_TONE_MS => Some("tq5002"),
            _ => None,
        };
        if let (Some(radio), Some(code), false) =
            (radio, first.filter(is_address), self.has_addresses)
        {
            return format!("unit = \"{radio}\"\nrx_code = \"{code}\"");
        }
        let mut keys = format!("unit = \"selcall\"\nplan = \"{name}\"\ntone_ms = {tone_ms}");
        if let Some(fewest) = self
            .acknowledgements
            .iter()
            .map(|call| code(call).len())
            .min()
        {
            keys += &format!("\nmin_tones = {fewest}");
        }
        if self.has_addresses {
            keys += &format!("\naddress_tones = {ADDRESS_TONES}");
        }
        keys
    }
}

/// The calls on the likeliest plan. A few short ones among `others` are left to those.
pub fn finding(heard: &Heard, others: &[Finding]) -> Option<Finding> {
    let mut readings = Vec::from_iter(
        heard
            .plans
            .iter()
            .map(|on_plan| Reading::of(on_plan, heard)),
    );
    for reading in readings
        .iter_mut()
        .filter(|reading| reading.calls.is_empty())
    {
        (reading.acknowledgements)
            .retain(|call| !others.iter().any(|other| other.covers(call.event.t)));
    }
    readings.retain(|reading| reading.likelihood() != [0; 2]);
    readings.sort_by_key(|reading| Reverse(reading.likelihood()));
    let (best, rest) = readings.split_first()?;

    let rivals = rest
        .iter()
        .filter(|other| other.calls.is_empty() == best.calls.is_empty());
    let names = BTreeSet::from_iter(rivals.map(|other| other.plan.name));
    let names = Vec::from_iter(names.into_iter().filter(|&name| name != best.plan.name));
    let remark = format!("These plans also read a call there: {}.", names.join(", "));
    let calls = best.calls.iter().chain(&best.acknowledgements);
    // A first tone or a preamble ends before the call, which is reported some tones after its own end.
    let span_s = |call: &&Sighting| {
        let tones = code(call).len() as f64 + SAME_CALL_TONES;
        call.event.t - tones * best.plan.tone_ms / 1000.0..=call.event.t
    };
    Some(Finding {
        name: "selcall",
        events: calls.clone().map(|call| call.event.clone()).collect(),
        spans_s: calls.map(span_s).collect(),
        remarks: Vec::from_iter((!names.is_empty()).then_some(remark)),
        keys: best.keys(),
    })
}
