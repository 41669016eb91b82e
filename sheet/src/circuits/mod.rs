//! The circuits between a radio and the FPGA.

mod audio;
mod logic;

use tonegate_spec::{Active, Direction, InputStage, Lead, LeadKind};

use crate::schematic::Schematic;

/// One circuit. Its signal goes from `in` to `out`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Circuit {
    /// From 5 V logic.
    TtlIn,
    /// From a contact or a transistor to ground.
    Switch,
    /// From a line that rises to between 8.5 and 24 V.
    LineIn,
    /// From a current in a remote-control line.
    CurrentIn {
        /// The current that it must detect.
        ma: f64,
    },
    /// Keeps an active-high output released while the FPGA is not configured.
    PullDown,
    /// The same for an active-low one.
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
        /// Whether the audio may be too loud for the converter.
        divided: bool,
    },
    /// From audio to the comparator pin.
    Comparator(InputStage),
    /// From the sigma-delta pin to audio.
    OnePinFilter,
    /// Into a radio's audio input, beside its microphone.
    AudioOut {
        /// The output impedance.
        ohms: f64,
    },
}

impl Circuit {
    /// The circuits from `lead` to a pin of that polarity, or from the pin to it, in the signal's order.
    pub fn between(lead: &Lead, direction: Direction, pin_active_low: bool) -> Vec<Self> {
        // Each circuit's usual polarity at the radio, and whether it inverts.
        let (circuit, usual, inverts) = match (lead.kind, direction) {
            (None | Some(LeadKind::Audio), _) => return Vec::new(),
            (Some(LeadKind::Ttl), Direction::In) => (Self::TtlIn, Active::High, false),
            (Some(LeadKind::Ttl), Direction::Out) => (Self::TtlOut, Active::High, false),
            (Some(LeadKind::Line), Direction::In) => (Self::LineIn, Active::High, true),
            (Some(LeadKind::Line), Direction::Out) => (Self::LineOut, Active::High, false),
            (Some(LeadKind::Current), _) => {
                let ma = lead.current_ma.unwrap_or_default();
                (Self::CurrentIn { ma }, Active::High, true)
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

    /// The circuit from `lead` to a Pmod I2S2.
    pub fn audio_in(lead: &Lead) -> Self {
        Self::AudioIn {
            divided: lead
                .tone_mv
                .is_none_or(|mv| mv > audio::LOUDEST_UNDIVIDED_MV),
        }
    }

    /// The circuit into `lead`, which has the original's output impedance if that is known.
    pub fn audio_out(lead: &Lead) -> Self {
        Self::AudioOut {
            ohms: lead.source_ohms.unwrap_or(audio::USUAL_SOURCE_OHMS),
        }
    }

    /// What the sheet calls it.
    pub fn name(&self) -> String {
        match self {
            Self::TtlIn => "TTL in",
            Self::Switch => "switch",
            Self::LineIn => "line in",
            Self::CurrentIn { ma } => return format!("current in ({ma} mA)"),
            Self::PullDown => "pull-down",
            Self::PullUp => "pull-up",
            Self::Inverter => "inverter",
            Self::TtlOut => "TTL out",
            Self::OpenCollector => "open collector",
            Self::LineOut => "line out",
            Self::Contact => "contact",
            Self::AudioIn { divided: false } => "audio in",
            Self::AudioIn { divided: true } => "divided audio in",
            Self::Comparator(_) => "comparator stage",
            Self::OnePinFilter => "one-pin filter",
            Self::AudioOut { ohms } => {
                return format!("audio out ({})", crate::values::written(*ohms, "Ω"));
            }
        }
        .to_owned()
    }

    /// What it does, and its limits.
    pub fn description(&self) -> String {
        match self {
            Self::TtlIn => "Takes 5 V logic. The output follows the input.",
            Self::Switch => "The output is low while a contact or a transistor grounds the input. The open lead may float, or rise to 24 V.",
            Self::LineIn => "The output is low while the input is at 8.5 to 24 V.",
            Self::CurrentIn { .. } => "The output is low while that current or more flows from in to return. The line stays isolated.",
            Self::PullDown | Self::PullUp => "Keeps the output released while the FPGA loads. Fit it before you connect a transmitter.",
            Self::Inverter => "Turns the pin's polarity into the one that the lead needs.",
            Self::TtlOut => "Drives 5 V logic, and sinks 16 mA. The output follows the input.",
            Self::OpenCollector => "Grounds the output while the input is high: up to 30 V and 150 mA. The Zener diode takes a coil's kick.",
            Self::LineOut => "Gives the radio's supply of 8.5 to 24 V while the input is high, at up to 50 mA.",
            Self::Contact => "Joins out and return while the input is high: up to 24 V and 1 A.",
            Self::AudioIn { divided: false } => "Blocks DC, and loads the radio with over 30 kΩ. It takes up to 0.5 V RMS.",
            Self::AudioIn { divided: true } => "Blocks DC, and loads the radio with over 30 kΩ. It takes up to 1.2 V RMS.",
            Self::Comparator(stage) => return audio::describe_comparator(stage),
            Self::OnePinFilter => "Flat to 1 dB from 67 to 2800 Hz into 600 Ω. A tone's image, at 7812.5 Hz less its frequency, is at least 26 dB down.",
            Self::AudioOut { .. } => "Blocks DC, and leaves the microphone unloaded. Set the deviation with the key level_db.",
        }
        .to_owned()
    }

    pub(crate) fn schematic(&self) -> Schematic {
        let mut drawn = Schematic::default();
        let draw = &mut drawn;
        match *self {
            Self::TtlIn => logic::ttl_in(draw),
            Self::Switch => logic::switch(draw),
            Self::LineIn => logic::line_in(draw),
            Self::CurrentIn { ma } => logic::current_in(draw, ma),
            Self::PullDown => logic::pull(draw, false),
            Self::PullUp => logic::pull(draw, true),
            Self::Inverter => logic::gate(draw, crate::part::Part::Inverter),
            Self::TtlOut => logic::gate(draw, crate::part::Part::BufferUp),
            Self::OpenCollector => logic::open_collector(draw),
            Self::LineOut => logic::line_out(draw),
            Self::Contact => logic::contact(draw),
            Self::AudioIn { divided } => audio::audio_in(draw, divided),
            Self::Comparator(stage) => audio::comparator(draw, &stage),
            Self::OnePinFilter => audio::one_pin_filter(draw),
            Self::AudioOut { ohms } => audio::audio_out(draw, ohms),
        }
        drawn
    }
}
