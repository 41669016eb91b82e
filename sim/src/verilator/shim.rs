//! The C interface to a Verilated module. The block benches' build script includes this file too.

use tonegate_hdl::Module;

/// How Verilator is run. rust-hdl's 32-bit literals are correct, but draw lint warnings.
pub const VERILATOR_FLAGS: [&str; 4] = ["--cc", "-O3", "-Wno-lint", "-Wno-fatal"];

/// C++ that wraps the class `V<name>` and exports `<name>_shim()`.
pub fn shim(module: &Module) -> String {
    let name = &module.name;
    let ports: String = (module.ports.iter())
        .map(|port| format!(" PORT({})", port.name))
        .collect();
    format!(
        "#include \"V{name}.h\"\n\
         #define MODEL V{name}\n\
         #define EVALUATE_ROOT V{name}___024root___eval\n\
         #define SHIM {name}_shim\n\
         #define PORTS{ports}\n\n{}",
        include_str!("shim.cpp")
    )
}
