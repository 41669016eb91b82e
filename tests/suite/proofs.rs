//! Proofs about the units that replace old boards.

use crate::support::*;

const SHELF: Proof = Proof {
    unit: "msr2000",
    free: &[
        "after_squelch_gate$late",
        "function_latches$line_ptt",
        "function_latches$channel",
        "function_latches$paging",
    ],
    watch: "",
    inner: &[("station_control.needs_relay$q", 1)],
    claim: "1",
    lemma: "1",
    cover: "f != 0",
    fault: ("", ""),
    depth: 40,
    held: &[],
    tied: &[],
};
const REPEATER: Proof = Proof {
    unit: "msr2000 modules=squelch-gate,time-out-timer time_out_s=1",
    free: &[
        "after_squelch_gate$late",
        "function_latches$line_ptt",
        "function_latches$channel",
        "function_latches$paging",
        "squelch_gate$repeater_ptt",
    ],
    ..SHELF
};

#[test]
fn a_base_station_has_no_channel_element_on_without_its_antenna_relay() {
    Proof {
        claim: "f == 0 || antenna_relay",
        lemma: "(f == 0 || keyed_a_minus) && (!keyed_a_minus || \\station_control.needs_relay$q ) && (!\\station_control.needs_relay$q || antenna_relay)",
        fault: ("station_control.relay$d", "station_control.keyed$d"),
        ..SHELF
    }
    .check();
}

#[test]
fn at_most_one_transmit_channel_is_on() {
    Proof {
        claim: "(f & (f - 1)) == 0",
        cover: "f == 8",
        fault: ("station_control.element$d", "station_control$channel"),
        ..REPEATER
    }
    .check();
}

#[test]
fn a_station_powers_up_unkeyed() {
    Proof {
        watch: "reg asked = 0; always @(posedge clock) if (function_latches$line_ptt || squelch_gate$repeater_ptt) asked <= 1;",
        claim: "asked || {f, keyed_a_plus, keyed_a_minus, antenna_relay} == 0",
        lemma: "asked || !\\station_control.needs_relay$q ",
        fault: ("station_control.keying", "1'b1"),
        ..REPEATER
    }
    .check();
}

#[test]
fn the_time_out_always_ends_a_transmission() {
    // A tick is 2.048 ms.
    for (seconds, ticks) in [(1, 488), (900, 439_453)] {
        let proof = Proof {
            unit: &format!("msr2000 modules=squelch-gate,time-out-timer time_out_s={seconds}"),
            watch: "reg [23:0] on_air = 0; always @(posedge clock) if (station_control$step) on_air <= keyed_a_minus || f != 0 ? on_air + 1 : 0;",
            inner: &[("time_out_timer.on_air.elapsed$q", 24)],
            claim: &format!("on_air <= {ticks}"),
            lemma: &format!(
                "(f == 0 || keyed_a_minus) && (!keyed_a_minus || on_air < \\time_out_timer.on_air.elapsed$q ) && \\time_out_timer.on_air.elapsed$q <= {ticks}"
            ),
            cover: "timed_out",
            fault: ("time_out_timer.timed_out", "1'b0"),
            depth: 495,
            held: &["after_squelch_gate$late", "function_latches$line_ptt"],
            ..REPEATER
        };
        if seconds == 1 {
            proof.check()
        } else {
            proof.prove()
        }
    }
}

