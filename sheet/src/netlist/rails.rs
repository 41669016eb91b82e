//! The circuit's power: its rails, its fuse and the current that it draws.

use super::{Netlist, POWER};
use crate::circuits::power;
use crate::part::Part;
use crate::schematic::*;
use crate::{Circuit, Sheet};

/// The currents that are budgeted on the 5 V rail. They are estimates: no board has been measured.
const FPGA_BOARD_MA: f64 = 150.0;
const CONVERTER_MA: f64 = 40.0;
const DISPLAY_MA: f64 = 55.0;
/// The current of a line output at its rated load, including its own base current.
const LINE_OUT_MA: f64 = 60.0;
/// The regulator's minimum efficiency, and the maximum voltage drop across the fuse and the rectifier together.
const EFFICIENCY: f64 = 0.8;
const INPUT_DROP_VOLTS: f64 = 0.7;
const FUSES_AMPERES: [f64; 3] = [0.5, 1.0, 2.0];

/// A rail with a test point.
#[derive(Clone, Debug)]
pub(crate) struct Rail {
    pub net: String,
    pub test_point: String,
    /// The lowest and the highest acceptable voltage.
    pub volts: [f64; 2],
    /// What to suspect if the voltage is outside that range.
    pub suspects: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Power {
    /// The screw terminal of the station's supply.
    pub connector: String,
    /// The net that line outputs switch.
    pub line_rail: String,
    /// The maximum load on the 5 V regulator.
    pub rail_ma: f64,
    /// The maximum current from the station's supply, at its lowest voltage.
    pub supply_ma: f64,
    pub fuse_amperes: f64,
    /// The test point on the ground.
    pub ground: String,
    pub rails: Vec<Rail>,
}

impl Power {
    /// The 5 V regulator's rated current.
    pub const MOST_RAIL_MA: f64 = 1000.0;

    fn new(sheet: &Sheet, circuits: &[Circuit]) -> Self {
        let allowances = [
            (true, FPGA_BOARD_MA),
            (sheet.has_converter(), CONVERTER_MA),
            (sheet.display().is_some(), DISPLAY_MA),
        ];
        let allowances = allowances
            .into_iter()
            .filter_map(|(is_there, ma)| is_there.then_some(ma));
        let rail_ma: f64 = allowances
            .chain(circuits.iter().map(Circuit::load_ma))
            .sum();
        let lines = circuits
            .iter()
            .filter(|&&circuit| circuit == Circuit::LineOut)
            .count();
        let supply_ma = rail_ma * 5.0 / EFFICIENCY / (sheet.supply.volts[0] - INPUT_DROP_VOLTS)
            + LINE_OUT_MA * lines as f64;
        let line_volts = sheet.supply.line_volts.filter(|_| lines > 0);
        Self {
            line_rail: line_volts.map_or(RADIO_SUPPLY.to_owned(), |volts| format!("{volts} V")),
            rail_ma,
            supply_ma: 10.0 * (supply_ma / 10.0).ceil(),
            // The fuse is rated for at least twice the load, so that it survives the inrush and a shorted line
            // output.
            fuse_amperes: (FUSES_AMPERES
                .into_iter()
                .find(|amperes| 500.0 * amperes >= supply_ma))
            .unwrap_or(FUSES_AMPERES[2]),
            ..Self::default()
        }
    }
}

impl Netlist {
    pub(super) fn add_power(&mut self, sheet: &Sheet) {
        let circuits = Vec::from_iter(sheet.wired().flat_map(|row| row.circuits.iter().copied()));
        self.power = Power::new(sheet, &circuits);
        let plus = self.screw_supply_on(sheet);
        let mut supply = power::supply(self.power.fuse_amperes);
        supply.rename(IN, &plus);
        self.add_block(POWER, "power", supply, vec![plus]);
        let [fuse, rectifier, regulator, diode] = [
            Part::Fuse(self.power.fuse_amperes),
            Part::Rectifier,
            Part::Regulator,
            Part::RailDiode,
        ]
        .map(|part| self.first(part));
        let [low_volts, high_volts] = sheet.supply.volts;
        let mut rails = vec![
            (
                RADIO_SUPPLY.to_owned(),
                [low_volts - INPUT_DROP_VOLTS, high_volts],
                format!("The supply's polarity, {fuse} and {rectifier}"),
            ),
            (
                TTL_SUPPLY.to_owned(),
                [4.5, 5.25],
                format!("{regulator}, {diode}, or an IC that is the wrong way round"),
            ),
        ];
        if let Some(volts) = sheet
            .supply
            .line_volts
            .filter(|_| self.power.line_rail != RADIO_SUPPLY)
        {
            let rail = self.power.line_rail.clone();
            self.add_block(
                &format!("{rail} for the line outputs"),
                "power",
                power::line_supply(volts, &rail),
                vec![rail.clone()],
            );
            let suspects = format!(
                "{} and its two resistors",
                self.first(Part::AdjustableRegulator)
            );
            rails.push((rail, [volts - 0.4, volts + 0.5], suspects));
        }
        rails.push((
            LOGIC_SUPPLY.to_owned(),
            [3.15, 3.45],
            "The FPGA board's power, or the wire from its 3V3 pin".to_owned(),
        ));
        if circuits
            .iter()
            .any(|circuit| circuit.schematic().has_name(MIDDLE))
        {
            self.add_block(
                "The middle of the amplifiers' range",
                "power",
                power::middle(),
                Vec::new(),
            );
            rails.push((
                MIDDLE.to_owned(),
                [1.55, 1.75],
                format!("{} and the divider before it", self.first(Part::Amplifier)),
            ));
        }
        let has_logic_on_5_volts = circuits.contains(&Circuit::TtlOut) || sheet.display().is_some();
        if has_logic_on_5_volts && !super::connectors::has_supply_pin(&sheet.board) {
            self.add_block(
                "For a board that a computer powers",
                "power",
                power::hold_up(),
                Vec::new(),
            );
        }
        self.add_test_points(rails);
    }

    fn add_test_points(&mut self, rails: Vec<(String, [f64; 2], String)>) {
        let nets = Vec::from_iter(
            [GROUND]
                .into_iter()
                .chain(rails.iter().map(|rail| rail.0.as_str())),
        );
        let ends = Vec::from_iter(nets.iter().map(|&net| net.to_owned()));
        self.add_block(
            "Test points",
            "the bench test",
            power::test_points(&nets),
            ends,
        );
        let points = self
            .components
            .iter()
            .filter(|component| component.is(Part::TestPoint));
        let mut points = points.map(|point| point.reference.clone());
        self.power.ground = points.next().unwrap_or_default();
        let rail = |((net, volts, suspects), test_point): (_, String)| Rail {
            net,
            test_point,
            volts,
            suspects,
        };
        self.power.rails = rails.into_iter().zip(points).map(rail).collect();
    }

    /// The reference of the first component that is a `part`.
    fn first(&self, part: Part) -> String {
        let found = self.components.iter().find(|component| component.is(part));
        found
            .map(|component| component.reference.clone())
            .unwrap_or_default()
    }
}
