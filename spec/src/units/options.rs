//! The terminals that a unit has only while an option is on, and their default pins.

use toml::{Table, Value};

use crate::keys::scalar;
use crate::{Board, Design, Direction};

impl Design {
    /// Whether `terminal` exists only while an option is on. Such a terminal is the last to take a spare pin.
    pub(crate) fn is_of_an_option(&self, terminal: &str) -> bool {
        (self.ports().port_of(terminal)).is_some_and(|port| port.is_option)
    }

    /// Adds a spare pin to a board's pin table for each terminal of an option that the table leaves out.
    /// These terminals get the pins that all others leave over, so turning an option on moves no other
    /// terminal. `others = "none"` keeps them unconnected.
    pub(crate) fn with_option_pins(&self, mut table: Table, board: &Board) -> Table {
        let others = table.get("others").map(|value| scalar("others", value));
        let others_take_spare_pins = match others {
            None => false,
            Some(Ok(word))
                if ["spare", crate::pin_map::FREE]
                    .iter()
                    .any(|own| word.eq_ignore_ascii_case(own)) =>
            {
                true
            }
            Some(_) => return table,
        };
        let ports = self.ports();
        let (optional, standard): (Vec<_>, Vec<_>) = [Direction::In, Direction::Out]
            .into_iter()
            .flat_map(|way| ports.terminals(way).map(move |name| (name.to_owned(), way)))
            .filter(|(name, _)| !table.contains_key(name))
            .partition(|(name, _)| self.is_of_an_option(name));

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
