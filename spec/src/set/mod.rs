//! Several units in one FPGA.
//!
//! A set is a design like any other. It has all its units' terminals, each as `NAME.terminal`, except for the
//! inputs that a link drives. Its units take each step together.

pub(crate) mod file;

use std::ops::RangeInclusive;

use anyhow::{Context, Result, bail, ensure};

use crate::ports::verilog_name;
use crate::{
    Datasheet, Direction, Exercise, Hearing, Plug, Port, Ports, SAMPLE_HZ, Sending, Unit, unknown,
};

/// One unit of a set.
#[derive(Clone, Debug)]
pub struct Member {
    /// Its name in the unit file.
    pub name: String,
    /// The unit, as it would be alone.
    pub unit: Unit,
    /// Whether it hears the right channel, and not the left. If it has a second audio input, that hears the
    /// other channel.
    pub hears_right: bool,
    /// The set's audio output for each of its own, if the file gives them.
    pub speaks: Option<Vec<usize>>,
    /// Its audio routes, each as one of its own outputs and the set's output into which that is mixed.
    pub routes: Vec<(usize, usize)>,
    /// What drives each of its input terminals.
    pub feeds: Vec<Feed>,
}

/// What drives an input terminal of a [`Member`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feed {
    /// The set's input terminal of this number.
    Input(usize),
    /// The set's output terminal of this number, delayed by one step. So every link has a register, and links
    /// may form a loop.
    Link(usize),
}

/// Up to [`Set::MAX_UNITS`] units, and the links between them.
#[derive(Clone, Debug)]
pub struct Set {
    /// The units, in the order of the file.
    pub members: Vec<Member>,
    ports: Ports,
}

impl Set {
    /// The most units. Each has a byte of a step's text.
    pub const MAX_UNITS: usize = 8;
    /// The longest name of a unit.
    pub const MAX_NAME_LENGTH: usize = 15;

    /// What the key `speaks` calls each audio output.
    pub const OUTPUT_NAMES: [&str; crate::AUDIO_OUTPUTS] = ["left", "right", "third"];

    /// Whether `name` is valid as a unit's name.
    pub fn is_name(name: &str) -> bool {
        let is_plain = |mark: char| mark.is_ascii_alphanumeric() || "_-".contains(mark);
        name.len() <= Self::MAX_NAME_LENGTH
            && name.starts_with(|mark: char| mark.is_ascii_alphabetic())
            && name.chars().all(is_plain)
    }

    /// Joins `members`, which have no feeds yet. Each link is an input and the output that drives it.
    fn new(mut members: Vec<Member>, links: &[(String, String)]) -> Result<Self> {
        for Member { name, unit, .. } in &members {
            ensure!(
                unit.design.ports().step_hz == SAMPLE_HZ,
                "`{name}` has the period receiver, which steps at its crystal's {} Hz, and the units \
                 of one FPGA step together at {SAMPLE_HZ} Hz; give it `receiver = \"bank\"`, or an FPGA of its own",
                unit.design.ports().step_hz
            );
        }
        route_audio(&mut members);
        let unlinked = joined_ports(&members);
        let mut ports = unlinked.clone();
        for (input, output) in links {
            let link = [(Direction::In, input), (Direction::Out, output)]
                .map(|(way, name)| unlinked.find(way, name));
            let link = link
                .into_iter()
                .map(|end| Ok(end?.1.to_owned()))
                .collect::<Result<Vec<String>>>();
            let link = link.with_context(|| format!("in the link of `{input}`"))?;
            if let Some((input, first)) = ports.links.iter().find(|known| known.0 == link[0]) {
                bail!(
                    "`{input}` is driven twice, by `{first}` and by `{}`; an input takes one link",
                    link[1]
                );
            }
            ports.links.push((link[0].clone(), link[1].clone()));
        }
        for port in &mut ports.inputs {
            port.terminals
                .retain(|name| ports.links.iter().all(|link| link.0 != *name));
        }
        ports.inputs.retain(|port| !port.terminals.is_empty());
        check_size(&ports)?;

        for member in &mut members {
            for terminal in member.unit.design.ports().terminals(Direction::In) {
                let name = format!("{}.{terminal}", member.name);
                member
                    .feeds
                    .push(match ports.links.iter().find(|link| link.0 == name) {
                        Some((_, output)) => Feed::Link(ports.find(Direction::Out, output)?.0),
                        None => Feed::Input(ports.find(Direction::In, &name)?.0),
                    });
            }
        }
        Ok(Self { members, ports })
    }

    /// The unit of that name.
    pub fn member(&self, name: &str) -> Result<&Member> {
        (self
            .members
            .iter()
            .find(|member| member.name.eq_ignore_ascii_case(name)))
        .ok_or_else(|| unknown("unit of this file", name, self.names()))
    }

    /// The units' names.
    pub fn names(&self) -> Vec<&str> {
        self.members
            .iter()
            .map(|member| member.name.as_str())
            .collect()
    }
}

