//! `--board` with a user's own file.

use std::fs;

use tonegate_spec::{Board, PinMap};

use crate::builds::build;
use crate::support::*;

const LP384: &str = include_str!("../../examples/lp384.toml");

#[test]
fn sr680_and_its_serial_port_fit_the_smallest_ice40() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("lp384.toml"), LP384).unwrap();
    let report = build(folder.path(), "sr680 --board lp384.toml");
    assert_eq!(report["logic_cells_available"], 384);
    let changed = report["checked"]["lockstep"]["outputs_changed"]
        .as_array()
        .unwrap();
    assert!(
        ["call", "scan", "text"]
            .iter()
            .all(|&port| changed.contains(&port.into()))
    );
}

#[test]
fn a_build_keeps_its_board_and_the_boards_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let title = "=HYPERLINK(\"x\") <b>&|*";
    let board = include_str!("../../constraints/icestick.toml")
        .replace("\"iCEstick\"", &format!("{title:?}"));
    let pins = include_str!("../../constraints/icestick.pcf").replace("j1_5 ", "j1<i>|5 ");
    fs::write(folder.join("My Board.toml"), board).unwrap();
    fs::write(folder.join("My Board.pcf"), pins).unwrap();
    let mut command = tonegate(
        folder,
        "build mi-encoder --no-check -o out --set pins.my_board.tx_key=led1 --board",
    );
    command.arg("My Board.toml").prints();
    fs::remove_file(folder.join("My Board.toml")).unwrap();
    tonegate(folder, "recode out --set tx_code=80417").prints();

    let read = |name: &str| fs::read_to_string(folder.join("out").join(name)).unwrap();
    assert!(read("top.pcf").contains("tx_key 99") && read("top.pcf").contains("ptt 114"));
    let text = read("wiring.md");
    assert!(
        text.contains("&lt;b&gt;&amp;\\|\\*")
            && text.contains("j1&lt;i&gt;\\|5")
            && !text.contains('<')
    );
    let drawing = read("wiring.svg");
    let drawing = roxmltree::Document::parse(&drawing).unwrap();
    let texts = Vec::from_iter(drawing.descendants().filter_map(|node| node.text()));
    assert!(texts.contains(&"j1<i>|5") && texts.iter().any(|text| text.ends_with(title)));
    let parts = read("parts.csv");
    let first = csv::Reader::from_reader(parts.as_bytes())
        .records()
        .next()
        .unwrap()
        .unwrap();
    assert_eq!(first[2], format!("'{title}"));
}

#[test]
fn a_board_files_mistakes_are_named() {
    let file = tempfile::NamedTempFile::with_suffix(".toml").unwrap();
    for (right, wrong, cause) in [
        ("\"lp384\"", "\"lp385\"", "`lp384`"),
        ("\"qn32\"", "\"qn32 --gui\"", "`package`"),
        ("clock = 29", "clk = 29", "12 MHz"),
        ("p5 = 5", "p5 = 6", "both pin 6"),
        ("p5 = 5", "p5 = \"5 x\"", "`p5`"),
        ("serial =", "serail =", "`serial`"),
        ("\"p1\"", "\"p3\"", "`p3`"),
        ("comparator = \"p1\"", "", "needs a pin"),
        ("title", "titel", "titel"),
        ("[pins]", "[shell.pins]", "no table [pins]"),
    ] {
        fs::write(&file, LP384.replacen(right, wrong, 1)).unwrap();
        let wired = Board::named(file.path().to_str().unwrap())
            .and_then(|board| PinMap::new(&unit("sr680"), &board));
        let message = format!("{:#}", wired.unwrap_err());
        assert!(message.contains(cause), "{wrong}: {message}");
    }
}

#[test]
fn a_board_file_is_read_as_copied_from_a_page_or_is_refused_with_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let read = |bytes: &[u8]| {
        let path = folder.path().join("board.toml");
        std::fs::write(&path, bytes).unwrap();
        tonegate_spec::Board::named(path.to_str().unwrap()).map_err(|error| format!("{error:#}"))
    };
    let plain = include_str!("../../examples/lp384.toml");
    let copied = format!("```toml\n{}```\n", plain.replace(" = ", "\u{a0}=\u{a0}"));
    let board = read(copied.as_bytes()).unwrap();
    assert_eq!(board.device, "lp384");
    assert_eq!(board.pin("p32").unwrap().package_pin, "32");
    assert!(read(b"").unwrap_err().contains("no keys"));
    // In code page 932, the second byte of this character is a backslash.
    assert!(read(b"title = \"\x83\x5c\"").unwrap_err().contains("UTF-8"));
}
