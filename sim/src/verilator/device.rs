//! One running instance of a Verilated module.

use std::ffi::{CString, c_char, c_void};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use tonegate_spec::CLOCK_HZ;

/// The functions that a compiled module exports, as in `shim.cpp`.
#[repr(C)]
pub struct Shim {
    create: unsafe extern "C" fn() -> *mut c_void,
    destroy: unsafe extern "C" fn(*mut c_void),
    eval: unsafe extern "C" fn(*mut c_void),
    cycle_until: unsafe extern "C" fn(*mut c_void, *mut u8, *const u8, u32) -> u32,
    port: unsafe extern "C" fn(*mut c_void, *const c_char, *mut usize) -> *mut c_void,
    trace_into: Option<unsafe extern "C" fn(*mut c_void, *mut c_void)>,
    trace_open: Option<unsafe extern "C" fn(*mut c_void, *const c_char) -> *mut c_void>,
    trace_dump: Option<unsafe extern "C" fn(*mut c_void, u64)>,
    trace_close: Option<unsafe extern "C" fn(*mut c_void)>,
}

/// A port of a [`Device`], looked up once.
#[derive(Clone, Copy, Debug)]
pub struct Net(usize);

/// A Verilated module, from power-up on.
pub struct Device {
    shim: &'static Shim,
    instance: *mut c_void,
    /// The address and size in bytes of each port that was looked up.
    nets: Vec<(*mut c_void, usize)>,
    clock: Option<Net>,
    vcd: *mut c_void,
    cycles: u64,
}

impl Device {
    /// Powers up an instance, with every input low.
    pub fn new(shim: &'static Shim) -> Self {
        let mut device = Self {
            shim,
            // SAFETY: a `Shim` cannot be made in Rust, so this one is a module's.
            instance: unsafe { (shim.create)() },
            nets: Vec::new(),
            clock: None,
            vcd: std::ptr::null_mut(),
            cycles: 0,
        };
        device.clock = device.net("clock").ok();
        device
    }

    /// Powers up another instance of the same module.
    pub fn twin(&self) -> Self {
        Self::new(self.shim)
    }

    /// The port of that name.
    pub fn net(&mut self, name: &str) -> Result<Net> {
        let mut bytes = 0;
        // SAFETY: the instance is alive, and both pointers outlast the call.
        let address =
            unsafe { (self.shim.port)(self.instance, CString::new(name)?.as_ptr(), &mut bytes) };
        ensure!(
            !address.is_null() && [1, 2, 4, 8].contains(&bytes),
            "the Verilog has no port `{name}` of up to 64 bits"
        );
        let known = self.nets.iter().position(|net| net.0 == address);
        Ok(Net(known.unwrap_or_else(|| {
            self.nets.push((address, bytes));
            self.nets.len() - 1
        })))
    }

    /// Drives an input. `value` must fit the port.
    #[inline]
    pub fn set(&mut self, net: Net, value: u64) {
        let (address, bytes) = self.nets[net.0];
        // SAFETY: the shim gave this address and size, and the instance does not move.
        unsafe {
            match bytes {
                1 => *address.cast() = value as u8,
                2 => *address.cast() = value as u16,
                4 => *address.cast() = value as u32,
                _ => *address.cast() = value,
            }
        }
    }

    /// Reads a port, as it was after the last [`Device::settle`] or [`Device::cycle`].
    #[inline]
    pub fn get(&self, net: Net) -> u64 {
        let (address, bytes) = self.nets[net.0];
        // SAFETY: as in `set`.
        unsafe {
            if bytes == 1 {
                return (*address.cast::<u8>()).into();
            }
            match bytes {
                2 => (*address.cast::<u16>()).into(),
                4 => (*address.cast::<u32>()).into(),
                _ => *address.cast(),
            }
        }
    }

    /// Lets the logic follow the inputs, with no clock edge.
    #[inline]
    pub fn settle(&mut self) {
        // SAFETY: the instance is alive.
        unsafe { (self.shim.eval)(self.instance) }
    }

    /// One clock cycle: a falling edge, then a rising one.
    #[inline]
    pub fn cycle(&mut self) {
        let clock = self.clock.expect("only a module with a clock is cycled");
        for level in 0..2 {
            self.set(clock, level);
            self.settle();
            if let (false, Some(dump)) = (self.vcd.is_null(), self.shim.trace_dump) {
                let half_cycles = u128::from(2 * self.cycles + level);
                let time_ps = half_cycles * 1_000_000_000_000 / u128::from(2 * CLOCK_HZ);
                // SAFETY: the trace is open.
                unsafe { dump(self.vcd, time_ps as u64) }
            }
        }
        self.cycles += 1;
    }

    /// Cycles the clock while the one-bit port `flag` is low, up to `most_cycles` times, and gives the number
    /// of cycles run. The module must have settled or cycled before.
    pub fn cycle_until(&mut self, flag: Net, most_cycles: u32) -> u32 {
        let start = self.cycles;
        // The shim's loop does not trace.
        if self.vcd.is_null() {
            let clock = self.clock.expect("only a module with a clock is cycled");
            let [clock, flag] = [clock, flag].map(|net| self.nets[net.0].0.cast::<u8>());
            // SAFETY: the instance is alive, and every port has at least one byte.
            let cycles =
                unsafe { (self.shim.cycle_until)(self.instance, clock, flag, most_cycles) };
            self.cycles += u64::from(cycles);
        }
        while self.get(flag) == 0 && self.cycles - start < u64::from(most_cycles) {
            self.cycle();
        }
        (self.cycles - start) as u32
    }

    /// The number of cycles so far.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// Moves the trace's time on to `cycle` without running the cycles between.
    pub fn skip_to(&mut self, cycle: u64) {
        self.cycles = self.cycles.max(cycle);
    }

    /// Records every cycle from now on in a VCD file.
    pub fn trace_to(&mut self, path: &Path) -> Result<()> {
        let open = self
            .shim
            .trace_open
            .context("the module was compiled without tracing")?;
        let name = CString::new(path.as_os_str().as_encoded_bytes())?;
        ensure!(self.vcd.is_null(), "the module is being traced already");
        // SAFETY: the instance is alive, and the name outlasts the call.
        self.vcd = unsafe { open(self.instance, name.as_ptr()) };
        ensure!(
            !self.vcd.is_null(),
            "cannot write {}; check that its folder exists",
            path.display()
        );
        Ok(())
    }

    /// Connects a trace that the caller opens, dumps and closes.
    ///
    /// # Safety
    ///
    /// `vcd` must be a `VerilatedVcdC` of the runtime that the module is linked with, and
    /// must be closed before the device is dropped.
    pub unsafe fn trace_into(&mut self, vcd: *mut c_void) -> Result<()> {
        let connect = self
            .shim
            .trace_into
            .context("the module was compiled without tracing")?;
        // SAFETY: the caller's promise.
        unsafe { connect(self.instance, vcd) };
        Ok(())
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        // SAFETY: both objects are ours, and are not used again.
        unsafe {
            if let (false, Some(close)) = (self.vcd.is_null(), self.shim.trace_close) {
                close(self.vcd);
            }
            (self.shim.destroy)(self.instance);
        }
    }
}