/// Where no unit has the key `speaks`, one with a single output sends it to both sides.
fn route_audio(members: &mut [Member]) {
    let count = |member: &Member| member.unit.design.ports().speaks.len();
    let is_chosen = members.iter().any(|member| member.speaks.is_some());
    let sides = members.iter().map(count).max().unwrap_or(0);
    for member in members {
        member.routes = match (&member.speaks, count(member)) {
            (Some(speaks), _) => speaks.iter().copied().enumerate().collect(),
            (None, 1) if !is_chosen => (0..sides).map(|side| (0, side)).collect(),
            (None, count) => (0..count).zip(0..).collect(),
        };
    }
}

/// The ports of all the members, with no input linked yet.
fn joined_ports(members: &[Member]) -> Ports {
    let mut joined = Ports {
        hearing: Hearing::Samples(&[]),
        prints: false,
        ..Ports::sampling(Vec::new(), Vec::new())
    };
    for Member {
        name,
        unit,
        hears_right,
        routes,
        ..
    } in members
    {
        let ports = unit.design.ports();
        let qualified = |port: &Port| Port {
            name: verilog_name(&format!("{name}.{}", port.name)),
            terminals: port
                .terminals
                .iter()
                .map(|terminal| format!("{name}.{terminal}"))
                .collect(),
            ..port.clone()
        };
        joined.inputs.extend(ports.inputs.iter().map(qualified));
        joined.outputs.extend(ports.outputs.iter().map(qualified));
        let sides = ports.hears().len() + usize::from(*hears_right);
        if sides > joined.hears().len() {
            joined.hearing = Hearing::Samples(if sides == 1 {
                &["audio_in"]
            } else {
                &["left_in", "right_in"]
            });
        }
        let outputs = routes.iter().map(|route| route.1 + 1).max().unwrap_or(0);
        if outputs > joined.speaks.len() {
            joined.speaks = if outputs == 1 {
                &["audio_out"]
            } else {
                &["left_out", "right_out", "third_out"][..outputs]
            };
        }
        if ports.prints {
            joined.prints = true;
            joined.printing_units.push(name.clone());
        }
    }
    for (place, port) in joined.outputs.iter_mut().enumerate() {
        port.place = place;
    }
    joined
}

/// A step's terminals are packed into words, and each needs a name of its own in Verilog.
fn check_size(ports: &Ports) -> Result<()> {
    for (way, what, most) in [
        (Direction::In, "input", u64::BITS),
        (Direction::Out, "output", u128::BITS),
    ] {
        let count = ports.terminals(way).count();
        ensure!(
            count <= most as usize,
            "the units have {count} {what} terminals, and one FPGA takes {most}; leave a unit out"
        );
    }
    let own = ports.inputs.iter().chain(&ports.outputs);
    let buses = own
        .filter(|port| port.name != verilog_name(&port.terminals[0]))
        .map(|port| port.name.clone());
    let mut names = Vec::from_iter(buses.chain(ports.text_ports()));
    names.extend(
        ports
            .terminals(Direction::In)
            .chain(ports.terminals(Direction::Out))
            .map(verilog_name),
    );
    names.extend(
        <crate::ShellTerminal as strum::VariantNames>::VARIANTS
            .iter()
            .map(|&name| name.to_owned()),
    );
    names.sort();
    match names.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => bail!(
            "two terminals would be called `{}` in the Verilog; rename a unit",
            pair[0]
        ),
        None => Ok(()),
    }
}

impl Datasheet for Set {
    fn ports(&self) -> Ports {
        self.ports.clone()
    }

    /// All its units share one input stage.
    fn band_hz(&self) -> RangeInclusive<f64> {
        let designs = self.members.iter().map(|member| &member.unit.design);
        let listening = designs.filter(|design| !design.ports().hears().is_empty());
        let bands = listening.map(|design| design.band_hz().into_inner());
        let (low_hz, high_hz) = bands.fold((f64::MAX, 0.0_f64), |all, own| {
            (all.0.min(own.0), all.1.max(own.1))
        });
        low_hz..=high_hz
    }

    /// A link lets one unit set off the next, so the times add up.
    fn closing_silence_ms(&self) -> f64 {
        let each_ms = self
            .members
            .iter()
            .map(|member| member.unit.design.closing_silence_ms());
        match self.ports.links.is_empty() {
            true => each_ms.fold(0.0, f64::max),
            false => each_ms.sum(),
        }
    }

    /// The units' main outputs, without their audio: that is mixed, so a change in it proves nothing about
    /// any one unit.
    fn main_outputs(&self) -> Vec<String> {
        let own = |Member { name, unit, .. }: &Member| {
            let ports = unit.design.main_outputs().into_iter();
            let ports = ports.filter(|port| !unit.design.ports().speaks.contains(&port.as_str()));
            Vec::from_iter(ports.map(|port| verilog_name(&format!("{name}.{port}"))))
        };
        self.members.iter().flat_map(own).collect()
    }

    /// Nothing. Its units' own exercises are played one after another.
    fn exercise(&self) -> Exercise {
        Exercise::hearing(Vec::new(), 0.0)
    }

    fn sending(&self, _code: &str, _hold_ms: Option<f64>) -> Result<Sending> {
        bail!(
            "the file has several units; put one of their names before the code: {}",
            self.names().join(", ")
        )
    }

    fn plugs(&self) -> Vec<Plug> {
        let plug = |(place, member): (usize, &Member)| {
            Some(member.unit.design.plug()?.in_set(place, &member.name))
        };
        self.members.iter().enumerate().filter_map(plug).collect()
    }
}
