//! The terminals that a unit has only while an option is on, and their default pins.

use toml::{Table, Value};

use crate::keys::scalar;
use crate::{Board, Datasheet, Design, Direction, Ports};

impl Ports {
    /// The same, with the ports of the options of `unit` after the others.
    pub(crate) fn with_options_of(mut self, unit: &dyn Datasheet) -> Self {
        for (direction, port) in unit.option_ports() {
            match direction {
                Direction::In => self.inputs.push(port),
                Direction::Out => self.outputs.push(port),
            }
        }
        self
    }
}

impl Design {
    /// Such a terminal is the last to take a spare pin.
    pub(crate) fn is_of_an_option(&self, terminal: &str) -> bool {
        self.option_terminals().iter().any(|name| name == terminal)
    }

    fn option_terminals(&self) -> Vec<String> {
        let Self::Set(set) = self else {
            let ports = self.option_ports().into_iter();
            return ports.flat_map(|(_, port)| port.terminals).collect();
        };
        let mut terminals = Vec::new();
        for member in &set.members {
            let own = member.unit.design.option_terminals().into_iter();
            terminals.extend(own.map(|terminal| format!("{}.{terminal}", member.name)));
        }
        terminals
    }

    /// A board's pin table, with a spare pin for each terminal of an option that it leaves out.
    /// They get the pins that every other terminal leaves over, so an option moves none of those.
    /// `others = "none"` keeps them unconnected.
    pub(crate) fn with_option_pins(&self, mut table: Table, board: &Board) -> Table {
        let others = table.get("others").map(|value| scalar("others", value));
        let others_take_spare_pins = match others {
            None => false,
            Some(Ok(word)) if word.eq_ignore_ascii_case("spare") => true,
            Some(_) => return table,
        };
        let (ports, of_options) = (self.ports(), self.option_terminals());
        let (optional, standard): (Vec<_>, Vec<_>) = [Direction::In, Direction::Out]
            .into_iter()
            .flat_map(|way| ports.terminals(way).map(move |name| (name.to_owned(), way)))
            .filter(|(name, _)| !table.contains_key(name))
            .partition(|(name, _)| of_options.contains(name));

        let pin_of = |entry: &Value| {
            let name = scalar("pin", entry.get("pin").unwrap_or(entry)).ok()?;
            board.pin(&name).ok()
        };
        let named = Vec::from_iter(table.values().filter_map(pin_of));
        let mut spare = board.spare_pins();
        spare.retain(|pin| !named.contains(pin));
        let taken = if others_take_spare_pins {
            standard.len()
        } else {
            0
        };
        for ((terminal, way), pin) in optional.into_iter().zip(spare.iter().skip(taken)) {
            // An unwired input then has a pull-up.
            let active = if way == Direction::In { "low" } else { "high" };
            let entry = [("pin", pin.name), ("active", active)];
            let entry = entry.map(|(key, word)| (key.to_owned(), Value::from(word)));
            table.insert(terminal, Table::from_iter(entry).into());
        }
        table
    }
}
