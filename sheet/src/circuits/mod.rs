//! The circuits between a radio and the FPGA.

mod audio;
pub(crate) mod display;
mod logic;
pub(crate) mod power;

use tonegate_spec::{Active, Direction, InputStage, Lead, LeadKind};

use crate::schematic::Schematic;
use crate::values::written;
pub(crate) use audio::FEEDBACK;

/// The highest low level of a lead that [`Circuit::Switch`] accepts. A lead with a higher one gets
/// [`Circuit::WeakSwitch`].
const GROUNDED_VOLTS: f64 = 0.4;

/// One circuit. Its signal goes from `in` to `out`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Circuit {
    /// From 5 V logic.
    TtlIn,
    /// From a contact or a transistor to ground.
    Switch,
    /// From a lead whose low level is under 1.5 V, but not close to ground.
    WeakSwitch,
    /// From a line that rises to between 4 and 24 V.
    LineIn,
    /// From a current in a remote-control line.
    CurrentIn {
        /// The current that it must detect.
        ma: f64,
    },
    /// Keeps an active-high output released while the FPGA is not configured.
    PullDown,
    /// Keeps an active-low output released while the FPGA is not configured.
    PullUp,
    /// For a pin whose polarity is not the one that its circuit needs.
    Inverter,
    /// To 5 V logic.
    TtlOut,
    /// Pulls a lead to ground.
    OpenCollector,
    /// Switches the radio's supply to a lead.
    LineOut,
    /// Joins two leads.
    Contact,
    /// To the line input of a Pmod I2S2.
    AudioIn {
        /// The resistor in series.
        ohms: f64,
    },
    /// To the pins `audio_sense` and `audio_feedback`.
    TwoPin {
        /// The input resistor.
        ohms: f64,
        /// The coupling capacitor.
        farads: f64,
    },
    /// Turns down audio that is too loud for the comparator stage.
    Attenuator {
        /// The voltage gain, which is under 1.
        gain: f64,
    },
    /// From audio to the comparator pin.
    Comparator(InputStage),
    /// From the sigma-delta pin to audio.
    OnePinFilter,
    /// From the line output of a Pmod I2S2 to an amplifier.
    Coupling,
    /// A trimmer and an amplifier.
    Level {
        /// The voltage gain with the trimmer fully up, which is at least 1.
        gain: f64,
    },
    /// Into a radio's audio input, beside its microphone.
    AudioOut {
        /// The output impedance.
        ohms: f64,
    },
}

impl Circuit {
    /// The circuits between `lead` and a pin of the given polarity, in the order in which the signal passes
    /// them.
    pub fn between(lead: &Lead, direction: Direction, pin_active_low: bool) -> Vec<Self> {
        // Each circuit's usual polarity at the radio, and whether it inverts.
        let (circuit, usual, inverts) = match (lead.kind, direction) {
            (None | Some(LeadKind::Audio | LeadKind::Display | LeadKind::Bare), _) => {
                return Vec::new();
            }
            (Some(LeadKind::Ttl), Direction::In) => (Self::TtlIn, Active::High, false),
            (Some(LeadKind::Ttl), Direction::Out) => (Self::TtlOut, Active::High, false),
            (Some(LeadKind::Line), Direction::In) => (Self::LineIn, Active::High, true),
            (Some(LeadKind::Line), Direction::Out) => (Self::LineOut, Active::High, false),
            (Some(LeadKind::Current), _) => {
                let ma = lead.current_ma.unwrap_or_default();
                (Self::CurrentIn { ma }, Active::High, true)
            }
            (Some(_), Direction::In) if lead.low_volts > Some(GROUNDED_VOLTS) => {
                (Self::WeakSwitch, Active::Low, false)
            }
            (Some(_), Direction::In) => (Self::Switch, Active::Low, false),
            (Some(LeadKind::Contact), Direction::Out) => (Self::Contact, Active::Closed, true),
            (Some(_), Direction::Out) => (Self::OpenCollector, Active::Low, true),
        };
        let lead_active_low = matches!(lead.active.unwrap_or(usual), Active::Low | Active::Closed);
        let inverter = (lead_active_low ^ inverts != pin_active_low).then_some(Self::Inverter);
        let pull = if pin_active_low {
            Self::PullUp
        } else {
            Self::PullDown
        };
        let chain = match direction {
            Direction::In => [Some(circuit), inverter, None],
            Direction::Out => [Some(pull), inverter, Some(circuit)],
        };
        chain.into_iter().flatten().collect()
    }

