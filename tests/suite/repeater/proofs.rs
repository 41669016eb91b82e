//! Proofs about `ptt`. A tick is 2.048 ms.

use crate::support::*;

/// The steps of the cards that take a tick. With each of them free, a proof holds whatever their timing.
const STEPS: [&str; 6] = [
    "prescaler$tick",
    "access_gate$step",
    "over_timer$step",
    "identifier$step",
    "announcer$step",
    "key_delay$step",
];
/// With these free, a proof holds for any audio, any command and any code plug.
const SURROUNDINGS: [&str; 10] = [
    "access_gate$heard",
    "command_decoder$enabled",
    "command_decoder$commanded",
    "code_plug$table_word",
    "access_gate$qualify_ticks",
    "over_timer$drain_ticks",
    "over_timer$hang_ticks",
    "over_timer$time_out_ticks",
    "identifier$rest_ticks",
    "identifier$grace_ticks",
];

fn repeater<'a>(free: &'a [&'a str]) -> Proof<'a> {
    Proof {
        unit: "repeater access=ctcss send_hz=100",
        free,
        watch: "",
        inner: &[],
        claim: "1",
        lemma: "1",
        cover: "ptt",
        fault: ("", ""),
        depth: 60,
        held: &STEPS,
        tied: &[],
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn nothing_keys_from_power_up_until_there_is_a_carrier() {
    let registers = [
        "spike_filter.was_high$q",
        "over_timer.is_repeating$q",
        "over_timer.is_in_over$q",
        "over_timer.has_ended$q",
        "over_timer.was_cut_off$q",
        "over_timer.is_draining$q",
        "identifier.owed$q",
        "announcer.playing$q",
        "announcer.time_out_waits$q",
    ];
    let inner = [
        &registers.map(|name| (name, 1))[..],
        &[("spike_filter.balance.level$q", 16)],
    ]
    .concat();
    let all_clear =
        Vec::from_iter(inner.iter().map(|(name, _)| format!("\\{name} == 0"))).join(" && ");
    Proof {
        watch: "reg asked = 0; always @(posedge clock) if (carrier) asked <= 1;",
        inner: &inner,
        claim: "asked || !ptt",
        lemma: &format!("asked || ({all_clear})"),
        fault: ("identifier.owed$d", "1'b1"),
        ..repeater(&[&STEPS[..], &SURROUNDINGS].concat())
    }
    .check();
}

/// Once a station has been on for the time-out with no gap of 366 ticks, or 0.75 s, only a message keys the
/// transmitter, and the reverse burst of 78 ticks.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_carrier_cannot_hold_ptt_past_the_time_out() {
    let free = [
        &STEPS[..],
        &SURROUNDINGS,
        &[
            "spike_filter$level",
            "access_gate.admitted$q",
            "announcer$keying",
        ],
    ]
    .concat();
    let [timed_out, in_over, carrier_gone, station_gone, length, tail] = [
        "over_timer.timed_out$q",
        "over_timer.is_in_over$q",
        "over_timer.carrier_gone.elapsed$q",
        "over_timer.station_gone.elapsed$q",
        "over_timer.length.elapsed$q",
        "key_delay.tail.time_since.elapsed$q",
    ];
    // The first time-out is shorter than any that a unit file can set, which keeps the traces short.
    for ticks in [32, 87_872, 1_757_792] {
        let setting = format!("21'd{ticks}");
        let proof = Proof {
            watch: &format!(
                "reg [23:0] away = 0, run = 0, burst = 0;
                wire late = run > {ticks} && away == 0;
                always @(posedge clock) begin
                    if (over_timer$step) begin
                        away <= over_timer$station ? 0 : away + (away < 366);
                        run <= over_timer$enabled && away < 366 && (over_timer$station || run != 0) ? run + (run <= {ticks}) : 0;
                    end
                    if (!late || announcer$keying) burst <= 0;
                    else if (key_delay$step && burst < 78) burst <= burst + 1;
                end"
            ),
            inner: &[(timed_out, 1), (in_over, 1), (carrier_gone, 24), (station_gone, 24), (length, 21), (tail, 24)],
            claim: "!late || announcer$keying || burst < 78 || !ptt",
            lemma: &format!(
                "away <= 366 && \\{carrier_gone} <= away && (away == 366 || \\{station_gone} <= away) && \\{length} <= {ticks}
                && run <= {ticks} + 1 && (run == 0 || \\{timed_out} || (\\{in_over} && (\\{length} >= run || \\{length} == {ticks})))
                && (!late || \\{timed_out} ) && (!\\{timed_out} || (!over_timer$hanging && !over_timer$draining))
                && burst <= 78 && \\{tail} < 78 && (!key_delay$delayed_ptt || burst <= \\{tail} )"
            ),
            cover: "burst == 78",
            fault: ("over_timer.length$expired", "1'b0"),
            depth: 116,
            held: &["over_timer$step", "key_delay$step", "spike_filter$level", "access_gate.admitted$q", "command_decoder$enabled"],
            tied: &[("over_timer$time_out_ticks", &setting)],
            ..repeater(&free)
        };
        if ticks == 32 {
            proof.check()
        } else {
            proof.prove()
        }
    }
}

/// With the proof above: a carrier that has timed out cannot keep a message going either.
#[test]
fn a_carrier_that_has_timed_out_asks_for_no_further_message() {
    Proof {
        watch: "reg was_off = 0; always @(posedge clock) if (over_timer$step) was_off <= \\over_timer.timed_out$q ;",
        inner: &[("over_timer.timed_out$q", 1), ("over_timer.has_ended$q", 1)],
        lemma: "!was_off || !\\over_timer.has_ended$q ",
        claim: "!was_off || !(announcer$time_out || announcer$courtesy || identifier$repeating)",
        cover: "was_off",
        fault: ("over_timer.may_repeat", "1'b1"),
        depth: 6,
        ..repeater(&[&STEPS[..], &SURROUNDINGS, &["over_timer$station"]].concat())
    }
    .check();
}
