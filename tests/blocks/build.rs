//! Verilates each block, and links them all against the `verilated` crate's runtime.

#[path = "../../sim/src/verilator/shim.rs"]
mod shim;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use shim::{VERILATOR_FLAGS, shim};
use tonegate_hdl::{Module, blocks::*};
use tonegate_spec::Timebase;

fn blocks() -> Vec<Module> {
    let milliseconds = Timebase::new(4000.0, 1000.0);
    vec![
        Module::new("bcd_counter", BcdCounter::default()),
        Module::new("comparator", Comparator::default()),
        Module::new("debouncer", Debouncer::new(milliseconds, 5.0)),
        Module::new("decimal_decoder", DecimalDecoder::default()),
        Module::new("down_counter", DownCounter::new(13)),
        Module::new("integrator", Integrator::new(milliseconds, 6.0, 2)),
        Module::new("prescaler", Prescaler::new(milliseconds)),
        Module::new("pulse_catcher", PulseCatcher::default()),
        Module::new("rate_generator", RateGenerator::new(197_000.0)),
        Module::new("synchroniser", Synchroniser::default()),
        Module::new("timer", Timer::new(milliseconds, 21.0)),
        Module::new("uart_tx", UartTx::default()),
    ]
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let include =
        Path::new(verilator(&out, &["--getenv", "VERILATOR_ROOT"]).trim()).join("include");
    let compiler = || {
        let mut build = cc::Build::new();
        build
            .cpp(true)
            .std("c++17")
            .opt_level(1)
            .warnings(false)
            .define("VM_TRACE", "1");
        build.include(&include).include(include.join("vltstd"));
        build
    };

    // One source for all, since Verilator's headers take longer to compile than any block.
    let (mut models, mut shims, mut bindings) = (String::new(), String::new(), String::new());
    for module in blocks() {
        let name = &module.name;
        // Every model has a static function of this name.
        models += &format!("#undef trace_init\n#define trace_init {name}_trace_init\n");
        models += &verilate(&module, &out);
        shims += &format!("namespace {name}_bench {{\n{}}}\n", shim(&module));
        shims += "#undef MODEL\n#undef SHIM\n#undef PORTS\n";
        bindings += &format!(
            "/// The `{name}` block, powered up.
            pub fn {name}() -> Bench {{
                unsafe extern \"C\" {{ safe fn {name}_shim() -> &'static Shim; }}
                Bench::new({name}_shim())
            }}\n"
        );
    }
    fs::write(out.join("blocks.rs"), bindings).expect("OUT_DIR is writable");
    fs::write(out.join("blocks.cpp"), models + &shims).expect("OUT_DIR is writable");
    compiler()
        .include(&out)
        .file(out.join("blocks.cpp"))
        .compile("blocks");
    // The crate's runtime needs this file, and leaves it out.
    (compiler().file(include.join("verilated_threads.cpp")))
        .link_lib_modifier("+whole-archive")
        .compile("verilated_threads");
}

/// Returns the lines that include the module's C++.
fn verilate(module: &Module, out: &Path) -> String {
    let (name, source) = (module.name.as_str(), format!("{}.v", module.name));
    let folder = out.join(name);
    fs::remove_dir_all(&folder).ok();
    fs::write(out.join(&source), &module.verilog).expect("OUT_DIR is writable");
    let arguments = ["--trace", "--Mdir", name, "--top-module", name, &source];
    verilator(out, &[&VERILATOR_FLAGS[..], &arguments].concat());
    fs::write(
        out.join(format!("V{name}.h")),
        format!("#include \"{name}/V{name}.h\"\n"),
    )
    .expect("OUT_DIR is writable");
    let files = fs::read_dir(&folder)
        .expect("Verilator made the folder")
        .flatten();
    (files.map(|file| file.file_name().to_string_lossy().into_owned()))
        .filter(|file| file.ends_with(".cpp"))
        .map(|file| format!("#include \"{name}/{file}\"\n"))
        .collect()
}

fn verilator(folder: &Path, arguments: &[&str]) -> String {
    let output = (Command::new("verilator")
        .args(arguments)
        .current_dir(folder)
        .output())
    .expect("verilator is not installed; run `make tools`");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into_owned()
}
