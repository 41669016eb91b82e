//! From a module to a shared library.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use tonegate_hdl::Module;

use super::shim::{VERILATOR_FLAGS, shim};
use super::{Device, Shim};
use tonegate_flow::Cache;
use tonegate_flow::tools::{Failure, Tool, verilator_root};

const TOOLS: [Tool; 2] = [Tool::VERILATOR, Tool::CXX];
const CXX_FLAGS: [&str; 7] = [
    "-std=c++17",
    // Without this, the runtime leaves `sc_time_stamp()` undefined, which Apple's linker refuses.
    "-DVL_TIME_CONTEXT",
    // Registers are stored one by one, and packing them into vectors only adds work.
    "-fno-tree-vectorize",
    "-w",
    "-fPIC",
    "-fvisibility=hidden",
    "-pthread",
];
/// Turns off optimisations with which Verilator 5.006 simplifies some networks of single gates wrongly, so that
/// a correct netlist would differ from the model.
const NETLIST_FLAGS: [&str; 2] = ["-fno-const-bit-op-tree", "-fno-dfg"];
const RUNTIME_SOURCES: [&str; 3] = [
    "verilated.cpp",
    "verilated_threads.cpp",
    "verilated_vcd_c.cpp",
];

/// A new instance of `module`, compiled unless the cache has it. `traced` allows a VCD file.
pub fn load(module: &Module, traced: bool) -> Result<Device> {
    load_through(&Cache::of(&TOOLS)?, module, traced)
}

/// As `load`, but compiles in the folder `scratch` if the cache cannot be written.
pub(crate) fn load_anyhow(module: &Module, scratch: &Path) -> Result<Device> {
    let cache = Cache::of(&TOOLS).ok().filter(Cache::is_writable);
    load_through(
        &cache.map_or_else(|| Cache::within(scratch, &TOOLS), Ok)?,
        module,
        false,
    )
}

fn load_through(cache: &Cache, module: &Module, traced: bool) -> Result<Device> {
    let (shim, trace_flag) = (shim(module), format!("-DVM_TRACE={}", u8::from(traced)));
    let (effort, own_flags) = match module.verilog.contains("SB_LUT4") {
        // A netlist's C++ is large, and optimising it fully takes more time than it saves.
        true => ("-O1", NETLIST_FLAGS.as_slice()),
        false => ("-O3", [].as_slice()),
    };
    let verilator_flags = [&VERILATOR_FLAGS, own_flags].concat();
    let ingredients = [
        &[&module.verilog, &shim, &trace_flag, effort][..],
        &verilator_flags,
        &CXX_FLAGS,
    ]
    .concat();
    let library = cache.file("so", &ingredients, |scratch| {
        fs::write(scratch.join("design.v"), &module.verilog)?;
        let arguments = ["--Mdir", ".", "--top-module", &module.name, "design.v"];
        let trace = traced.then_some("--trace");
        Tool::VERILATOR.run(
            scratch,
            verilator_flags
                .iter()
                .copied()
                .chain(arguments)
                .chain(trace),
        )?;

        // The files are compiled as one source, so that Verilator's headers are read once and its calls are
        // inlined.
        let mut generated = Vec::new();
        for entry in fs::read_dir(scratch)? {
            generated.push(entry?.file_name().to_string_lossy().into_owned());
        }
        generated.retain(|name| name.ends_with(".cpp"));
        generated.sort();
        fs::copy(runtime(cache)?, scratch.join("runtime.o"))?;
        let source = includes(&generated) + &shim;
        compile(
            scratch,
            &source,
            &[effort, &trace_flag, "-shared", "runtime.o"],
        )
    })?;

    // SAFETY: the library is ours and exports this function. It is never unloaded, because
    // Verilator's runtime leaves destructors with each thread.
    let shim = unsafe {
        let loaded = libloading::Library::new(&library).with_context(|| {
            Failure(format!(
                "cannot load {}; delete it and try again",
                library.display()
            ))
        })?;
        let symbol = format!("{}_shim", module.name);
        let entry = Box::leak(Box::new(loaded))
            .get::<unsafe extern "C" fn() -> &'static Shim>(symbol.as_bytes())?;
        entry()
    };
    Ok(Device::new(shim))
}

fn runtime(cache: &Cache) -> Result<PathBuf> {
    cache.file(
        "o",
        &[CXX_FLAGS.as_slice(), &RUNTIME_SOURCES].concat(),
        |scratch| compile(scratch, &includes(&RUNTIME_SOURCES), &["-c", "-O1"]),
    )
}

/// Compiles `source` to the file `product` in `scratch`.
fn compile(scratch: &Path, source: &str, flags: &[&str]) -> Result<()> {
    fs::write(scratch.join("all.cpp"), source)?;
    let root = verilator_root()?;
    let folders = [root.join("include"), root.join("include/vltstd")];
    let folders = folders.map(|folder| format!("-I{}", folder.display()));
    let arguments = (CXX_FLAGS
        .into_iter()
        .chain(folders.iter().map(String::as_str)))
    // On Windows, the compiler would add `.exe` to a name with no extension.
    .chain(["all.cpp", "-o", "product.out"])
    .chain(flags.iter().copied());
    Tool::CXX.run(scratch, arguments)?;
    Ok(fs::rename(
        scratch.join("product.out"),
        scratch.join("product"),
    )?)
}

fn includes(names: &[impl AsRef<str>]) -> String {
    (names
        .iter()
        .map(|name| format!("#include \"{}\"\n", name.as_ref())))
    .collect()
}
