//! The wiring sheet against the manuals, its warnings, and the level of what a unit sends.

use tonegate_sheet::Circuit::*;
use tonegate_sheet::Sheet;
use tonegate_sim::{ModelEngine, exercise_inputs};
use tonegate_spec::{Board, Direction, LeadKind, PinMap, Unit};

use crate::support::*;

/// Settings that between them add every optional terminal and audio port.
pub const OPTIONS: [&str; 7] = [
    "tr680 receiver=bank auxiliary_inputs=true",
    "sd680 decimal_outputs=5",
    "mi-encoder thumbwheels=true identify_on=both",
    "tq5004 key_beep=true",
    "tq5003 separate_leads=true",
    "tq5006 separate_leads=true",
    "msr2000 local_microphone=true",
];

pub fn sheet(unit: &Unit, board: &str) -> Sheet {
    let board = Board::named(board).unwrap();
    Sheet::new(unit, &board, &PinMap::new(unit, &board).unwrap())
}

fn missing_pins(words: &str, board: &str) -> Vec<String> {
    let mut warnings = sheet(&unit(words), board).warnings;
    warnings.retain(|warning| warning.contains("no pin"));
    warnings
}

#[test]
fn every_terminal_has_a_row_and_a_circuit_and_every_sheet_is_well_formed() {
    for words in Unit::built_in().map(|unit| unit.0).chain(OPTIONS) {
        let (unit, ports) = (unit(words), unit(words).design.ports());
        let sheet = sheet(&unit, "hx8k");
        let (text, drawing) = (sheet.markdown(), sheet.svg());
        roxmltree::Document::parse(&drawing).unwrap();
        let terminals = ports
            .terminals(Direction::In)
            .chain(ports.terminals(Direction::Out));
        for terminal in terminals.chain(ports.hears().iter().chain(ports.speaks).copied()) {
            let row = sheet
                .rows
                .iter()
                .find(|row| row.terminal == terminal)
                .unwrap();
            // These have no circuit of their own: an idle terminal, the display's terminals, and a terminal
            // whose twin serves the same lead.
            let twins = sheet
                .rows
                .iter()
                .filter(|row| !row.circuits.is_empty())
                .filter_map(|row| row.lead.twin.as_deref());
            let is_left = ports.is_idle(terminal)
                || terminal.starts_with("segment")
                || twins.clone().any(|twin| twin == terminal);
            let is_shown = row.lead.kind == Some(LeadKind::Display);
            assert_eq!(
                row.circuits.is_empty(),
                is_left || is_shown,
                "{words}: {terminal}"
            );
            assert_eq!(
                text.contains(&format!("| {terminal} ")),
                !is_left,
                "{words}: {terminal}"
            );
            assert!(is_left || drawing.contains(terminal), "{words}: {terminal}");
            let lead = &row.lead;
            assert!(
                lead.pin.is_none() || lead.section.is_some(),
                "{words}: {terminal}"
            );
        }
        assert_eq!(missing_pins(words, "hx8k"), NOTHING);
    }
}

#[test]
fn the_rows_give_the_manuals_pins_and_guess_none() {
    for (name, terminal, original, circuits) in [
        (
            "tr680",
            "bcd_a",
            "TR680-2005/0x, pin 11",
            &[PullDown, TtlOut][..],
        ),
        (
            "tr680",
            "reset_imp",
            "TR680-2005/0x, pin 4",
            &[PullDown, TtlOut],
        ),
        ("sd680", "bcd_a", "SD680-2005, pin unknown", &[TtlIn]),
        ("sd680", "cancel", "SD680-2005, pin 1", &[Switch]),
        (
            "sr680",
            "call",
            "SD680-2005, pin 17",
            &[PullDown, OpenCollector],
        ),
        // Terminal 4 is grounded while the loudspeaker is off.
        (
            "tq5001",
            "speaker",
            "Tone unit, pin 4",
            &[PullDown, Inverter, OpenCollector],
        ),
        ("tq5006", "encode_disable", "P1005, pin 10", &[LineIn]),
        ("tq5006", "decode_disable", "P1005, pin 10", &[Switch]),
        ("tq5008", "detect2", "J101, pin 12", &[PullUp, TtlOut]),
        (
            "type99 channel_guard_hz=100",
            "ptt",
            "Type 99 module, pin 16",
            &[Switch],
        ),
        (
            "msr2000",
            "keyed_a_plus",
            "Station control, pin 8",
            &[PullDown, LineOut],
        ),
        ("mi-encoder", "ptt", "pin unknown", &[Switch]),
    ] {
        let sheet = sheet(&unit(name), "hx8k");
        let row = sheet
            .rows
            .iter()
            .find(|row| row.terminal == terminal)
            .unwrap();
        assert_eq!(row.circuits, circuits, "{name}: {terminal}");
        let text = sheet.markdown();
        let line = text
            .lines()
            .find(|line| line.starts_with(&format!("| {terminal} ")))
            .unwrap();
        assert!(line.contains(&format!("| {original} ")), "{line}");
    }
}

