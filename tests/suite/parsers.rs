//! Seeded property tests of the two parsers: unit files and drive files.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use tonegate_sim::{Drive, Engine, Input, ModelEngine, Stimulus};
use tonegate_spec::Unit;

use crate::support::*;

fn load(bytes: &[u8]) -> anyhow::Result<Unit> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    Unit::load_file(file.path())
}

fn built_in() -> impl Strategy<Value = &'static str> {
    select(Vec::from_iter(Unit::built_in().map(|unit| unit.0)))
}

/// Values that are nearly right for some key, and wrong for most.
fn value() -> impl Strategy<Value = String> {
    prop_oneof![
        "[0-9RAVXY-]{0,7}",
        "-?[0-9]{1,4}(\\.[0-9]{1,2})?",
        "([0-9]{3,4},){0,17}[0-9]{3,4}",
        "([C-P][ZAB],){1,4}[C-P][ZAB]",
        "([01]{10},){15}[01]{10}",
        "nan|inf|1e309|none|true|diagonal|bank|whole-call|motorola|ccir|eia|encode|filter|ra|12.5|G|\\PC{0,6}",
    ]
}

/// `text` as an editor on Windows may save it.
fn saved(text: &str, encoding: u8) -> Vec<u8> {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    match encoding {
        0 => text.into_bytes(),
        1 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

fn inputs(drive: Drive) -> Vec<Input> {
    let (mut stimulus, mut inputs) = (
        Stimulus::silent(&unit("tq5006").design, 0.0, drive),
        Vec::new(),
    );
    while let Some(more) = stimulus.next_inputs().unwrap() {
        inputs.extend(more);
    }
    inputs
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_setting_is_refused_or_gives_a_unit_that_works(name in built_in(), settings in prop::collection::vec((any::<Index>(), value()), 1..3)) {
        let source = Unit::source(name).unwrap();
        let keys = source.lines().take_while(|line| !line.starts_with('[')).filter_map(|line| line.trim_start_matches("# ").split_once(" = "));
        let keys: Vec<&str> = keys.map(|pair| pair.0).collect();
        let settings: Vec<String> = settings.iter().map(|(key, value)| format!("{}={value}", key.get(&keys))).collect();
        if let Ok(unit) = Unit::load(name, &settings) {
            ModelEngine::new(&unit.design).run(&[Input::default(); 300], &mut Vec::new()).unwrap();
            prop_assert!(tonegate_hdl::unit_module(&unit).verilog.is_ascii());
            prop_assert_eq!(load(unit.to_toml().as_bytes()).unwrap().to_toml(), unit.to_toml());
        }
    }

    #[test]
    fn a_damaged_unit_file_never_panics(name in built_in(), at in any::<Index>(), cut in 0..20_usize, junk in prop::collection::vec(any::<u8>(), 0..8)) {
        let mut bytes = Unit::source(name).unwrap().into_bytes();
        let at = at.index(bytes.len());
        bytes.splice(at..bytes.len().min(at + cut), junk);
        if let Err(error) = load(&bytes) {
            let message = format!("{error:#}");
            prop_assert!(message.contains(".tmp"), "the file is not named in: {}", message);
        }
    }

    #[test]
    fn a_unit_file_is_the_same_however_it_is_saved(name in built_in(), encoding in 0..3_u8, capitals in any::<bool>()) {
        let shout = |line: &str| match line.split_once(" = ") {
            Some((key, value)) if capitals => format!("{} = {value}\n", key.to_uppercase()),
            _ => format!("{line}\n"),
        };
        let text: String = Unit::source(name).unwrap().lines().map(shout).collect();
        prop_assert_eq!(load(&saved(&text, encoding)).unwrap().to_toml(), unit(name).to_toml());
    }

    #[test]
    fn a_drive_file_is_the_same_however_it_is_saved(
        rows in prop::collection::vec((0..500_u32, select(vec!["ptt", "encode_disable"]), 0..2_u8), 1..8),
        (delimiter, point) in select(vec![(",", "."), (";", ","), ("\t", ","), (";", ".")]),
        title in select(vec!["", "Bench test 2\n\n", "Keys, second try\n"]),
        encoding in 0..3_u8,
    ) {
        let (mut plain, mut fancy) = (String::new(), format!("{title}{}\n", ["Seconds", "Pin", "Level"].join(delimiter)));
        for (ms, pin, level) in rows {
            plain += &format!("0.{ms:03},{pin},{level}\n");
            let cells = [format!("0{point}{ms:03}"), format!("\"{}\"", pin.to_uppercase()), format!(" {level}")];
            fancy += &format!("{}\n{delimiter}{delimiter}\n", cells.join(delimiter));
        }
        let (file, ports) = (tempfile::NamedTempFile::new().unwrap(), unit("tq5006").design.ports());
        std::fs::write(&file, saved(&fancy, encoding)).unwrap();
        prop_assert!(inputs(Drive::read(file.path(), &ports).unwrap()) == inputs(Drive::parse(&plain, &ports).unwrap()));
    }

    #[test]
    fn a_bad_drive_row_is_refused_with_its_line(row in "[0-9.,;\"e-]{0,6},(ptt|\\PC{0,4}),[0-9a-z]{0,3}") {
        if let Err(error) = Drive::parse(&format!("0,ptt,1\n{row}\n"), &unit("tq5006").design.ports()) {
            let message = format!("{error:#}");
            prop_assert!(message.starts_with("line "), "{}", message);
        }
    }
}

#[test]
fn a_mistake_in_a_unit_file_is_named_with_its_line() {
    for (line, cause) in [
        ("rx_code = 00417", "in quotes"),
        ("rx_code = 0x123", "in quotes"),
        ("rx_code = 1234.0", "rx_code"),
        ("rx_kode = \"12345\"", "Did you mean `rx_code`"),
        ("relay = \"loud\"", "unknown relay `loud`"),
        ("channel_khz = 12,5", "12,5"),
        ("UNIT = \"tq5002\"", "twice"),
    ] {
        let message = format!(
            "{:#}",
            load(format!("version = 1\nunit = \"tq5001\"\n{line}\n").as_bytes()).unwrap_err()
        );
        assert!(
            message.contains("line 3") && message.contains(cause),
            "{message}"
        );
    }
    assert!(load(b"version = 1\nunit = \"tq5001\"\nrx_code = 12345").is_ok());
    assert!(refusal("tq5006 hz=1,035,5").contains("1,035,5"));
    assert_eq!(
        unit("tq5006 hz=103,5").design.plug().unwrap().words,
        unit("tq5006").design.plug().unwrap().words
    );
}

#[test]
fn headings_place_the_columns_and_a_spreadsheets_error_is_no_comment() {
    let parse = |text: &str| Drive::parse(text, &unit("tq5006").design.ports());
    let plain = inputs(parse("0.1,ptt,1").unwrap());
    assert!(plain.iter().any(|input| input.terminals == 1));
    for text in [
        "note,level,pin,seconds\n,1.0,ptt,0.1",
        "time,name,state\n# first\n0.1,ptt,1",
    ] {
        assert!(inputs(parse(text).unwrap()) == plain, "{text}");
    }
    for text in [
        "seconds,pin,level\n#REF!,ptt,1",
        "0,ptt,1\nthe end",
        "\nno rows at all",
    ] {
        assert!(
            format!("{:#}", parse(text).err().unwrap()).starts_with("line 2"),
            "{text}"
        );
    }
}
