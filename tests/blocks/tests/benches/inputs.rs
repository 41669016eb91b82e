use tonegate_block_benches::{debouncer, pulse_catcher, synchroniser};

#[test]
fn the_synchroniser_has_two_stages_and_holds_between_steps() {
    let mut bench = synchroniser();
    assert!(
        !bench
            .set("raw", true)
            .set("step", true)
            .cycles(2)
            .is("level")
    );
    assert!(bench.cycles(1).is("level"));
    assert!(
        bench
            .set("step", false)
            .set("raw", false)
            .cycles(9)
            .is("level")
    );
    assert!(!bench.pulse("step").is("level"));
}

#[test]
fn a_short_pulse_is_seen_by_exactly_one_step_wherever_it_falls() {
    for offset in 0..12 {
        let mut bench = pulse_catcher();
        let mut seen = 0;
        for cycle in 0..48 {
            bench
                .set("raw", cycle == offset)
                .set("step", cycle % 8 == 7)
                .cycles(1);
            seen += u32::from(cycle % 8 == 7 && bench.is("level"));
        }
        assert_eq!(seen, 1, "offset {offset}");
    }
}

#[test]
fn a_bouncing_switch_closes_once() {
    let mut bench = debouncer();
    bench.set("step", true).set("tick", true);
    for open_ms in [1, 3, 5, 2, 0] {
        assert!(bench.pulse("contact").is("closed"));
        assert!(bench.cycles(open_ms).is("closed"));
    }
    assert!(!bench.cycles(6).is("closed"));
}
