//! What is bought for each part: its number, its footprint in KiCad's libraries, and its pin-out.

use crate::part::Part;
use crate::schematic::{GROUND, LOGIC_SUPPLY, TTL_SUPPLY};
use crate::values::{FILM_FARADS, three_digit_code};

/// The smallest capacitance for which a bipolar electrolytic capacitor is used.
const ELECTROLYTIC_FARADS: f64 = 4.7e-6;
const HEX_GATE: &[&str] = &["1 2", "3 4", "5 6", "9 8", "11 10", "13 12"];

/// One thing to buy.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Product {
    /// The letters of its references.
    pub prefix: &'static str,
    /// Its value in the netlist.
    pub value: String,
    /// What it is, in the list of parts.
    pub description: String,
    /// Its maker's number.
    pub number: String,
    /// Its footprint, or `None` for an item that is not soldered.
    pub footprint: Option<String>,
    /// For each part in the package, the pad of each of its pins. `5+6` is two pads for one pin.
    pub sections: &'static [&'static str],
    /// The pads that belong to no section, such as the supply pins, with their nets.
    pub tied: &'static [(&'static str, &'static str)],
    /// How to find its pins, where they are not numbered around a notch.
    pub pin_out: Option<&'static str>,
}

impl Product {
    pub fn new(prefix: &'static str, description: &str, number: &str) -> Self {
        Self {
            prefix,
            value: number.to_owned(),
            description: description.to_owned(),
            number: number.to_owned(),
            sections: &["1 2"],
            ..Self::default()
        }
    }

    pub fn on(mut self, footprint: &str) -> Self {
        self.footprint = Some(footprint.to_owned());
        self
    }

    fn pads(self, sections: &'static [&'static str]) -> Self {
        Self { sections, ..self }
    }

    fn tying(self, tied: &'static [(&'static str, &'static str)]) -> Self {
        Self { tied, ..self }
    }

    fn found(mut self, pin_out: &'static str) -> Self {
        self.pin_out = Some(pin_out);
        self
    }
}

fn in_line(pins: u8, description: &str, number: &str) -> Product {
    Product::new("U", description, number).on(&format!("Package_DIP:DIP-{pins}_W7.62mm"))
}

fn diode(description: &str, number: &str, is_small: bool) -> Product {
    let footprint = match is_small {
        true => "Diode_THT:D_DO-35_SOD27_P7.62mm_Horizontal",
        false => "Diode_THT:D_DO-41_SOD81_P10.16mm_Horizontal",
    };
    (Product::new("D", description, number)
        .on(footprint)
        .pads(&["2 1"]))
    .found("The ring marks pin 1, the cathode.")
}

fn small_transistor(description: &str, number: &str) -> Product {
    Product::new("Q", description, number)
        .on("Package_TO_SOT_THT:TO-92_Inline_Wide")
        .pads(&["2 1 3"])
        .found("With the flat side toward you and the legs down: 1 collector, 2 base, 3 emitter.")
}

fn resistor(label: &str) -> Product {
    // Yageo writes 4.75 kΩ as 4K75.
    let (digits, unit) = label.split_once(' ').unwrap_or((label, ""));
    let letter = match unit {
        "kΩ" => "K",
        "MΩ" => "M",
        _ => "R",
    };
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    Product::new(
        "R",
        &format!("{label} resistor, 1%"),
        &format!("Yageo MFR-25FBF52-{whole}{letter}{fraction}"),
    )
    .on("Resistor_THT:R_Axial_DIN0207_L6.3mm_D2.5mm_P10.16mm_Horizontal")
}

fn capacitor(label: &str, farads: f64) -> Product {
    let code = three_digit_code(farads / 1e-12);
    let (kind, number, footprint) = if farads >= ELECTROLYTIC_FARADS {
        let number = format!("Panasonic ECE-A1EN{}U", three_digit_code(farads / 1e-6));
        let size = if farads > 22e-6 {
            "D6.3mm_H11.0mm_P2.50mm"
        } else {
            "D5.0mm_H11.0mm_P2.00mm"
        };
        ("bipolar, 25 V", number, format!("C_Radial_{size}"))
    } else if farads >= FILM_FARADS {
        let width = if farads > 0.23e-6 { "4.5" } else { "2.5" };
        (
            "film, 5%, 63 V",
            format!("TDK B32529C0{code}J000"),
            format!("C_Rect_L7.2mm_W{width}mm_P5.00mm_FKS2_FKP2_MKS2_MKP2"),
        )
    } else {
        (
            "C0G, 5%, 50 V",
            format!("TDK FG28C0G1H{code}JNT06"),
            "C_Disc_D5.0mm_W2.5mm_P5.00mm".to_owned(),
        )
    };
    Product::new("C", &format!("{label} capacitor, {kind}"), &number)
        .on(&format!("Capacitor_THT:{footprint}"))
}

