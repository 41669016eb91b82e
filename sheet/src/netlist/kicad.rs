//! `wiring.net`, in the form that KiCad 6 exports.

use tonegate_layout::quoted;

use crate::Sheet;

impl Sheet {
    /// The circuit as a KiCad netlist. It leaves out what is not soldered.
    pub fn kicad_netlist(&self) -> String {
        let components = &self.netlist.components;
        let comments = (1_u32..)
            .zip(self.board_comments())
            .map(|(number, comment)| {
                format!(
                    "\n      (comment (number \"{number}\") (value {}))",
                    quoted(&comment)
                )
            });
        let mut text = format!(
            "(export (version \"E\")\n  (design (source {}) (tool \"tonegate\")\n    \
             (sheet (number \"1\") (name \"/\") (tstamps \"/\") (title_block (title {}){})))\n  (components\n",
            quoted(&self.title),
            quoted(&self.unit.title()),
            String::from_iter(comments)
        );
        for &place in &self.netlist.order {
            let component = &components[place];
            let Some(footprint) = &component.product.footprint else {
                continue;
            };
            let sheet = format!("/{}/", component.group).replace("//", "/");
            let [reference, value, footprint, part_number, sheet] = [
                &component.reference,
                &component.product.value,
                footprint,
                &component.product.number,
                &sheet,
            ]
            .map(|text| quoted(text));
            let fields = component.fields.iter().map(|(name, value)| {
                format!(
                    "\n        (field (name {}) {})",
                    quoted(name),
                    quoted(value)
                )
            });
            text += &format!(
                "    (comp (ref {reference}) (value {value}) (footprint {footprint})\n      \
                 (fields (field (name \"MPN\") {part_number}){})\n      \
                 (sheetpath (names {sheet}) (tstamps \"/\"))\n      \
                 (tstamps \"00000000-0000-0000-0000-{:012x}\"))\n",
                String::from_iter(fields),
                place + 1
            );
        }
        text += "  )\n  (nets\n";
        let power_nets = self.netlist.power_nets();
        for (code, net) in (1_u32..).zip(self.netlist.nets()) {
            text += &format!("    (net (code \"{code}\") (name {})", quoted(net));
            let kind = if power_nets.contains(&net) {
                "power_in"
            } else {
                "passive"
            };
            for component in components {
                for pad in component.pads.iter().filter(|pad| pad.net == net) {
                    let function = pad
                        .function
                        .iter()
                        .map(|name| format!(" (pinfunction {})", quoted(name)));
                    text += &format!(
                        "\n      (node (ref \"{}\") (pin \"{}\"){} (pintype {kind}))",
                        component.reference,
                        pad.number,
                        String::from_iter(function)
                    );
                }
            }
            text += ")\n";
        }
        text + "  ))\n"
    }

    /// The lines that are printed on the circuit board under the unit's name.
    fn board_comments(&self) -> Vec<String> {
        let mut comments = vec![format!("tonegate carrier\n{}", self.board.title)];
        if self.live_ground.is_some() {
            comments.push(format!(
                "{}: {}. Never earth it.",
                self.netlist.power.connector,
                self.supply.name.replace(" V", "\u{a0}V")
            ));
        }
        comments
    }
}
