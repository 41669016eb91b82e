//! A sheet's `wiring.net` read back, on a bench with its FPGA board, its converter and a supply.

use std::collections::BTreeMap;

use tonegate_sheet::Sheet;
use tonegate_spec::{Board, Direction, PinMap, ShellTerminal, Unit, Wire};

const PACKAGES: &str = include_str!("packages.cir");

#[derive(Debug)]
pub struct Component {
    pub reference: String,
    pub value: String,
    pub footprint: String,
    /// The node of each pad that is wired.
    pub pads: BTreeMap<String, String>,
}

pub struct Built {
    pub unit: Unit,
    pub pins: PinMap,
    pub sheet: Sheet,
    pub text: String,
    pub components: Vec<Component>,
    /// The node of each pin of a connector, by what is plugged or screwed on there.
    plugs: BTreeMap<String, String>,
}

/// A value as it is written, such as `4.75 kΩ`.
pub fn number(value: &str) -> f64 {
    let (digits, unit) = value.split_once(' ').unwrap();
    let prefixes = [
        ('p', 1e-12),
        ('n', 1e-9),
        ('µ', 1e-6),
        ('k', 1e3),
        ('M', 1e6),
    ];
    let scale = prefixes.iter().find(|prefix| unit.starts_with(prefix.0));
    digits.parse::<f64>().unwrap() * scale.map_or(1.0, |prefix| prefix.1)
}

impl Built {
    pub fn new(unit: Unit, board: &str) -> Self {
        let board = Board::named(board).unwrap();
        let pins = PinMap::new(&unit, &board).unwrap();
        let sheet = Sheet::new(&unit, &board, &pins);
        let (mut components, mut plugs, mut node) =
            (Vec::<Component>::new(), BTreeMap::new(), String::new());
        for line in sheet.kicad_netlist().lines() {
            let words = Vec::from_iter(line.split('"').skip(1).step_by(2).map(str::to_owned));
            match line.split_whitespace().next().unwrap() {
                "(comp" => {
                    let [reference, value, footprint] = words.try_into().unwrap();
                    components.push(Component {
                        reference,
                        value,
                        footprint,
                        pads: BTreeMap::new(),
                    });
                }
                "(net" if words[1] == "GND" => node = "0".to_owned(),
                "(net" => node = format!("n{}", words[0]),
                "(node" => {
                    let component = components
                        .iter_mut()
                        .find(|own| own.reference == words[0])
                        .unwrap();
                    assert!(
                        component
                            .pads
                            .insert(words[1].clone(), node.clone())
                            .is_none(),
                        "{line}"
                    );
                    plugs.extend(
                        words
                            .get(2)
                            .map(|function| (function.clone(), node.clone())),
                    );
                }
                _ => {}
            }
        }
        // A heat sink is on no net.
        components.retain(|own| !own.reference.starts_with("HS"));
        assert_eq!([&plugs["ground"], &plugs["GND"]], ["0"; 2]);
        Self {
            text: sheet.markdown(),
            unit,
            pins,
            sheet,
            components,
            plugs,
        }
    }

    pub fn plug(&self, function: &str) -> Option<&str> {
        self.plugs.get(function).map(String::as_str)
    }

    pub fn node_of(&self, reference: &str) -> &str {
        &self
            .components
            .iter()
            .find(|own| own.reference == reference)
            .unwrap()
            .pads["1"]
    }

    /// The number that the sheet has after `before`.
    pub fn stated(&self, before: &str) -> f64 {
        let rest = self
            .text
            .split_once(before)
            .unwrap_or_else(|| panic!("no `{before}`"))
            .1;
        rest.split([' ', '%']).next().unwrap().parse().unwrap()
    }

    /// The lowest and highest supply voltage that the sheet allows.
    pub fn supply_volts(&self) -> [f64; 2] {
        let low = self.stated("The circuit takes ");
        let range = format!("The circuit takes {low} to ");
        [
            low,
            if self.text.contains(&range) {
                self.stated(&range)
            } else {
                low
            },
        ]
    }

