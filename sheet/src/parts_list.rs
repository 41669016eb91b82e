//! `parts.csv`.

use anyhow::Result;

use crate::Sheet;
use crate::sheet::distinct;

impl Sheet {
    /// The parts to buy, with one row for each product.
    pub fn parts_csv(&self) -> Result<String> {
        let mut file = csv::Writer::from_writer(Vec::new());
        file.write_record(["value", "quantity", "example", "used for", "references"])?;
        let components = &self.netlist.components;
        let mut products = distinct(components.iter().map(|component| &component.product));
        products.sort_by_key(|product| product.prefix);
        for product in products {
            let bought = Vec::from_iter(
                components
                    .iter()
                    .filter(|component| component.product == *product),
            );
            let uses = distinct(
                bought
                    .iter()
                    .flat_map(|component| &component.used_for)
                    .map(String::as_str),
            );
            let references =
                Vec::from_iter(bought.iter().map(|component| component.reference.as_str()));
            let cells = [
                &product.description,
                &bought.len().to_string(),
                &product.number,
                &uses.join(", "),
                &references.join(" "),
            ];
            file.write_record(cells.map(|cell| as_text(cell)))?;
        }
        Ok(String::from_utf8(file.into_inner()?)?)
    }
}

/// Makes a cell safe: a spreadsheet will not take it for a formula, and its units survive any code page.
fn as_text(cell: &str) -> String {
    let cell = cell
        .replace('Ω', "ohm")
        .replace('µ', "u")
        .replace(char::is_control, " ");
    // In a spreadsheet that splits cells at semicolons, a semicolon would start a new cell.
    let cell = cell.replace("; ", ", ").replace(';', ",");
    match cell.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{cell}"),
        false => cell,
    }
}
