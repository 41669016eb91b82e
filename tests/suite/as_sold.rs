//! Units on the boards as they are sold: the loads on their pins, and what their outputs drive.

use std::fs;

use serde_json::Value;
use tonegate_flow::tools::Tool;
use tonegate_hdl::{Codes, shell_module};
use tonegate_sim::{Engine, ModelEngine};
use tonegate_spec::{Board, Direction, PinMap, Unit};

use crate::support::*;

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn build_says_which_loads_fight_a_terminal_and_what_to_do() {
    let folder = tempfile::tempdir().unwrap();
    let said = tonegate(
        folder.path(),
        "build tt5003 --board icebreaker --no-check -o out",
    )
    .says();
    let wiring = fs::read_to_string(folder.path().join("out/wiring.md")).unwrap();
    for fact in [
        "10 kΩ",
        "`key_a` (pmod2_10), `key6` (pmod2_4), `key9` (pmod2_9)",
        "`key3` (pmod2_1)",
        "snap the section off",
        "--set pins.icebreaker.key_a=",
    ] {
        assert!(
            said.contains(fact) && wiring.contains(fact),
            "{fact}: {said}"
        );
    }
    // The SR680's active-high outputs only light the snap-off section's LEDs, so it draws no warning.
    assert!(
        !tonegate(folder.path(), "build sr680 --board icebreaker --no-check")
            .says()
            .contains("warning")
    );
}

#[test]
fn a_terminal_has_one_polarity_on_the_headers_of_every_board() {
    for (name, _) in Unit::built_in() {
        let spare = format!("version = 1\nunit = \"{name}\"\n[pins.hx8k]\nothers = \"spare\"");
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, spare).unwrap();
        let spare = PinMap::new(
            &Unit::load_file(file.path()).unwrap(),
            &Board::named("hx8k").unwrap(),
        )
        .unwrap();
        for board in Board::names() {
            // An LED's polarity is the board's: it is lit when its terminal is asserted.
            let wires = PinMap::new(&unit(name), &Board::named(board).unwrap())
                .unwrap()
                .wires;
            for wire in wires
                .iter()
                .filter(|wire| !wire.pin.name.starts_with("led"))
            {
                let on_a_spare_pin = spare.wire_of(&wire.terminal).unwrap().active_low;
                assert_eq!(
                    wire.active_low, on_a_spare_pin,
                    "{name} on {board}: {}",
                    wire.terminal
                );
            }
        }
    }
    // The manual has the detect outputs active low, and the data clocks low at rest.
    let pins = PinMap::new(&unit("tq5008"), &Board::named("upduino").unwrap()).unwrap();
    assert_eq!(
        ["detect2", "data_clock2"].map(|name| pins.wire_of(name).unwrap().active_low),
        [true, false]
    );
}

#[test]
fn every_output_pin_comes_from_one_flip_flop() {
    let folder = tempfile::tempdir().unwrap();
    for words in ["sr680", "tq5007", "msr2000 modules=dc-f1"] {
        let pins = PinMap::new(&unit(words), &Board::named("hx8k").unwrap()).unwrap();
        fs::write(
            folder.path().join("top.v"),
            shell_module(&unit(words), &pins, Codes::Real).verilog,
        )
        .unwrap();
        let script = "read_verilog top.v; hierarchy -top top; proc; flatten; opt_expr -fine; opt_clean -purge; write_json top.json";
        Tool::YOSYS
            .run(folder.path(), ["-q", "-p", script])
            .unwrap();
        let file: Value =
            serde_json::from_slice(&fs::read(folder.path().join("top.json")).unwrap()).unwrap();
        let top = &file["modules"]["top"];
        let driver = |net: &Value, port: &str| {
            let drives = |cell: &&Value| {
                cell["connections"][port]
                    .as_array()
                    .is_some_and(|nets| nets.contains(net))
            };
            top["cells"].as_object().unwrap().values().find(drives)
        };
        for wire in pins
            .wires
            .iter()
            .filter(|wire| wire.direction == Direction::Out)
        {
            let mut net = &top["ports"][&wire.terminal]["bits"][0];
            while let Some(inverter) = driver(net, "Y")
                .filter(|cell| cell["type"] == "$not" || cell["type"] == "$logic_not")
            {
                net = &inverter["connections"]["A"][0];
            }
            assert!(driver(net, "Q").is_some(), "{words}: {}", wire.terminal);
        }
    }
}

/// If the stated level were wrong, an output register would start at that level and change on the first step.
#[test]
fn each_output_states_its_level_at_power_up() {
    let variants = [
        "tq5006 form=encode",
        "sr680 receiver=bank display_digits=2",
        "quik-call pl=only",
        crate::msr2000::REPEATER,
    ];
    for words in Unit::built_in().map(|unit| unit.0).chain(variants) {
        let design = unit(words).design;
        let stated = (design.ports().outputs.iter().rev()).fold(0, |rest, port| {
            rest << port.terminals.len() | u128::from(port.at_power_up)
        });
        assert_eq!(
            stated,
            ModelEngine::new(&design).output().terminals,
            "{words}"
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_upduinos_led_is_driven_through_the_current_sinks() {
    let folder = tempfile::tempdir().unwrap();
    let report = crate::builds::build(folder.path(), "sr680 --board upduino");
    assert!(
        report["checked"]["lockstep"]["outputs_changed"]
            .as_array()
            .unwrap()
            .contains(&"call".into())
    );
    // icebox lists the pins that are ordinary outputs. The green LED is on pin 39, and `speaker` on 32.
    fs::write(
        folder.path().join("pins.pcf"),
        "set_io led 39\nset_io speaker 32\n",
    )
    .unwrap();
    let arguments = ["-d", "sg48", "-p", "pins.pcf", "out/top.asc"];
    let verilog = Tool::ICEBOX_VLOG.run(folder.path(), arguments).unwrap();
    assert!(verilog.contains("output speaker") && !verilog.contains("output led"));
    assert!(
        fs::read_to_string(folder.path().join("out/top.v"))
            .unwrap()
            .contains(".RGB0_CURRENT(\"0b000001\")")
    );
}
