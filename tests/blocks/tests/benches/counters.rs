use tonegate_block_benches::{bcd_counter, down_counter};

#[test]
fn a_decade_counts_to_nine_and_carries() {
    let mut bench = bcd_counter();
    for count in 0..25 {
        assert_eq!(bench.cycles(2).get("value"), count % 10);
        assert!(!bench.is("carry"));
        assert_eq!(bench.set("count", true).is("carry"), count % 10 == 9);
        bench.pulse("count");
    }
}

#[test]
fn a_decade_clears_before_it_counts() {
    let mut bench = bcd_counter();
    assert_eq!(bench.set("count", true).cycles(9).get("value"), 9);
    assert!(!bench.set("clear", true).is("carry"));
    assert_eq!(bench.cycles(1).get("value"), 1);
    assert_eq!(bench.set("count", false).cycles(1).get("value"), 0);
}

#[test]
fn the_down_counter_stops_at_zero() {
    let mut bench = down_counter();
    assert_eq!(bench.set("count", true).pulse("load").get("value"), 13);
    let values: Vec<u64> = (0..15).map(|_| bench.cycles(1).get("value")).collect();
    assert_eq!(values, [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0, 0, 0]);
}

#[test]
fn a_bench_writes_waveforms() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("decade.vcd");
    let mut bench = bcd_counter();
    bench.trace_to(&path).unwrap();
    bench.set("count", true).cycles(10);
    drop(bench);
    let trace = std::fs::read_to_string(path).unwrap();
    assert!(
        trace.contains(" carry ") && trace.contains("b1001 "),
        "{trace}"
    );
}
