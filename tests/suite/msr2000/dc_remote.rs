//! Commands by line current.

use super::*;

#[test]
fn a_line_current_keys_60_ms_after_the_relay_and_ends_with_the_turn_off_code() {
    // The comparator for the lower current closes too, and does so first.
    let drive = pressing(&[("dc_plus_2_5", 0.098, 1.102), ("dc_plus_5_5", 0.1, 1.1)]);
    let trace = Trace::driven(&unit(DPL_BASE), &silence(0.1), &drive);
    assert_near(
        trace.pulse("f1").0 - trace.pulse("antenna_relay").0,
        0.06,
        0.003,
    );
    assert_shut_down(&trace, "f1", 1.1 + 0.008);
    assert_eq!(trace.heard_by(&unit("dcs code=047I")).codes(), ["023N"]);
    assert_pure_tone(&trace.audio(1.14, 1.28), 134.4);
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn each_dc_module_follows_its_currents() {
    let currents = [
        "dc_minus_2_5",
        "dc_minus_5_5",
        "dc_plus_5_5",
        "dc_plus_12_5",
        "dc_minus_12_5",
        "dc_plus_2_5",
    ];
    let presses: Vec<_> = (currents.iter().zip(0..))
        .map(|(&pin, slot)| (pin, f64::from(slot) + 0.1, f64::from(slot) + 0.5))
        .collect();
    let dc_only = ["dc-f1", "dc-f1-pl", "dc-f2"].map(|module| format!("msr2000 modules={module}"));
    for (words, elements, (output, values)) in [
        (&dc_only[0][..], [0, 0, 1, 0, 0, 0], ("pl_disable", [0; 6])),
        (
            &dc_only[1],
            [0, 0, 1, 0, 0, 0],
            ("pl_disable", [1, 1, 0, 0, 0, 0]),
        ),
        (
            &dc_only[2],
            [0, 0, 1, 2, 0, 0],
            ("pl_disable", [1, 1, 0, 0, 0, 0]),
        ),
        (
            TWO_RECEIVERS,
            [0, 0, 1, 2, 0, 0],
            ("r2_mute", [0, 1, 1, 0, 0, 0]),
        ),
        (RA, [0, 0, 1, 2, 0, 0], ("r", [1, 1, 1, 2, 2, 2])),
        (
            DPL_BASE,
            [0, 0, 1, 0, 1, 0],
            ("pl_inhibit", [0, 0, 0, 0, 1, 0]),
        ),
        (
            REPEATER,
            [0, 0, 1, 0, 0, 0],
            ("repeater_on", [1, 0, 0, 1, 1, 1]),
        ),
    ] {
        let trace = Trace::driven(&unit(words), &silence(0.1), &pressing(&presses));
        assert_eq!(
            [after_each(&trace, "f"), after_each(&trace, output)],
            [elements, values],
            "{words}"
        );
    }
}

#[test]
fn a_station_without_pl_also_stays_on_for_180_ms() {
    let drive = pressing(&[("dc_plus_12_5", 0.1, 0.4)]);
    let trace = Trace::driven(&unit(TWO_RECEIVERS), &silence(0.1), &drive);
    assert_shut_down(&trace, "f2", 0.4 + 0.008);
}

#[test]
fn keying_by_current_ends_a_pl_disable_by_tone() {
    let drive = pressing(&[("dc_plus_5_5", 0.6, 0.7)]);
    let trace = Trace::driven(&unit(REPEATER), &commands(&[(2050.0, 0.0)]), &drive);
    assert_near(trace.pulse("pl_disable").1, 0.608, 0.005);
}
