//! From a module to a shared library.
//!
//! The tools run in a scratch folder on fixed file names, so no user's path reaches them.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use sha2::{Digest, Sha256};
use tonegate_hdl::Module;

use super::{Device, Shim};
use crate::tools::{Failure, Tool};

const CXX_FLAGS: [&str; 6] = [
    "-std=c++17",
    "-O3",
    "-w",
    "-fPIC",
    "-fvisibility=hidden",
    "-pthread",
];
const RUNTIME_SOURCES: [&str; 3] = [
    "verilated.cpp",
    "verilated_threads.cpp",
    "verilated_vcd_c.cpp",
];

/// A new instance of `module`, compiled unless the cache has it. `traced` allows a VCD file.
pub fn load(module: &Module, traced: bool) -> Result<Device> {
    let toolchain = Toolchain::find()?;
    let (shim, trace_flag) = (module.shim(), format!("-DVM_TRACE={}", u8::from(traced)));
    let library = toolchain.cached("so", &[&module.verilog, &shim, &trace_flag], |scratch| {
        fs::write(scratch.join("design.v"), &module.verilog)?;
        let arguments = ["--Mdir", ".", "--top-module", &module.name, "design.v"];
        let trace = traced.then_some("--trace");
        Tool::VERILATOR.run(
            scratch,
            Module::VERILATOR_FLAGS
                .into_iter()
                .chain(arguments)
                .chain(trace),
        )?;

        // As one source, Verilator's headers are read once and its calls are inlined.
        let mut generated = Vec::new();
        for entry in fs::read_dir(scratch)? {
            generated.push(entry?.file_name().to_string_lossy().into_owned());
        }
        generated.retain(|name| name.ends_with(".cpp"));
        generated.sort();
        fs::copy(toolchain.runtime()?, scratch.join("runtime.o"))?;
        let source = includes(&generated) + &shim;
        toolchain.compile(scratch, &source, &[&trace_flag, "-shared", "runtime.o"])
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

struct Toolchain {
    /// Changes when either tool does. Asking for their versions would take a fifth of a second.
    fingerprint: String,
    cache: PathBuf,
}

impl Toolchain {
    fn find() -> Result<Self> {
        let mut fingerprint = String::new();
        for tool in [Tool::VERILATOR, Tool::CXX] {
            let path = tool.path()?.canonicalize()?;
            let file = path.metadata()?;
            fingerprint += &format!("{:?}", (path, file.len(), file.modified().ok()));
        }
        let cache = (std::env::var_os("TONEGATE_CACHE").map(PathBuf::from))
            .or_else(|| Some(dirs::cache_dir()?.join("tonegate")))
            .context("there is no home folder for the cache; set TONEGATE_CACHE to a folder")?;
        Ok(Self {
            fingerprint,
            cache: std::path::absolute(cache)?,
        })
    }

    fn runtime(&self) -> Result<PathBuf> {
        self.cached("o", &RUNTIME_SOURCES, |scratch| {
            self.compile(scratch, &includes(&RUNTIME_SOURCES), &["-c", "-O1"])
        })
    }

    /// Compiles `source` to the file `product` in `scratch`.
    fn compile(&self, scratch: &Path, source: &str, flags: &[&str]) -> Result<()> {
        fs::write(scratch.join("all.cpp"), source)?;
        let root = Tool::VERILATOR.run(scratch, ["--getenv", "VERILATOR_ROOT"])?;
        let root = Path::new(
            root.lines()
                .rfind(|line| line.starts_with('/'))
                .unwrap_or_default(),
        );
        let folders = [root.join("include"), root.join("include/vltstd")];
        let folders = folders.map(|folder| format!("-I{}", folder.display()));
        let arguments = (CXX_FLAGS
            .into_iter()
            .chain(folders.iter().map(String::as_str)))
        .chain(["all.cpp", "-o", "product"])
        .chain(flags.iter().copied());
        Tool::CXX.run(scratch, arguments).map(drop)
    }

    /// The cached file made from `ingredients`. If there is none, `make` writes it as `product`.
    fn cached(
        &self,
        extension: &str,
        ingredients: &[&str],
        make: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<PathBuf> {
        let recipe = format!(
            "{:?}",
            (
                &self.fingerprint,
                Module::VERILATOR_FLAGS,
                CXX_FLAGS,
                ingredients
            )
        );
        let path = (self.cache).join(format!("{:.32x}.{extension}", Sha256::digest(recipe)));
        if path.exists() {
            return Ok(path);
        }
        let lock = fs::create_dir_all(&self.cache)
            .and_then(|()| File::create(path.with_extension("lock")))
            .with_context(|| {
                let cache = self.cache.display();
                Failure(format!(
                    "cannot write to {cache}; set TONEGATE_CACHE to another folder"
                ))
            })?;
        // The lock only saves work. The rename is what keeps a half-written file from being seen.
        lock.lock().ok();
        if !path.exists() {
            let scratch = tempfile::tempdir_in(&self.cache)?;
            make(scratch.path())?;
            fs::rename(scratch.path().join("product"), &path)?;
        }
        Ok(path)
    }
}

fn includes(names: &[impl AsRef<str>]) -> String {
    (names
        .iter()
        .map(|name| format!("#include \"{}\"\n", name.as_ref())))
    .collect()
}
