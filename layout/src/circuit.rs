//! The parts and nets of a KiCad netlist.

use anyhow::{Context, Result, bail, ensure};
use kurbo::{Point, Size};
use lexpr::Value;

use crate::footprints::Footprint;

/// The fields of a component that steer the layout. The layout also takes a component's sheet as its group, and
/// the order of the components as the order of the signal path. A net with a pin of a type such as `power_in`
/// gets wide tracks.
pub mod field {
    /// The text to print beside the part. A field named `Legend N` gives the text to print at pad N.
    pub const LEGEND: &str = "Legend";
    /// The reference of the part that this one must be placed beside, as a decoupling capacitor or a heat sink
    /// must.
    pub const BESIDE: &str = "Beside";
    /// Set on a part that picks up noise. Its nets stay short, and it stays away from noisy parts.
    pub const SENSITIVE: &str = "Sensitive";
    /// Set on a part that makes noise.
    pub const NOISY: &str = "Noisy";
    /// Set on a socket that a module plugs into. Four lengths in millimetres: the module's width and length,
    /// and the x and y of pin 1 on it. The module's USB socket is at its upper end, and the socket's group is
    /// its name.
    pub const SEAT: &str = "Seat";
}

/// The net of the ground plane.
const GROUND: &str = "GND";
/// The limit on the length of any text in the netlist, in characters. It is far more than a board has room for.
const MOST_LETTERS: usize = 400;
const LARGEST_MODULE_MM: f64 = 200.0;

/// What a board is made of.
#[derive(Clone, Debug)]
pub struct Circuit {
    pub(crate) title: String,
    /// What is printed under the title.
    pub(crate) comments: Vec<String>,
    pub(crate) parts: Vec<Part>,
    pub(crate) nets: Vec<Net>,
}

#[derive(Clone, Debug)]
pub(crate) struct Net {
    pub name: String,
    pub is_power: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    pub reference: String,
    pub value: String,
    pub footprint: Footprint,
    /// For each of the footprint's pads, the index of its net.
    pub nets: Vec<Option<usize>>,
    pub group: String,
    /// The identifier (`tstamps`) by which KiCad matches the part when it reads the netlist again.
    pub stamp: String,
    pub seat: Option<Seat>,
    pub fields: Vec<(String, String)>,
}

/// See [`field::SEAT`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub module: Size,
    pub first_pin: Point,
}

impl Circuit {
    /// Reads a netlist in the form that KiCad 6 exports.
    pub fn read(netlist: &str) -> Result<Self> {
        let root: Value = lexpr::from_str(netlist).context("it is not a KiCad netlist")?;
        let block = nested(&root, &["design", "sheet", "title_block"]).next();
        let comments = block
            .into_iter()
            .flat_map(|block| children(block, "comment"));
        let mut circuit = Self {
            title: block
                .and_then(|block| text(block, "title"))
                .unwrap_or_default(),
            comments: comments
                .filter_map(|comment| text(comment, "value"))
                .collect(),
            parts: nested(&root, &["components", "comp"])
                .map(Part::read)
                .collect::<Result<_>>()?,
            nets: Vec::new(),
        };
        ensure!(!circuit.parts.is_empty(), "it has no components");
        for (index, part) in circuit.parts.iter().enumerate() {
            ensure!(
                circuit.find(&part.reference) == Some(index),
                "two components are {}",
                part.reference
            );
        }
        nested(&root, &["nets", "net"]).try_for_each(|net| circuit.add_net(net))?;
        Ok(circuit)
    }

    fn add_net(&mut self, net: &Value) -> Result<()> {
        let name = text(net, "name").context("a net has no name")?;
        ensure!(
            self.nets.iter().all(|other| other.name != name),
            "two nets are called `{name}`"
        );
        let mut is_power = name == GROUND;
        for node in children(net, "node") {
            let [reference, pin, kind] =
                ["ref", "pin", "pintype"].map(|key| text(node, key).unwrap_or_default());
            is_power |= kind.starts_with("power");
            let part = self.find(&reference).with_context(|| {
                format!("net `{name}` names {reference}, which is no component")
            })?;
            let Part {
                footprint, nets, ..
            } = &mut self.parts[part];
            ensure!(
                footprint.pads.iter().any(|pad| pad.number == pin),
                "net `{name}` stays open: {reference} has no pin {pin}"
            );
            for (_, own) in footprint
                .pads
                .iter()
                .zip(nets)
                .filter(|(pad, _)| pad.number == pin)
            {
                let earlier = own.replace(self.nets.len());
                ensure!(
                    earlier.is_none_or(|net| net == self.nets.len()),
                    "pin {pin} of {reference} is on two nets"
                );
            }
        }
        self.nets.push(Net { name, is_power });
        Ok(())
    }