/// The manual's power supply, PS600-6450a, joins logic ground to -24 V.
#[test]
fn a_sheet_with_an_sr680_card_says_first_that_its_ground_is_the_minus_24_v_rail() {
    let file = tempfile::NamedTempFile::with_suffix(".toml").unwrap();
    let members =
        "[units.tones]\nunit = \"dtmf\"\n[units.calls]\nunit = \"sr680\"\nreceiver = \"bank\"";
    std::fs::write(&file, format!("version = 2\n{members}")).unwrap();
    let set = Unit::load_file(file.path()).unwrap();
    for unit in Unit::built_in().map(|(name, _)| unit(name)).chain([set]) {
        let is_live = ["sr680", "tr680", "sd680", "set"].contains(&unit.name);
        let sheet = sheet(&unit, "hx8k");
        let (text, drawing) = (sheet.markdown(), sheet.svg());
        let drawing = roxmltree::Document::parse(&drawing).unwrap();
        let lines = drawing
            .descendants()
            .filter(|node| node.has_tag_name("text"));
        let drawn = Vec::from_iter(lines.filter_map(|node| node.text())).join(" ");
        for whole in [text, drawn] {
            let (_, body) = whole.split_once(&sheet.title).unwrap();
            let (first, rest) = body.split_once("None of these circuits").unwrap();
            for words in ["logic ground is the -24 V rail", "USB isolator"] {
                assert_eq!(first.contains(words), is_live, "{}: {first}", unit.name);
            }
            assert_eq!(rest.contains("ground to the radio's."), !is_live);
            assert_eq!(rest.contains("never to the station's 0 V"), is_live);
        }
        assert_eq!(sheet.parts_csv().unwrap().contains("USB isolator"), is_live);
    }
}

#[test]
fn the_parts_are_counted_in_packages() {
    let parts = sheet(&unit("sd680"), "hx8k").parts_csv().unwrap();
    let mut file = csv::Reader::from_reader(parts.as_bytes());
    assert_eq!(
        Vec::from_iter(file.headers().unwrap())[..3],
        ["value", "quantity", "example"]
    );
    let lines = Vec::from_iter(file.records().map(Result::unwrap));
    let quantity = |word: &str| {
        &lines
            .iter()
            .find(|line| line.as_slice().contains(word))
            .unwrap()[1]
    };
    // 41 TTL outputs and `call`, each with a pull, and 6 TTL inputs.
    let words = [
        "74ACT05", "74AC14", "2.2 kohm", "BC337", "74LVC245", "100 nF",
    ];
    assert_eq!(words.map(quantity), ["7", "7", "42", "1", "1", "15"]);

    // `keyed_a_plus`, `pl_disable` and `pl_detect` are line outputs.
    let parts = sheet(&unit("msr2000"), "hx8k").parts_csv().unwrap();
    assert!(
        parts.contains(",3,BD140-16,") && parts.contains("20 K/W or less\",3,"),
        "{parts}"
    );
}

#[test]
fn a_terminal_that_is_asked_for_and_has_no_pin_is_named_with_a_mend_that_works() {
    for (words, terminal) in [
        ("sr680 latches=1xxxx,2xxxx", "`latch1`, `latch2`, which"),
        ("tq5004 relay=alarm", "`relay`"),
        ("tq5004 busy_lamp=true", "`busy_lamp`"),
        ("msr2000 modules=guard-tone,paging", "`pl_inhibit`"),
        (
            "tq5007 pins.icebreaker.data=pmod2_1 pins.icebreaker.detect1=none",
            "",
        ),
    ] {
        let warnings = missing_pins(words, "icebreaker").concat();
        assert!(
            warnings.contains(terminal) && warnings.is_empty() == terminal.is_empty(),
            "{words}: {warnings}"
        );
        let mends = warnings.split("--set").skip(1).collect::<String>();
        assert!(terminal.is_empty() || !mends.is_empty());
        if !warnings.contains("too few") {
            assert_eq!(
                missing_pins(&format!("{words} {mends}"), "icebreaker"),
                NOTHING
            );
        }
    }
    let warning = missing_pins("sd680", "icebreaker").concat();
    assert!(
        warning.contains("`digit5_d`") && warning.contains("--board hx8k"),
        "{warning}"
    );
    for name in Unit::built_in()
        .map(|unit| unit.0)
        .filter(|&name| name != "sd680")
    {
        assert_eq!(missing_pins(name, "icebreaker"), NOTHING, "{name}");
    }
}

#[test]
fn the_drawing_in_the_docs_is_that_of_its_build() {
    let drawn = sheet(&unit("tq5006"), "icebreaker").svg();
    assert!(
        drawn == include_str!("../../docs/pictures/wiring.svg"),
        "copy it from `build tq5006 --board icebreaker`"
    );
}

#[test]
fn level_db_turns_down_what_a_unit_sends() {
    let peak = |trace: Trace| {
        trace
            .outputs
            .iter()
            .map(|output| f64::from(output.audio[0]))
            .fold(0.0, f64::max)
    };
    let (loud, quiet) = (unit("mi-encoder"), unit("mi-encoder level_db=-12.5"));
    let inputs = exercise_inputs(&loud).unwrap();
    let full = peak(Trace::of_inputs(
        &loud,
        &mut ModelEngine::new(&loud.design),
        &inputs,
    ));
    let turned_down = peak(Trace::of_inputs(&quiet, &mut lockstep(&quiet), &inputs));
    assert!(full > 10_000.0);
    assert_near(20.0 * (turned_down / full).log10(), -12.5, 0.02);
    assert!(refusal("mi-encoder level_db=3").contains("-40 to 0"));
    assert!(refusal("selcall level_db=-3").contains("unknown key"));
}
