//! A unit's edge: its ports as wires, seen from inside and from outside.

use tonegate_spec::keying::{SPIKE_FILTER_MS, filter_timebase};
use tonegate_spec::{Declared, Direction, Hearing, Plug, Port, Ports, SAMPLE_HZ, verilog_name};

use super::{Backplane, Bus, Chain, Driver, Sample, Slot, Text, Wire, Wires};
use crate::blocks::{CodePlug, Prescaler, SpikeFilter, SpikeFilterIn};

/// The wire in the module `top` that is on one of the unit's ports.
pub fn unit_wire(port: &str) -> String {
    format!("unit${port}")
}

/// What comes into a unit.
pub(crate) struct Inputs {
    /// Its first and its second audio input. One that it does not have is 0.
    pub audio: [Sample; 2],
    /// The audio of a unit that hears one bit.
    pub comparator: Wire<1>,
    /// Each port that the unit has, with its index among the declared ones.
    ports: Vec<(usize, Bus)>,
    settings: Wires,
    table: Option<PlugTable>,
}

/// The table in a unit's code plug.
pub(crate) struct PlugTable {
    pub address: Driver<9>,
    /// The word at the last cycle's address.
    pub word: Wire<16>,
}

impl Inputs {
    /// The inputs of a unit with these ports. There is a wire for each terminal, in order.
    pub fn new(
        ports: &Ports,
        audio: [Sample; 2],
        comparator: Wire<1>,
        terminals: Vec<Wire<1>>,
    ) -> Self {
        Self {
            audio,
            comparator,
            ports: grouped(&ports.inputs, terminals),
            settings: Wires::default(),
            table: None,
        }
    }

    /// Its declared terminals. One that the unit does not have is 0.
    pub fn terminals<T: Declared<Wires>>(&self) -> T {
        let mut wires = Wires::default();
        for &(place, port) in &self.ports {
            wires.0.resize(place, Wire::<0>::ZERO.into());
            wires.0.push_back(port);
        }
        T::take(&mut wires)
    }

    /// A wire for each terminal that is there.
    pub fn lines(&self) -> Vec<Wire<1>> {
        self.ports.iter().flat_map(|port| port.1.lines()).collect()
    }

    /// The declared settings in its code plug. With no plug, they are 0.
    pub fn settings<T: Declared<Wires>>(&self) -> T {
        T::take(&mut self.settings.clone())
    }

    pub fn table(&mut self) -> PlugTable {
        self.table
            .take()
            .expect("one card reads the code plug's table")
    }

    /// Puts a spike filter behind each terminal that can key the transmitter.
    pub fn filter_keys(&mut self, chain: &mut Chain, ports: &Ports) {
        if ports.keying_inputs() == 0 {
            return;
        }
        let tick = chain.beside(Prescaler::new(filter_timebase()), ());
        for (_, (_, bus)) in (ports.inputs.iter().zip(&mut self.ports)).filter(|both| both.0.keys) {
            *bus = Bus::join(bus.lines().map(|contact| {
                let filter = SpikeFilter::new(filter_timebase(), SPIKE_FILTER_MS);
                chain.beside(filter, SpikeFilterIn { tick, contact })
            }));
        }
        chain.wait();
    }

    fn load(&mut self, chain: &mut Chain, plug: &Plug) {
        let (table_address, address) = chain.feedback();
        let contents = chain.then(CodePlug::new(plug.words), table_address);
        self.table = Some(PlugTable {
            address,
            word: contents.table_word,
        });
        let mut words = contents.setting.into_iter();
        for setting in &plug.settings {
            let lows = (0..setting.bits).step_by(16).zip(&mut words);
            let parts =
                lows.map(|(low, word)| Bus::from(word).slice(0, (setting.bits - low).min(16)));
            self.settings.0.push_back(Bus::join(parts));
        }
    }
}

/// What comes out of a unit.
#[derive(Default)]
pub(crate) struct Outputs {
    ports: Vec<Bus>,
    pub audio: Vec<Sample>,
    pub texts: Vec<Text>,
}

impl Outputs {
    /// The declared terminals.
    pub fn of(terminals: impl Declared<Wires>) -> Self {
        Self {
            ports: Wires::of(terminals).0.into(),
            ..Self::default()
        }
    }

    /// Appends the ports and the text of `next`.
    pub fn followed_by(mut self, next: &Self) -> Self {
        self.texts.extend(&next.texts);
        self.ports.extend(&next.ports);
        self
    }

    pub fn sounding(mut self, audio: Sample) -> Self {
        self.audio.push(audio);
        self
    }

    pub fn printing(mut self, text: Text) -> Self {
        self.texts.push(text);
        self
    }

    /// A wire for each terminal of a unit that has been plugged in.
    pub fn terminals(&self) -> impl Iterator<Item = Wire<1>> {
        self.ports.iter().flat_map(|port| port.lines())
    }
}