    /// The ngspice deck of the whole bench. `level` gives each logic output of the FPGA, and is `None` while
    /// the FPGA loads. The supply is the source `Vsupply`, and each audio output of the board is an AC source
    /// of 1 V.
    pub fn deck(&self, supply_volts: f64, level: Option<&dyn Fn(&Wire) -> bool>) -> String {
        let [supply, five, three] = ["supply", "5V", "3V3"].map(|rail| &self.plugs[rail]);
        let mut deck =
            PACKAGES.to_owned() + &String::from_iter(self.components.iter().map(element));
        deck += &format!(
            "Vsupply {supply} 0 {supply_volts}\nRboard {five} 0 40\n\
             Bboard regulated 0 V=min(3.3,max(v({five})-0.3,0))\nVboard regulated {three} 0\nFboard {five} 0 Vboard 1\n"
        );
        for wire in &self.pins.wires {
            let Some(node) = self.plug(wire.pin.name) else {
                continue;
            };
            let is = |terminals: &[ShellTerminal]| {
                terminals.iter().any(|own| own.as_ref() == wire.terminal)
            };
            let name = &format!("pin_{}", wire.port());
            deck += &match (level, wire.direction) {
                // The loop holds its sense pin at the threshold.
                (Some(_), _) if is(ShellTerminal::TWO_PIN_INPUTS.as_flattened()) => {
                    format!("V{name} {node} 0 1.5\n")
                }
                (Some(_), _) if is(&ShellTerminal::ONE_PIN_OUTPUTS) => {
                    format!("V{name} {name} 0 dc 1.65 ac 1\nR{name} {name} {node} 50\n")
                }
                (Some(level), Direction::Out) => format!(
                    "R{name} {node} {} 50\n",
                    if level(wire) { three } else { "0" }
                ),
                (Some(_), Direction::In) if !wire.active_low => String::new(),
                _ => format!("R{name} {node} {three} 25.8k\n"),
            };
        }
        // The Pmod I2S2, as in Digilent's schematic.
        for side in ["tip", "ring"] {
            if let Some(node) = self.plug(&format!("line in, {side}")) {
                deck += &format!("Radc{side} {node} 0 10.2k\n");
            }
            if let Some(node) = self.plug(&format!("line out, {side}")) {
                deck += &format!(
                    "Vdac{side} dac{side} 0 ac 1\nCdac{side} dac{side} {side} 3.3u\nRshunt{side} {side} 0 10k\nRdac{side} {side} {node} 470\n"
                );
            }
        }
        deck
    }
}

/// A component as ngspice has it. A trimmer is turned fully up.
fn element(
    Component {
        reference,
        value,
        pads,
        ..
    }: &Component,
) -> String {
    let pad = |number: usize| {
        pads.get(&number.to_string())
            .cloned()
            .unwrap_or(format!("{reference}_{number}"))
    };
    let [one, two, three] = [1, 2, 3].map(pad);
    match reference.trim_end_matches(|mark: char| mark.is_ascii_digit()) {
        "J" | "TP" => String::new(),
        "R" | "C" => format!("{reference} {one} {two} {:e}\n", number(value)),
        "F" => format!("R{reference} {one} {two} 0.15\n"),
        "RV" => format!(
            "{reference}up {three} {two} 1\n{reference}down {two} {one} {}\n",
            number(value)
        ),
        "D" => {
            let models = [
                ("1N4148", "Diode"),
                ("BAT46", "Schottky"),
                ("BZX85C39", "Zener"),
                ("SB160", "Rectifier"),
                ("1N5817", "RailDiode"),
            ];
            format!(
                "{reference} {two} {one} {}\n",
                models.iter().find(|model| model.0 == value).unwrap().1
            )
        }
        _ => {
            let name = format!("P{}", value.replace('-', ""));
            let head = PACKAGES
                .lines()
                .find(|line| line.starts_with(&format!(".subckt {name} ")));
            let nodes = Vec::from_iter((1..head.expect(&name).split(' ').count() - 1).map(pad));
            format!("X{reference} {} {name}\n", nodes.join(" "))
        }
    }
}
