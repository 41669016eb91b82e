//! `recode`, against fresh builds.

use std::fs;

use crate::builds::build;
use crate::support::*;

#[test]
fn a_recoded_build_is_the_same_as_a_fresh_one() {
    let [patched, fresh] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let settings =
        "--set rx_code=00417 --set tx_code=71004 --set auto_receipt=true --set group_call=5";
    build(patched.path(), "tq5001 --board icebreaker");
    build(
        fresh.path(),
        &format!("tq5001 --board icebreaker {settings}"),
    );
    let read = |folder: &tempfile::TempDir, name: &str| {
        fs::read(folder.path().join("out").join(name)).unwrap()
    };
    let before = read(&patched, "top.bin");

    for (setting, cause) in [
        ("serial=false", "`serial` is not in the code plug"),
        (
            "rx_code=321 --set input=comparator",
            "`input` is not in the code plug",
        ),
        ("pins.icebreaker.mute=pmod1b_1", "`pins.icebreaker.mute`"),
        ("rx_cod=123", "rx_code"),
        ("rx_code=12", "3 to 5 tones"),
    ] {
        tonegate(patched.path(), &format!("recode out --set {setting}")).fails(2, &[cause]);
        assert!(read(&patched, "top.bin") == before);
    }

    tonegate(patched.path(), "recode out --set rx_code=999").prints();
    tonegate(patched.path(), &format!("recode out {settings}")).prints();
    assert!(read(&patched, "top.bin") != before);
    for name in ["top.bin", "top.v", "unit.toml", "report.json"] {
        assert!(read(&patched, name) == read(&fresh, name), "{name}");
    }
    tonegate(patched.path(), "recode nowhere --set rx_code=123").fails(2, &["holds no build"]);
}
