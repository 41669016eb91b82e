use tonegate_block_benches::{integrator, prescaler, rate_generator, timer};

#[test]
fn a_timer_counts_ticks_and_stays_expired() {
    let mut bench = timer();
    for _ in 0..2 {
        for ms in 0..100 {
            assert_eq!(bench.cycles(1).is("expired"), ms >= 21);
            bench.pulse("tick");
        }
        assert!(bench.set("restart", true).cycles(1).is("expired"));
        bench.pulse("tick").set("restart", false);
    }
}

#[test]
fn the_integrator_stops_at_both_ends() {
    let mut bench = integrator();
    assert!(bench.set("tick", true).cycles(3).is("empty"));
    assert!(bench.set("charge", true).cycles(1).is("low") && !bench.cycles(1).is("low"));
    assert!(!bench.cycles(3).is("full"));
    assert!(bench.cycles(1).is("full") && bench.cycles(20).is("full"));
    assert!(!bench.set("charge", false).cycles(5).is("empty"));
    assert!(bench.cycles(1).is("empty"));
    assert!(
        bench
            .set("charge", true)
            .cycles(4)
            .pulse("clear")
            .is("empty")
    );
}

#[test]
fn the_prescaler_passes_every_fourth_step() {
    let mut bench = prescaler();
    for step in 1..=20 {
        assert!(!bench.cycles(2).is("tick"));
        assert_eq!(bench.set("step", true).is("tick"), step % 4 == 0);
        bench.pulse("step");
    }
}

#[test]
fn the_rate_generator_makes_197_khz_from_12_mhz() {
    let mut bench = rate_generator();
    let pulses: Vec<u32> = (0..6_000_000)
        .filter(|_| bench.cycles(1).is("step"))
        .collect();
    assert!(
        pulses.len().abs_diff(98_500) <= 5,
        "{} in half a second",
        pulses.len()
    );
    assert!(
        pulses
            .windows(2)
            .all(|pair| (60..=61).contains(&(pair[1] - pair[0])))
    );
}
