//! What the manuals say about the original boards' leads. `connectors/README.md` has the fields.

use std::sync::LazyLock;

use serde::Deserialize;
use toml::{Table, Value};
use wildmatch::WildMatch;

use crate::{Design, Need, Unit};

macro_rules! connectors {
    ($($name:literal),*) => { [$(include_str!(concat!("../connectors/", $name, ".toml"))),*] };
}

static FILES: LazyLock<Vec<ConnectorFile>> = LazyLock::new(|| {
    let texts = connectors![
        "tr680",
        "sd680",
        "sd680-alone",
        "sr680",
        "sr680-ground",
        "mi-encoder",
        "stornophone",
        "stornophone-supply",
        "tq5001",
        "tq5003",
        "tq5006",
        "tq5007",
        "tt5003",
        "two-tone-transceiver",
        "two-tone",
        "type99",
        "quik-call",
        "msr2000",
        "dcs",
        "repeater",
        "repeater-msr2000"
    ];
    let parse = |text: &str| toml::from_str(text).expect("the connector files are tested");
    texts.into_iter().map(parse).collect()
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ConnectorFile {
    units: Vec<String>,
    station: Option<String>,
    manual: Option<String>,
    live_ground: Option<String>,
    supply: Option<Supply>,
    #[serde(default)]
    leads: Table,
}

/// The station's supply.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "connectors/README.md is their one home")]
pub struct Supply {
    pub name: String,
    pub volts: [f64; 2],
    pub line_volts: Option<f64>,
}

/// Which kind of circuit joins a lead to the FPGA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LeadKind {
    /// 5 V logic.
    Ttl,
    /// An input that something pulls to ground.
    Switch,
    /// A lead that is switched to the radio's supply.
    Line,
    /// An output that pulls to ground.
    OpenCollector,
    /// A pair of leads that a contact closes or opens.
    Contact,
    /// A current in a remote-control line.
    Current,
    /// Audio.
    Audio,
    /// The scanned seven-segment display.
    Display,
    /// No circuit: the user wires the pin.
    Bare,
}

/// The state of a lead while its terminal is asserted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::Display)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[expect(missing_docs, reason = "the names say it")]
pub enum Active {
    High,
    Low,
    Closed,
    Open,
}

/// The original board's lead for one terminal or audio port. A field is `None` if the manual does not give
/// it.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "connectors/README.md is their one home")]
pub struct Lead {
    pub kind: Option<LeadKind>,
    pub name: Option<String>,
    pub connector: Option<String>,
    pub pin: Option<String>,
    pub level: Option<String>,
    pub volts: Option<f64>,
    pub active: Option<Active>,
    pub load: Option<String>,
    pub load_ma: Option<f64>,
    pub section: Option<String>,
    pub low_volts: Option<f64>,
    pub heard_mv: Option<[f64; 2]>,
    pub least_ohms: Option<f64>,
    pub sent_mv: Option<f64>,
    pub passes: Option<String>,
    pub source_ohms: Option<f64>,
    pub current_ma: Option<f64>,
    pub note: Option<String>,
    pub twin: Option<String>,
    #[serde(default, rename = "panel")]
    pub is_on_the_panel: bool,
}

impl Unit {
    /// The original board's lead for a terminal or an audio port. In a set, `terminal` is `NAME.terminal`.
    pub fn lead(&self, terminal: &str) -> Lead {
        let (unit, terminal) = self.owner_of(terminal);
        let covers = |names: &str| {
            names
                .split(' ')
                .any(|name| WildMatch::new(name).matches(terminal))
        };
        let tables = unit.connector_files().flat_map(|file| &file.leads);
        let fields: Table = (tables.filter(|(names, _)| covers(names)))
            .filter_map(|(_, fields)| fields.as_table().cloned())
            .flatten()
            .collect();
        (Value::Table(fields).try_into()).expect("the connector files are tested")
    }

    /// Why a terminal should have a pin, if it should. An output that drives a link needs no pin.
    pub fn need_of(&self, terminal: &str) -> Option<Need> {
        let is_linked = (self.design.ports().links.iter()).any(|link| link.1 == terminal);
        let (unit, own) = self.owner_of(terminal);
        unit.design
            .ports()
            .port_of(own)?
            .need_of(own)
            .filter(|_| !is_linked)
    }

    /// The manual that its leads are from, if it replaces a board.
    pub fn manual(&self) -> Option<&'static str> {
        self.connector_files()
            .find_map(|file| file.manual.as_deref())
    }

    /// Why the original's ground must not be earthed, if it is a rail of its supply.
    pub fn live_ground(&self) -> Option<&'static str> {
        self.connector_files()
            .find_map(|file| file.live_ground.as_deref())
    }

    /// The supply of the station that it is for, if its manual gives that.
    pub fn supply(&self) -> Option<&'static Supply> {
        self.connector_files().find_map(|file| file.supply.as_ref())
    }

    /// The single unit that has `terminal`, and its own name for it.
    fn owner_of<'a>(&'a self, terminal: &'a str) -> (&'a Self, &'a str) {
        if let (Design::Set(set), Some((name, own))) = (&self.design, terminal.split_once('.'))
            && let Ok(member) = set.member(name)
        {
            return (&member.unit, own);
        }
        (self, terminal)
    }

    fn connector_files(&self) -> impl Iterator<Item = &'static ConnectorFile> {
        let is_its_station = |station: &str| Some(station) == self.design.station();
        (FILES.iter()).filter(move |file| {
            file.units.iter().any(|unit| unit == self.name)
                && file.station.as_deref().is_none_or(is_its_station)
        })
    }
}
