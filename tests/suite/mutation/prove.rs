//! Proofs that a planted fault changes nothing at a unit's ports.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::plant::yosys;

/// How far downstream of a fault each proof of a part reaches, in wires and cells.
const PART_DEPTHS: [u32; 4] = [4, 6, 8, 11];

/// Whether ABC proves that `fault`, a yosys command, leaves the behaviour of `netlist` as it was.
///
/// It is enough that a part around the fault behaves the same for any inputs, and that is far quicker to prove.
pub fn changes_nothing(netlist: &Path, fault: &str) -> bool {
    let words = Vec::from_iter(fault.split(' '));
    let after = |flag: &str| words[1 + words.iter().position(|word| *word == flag).unwrap()];
    let always = [&words[..1], &words[5..]].concat().join(" ");
    let in_part = always.replace(&format!("-module {}", after("-module")), "-module part");
    let is_same_part = |depth: u32| {
        let cells = format!("c:{} %co{depth} %ci4 t:$mem* %d", after("-cell"));
        let cut = format!("submod -name part {cells}; hierarchy -top part");
        is_equivalent(netlist, &cut, &in_part, 1)
    };
    PART_DEPTHS.into_iter().any(is_same_part) || is_equivalent(netlist, "", &always, 3)
}

/// Whether `edit` changes no output of what `cut` leaves of `netlist`.
fn is_equivalent(netlist: &Path, cut: &str, edit: &str, limit_s: u32) -> bool {
    // What the block RAMs give is taken to be anything at all.
    let gates = "expose -evert t:$mem*; techmap; opt_clean; setundef -undriven -init -zero; dffunmap; aigmap";
    let folder = tempfile::tempdir().unwrap();
    fs::copy(netlist, folder.path().join("unit.il")).unwrap();
    let script = format!(
        "read_rtlil unit.il; delete -output w:probe_*; opt_clean -purge\n{cut}\ndesign -save sound\n\
         {gates}; write_aiger -zinit -symbols good.aig; design -load sound\n\
         {edit}\n{gates}; write_aiger -zinit -symbols bad.aig"
    );
    // yosys 0.23 refuses some faults that tie a register to a constant. They stay unproved.
    if yosys(folder.path(), &script).is_err() {
        return false;
    }
    let verdict = Command::new("yosys-abc")
        .args([
            "-c",
            &format!("miter good.aig bad.aig; scorr; pdr -T {limit_s}"),
        ])
        .current_dir(&folder)
        .output()
        .unwrap();
    String::from_utf8_lossy(&verdict.stdout).contains("Property proved")
}
