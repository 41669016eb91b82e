//! `recode`, against fresh builds.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::builds::build;
use crate::released::stored_build;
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
    for name in ["top.bin", "top.v", "unit.toml", "report.json", "wiring.md"] {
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
const PATCHABLE: [(&str, &str); 7] = [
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
    (
        "repeater access=ctcss",
        "callsign=GB3XY/R id_wpm=5 id_hz=3000 id_interval_s=3600 access_hz=67,123,186.2,254.1 delay_ms=520 courtesy_hz=none hang_ms=60000 time_out_s=3600 send_hz=254.1 send_when=input passcode=0*1234AD",
    ),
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

const RECODE: &str = "recode out --set tx_code=004VV";

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder.join("out"))
        .unwrap()
        .map(|file| file.unwrap().path());
    paths
        .map(|path| (path.clone(), fs::read(path).unwrap()))
        .collect()
}

/// Replaces the first `old` in a file of the build.
fn edit(folder: &Path, file: &str, old: &str, new: &str) {
    let path = folder.join("out").join(file);
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains(old), "{file} has no {old}");
    fs::write(path, text.replacen(old, new, 1)).unwrap();
}

/// Checks that `recode` refuses the build after `change` and leaves it alone. Then undoes the change.
#[track_caller]
fn refuses_after(folder: &Path, cause: &str, change: impl FnOnce()) {
    let built = contents(folder);
    change();
    let changed = contents(folder);
    let causes = ["no longer belong together", cause, "`tonegate build` again"];
    tonegate(folder, RECODE).fails(2, &causes);
    assert!(contents(folder) == changed);
    built
        .iter()
        .for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
}

/// Changes a key in the build's `unit.toml`, as its owner would in an editor.
fn set_by_hand(folder: &Path, settings: &str) {
    let path = folder.join("out/unit.toml");
    let unit = tonegate_spec::Unit::load_file(&path).unwrap();
    let settings = Vec::from_iter(settings.split(' '));
    fs::write(path, unit.with(&settings).unwrap().to_toml()).unwrap();
}

#[test]
fn a_build_with_a_changed_file_is_refused_but_comments_and_line_ends_do_no_harm() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(
        folder.join("own.toml"),
        include_str!("../../constraints/icestick.toml"),
    )
    .unwrap();
    fs::write(
        folder.join("own.pcf"),
        include_str!("../../constraints/icestick.pcf"),
    )
    .unwrap();
    build(
        folder,
        "mi-encoder --board own.toml --no-check --set pins.own.others=spare --set pins.own.tx_key=j1_5",
    );
    for setting in [
        "pins.own.tx_key.active=low",
        "pins.own.tx_key=j1_6",
        "tx_code=54321",
        "plan=ccir",
    ] {
        refuses_after(folder, "unit.toml changed", || set_by_hand(folder, setting));
    }
    for (file, old, new) in [
        ("unit.toml", "version = 1", "version ="),
        ("board.toml", "\"114\"", "\"1\""),
        ("top.v", "(~ptt)", "ptt"),
        ("top.pcf", "114", "1"),
        ("blank.asc", "\n0", "\n1"),
        ("wiring.md", "| high", "| low"),
        ("parts.csv", ",1,", ",2,"),
    ] {
        refuses_after(folder, &format!("{file} changed"), || {
            edit(folder, file, old, new)
        });
    }
    refuses_after(folder, "top.bin changed", || {
        fs::write(folder.join("out/top.bin"), [0]).unwrap()
    });

    tonegate(folder, RECODE).prints();
    let recoded = contents(folder);
    edit(
        folder,
        "unit.toml",
        "plan =",
        "# As the fleet has it.\nplan   =",
    );
    fs::remove_file(folder.join("out/wiring.svg")).unwrap();
    for file in ["unit.toml", "top.v", "wiring.md"] {
        let path = folder.join("out").join(file);
        fs::write(
            &path,
            fs::read_to_string(&path).unwrap().replace('\n', "\r\n"),
        )
        .unwrap();
    }
    tonegate(folder, RECODE).prints();
    // Only the unit file differs: it keeps its comment.
    let (mut again, mut recoded) = (contents(folder), recoded);
    let [kept, printed] = [&mut again, &mut recoded].map(|files| {
        String::from_utf8(files.remove(&folder.join("out/unit.toml")).unwrap()).unwrap()
    });
    assert!(again == recoded && kept.contains("# As the fleet has it."));
    assert_eq!(kept.parse::<toml::Table>(), printed.parse());
}

