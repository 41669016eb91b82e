//! `parts.csv`.

use std::cmp::Ordering;

use anyhow::Result;

use crate::part::{Part, Product};
use crate::sheet::{End, distinct};
use crate::{Row, Sheet};

/// Goes across the supply pins of each integrated circuit.
const DECOUPLING: &str = "100 nF capacitor, for the supply pins of an IC";

impl Sheet {
    /// The parts to buy. Those of an alternative come last, on lines of their own.
    pub fn parts_csv(&self) -> Result<String> {
        let mut file = csv::Writer::from_writer(Vec::new());
        file.write_record(["value", "quantity", "example", "used for"])?;
        let mut write = |value: &str, quantity: usize, example: &str, purpose: &str| {
            file.write_record([value, &quantity.to_string(), example, purpose].map(as_text))
        };
        write("FPGA board", 1, &self.board.title, "the unit")?;
        let mut has_converter = false;
        for is_alternative in [false, true] {
            let rows = Vec::from_iter(
                self.connected()
                    .filter(|row| row.is_alternative == is_alternative),
            );
            let only = if is_alternative {
                "only for the alternative: "
            } else {
                ""
            };
            if !has_converter && rows.iter().any(|row| matches!(row.end, End::Converter(_))) {
                has_converter = true;
                write(
                    "Audio converter",
                    1,
                    "Digilent Pmod I2S2",
                    &format!("{only}audio"),
                )?;
            }
            let (parts, mut packages) = (self.parts_of(&rows), 0);
            for product in distinct(parts.iter().map(|part| part.0.product())) {
                let uses = Vec::from_iter(parts.iter().filter(|part| part.0.product() == product));
                let Product {
                    value,
                    example,
                    sections,
                } = &product;
                let quantity = uses.len().div_ceil(*sections);
                packages += if *sections > 1 { quantity } else { 0 };
                let circuits = distinct(uses.iter().map(|part| part.1.as_str()));
                write(
                    value,
                    quantity,
                    example,
                    &format!("{only}{}", circuits.join("; ")),
                )?;
            }
            if packages > 0 {
                write(
                    DECOUPLING,
                    packages,
                    "Any X7R ceramic",
                    &format!("{only}each IC"),
                )?;
            }
        }
        Ok(String::from_utf8(file.into_inner()?)?)
    }

    /// Each part of those rows, with its circuit's name. An alternative adds only the circuits
    /// that no row before it has.
    fn parts_of(&self, rows: &[&Row]) -> Vec<(Part, String)> {
        let main = self.rows.iter().filter(|row| !row.is_alternative);
        let mut known = Vec::from_iter(main.flat_map(|row| &row.circuits));
        let mut parts = Vec::new();
        for row in rows {
            for circuit in &row.circuits {
                if !row.is_alternative || !known.contains(&circuit) {
                    known.push(circuit);
                    let placed = circuit.schematic().parts;
                    parts.extend(placed.iter().map(|placed| (placed.part, circuit.name())));
                }
            }
        }
        parts.sort_by(|one, other| one.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal));
        parts
    }
}

/// A cell that a spreadsheet takes for no formula, and whose units survive any code page.
fn as_text(cell: &str) -> String {
    let cell = cell
        .replace('Ω', "ohm")
        .replace('µ', "u")
        .replace(char::is_control, " ");
    // Where a spreadsheet parts cells at semicolons, one would start a new cell.
    let cell = cell.replace("; ", ", ").replace(';', ",");
    match cell.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{cell}"),
        false => cell,
    }
}