impl Part {
    pub fn product(self) -> Product {
        let label = self.label();
        let product = match self {
            Self::Resistor(_) => resistor(&label),
            Self::Trimmer => Product::new("RV", &format!("{label} trimmer"), "Bourns 3386P-1-503LF")
                .on("Potentiometer_THT:Potentiometer_Bourns_3386P_Vertical")
                .pads(&["3 1 2"])
                .found("Pin 2 is the wiper, which turns clockwise toward pin 3."),
            Self::Capacitor(farads) => capacitor(&label, farads),
            Self::Reservoir => Product::new("C", &format!("{label} capacitor, electrolytic, 50 V"), "Panasonic EEU-FC1H220")
                .on("Capacitor_THT:CP_Radial_D5.0mm_P2.00mm")
                .found("The long leg is pin 1, the plus."),
            Self::Decoupling => Product::new("C", &format!("{label} capacitor, for the supply pins of an IC"), "Vishay K104K15X7RF5TH5")
                .on("Capacitor_THT:C_Disc_D5.0mm_W2.5mm_P5.00mm"),
            Self::Fuse(amperes) => {
                let code = if amperes < 1.0 { 1000.0 * amperes } else { 1000.0 + 100.0 * amperes };
                Product::new("F", &format!("{label} fuse, slow"), &format!("Littelfuse 372{code:04.0}0001"))
                    .on("Fuse:Fuse_Littelfuse_372_D8.50mm")
            }
            Self::Diode => diode("Signal diode", &label, true),
            Self::Schottky => diode("Schottky diode, 100 V", &label, true),
            Self::Zener => diode("Zener diode, 39 V, 1.3 W", &label, false),
            Self::Rectifier => diode("Schottky rectifier, 60 V, 1 A", &label, false),
            Self::RailDiode => diode("Schottky rectifier, 20 V, 1 A", &label, false),
            Self::Npn => small_transistor("NPN transistor, 45 V", &label),
            Self::Pnp => small_transistor("PNP transistor, 45 V", &label),
            Self::PowerPnp => Product::new("Q", "PNP power transistor, 80 V", &label)
                .on("Package_TO_SOT_THT:TO-126-3_Vertical")
                .pads(&["3 2 1"])
                .found("With the print toward you and the legs down: 1 emitter, 2 collector, 3 base. Its metal back is the collector, so the heat sink must touch nothing else."),
            Self::BufferDown => in_line(20, "Octal buffer with 5 V tolerant inputs", "SN74LVC245AN")
                .pads(&["2 18", "3 17", "4 16", "5 15", "6 14", "7 13", "8 12", "9 11"])
                .tying(&[("20+1", LOGIC_SUPPLY), ("10+19", GROUND)]),
            Self::OpenDrain => in_line(14, "Hex open-drain inverter with TTL inputs, 24 mA", "CD74ACT05E")
                .pads(HEX_GATE)
                .tying(&[("14", TTL_SUPPLY), ("7", GROUND)]),
            Self::Inverter => in_line(14, "Hex Schmitt inverter", "SN74AC14N")
                .pads(HEX_GATE)
                .tying(&[("14", LOGIC_SUPPLY), ("7", GROUND)]),
            Self::DigitDriver => in_line(16, "Seven Darlington drivers", "ULN2003AN")
                .pads(&["1 16", "2 15", "3 14", "4 13", "5 12", "6 11", "7 10"])
                .tying(&[("8", GROUND)]),
            Self::Amplifier => in_line(14, "Quad rail-to-rail amplifier, 0.5 mV offset", "MCP6024-I/P")
                .pads(&["3 2 1", "5 6 7", "10 9 8", "12 13 14"])
                .tying(&[("4", LOGIC_SUPPLY), ("11", GROUND)]),
            Self::Selector => in_line(16, "Triple analogue changeover switch", "CD74HC4053E")
                .pads(&["13 12 11 14", "1 2 10 15", "3 5 9 4"])
                .tying(&[("16", LOGIC_SUPPLY), ("6+7+8", GROUND)]),
            Self::SegmentDecoder => in_line(16, "Seven-segment decoder with TTL inputs", "CD74HCT4511E")
                .pads(&["7 1 2 6 13 12 11 10 9 15 14"])
                .tying(&[("16+3+4", TTL_SUPPLY), ("8+5", GROUND)]),
            Self::Optocoupler => in_line(4, "Optocoupler", "Lite-On LTV-817-B").pads(&["1 2 4 3"]),
            Self::Relay => Product::new("K", "Signal relay, 5 V coil", "Omron G5V-1-DC5")
                .on("Relay_THT:Relay_SPDT_Omron_G5V-1")
                .pads(&["2 9 5+6 10"])
                .found("The coil is on 2 and 9. While it pulls, 5 and 6 are joined to 10. Leave pin 1 open: it would invert the output."),
            Self::Regulator => Product::new("U", "Switching regulator, 5 V, 1 A, from 6.5 to 36 V", "Traco TSR 1-2450")
                .on("Converter_DCDC:Converter_DCDC_TRACO_TSR-1_THT")
                .pads(&["1 2 3"])
                .found("With the print toward you and the legs down: 1 input, 2 ground, 3 output."),
            Self::AdjustableRegulator => Product::new("U", "Adjustable regulator", "LM317T")
                .on("Package_TO_SOT_THT:TO-220-3_Vertical")
                .pads(&["3 1 2"])
                .found("With the print toward you and the legs down: 1 adjust, 2 output, 3 input. The tab is the output."),
            Self::Digit => Product::new("DS", "Seven-segment digit, common cathode, 10 mm", "Kingbright SC39-11SRWA")
                .on("Display_7Segment:Sx39-1xxxxx")
                .pads(&["10 9 7 5 4 2 1 3+8"])
                .found("From the front, with the point at the lower right, pins 1 to 5 run down the left side and 6 to 10 up the right."),
            Self::TestPoint => Product::new("TP", "Test point", "Keystone 5000")
                .on("TestPoint:TestPoint_Keystone_5000-5004_Miniature")
                .pads(&["1"]),
        };
        Product {
            value: label,
            ..product
        }
    }
}
