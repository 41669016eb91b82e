//! A unit's Verilog with random faults in it, of which an input chooses one.

use std::fs;
use std::path::Path;

use anyhow::Result;
use tonegate_flow::tools::Tool;
use tonegate_hdl::{Module, ModulePort};
use tonegate_sim::verilator::Device;
use tonegate_spec::Direction;

use crate::support::probes::Tap;

/// The inputs that choose the fault and load the code plug, with their widths.
const CONTROLS: [(&str, usize); 4] = [
    ("fault", 8),
    ("load", 1),
    ("load_address", 8),
    ("load_word", 16),
];

pub fn yosys(folder: &Path, script: &str) -> Result<()> {
    fs::write(folder.join("script.ys"), script)?;
    Tool::YOSYS.run(folder, ["-q", "script.ys"]).map(drop)
}

/// `module` with every fault in it, and the yosys command of each. It leaves the sound netlist in `unit.il`.
pub fn plant(
    folder: &Path,
    mut module: Module,
    taps: &[Tap],
    seed: u32,
    count: u32,
) -> (Module, Vec<String>) {
    // Each run loads its own code plug, so yosys must not drop a bit that is the same in all of this one's words.
    let mut source = module.verilog;
    if let Some(plug) = source.find(&format!("module {}$code_plug$memory(", module.name)) {
        let end = plug + source[plug..].find("\n    end").unwrap();
        source.insert_str(end, " words[0] = 16'hffff; words[1] = 0;");
    }
    fs::write(folder.join("unit.v"), source).unwrap();
    let mut probes = String::new();
    for tap in taps {
        let (port, path) = (tap.port(), tap.path());
        probes += &format!(
            "add -output {0} {1}; connect -set {0} {path}; ",
            port.name, port.bits
        );
        module.ports.push(port);
    }
    // Logic that synthesis would drop is no place for a fault, and nor is logic that only a probe reads.
    let lean =
        "opt -full; wreduce; opt -full; wreduce; opt -full; memory_collect; opt_clean -purge";
    let cells = "o:* w:probe_* %d %ci* t:* %i t:$mem* %d";
    let script = format!(
        "read_verilog unit.v; hierarchy -top {}; proc -norom; flatten; {probes}{lean}; dffunmap; \
         write_rtlil unit.il; mutate -list {count} -seed {seed} -ctrl chosen 8 1 -o faults.ys {cells}",
        module.name
    );
    yosys(folder, &script).unwrap();
    let faults = fs::read_to_string(folder.join("faults.ys")).unwrap();
    module.verilog = with_faults(folder, &faults);
    module.ports.extend(CONTROLS.map(|(name, bits)| ModulePort {
        name: name.to_owned(),
        direction: Direction::In,
        bits,
    }));
    (module, faults.lines().map(str::to_owned).collect())
}

/// The Verilog of `unit.il` with `faults` and the [`CONTROLS`]. Verilator runs this form four times faster than
/// the one that yosys writes by default.
fn with_faults(folder: &Path, faults: &str) -> String {
    // yosys drives some bits of a wire from its other bits. Unless the wire is split, that looks like a loop.
    const SPLIT_WIRES: &str = "`verilator_config\nsplit_var -module \"*\" -var \"_*\"\n`verilog\n";
    // Logic that depends on an input is evaluated on both edges of the clock, so the choice is registered.
    const REGISTER: &str =
        "reg [7:0] held = 0; always @(posedge clock) held <= fault; assign chosen = held;";
    const PLUG: &str = "\\code_plug.memory.words ";

    let tidy = "rename -hide; pmuxtree; opt_clean -purge; delete -input w:chosen";
    let controls = CONTROLS
        .map(|(name, bits)| format!("add -input {name} {bits}"))
        .join("; ");
    let script =
        format!("read_rtlil unit.il\n{faults}\n{tidy}; {controls}; write_verilog -noattr faulty.v");
    yosys(folder, &script).unwrap();
    let verilog = fs::read_to_string(folder.join("faulty.v")).unwrap();
    let loader = match verilog.contains(PLUG) {
        true => format!("always @(posedge load) {PLUG}[load_address] <= load_word;"),
        false => String::new(),
    };
    SPLIT_WIRES.to_owned()
        + &verilog.replace("endmodule", &format!("{REGISTER}\n{loader}\nendmodule"))
}

/// Chooses the fault of a planted module, and loads its code plug. Faults count from 1, and 0 is none.
pub fn prepare(device: &mut Device, fault: usize, plug: &[u16]) {
    let [choice, load, load_address, load_word] =
        CONTROLS.map(|(name, _)| device.net(name).unwrap());
    device.set(choice, fault as u64);
    for (address, &word) in (0..).zip(plug) {
        device.set(load_address, address);
        device.set(load_word, word.into());
        for level in [1, 0] {
            device.set(load, level);
            device.settle();
        }
    }
}