/// The carrier here is the squelch gate's output. A tick is 2.048 ms, so 244 ticks are half a second.
#[test]
fn the_time_out_ends_the_companions_key_whatever_short_gaps_the_carrier_has() {
    let (elapsed, since) = (
        "\\time_out_timer.on_air.elapsed$q ",
        "\\time_out_timer.carrier.time_since.elapsed$q ",
    );
    let proof = Proof {
        unit: "msr2000 modules=squelch-gate,time-out-timer time_out_s=1 arrangement=ra",
        free: &[
            REPEATER.free,
            &["squelch_gate$companion_ptt", "squelch_gate$signal_good"],
        ]
        .concat(),
        watch: "reg [23:0] away = 244, run = 0;
            wire carrier = squelch_gate$companion_ptt && squelch_gate$signal_good;
            always @(posedge clock) if (station_control$step) begin
                away <= carrier ? 0 : away + (away < 244);
                run <= carrier || away < 244 ? run + (run < 488) : 0;
            end",
        inner: &[
            ("time_out_timer.on_air.elapsed$q", 24),
            ("time_out_timer.carrier.time_since.elapsed$q", 24),
            ("time_out_timer.carrier$running", 1),
        ],
        claim: "!companion_ptt || run < 488",
        lemma: &format!(
            "run <= {elapsed} && {elapsed} <= 488 && (away >= 244 || (\\time_out_timer.carrier$running && {since} == away))"
        ),
        cover: "timed_out",
        fault: ("companion_ptt", "squelch_gate$companion_ptt"),
        depth: 495,
        held: &[
            "after_squelch_gate$late",
            "squelch_gate$companion_ptt",
            "squelch_gate$signal_good",
        ],
        tied: &[],
    };
    proof.check();
    let forgetful = "connect -nomap -set time_out_timer.carrier.triggered$d 1'b0";
    let whole = format!("({}) && ({})", proof.claim, proof.lemma);
    assert!(!proof.holds(&whole, forgetful, "-seq 4"));
}

/// A spike is up to 17 steps, or 2.2 ms, and the next may come 5.1 ms after its start.
#[test]
fn spikes_never_key_a_transmitter() {
    let (balance, phase) = (
        "\\spike_filter.balance.level$q ",
        "\\prescaler.round.elapsed$q ",
    );
    Proof {
        unit: "tq5006",
        free: &["prescaler$step", "prescaler_2$tick", "debouncer$step", "key_delay$step"],
        watch: "reg [5:0] age = 40; reg pressed = 0;
            always @(posedge clock) if (prescaler$step) begin
                age <= age < 40 ? age + 1 : ptt ? 1 : 40;
                if (ptt && age >= 17 && age < 40) pressed <= 1;
            end",
        inner: &[("spike_filter.balance.level$q", 16), ("prescaler.round.elapsed$q", 24)],
        claim: "pressed || !delayed_ptt",
        lemma: &format!(
            "{phase} <= 3 && age <= 40 && (pressed || (!spike_filter$level && !debouncer$closed && ({balance} == 0
            || (age <= 17 ? {balance} <= (age + 3 - {phase}) / 4 : {balance} + (age - 14 - {phase}) / 4 <= 5))))"
        ),
        cover: &format!("!pressed && {balance} == 5"),
        fault: ("spike_filter.was_high$d", "ptt"),
        depth: 34, held: &["prescaler$step"], tied: &[],
    }
    .check();
}

const RECEIVER: Proof = Proof {
    unit: "sr680",
    free: &[],
    inner: &[
        ("period_receiver.units$value", 4),
        ("period_receiver.tens$value", 4),
        ("period_receiver.units_decoder$lines", 10),
        ("period_receiver.tens_decoder$lines", 10),
    ],
    claim: "\\period_receiver.units$value <= 9 && \\period_receiver.tens$value <= 9",
    cover: "\\period_receiver.units$value == 9 && \\period_receiver.tens$value == 1",
    fault: ("period_receiver.units.carry", "1'b0"),
    depth: 45,
    ..SHELF
};

#[test]
fn the_decades_stay_in_0_to_9() {
    Proof {
        fault: ("period_receiver.units.decade$d[1]", "1'b1"),
        ..RECEIVER
    }
    .check();
}

#[test]
fn the_decimal_decoders_are_one_hot() {
    let one_hot = |lines: &str| format!("\\{lines} != 0 && (\\{lines} & (\\{lines} - 1)) == 0");
    Proof {
        claim: &[
            "period_receiver.units_decoder$lines",
            "period_receiver.tens_decoder$lines",
        ]
        .map(one_hot)
        .join(" && "),
        lemma: RECEIVER.claim,
        fault: ("period_receiver.tens_decoder.lines[3]", "1'b1"),
        ..RECEIVER
    }
    .check();
}

/// The decoder's timers are left free, so that its proofs hold for every tone length.
const DECODER: Proof = Proof {
    unit: "sd680",
    free: &[
        "prescaler$tick",
        "sequence_decoder.tone_register.qualify$full",
        "sequence_decoder.tone_register.bridge$full",
        "sequence_decoder.tone_clock$long_enough",
        "sequence_decoder.tone_clock$gap_over",
    ],
    inner: &[
        ("sequence_decoder.registers.count$q", 3),
        ("sequence_decoder.tone_register$taking", 1),
        ("sequence_decoder.tone_register$holding", 1),
        ("sequence_decoder.digit_read$q", 1),
    ],
    depth: 24,
    ..SHELF
};