#[test]
fn a_stored_build_is_refused_after_an_edit_that_its_files_show() {
    let folder = stored_build();
    let folder = folder.path();
    // Naming one terminal would move those that take spare pins, unless it is the last of them.
    let last = "pins.icestick.tx_key=j3_10";
    for (settings, cause) in [
        (
            format!("{last} pins.icestick.tx_key.active=low"),
            "top.v differ in the polarity of `tx_key`",
        ),
        ("pins.icestick.tx_key=led1".to_owned(), "top.pcf differ"),
        (
            "pins.icestick.ptt=j1_5".to_owned(),
            "the pin or polarity of `ptt`",
        ),
        ("tx_code=54321".to_owned(), "code plug"),
        ("plan=ccir".to_owned(), "a key such as `plan`"),
    ] {
        refuses_after(folder, cause, || set_by_hand(folder, &settings));
    }
    refuses_after(
        folder,
        "wiring.md differ in the polarity of `tx_key`",
        || edit(folder, "wiring.md", "| high   | j3_10", "| low    | j3_10"),
    );
    assert!(tonegate(folder, RECODE).says().contains("keeps the logic"));
    refuses_after(folder, "unit.toml changed", || set_by_hand(folder, last));
}

#[test]
fn a_build_with_no_checksums_and_other_gateware_is_told_from_an_edited_one() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let led = "--set pins.upduino.tx_key=led_red --set pins.upduino.tx_key.active=low";
    let mut report = build(
        folder,
        &format!("mi-encoder --board upduino --no-check {led}"),
    );
    report.as_object_mut().unwrap().remove("checksums").unwrap();
    fs::write(folder.join("out/report.json"), report.to_string()).unwrap();
    // Imitates another release's gateware: a different constant that no key sets, and a module that has since
    // been removed.
    let verilog = fs::read_to_string(folder.join("out/top.v")).unwrap();
    let (before, module) = verilog.split_once("module top$unit$code_plug(").unwrap();
    let module = module.replacen("'h", "'h0", 1);
    let verilog =
        format!("{before}module top$unit$code_plug({module}\nmodule top$unit$gone();\nendmodule\n");
    fs::write(folder.join("out/top.v"), verilog).unwrap();
    edit(
        folder,
        "wiring.md",
        "# mi-encoder",
        "# That release's mi-encoder",
    );

    for (setting, cause) in [("tone_ms=100", "`tone_ms`"), ("level_db=-6", "`level_db`")] {
        refuses_after(folder, cause, || set_by_hand(folder, setting));
    }
    // An earlier `recode` would have made the sheet agree with the edit.
    refuses_after(folder, "top.v differ in the polarity of `tx_key`", || {
        set_by_hand(folder, "pins.upduino.tx_key.active=high");
        edit(
            folder,
            "wiring.md",
            "| low    | led_red",
            "| high   | led_red",
        );
    });
    let sheet = || fs::read(folder.join("out/wiring.md")).unwrap();
    let before = sheet();
    assert!(tonegate(folder, RECODE).says().contains("keeps the logic"));
    assert!(sheet() == before);
}

#[test]
fn recode_reports_no_change_that_it_did_not_make() {
    let folder = tempfile::tempdir().unwrap();
    let guard = "tq5006 --set form=encode --set switches=1100111001";
    build(
        folder.path(),
        &format!("{guard} --board icebreaker --no-check"),
    );
    let recode = |settings: &str| tonegate(folder.path(), &format!("recode out --set {settings}"));
    recode("hz=67").fails(2, &["nothing is recoded", "`switches` overrides it"]);
    assert!(recode("switches=1100111001").prints().contains("unchanged"));
    assert!(
        recode("hz=67 --set switches=0100111001")
            .prints()
            .ends_with("recoded with switches=0100111001\n")
    );
    assert!(
        recode("hz=71.9 --set switches=none")
            .prints()
            .contains("hz=71.9")
    );
}
