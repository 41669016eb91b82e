//! One port of a unit, and the facts that its declaration can state.

/// Why a terminal should have a pin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Need {
    /// The unit is of little use without it.
    Main,
    /// This key asks for it.
    Key(String),
}

/// A Verilog port, and the terminal that each of its bits is.
#[derive(Clone, Debug, Default)]
pub struct Port {
    /// The port's name.
    pub name: String,
    /// The terminals' names, lowest bit first.
    pub terminals: Vec<String>,
    /// Whether it is an input that carries pulses shorter than a step.
    pub pulsed: bool,
    /// Whether it is an input that can key the transmitter or start a tone.
    pub keys: bool,
    /// Whether it is an output that keys a transmitter.
    pub is_key_line: bool,
    /// Its polarity on a spare pin, if not the usual: inputs active low, and outputs active high.
    pub active_low: Option<bool>,
    /// An output's value before the first step.
    pub at_power_up: u32,
    /// The key of the unit file that enables this port.
    pub key: Option<&'static str>,
    /// A mask of the terminals that do nothing, because `key` has not enabled them.
    pub idle: u32,
    /// Its index among the declared ports, counting those that this unit leaves out.
    pub place: usize,
    /// Its first bit among the declared terminals.
    pub first_bit: usize,
    pub(crate) declared_bits: usize,
    /// A mask of the terminals that should have a pin.
    pub(crate) needed: u32,
    /// Whether the Verilog has it only while its key is on. It is the last to take a spare pin.
    pub(crate) is_option: bool,
}

impl Port {
    /// A port with the one terminal `name`, or a bus with the terminals `name_a`, `name_b` and so on.
    pub(crate) fn new(name: &str, declared_bits: usize) -> Self {
        let lettered = ('a'..='z').map(|letter| format!("{name}_{letter}"));
        let port = Self {
            name: name.to_owned(),
            declared_bits,
            ..Self::default()
        };
        match declared_bits {
            1 => port.named([name]),
            _ => port.named(lettered),
        }
    }

    /// Names the terminals. If there are fewer names than bits, the highest bits are left out.
    pub(crate) fn named(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let terminals = names
            .into_iter()
            .take(self.declared_bits)
            .map(Into::into)
            .collect();
        Self { terminals, ..self }
    }

    /// Its terminals are `name1` to `name{count}`.
    pub(crate) fn numbered(self, count: usize) -> Self {
        let name = self.name.clone();
        self.named((1..=count).map(|number| format!("{name}{number}")))
    }

    /// Expands this field into `count` ports, whose names have 1, 2 and so on in place of the `#` in `name`.
    pub(crate) fn each(
        self,
        name: &str,
        count: usize,
        facts: impl Fn(usize, Self) -> Self,
    ) -> Vec<Self> {
        let port =
            |number: usize| Self::new(&name.replace('#', &number.to_string()), self.declared_bits);
        (1..=count)
            .map(|number| facts(number, port(number)))
            .collect()
    }

    /// Replaces this field with the ports of a nested declaration.
    pub(crate) fn group(self, ports: Vec<Self>) -> Vec<Self> {
        ports
    }

    pub(crate) fn pulsed(mut self) -> Self {
        self.pulsed = true;
        self
    }

    pub(crate) fn keys(self) -> Self {
        Self { keys: true, ..self }
    }

    pub(crate) fn key_line(mut self) -> Self {
        self.is_key_line = true;
        self
    }

    pub(crate) fn active_low(mut self, active_low: bool) -> Self {
        self.active_low = Some(active_low);
        self
    }

    pub(crate) fn starting_at(mut self, value: impl Into<u32>) -> Self {
        self.at_power_up = value.into();
        self
    }

    /// The Verilog has it only if `is_there`.
    pub(crate) fn only_if(mut self, is_there: bool) -> Self {
        self.terminals.retain(|_| is_there);
        self
    }

    /// The Verilog has it only while `key` is on.
    pub(crate) fn option(self, key: &'static str, is_on: bool) -> Self {
        Self {
            is_option: true,
            ..self.only_if(is_on).wanted_by(key, is_on)
        }
    }

    /// The port always exists, but is idle unless `key` enables it.
    pub(crate) fn brought_by(self, key: &'static str, is_on: bool) -> Self {
        self.each_brought_by(key, |_| is_on)
    }

    /// Like `brought_by`, but decided for each bit.
    pub(crate) fn each_brought_by(
        mut self,
        key: &'static str,
        is_on: impl Fn(usize) -> bool,
    ) -> Self {
        let idle = (0..self.declared_bits)
            .map(|bit| u32::from(!is_on(bit)) << bit)
            .sum();
        self.key = Some(key);
        self.idle = idle;
        self
    }

    /// Its terminals should have pins, except for the idle ones.
    pub(crate) fn needed(self) -> Self {
        self.needed_if(true)
    }

    pub(crate) fn needed_if(mut self, is_needed: bool) -> Self {
        self.needed = if is_needed { !self.idle } else { 0 };
        self
    }

    /// It always works, and should have a pin while `key` is on.
    pub(crate) fn wanted_by(self, key: &'static str, is_on: bool) -> Self {
        Self {
            key: Some(key),
            ..self.needed_if(is_on)
        }
    }

    /// Why its terminal `name` should have a pin, if it should.
    pub(crate) fn need_of(&self, name: &str) -> Option<Need> {
        let bit = self.terminals.iter().position(|own| own == name)?;
        (self.needed >> bit & 1 == 1)
            .then(|| self.key.map_or(Need::Main, |key| Need::Key(key.to_owned())))
    }
}

impl From<Port> for Vec<Port> {
    fn from(port: Port) -> Self {
        vec![port]
    }
}

/// Gives each declared port its `place` and `first_bit`, and then drops those with no terminals.
pub(crate) fn placed(mut ports: Vec<Port>) -> Vec<Port> {
    let mut first_bit = 0;
    for (place, port) in ports.iter_mut().enumerate() {
        (port.place, port.first_bit) = (place, first_bit);
        first_bit += port.declared_bits;
    }
    ports.retain(|port| !port.terminals.is_empty());
    ports
}