#[test]
fn the_output_digits_change_only_with_output_imp() {
    Proof {
        watch: "reg [19:0] was = 0; reg started = 0; always @(posedge clock) {started, was} <= {1'b1, sequence_decoder$shown};",
        claim: "!started || {digit1, digit2, digit3, digit4, digit5} == was || output_imp",
        cover: "call && sequence_decoder$shown != was",
        fault: ("sequence_decoder.output_registers$d", "sequence_decoder$digits"),
        ..DECODER
    }
    .check();
}

#[test]
fn too_few_tones_make_no_call() {
    Proof {
        watch: "reg [2:0] tones = 0;
            wire afresh = !sequence_decoder$in_sequence && !sequence_decoder$cancelling;
            always @(posedge clock) if (prescaler$tick)
                tones <= afresh ? \\sequence_decoder.tone_register$taking : tones + (\\sequence_decoder.tone_register$taking && tones != 7);",
        claim: "!sequence_decoder$calling || tones >= 4",
        lemma: "(!\\sequence_decoder.tone_register$holding || sequence_decoder$in_sequence) && (tones == 7
            || \\sequence_decoder.registers.count$q + (\\sequence_decoder.tone_register$holding && !\\sequence_decoder.digit_read$q ) + 0 <= tones)",
        cover: "sequence_decoder$calling",
        fault: ("sequence_decoder.registers.complete", "1'b1"),
        ..DECODER
    }
    .check();
}

/// The code plug's outputs are left free, so that the transmitter's proofs hold for every code.
const MOBILE: Proof = Proof {
    unit: "tq5004",
    free: &[
        "telegram_sender$step",
        "code_plug$table_word",
        "front_panel$send_call",
        "front_panel$send_receipt",
        "front_panel$talking",
        "digit_memory$digits",
        "code_plug$setting$0",
    ],
    inner: &[
        ("telegram_sender.slot$q", 4),
        ("telegram_sender.pulse_over", 1),
        ("telegram_sender.pulse.elapsed$q", 24),
        ("telegram_sender.long_pulse.elapsed$q", 24),
    ],
    ..SHELF
};

/// Together, this test's proofs show that unless the normal key is held, `tx_key` ends within 16 pulses of at
/// most 586 ticks (1.2 s) each.
#[test]
fn tx_key_always_ends() {
    let (short, long) = (
        "\\telegram_sender.pulse.elapsed$q ",
        "\\telegram_sender.long_pulse.elapsed$q ",
    );
    Proof {
        watch: "reg [23:0] ticks = 0; always @(posedge clock) if (telegram_sender$step) ticks <= telegram_sender$sending && !\\telegram_sender.pulse_over ? ticks + 1 : 0;",
        claim: "ticks < 586",
        lemma: &format!("ticks == {long} && {short} == (ticks < 33 ? ticks : 33)"),
        cover: "\\telegram_sender.slot$q == 1",
        fault: ("telegram_sender.pulse_over", "1'b0"),
        depth: 590,
held: &["telegram_sender$step", "front_panel$send_call"],
        ..MOBILE
    }
    .check();
    Proof {
        free: &[MOBILE.free, &["telegram_sender.pulse$expired"]].concat(),
        watch: "reg [4:0] pulses = 0; always @(posedge clock) if (telegram_sender$step) pulses <= telegram_sender$sending ? pulses + \\telegram_sender.pulse_over : 0;",
        claim: "!tx_key || front_panel$talking || pulses < 16",
        lemma: "!telegram_sender$sending || pulses == \\telegram_sender.slot$q ",
        cover: "pulses == 16",
        fault: ("telegram_sender.slot$d", "4'b0"),
        depth: 22,
        ..MOBILE
    }
    .check();
}