    /// What the sheet calls it.
    pub fn name(&self) -> String {
        match self {
            Self::TtlIn => "TTL in",
            Self::Switch => "switch",
            Self::WeakSwitch => "weak switch",
            Self::LineIn => "line in",
            Self::CurrentIn { ma } => return format!("current in ({ma} mA)"),
            Self::PullDown => "pull-down",
            Self::PullUp => "pull-up",
            Self::Inverter => "inverter",
            Self::TtlOut => "TTL out",
            Self::OpenCollector => "open collector",
            Self::LineOut => "line out",
            Self::Contact => "contact",
            Self::AudioIn { .. } => "audio in",
            Self::TwoPin { .. } => "two-pin input",
            Self::Attenuator { .. } => "attenuator",
            Self::Coupling => "coupling",
            Self::Level { .. } => "level",
            Self::Comparator(_) => "comparator stage",
            Self::OnePinFilter => "one-pin filter",
            Self::AudioOut { ohms } => {
                return format!("audio out ({})", written(*ohms, "Ω"));
            }
        }
        .to_owned()
    }

    /// What it does, and its limits.
    pub fn description(&self) -> String {
        match self {
            Self::TtlIn => "Takes 5 V logic. The output follows the input.",
            Self::Switch => "The output is low while a contact or a transistor grounds the input. The open lead may float, or rise to 24 V.",
            Self::WeakSwitch => "The output is low while the input is pulled under 1.5 V. The open lead may float, or rise to 24 V.",
Self::LineIn => "The output is low while the input is at 4 to 24 V, and high while it is under 3.3 V.",
            Self::CurrentIn { .. } => "The output is low while that current or more flows from in to return. The line stays isolated.",
            Self::PullDown | Self::PullUp => "Keeps the output released while the FPGA loads. Fit it before you connect a transmitter.",
            Self::Inverter => "Turns the pin's polarity into the one that the lead needs.",
            Self::TtlOut => "Drives 5 V logic, and sinks 16 mA: in all, up to 70 mA for one 74ACT05. The output follows the input, and may be shorted to ground.",
            Self::OpenCollector => "Grounds the output while the input is high: up to 30 V and 150 mA. The Zener diode takes a coil's kick.",
            Self::LineOut => "Gives its supply of 8.5 to 24 V while the input is high, at up to 50 mA. A short to ground draws about 90 mA, and the BD140 then needs its heat sink of 20 K/W or less.",
            Self::Contact => "Joins out and return while the input is high: up to 24 V and 1 A. It limits no current, so fuse a supply that it switches.",
            Self::AudioIn { .. } => "Blocks DC, and makes a divider with the converter's own input.",
Self::TwoPin { .. } => "A sigma-delta converter, whose comparator is the FPGA's pin. Keep the wires to both pins under 5 cm.",
Self::Attenuator { .. } => "Brings the strongest call within what the comparator stage passes.",
Self::Coupling => "Blocks DC between the converter and the amplifier.",
Self::Level { .. } => "The trimmer sets the deviation. The amplifier gives up to 1.1 V RMS.",
            Self::Comparator(stage) => return audio::describe_comparator(stage),
            Self::OnePinFilter => "Flat to 1 dB from 67 to 2800 Hz into 600 Ω. A tone's image, at 7812.5 Hz less its frequency, is at least 26 dB down.",
            Self::AudioOut { .. } => "Blocks DC, and gives the output its impedance. It may be shorted.",
        }
        .to_owned()
    }

    /// Its maximum current from the 5 V rail, including what it draws through the FPGA board's 3.3 V.
    pub(crate) fn load_ma(&self) -> f64 {
        match self {
            Self::Contact => 33.0,
            Self::Comparator(_) => 11.0,
            Self::TtlOut | Self::OpenCollector | Self::OnePinFilter | Self::Level { .. } => 5.0,
            _ => 1.5,
        }
    }

    pub(crate) fn schematic(&self) -> Schematic {
        let mut drawn = Schematic::default();
        let draw = &mut drawn;
        match *self {
            Self::TtlIn => logic::ttl_in(draw),
            Self::Switch => logic::switch(draw),
            Self::WeakSwitch => logic::weak_switch(draw),
            Self::LineIn => logic::line_in(draw),
            Self::CurrentIn { ma } => logic::current_in(draw, ma),
            Self::PullDown => logic::pull(draw, false),
            Self::PullUp => logic::pull(draw, true),
            Self::Inverter => logic::inverter(draw),
            Self::TtlOut => logic::ttl_out(draw),
            Self::OpenCollector => logic::open_collector(draw),
            Self::LineOut => logic::line_out(draw),
            Self::Contact => logic::contact(draw),
            Self::AudioIn { ohms } => audio::audio_in(draw, ohms),
            Self::TwoPin { ohms, farads } => audio::two_pin(draw, ohms, farads),
            Self::Attenuator { gain } => audio::attenuator(draw, gain),
            Self::Coupling => audio::coupling(draw),
            Self::Level { gain } => audio::level(draw, gain),
            Self::Comparator(stage) => audio::comparator(draw, &stage),
            Self::OnePinFilter => audio::one_pin_filter(draw),
            Self::AudioOut { ohms } => audio::audio_out(draw, ohms),
        }
        drawn
    }
}
