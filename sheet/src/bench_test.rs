//! How to try the circuit on the bench before it meets a radio.

use tonegate_spec::{Direction, Sending};

use crate::passages::Passage::{self, *};
use crate::schematic::{LOGIC_SUPPLY, MIDDLE};
use crate::sheet::members_of;
use crate::{Circuit, Row, Sheet};

impl Sheet {
    pub(crate) fn bench_test(&self) -> Vec<Passage> {
        let power = &self.netlist.power;
        let points = |need_the_board: bool| {
            let rails = power.rails.iter().filter(|rail| {
                [LOGIC_SUPPLY, MIDDLE].contains(&rail.net.as_str()) == need_the_board
            });
            Vec::from_iter(rails.map(|rail| rail.test_point.as_str())).join(", ")
        };
        let mut steps = vec![
            format!(
                "With no radio and no FPGA board connected, give {} {} V from a bench supply that is limited to {} mA. Measure {} against {}.",
                power.connector,
                self.supply.volts[0],
                power.supply_ma,
                points(false),
                power.ground
            ),
            format!(
                "Switch off. Load the FPGA board alone with `tonegate flash`, connect it, and switch on. Measure {}.",
                points(true)
            ),
        ];
        let ports = self.unit.design.ports();
        let keys = self.wired().filter(|row| {
            ports
                .port_of(&row.terminal)
                .is_some_and(|port| port.is_key_line)
        });
        steps.extend(keys.map(|row| {
            format!("Watch {} while you switch the supply off and on. It must stay released, or it would key the transmitter.", self.named(row))
        }));
        steps.extend(self.exercise_steps());
        let trimmed = self.wired().filter(|row| {
            row.circuits
                .iter()
                .any(|circuit| matches!(circuit, Circuit::Level { .. }))
        });
        steps.extend(trimmed.map(|row| format!("While the unit sends, set the trimmer of {} as under \"Audio levels\". On the radio, set it for the deviation.", self.named(row))));
        steps.push(
            "Switch off, and wire the radio. Make the first call into a dummy load.".to_owned(),
        );

        let rails = power.rails.iter().map(|rail| {
            let volts = format!("{:.2} to {:.2} V", rail.volts[0], rail.volts[1]);
            vec![
                rail.test_point.clone(),
                rail.net.clone(),
                volts,
                rail.suspects.clone(),
            ]
        });
        let mut faults = vec![
            "The fuse blows, or the bench supply limits: look for a bridge across a rail, or an electrolytic capacitor that is the wrong way round.",
            "The rails are right and nothing happens: the FPGA is not loaded, has no clock, or has a bitstream with other pins than this sheet's.",
            "The serial port reports a call and an output stays still: measure its board pin. If that moves, suspect the transistor's pin-out.",
            "No call is heard: measure the audio at its screw terminal, and then after each part. Check the plan and the code with `tonegate identify`.",
        ];
        faults.extend(self.display().map(|_| "One segment is dark in all digits: suspect its resistor. One digit is dark: suspect its address wire."));
        vec![
            Heading("Bench test"),
            Steps(steps),
            Table(
                &["Test point", "Rail", "Must measure", "If not, suspect"],
                rails.collect(),
            ),
            Bullets(faults.into_iter().map(String::from).collect()),
        ]
    }

    /// Each unit's exercise, as steps for a person to follow.
    fn exercise_steps(&self) -> Vec<String> {
        let mut steps = Vec::new();
        for member in members_of(&self.unit) {
            let row_of = |own: &str| self.wired().find(|row| row.terminal == member.name_of(own));
            let (exercise, ports) = (member.unit.design.exercise(), member.unit.design.ports());
            let input = self.rows.iter().find(|row| {
                row.direction == Direction::In && row.is_audio() && !row.circuits.is_empty()
            });
            let input = ports
                .hears()
                .first()
                .and_then(|port| row_of(port))
                .or(input);
            let mut actions = Vec::new();
            if let Some(input) = input.filter(|_| exercise.heard != Sending::Bursts(Vec::new())) {
                let name = member.name.map_or(String::new(), |name| format!("{name} "));
                actions.push(format!(
                    "Write the test call with `tonegate encode UNIT {name}test -o test.wav`, and play it into {} at a level from \"Audio levels\".",
                    self.named(input)
                ));
            }
            let pressed = crate::sheet::distinct(
                exercise
                    .presses
                    .iter()
                    .filter_map(|press| row_of(&press.terminal))
                    .map(|row| self.named(row)),
            );
            if !pressed.is_empty() {
                actions.push(format!("Assert and release {}.", pressed.join(", then ")));
            }
            let main = member.unit.design.main_outputs();
            let is_main = |own: &&str| {
                main.iter().any(|name| {
                    name == own || ports.port_of(own).is_some_and(|port| port.name == *name)
                })
            };
            let outputs = ports
                .terminals(Direction::Out)
                .chain(ports.speaks.iter().copied());
            let mut answers = Vec::from_iter(
                outputs
                    .filter(is_main)
                    .filter_map(row_of)
                    .map(|row| self.named(row)),
            );
            answers.extend(self.display().map(|_| "the display".to_owned()));
            answers.extend(
                (self.unit.serial && ports.prints)
                    .then(|| "the serial port, which `tonegate listen` reads".to_owned()),
            );
            if !actions.is_empty() && !answers.is_empty() {
                steps.push(format!(
                    "{} Expect an answer on {}.",
                    actions.join(" "),
                    answers.join(", ")
                ));
            }
        }
        steps
    }

    /// A terminal with its screw terminal.
    fn named(&self, row: &Row) -> String {
        let screws = self.netlist.screws_of(&row.terminal);
        format!(
            "`{}` ({})",
            row.terminal,
            screws.map_or("", |screws| &screws.way)
        )
    }
}