/// The tone unit's `tx_key` is left free, so that the Channel Guard's proofs hold for any signal on the link.
const LINKED: Proof = Proof {
    unit: "[units.call]\nunit = 'tq5001'\n[units.guard]\nunit = 'tq5006'\n[links]\nguard.ptt = 'call.tx_key'",
    free: &[
        "unit$call$tx_key",
        "unit$guard.prescaler$tick",
        "unit$guard.prescaler_2$tick",
        "unit$guard.debouncer$step",
        "unit$guard.key_delay$step",
    ],
    inner: &[
        ("unit$guard.prescaler$tick", 1),
        ("unit$guard.prescaler_2$tick", 1),
        ("unit$guard.spike_filter$level", 1),
        ("unit$guard.spike_filter.balance.level$q", 16),
        ("unit$guard.debouncer$closed", 1),
        ("unit$guard.debouncer.quiet.elapsed$q", 24),
        ("unit$guard.key_delay$step", 1),
        ("unit$guard.key_delay.tail.time_since.elapsed$q", 24),
    ],
    cover: "guard_delayed_ptt",
    depth: 16,
    ..SHELF
};

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_linked_channel_guard_keys_only_after_the_tone_unit_has() {
    Proof {
        watch: "reg asked = 0; always @(posedge clock) if (call_tx_key) asked <= 1;",
        claim: "asked || !guard_delayed_ptt",
        lemma: "asked || (!unit$guard$ptt && \\unit$guard.spike_filter.balance.level$q == 0 && !\\unit$guard.debouncer$closed )",
        fault: ("output_register.changed$d", "1'b1"),
        ..LINKED
    }
    .check();
}

/// With [`tx_key_always_ends`], this shows that the whole transmission ends too: later by 160 ms, plus the
/// delays of the spike filter and the debouncer.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_linked_channel_guard_lets_go_after_the_tone_unit_has() {
    let (level, balance) = (
        "\\unit$guard.spike_filter$level ",
        "\\unit$guard.spike_filter.balance.level$q ",
    );
    let (closed, quiet, tail) = (
        "\\unit$guard.debouncer$closed ",
        "\\unit$guard.debouncer.quiet.elapsed$q ",
        "\\unit$guard.key_delay.tail.time_since.elapsed$q ",
    );
    Proof {
        // A tick is 1.024 ms, and the spike filter's tick is half as long.
        watch: &format!(
            "reg keyed = 0; reg [23:0] filter_ticks = 0, open_ticks = 0, tail_ticks = 0;
            always @(posedge clock) begin
                if (step) keyed <= call_tx_key;
                filter_ticks <= keyed ? 0 : filter_ticks + \\unit$guard.prescaler$tick ;
                open_ticks <= {level} ? 0 : open_ticks + \\unit$guard.prescaler_2$tick ;
                tail_ticks <= {closed} ? 0 : tail_ticks + \\unit$guard.key_delay$step ;
            end"
        ),
        claim: &format!(
            "(!{level} || filter_ticks < 7) && (!{closed} || open_ticks <= 2) && (!guard_delayed_ptt || tail_ticks < 156)"
        ),
        lemma: &format!(
            "keyed == unit$guard$ptt && {quiet} <= 2 && {tail} < 156 && ({balance} == 0 || {balance} + filter_ticks <= 7)
            && (!{closed} || open_ticks <= {quiet}) && (!guard_delayed_ptt || tail_ticks <= {tail})"
        ),
        fault: ("unit$guard.key_delay.tail.time_since$expired", "1'b0"),
        depth: 185,
        held: &["unit$guard.key_delay$step", "unit$guard.prescaler$tick", "unit$guard.prescaler_2$tick"],
        ..LINKED
    }
    .check();
}

#[test]
fn a_base_station_that_a_link_keys_still_waits_for_its_antenna_relay() {
    Proof {
        unit: "[units.base]\nunit = 'msr2000'\nmodules = ['dc-f1']\n[units.id]\nunit = 'mi-encoder'\n[links]\nlocal_ptt = 'tx_key'",
        free: &[
            "unit$base.after_squelch_gate$late",
            "unit$base.function_latches$line_ptt",
            "unit$base.function_latches$channel",
            "unit$base.function_latches$paging",
        ],
        inner: &[("unit$base.station_control.needs_relay$q", 1)],
        claim: "base_f == 0 || base_antenna_relay",
        lemma: "(base_f == 0 || base_keyed_a_minus) && (!base_keyed_a_minus || \\unit$base.station_control.needs_relay$q )
            && (!\\unit$base.station_control.needs_relay$q || base_antenna_relay)",
        cover: "base_f != 0",
        fault: ("unit$base.station_control.relay$d", "unit$base.station_control.keyed$d"),
        ..SHELF
    }
    .check();
}
