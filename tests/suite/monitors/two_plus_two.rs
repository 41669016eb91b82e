//! The `two-plus-two` monitor.

use tonegate_bench::trial::send;

use crate::paging::quik_call::{REEDS_HZ, page};
use crate::support::*;

#[test]
fn the_monitor_names_every_reed_of_stacked_pages() {
    let monitor = unit("two-plus-two");
    let reeds: Vec<String> = "CDEFGHJKLMNP"
        .chars()
        .flat_map(|letter| ["Z", "A", "B"].map(|series| format!("{letter}{series}")))
        .collect();
    let pages: Vec<String> = reeds
        .chunks(4)
        .map(|page| page.join(","))
        .chain(["CZ,PB,CZ,JA".to_owned()])
        .collect();
    let mut signal = signal();
    signal.amplitude = 0.3;
    for page in &pages {
        send(&mut signal, &monitor, page, 0.002).unwrap();
        signal.pause(200.0);
    }
    assert_eq!(Trace::of_model(&monitor, &signal).codes(), pages);
    assert_eq!(
        Trace::of(&monitor, &page(REEDS_HZ)).codes(),
        ["DZ,PZ,HZ,KZ"]
    );
}

#[test]
fn the_recording_gives_its_page() {
    if let Some(trace) = heard_in(&unit("two-plus-two"), "qc1_dphk_Z_synth.wav") {
        assert_eq!(trace.codes(), ["DZ,PZ,HZ,KZ"]);
    }
}

#[test]
fn speech_and_noise_give_no_page() {
    assert_no_false_events(&["two-plus-two"], 10);
}
