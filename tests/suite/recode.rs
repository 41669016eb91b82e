//! `recode`, against fresh builds.

use std::fs;

use crate::builds::build;
use crate::support::*;

/// `refusals` are settings, each with a part of the message that it must get.
fn recode_equals_build(unit: &str, settings: &str, refusals: &[(&str, &str)]) {
    let [patched, fresh] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    build(
        patched.path(),
        &format!("{unit} --board icebreaker --no-check"),
    );
    build(
        fresh.path(),
        &format!("{unit} --board icebreaker --no-check {settings}"),
    );
    let read = |folder: &tempfile::TempDir, name: &str| {
        fs::read(folder.path().join("out").join(name)).unwrap()
    };
    let before = read(&patched, "top.bin");

    for (setting, cause) in refusals {
        tonegate(patched.path(), &format!("recode out --set {setting}")).fails(2, &[cause]);
        assert!(read(&patched, "top.bin") == before);
    }
    tonegate(patched.path(), &format!("recode out {settings}")).prints();
    assert!(read(&patched, "top.bin") != before);
    for name in ["top.bin", "top.v", "unit.toml", "report.json"] {
        assert!(read(&patched, name) == read(&fresh, name), "{name}");
    }
}

#[test]
fn a_recoded_build_is_the_same_as_a_fresh_one() {
    let refusals = [
        ("plan=ccir", "`plan` is not in the code plug"),
        (
            "tx_code=321 --set tone_ms=100",
            "`tone_ms` is not in the code plug",
        ),
        (
            "pins.icebreaker.tx_key=pmod1b_1",
            "`pins.icebreaker.tx_key`",
        ),
        ("tx_cod=123", "tx_code"),
        ("tx_code=12", "3 to 5 tones"),
    ];
    recode_equals_build("mi-encoder", "--set tx_code=004VV", &refusals);
    tonegate(&std::env::temp_dir(), "recode nowhere --set rx_code=123")
        .fails(2, &["holds no build"]);
}

/// The keys that each unit's file calls patchable.
const PATCHABLE: [(&str, &str); 6] = [
    (
        "tq5001",
        "rx_code=00417 tx_code=7100V auto_receipt=true receipt_code=999 channel_khz=12.5 group_call=5 group_tone=G all_call=0 relay=mute busy_lamp=true",
    ),
    (
        "tq5005",
        "tx_code_2=VVVV long_first_tone=true receipt_code=rx",
    ),
    (
        "type99",
        "format=motorola a_hz=288 b_hz=3000 c_hz=1500 long_tone_call=false reset_s=63 channel_guard_hz=67",
    ),
    (
        "quik-call",
        "reeds=CZ,CA,CA,PB group_call=false mode=tone-only pl=or hang_up_boxes=2",
    ),
    ("tq5006", "hz=254.1 switches=1100111001"),
    ("dcs", "code=754I"),
];

#[test]
fn patchable_keys_change_the_code_plug_and_no_logic() {
    let board = tonegate_spec::Board::named("icebreaker").unwrap();
    for (name, settings) in PATCHABLE {
        let [old, new] = [unit(name), unit(&format!("{name} {settings}"))].map(|unit| {
            let pins = tonegate_spec::PinMap::new(&unit, &board).unwrap();
            (
                tonegate_hdl::shell_module(&unit, &pins, tonegate_hdl::Codes::Blank).verilog,
                unit.design.plug().unwrap().words,
            )
        });
        assert!(old.0 == new.0 && old.1 != new.1, "{name}");
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_recoded_receiver_is_the_same_as_a_fresh_one() {
    let (name, settings) = PATCHABLE[0];
    let settings: String = settings
        .split(' ')
        .map(|setting| format!(" --set {setting}"))
        .collect();
    recode_equals_build(
        name,
        &settings,
        &[("serial=false", "`serial` is not in the code plug")],
    );
}