fn grouped(ports: &[Port], terminals: Vec<Wire<1>>) -> Vec<(usize, Bus)> {
    let mut terminals = terminals.into_iter();
    let join = |port: &Port| {
        (
            port.place,
            Bus::join(terminals.by_ref().take(port.terminals.len())),
        )
    };
    ports.iter().map(join).collect()
}

impl Backplane {
    /// A unit with these ports and this code plug, made of the `cards`.
    pub fn unit(
        ports: &Ports,
        plug: Option<&Plug>,
        cards: impl FnOnce(&mut Chain, &mut Inputs) -> Outputs,
    ) -> Self {
        // The ports are declared in the order in which other designs connect to them.
        let mut edge = Self::clocked();
        let (step, done) = (
            edge.port("step", Direction::In, 1),
            edge.port("done", Direction::Out, 1),
        );
        let mut inputs = Inputs::new(
            &Ports {
                inputs: Vec::new(),
                ..ports.clone()
            },
            [Wire::ZERO; 2],
            Wire::ZERO,
            Vec::new(),
        );
        if let Hearing::Comparator { .. } = ports.hearing {
            inputs.comparator = edge.port("comparator", Direction::In, 1).exactly();
        }
        for (name, audio) in ports.hears().iter().zip(&mut inputs.audio) {
            *audio = edge.port(name, Direction::In, 16).exactly();
        }
        let audio = Vec::from_iter(
            ports
                .speaks
                .iter()
                .map(|name| edge.port(name, Direction::Out, 16)),
        );
        let mut declare = |list: &[Port], way: Direction| {
            Vec::from_iter(
                list.iter()
                    .map(|port| edge.port(&port.name, way, port.terminals.len())),
            )
        };
        let places = ports.inputs.iter().map(|port| port.place);
        inputs.ports = places.zip(declare(&ports.inputs, Direction::In)).collect();
        let mut sinks = [declare(&ports.outputs, Direction::Out), audio].concat();
        sinks.extend(
            ports
                .text_ports()
                .iter()
                .map(|name| edge.port(name, Direction::Out, 7)),
        );

        let mut chain = Chain::new(edge, step.exactly());
        plug.into_iter()
            .for_each(|plug| inputs.load(&mut chain, plug));
        let Outputs {
            ports: declared,
            audio,
            texts,
        } = cards(&mut chain, &mut inputs);
        let own = |port: &Port| declared[port.place].slice(0, port.terminals.len());
        let mut sources = Vec::from_iter(ports.outputs.iter().map(own));
        inputs
            .table
            .into_iter()
            .for_each(|table| chain.drive(table.address, Wire::ZERO));
        // `done` never follows `step` within the cycle.
        if ports.step_hz == SAMPLE_HZ {
            chain.wait();
        }
        sources.extend((audio.into_iter().map(Bus::from)).chain(texts.into_iter().map(Bus::from)));
        assert_eq!(
            sources.len(),
            sinks.len(),
            "the number of the unit's outputs"
        );
        for (sink, source) in sinks
            .into_iter()
            .zip(sources)
            .chain([(done, chain.ready().into())])
        {
            chain.backplane.drive(sink, source);
        }
        chain.backplane.step_cycles = chain.cycles;
        chain.backplane
    }
}

impl Chain {
    /// Lets two cards read the code plug's table. Each must give the address 0 while the other reads.
    pub fn share(&mut self, table: PlugTable) -> [PlugTable; 2] {
        let [(one, first), (other, second)] = [self.feedback(), self.feedback()];
        self.drive(table.address, one | other);
        [first, second].map(|address| PlugTable {
            address,
            word: table.word,
        })
    }

    /// Adds a whole unit with these ports, and does not wait. Gives its outputs and its `done`.
    pub fn beside_unit(
        &mut self,
        name: Option<&str>,
        unit: Backplane,
        ports: &Ports,
        inputs: Inputs,
    ) -> (Outputs, Wire<1>) {
        let instance = name.map_or("unit".to_owned(), |name| unit_wire(&verilog_name(name)));
        let join = |slot: &mut Slot<'_>| {
            slot.clock();
            slot.step();
            if let Hearing::Comparator { .. } = ports.hearing {
                slot.drive("comparator", inputs.comparator);
            }
            (ports.hears().iter().zip(inputs.audio))
                .for_each(|(name, audio)| slot.drive(name, audio));
            for (port, (_, source)) in ports.inputs.iter().zip(inputs.ports) {
                slot.backplane
                    .drive(slot.bus(&port.name, port.terminals.len()), source);
            }
            let outputs = Outputs {
                ports: ports
                    .outputs
                    .iter()
                    .map(|port| slot.bus(&port.name, port.terminals.len()))
                    .collect(),
                audio: ports.speaks.iter().map(|name| slot.read(name)).collect(),
                texts: ports
                    .text_ports()
                    .iter()
                    .map(|name| slot.read(name))
                    .collect(),
            };
            (outputs, slot.read("done"))
        };
        self.insert(&instance, unit, join).0
    }
}