    pub(crate) fn find(&self, reference: &str) -> Option<usize> {
        self.parts
            .iter()
            .position(|part| part.reference == reference)
    }

    pub(crate) fn ground(&self) -> Option<usize> {
        self.nets.iter().position(|net| net.name == GROUND)
    }

    /// Whether `net` is a signal net that reaches a noise-sensitive part.
    pub(crate) fn is_sensitive(&self, net: usize) -> bool {
        let is_on = |part: &Part| part.has(field::SENSITIVE) && part.nets.contains(&Some(net));
        !self.nets[net].is_power && self.parts.iter().any(is_on)
    }
}

impl Part {
    pub fn new(reference: String, footprint: &str) -> Result<Self> {
        let footprint =
            Footprint::named(footprint).with_context(|| format!("cannot place {reference}"))?;
        Ok(Self {
            reference,
            nets: vec![None; footprint.pads.len()],
            footprint,
            ..Self::default()
        })
    }

    fn read(component: &Value) -> Result<Self> {
        let own = |key: &str| text(component, key).unwrap_or_default();
        let sheet = children(component, "sheetpath").find_map(|path| text(path, "names"));
        let field = |field: &Value| Some((text(field, "name")?, last_text(field)?));
        let mut part = Self {
            value: own("value"),
            stamp: own("tstamps"),
            group: sheet.unwrap_or_default().trim_matches('/').to_owned(),
            fields: nested(component, &["fields", "field"])
                .filter_map(field)
                .collect(),
            ..Self::new(own("ref"), &own("footprint"))?
        };
        if let Some(seat) = part.field(field::SEAT) {
            let lengths = seat.split_whitespace().map(|word| {
                word.parse()
                    .ok()
                    .filter(|mm| (0.0..LARGEST_MODULE_MM).contains(mm))
            });
            let [Some(width), Some(length), Some(x), Some(y)] = Vec::from_iter(lengths)[..] else {
                bail!(
                    "the seat of {} is not four lengths under {LARGEST_MODULE_MM} mm",
                    part.reference
                );
            };
            part.seat = Some(Seat {
                module: Size::new(width, length),
                first_pin: Point::new(x, y),
            });
        }
        Ok(part)
    }

    pub fn field(&self, name: &str) -> Option<&str> {
        let found = self.fields.iter().find(|field| field.0 == name);
        found.map(|field| field.1.as_str())
    }

    pub fn has(&self, name: &str) -> bool {
        self.field(name).is_some()
    }

    /// The place of each pad that has a legend, with that legend.
    pub fn pad_legends(&self) -> impl Iterator<Item = (Point, &str)> {
        self.footprint.pads.iter().filter_map(|pad| {
            Some((
                pad.hole.centre(),
                self.field(&format!("{} {}", field::LEGEND, pad.number))?,
            ))
        })
    }
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_cons().into_iter().flatten().map(|cell| cell.car())
}

/// The lists in `list` that start with `key`.
fn children<'a>(list: &'a Value, key: &'a str) -> impl Iterator<Item = &'a Value> {
    items(list).filter(move |item| items(item).next().and_then(Value::as_symbol) == Some(key))
}

fn nested<'a>(list: &'a Value, keys: &[&'a str]) -> impl Iterator<Item = &'a Value> + use<'a> {
    let step = |lists: Vec<&'a Value>, key: &&'a str| {
        lists
            .into_iter()
            .flat_map(|list| children(list, key))
            .collect()
    };
    keys.iter().fold(vec![list], step).into_iter()
}

fn last_text(list: &Value) -> Option<String> {
    let last = items(list).skip(1).last().filter(|last| !last.is_cons())?;
    let text = last
        .as_name()
        .map_or_else(|| last.to_string(), str::to_owned);
    Some(text.chars().take(MOST_LETTERS).collect())
}

fn text(list: &Value, key: &str) -> Option<String> {
    children(list, key).find_map(last_text)
}
