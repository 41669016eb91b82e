//! Each gateware block as Verilog, on the `verilated` crate's runtime. `build.rs` lists them.

use std::path::Path;

use tonegate_sim::verilator::{Device, Shim};
use verilated::vcd::Vcd;

/// The length of a cycle in a trace.
const CYCLE_NS: u64 = 100;

/// One block on the bench, with its ports by name.
pub struct Bench {
    // Declared first, so that it is closed before the device goes.
    trace: Option<Vcd>,
    device: Device,
}

impl Bench {
    fn new(shim: &'static Shim) -> Self {
        let mut device = Device::new(shim);
        device.settle();
        Self {
            trace: None,
            device,
        }
    }

    /// Records every cycle from now on in a VCD file.
    pub fn trace_to(&mut self, path: &Path) -> std::io::Result<()> {
        let trace = self.trace.insert(Vcd::default());
        // SAFETY: the blocks are linked with this crate's runtime, and `trace` is dropped first.
        unsafe { self.device.trace_into(trace.0.cast()) }.map_err(std::io::Error::other)?;
        trace.open(path)
    }

    /// Drives an input, and lets the logic follow.
    pub fn set(&mut self, port: &str, value: impl Into<u64>) -> &mut Self {
        let net = self.device.net(port).expect("the block has this port");
        self.device.set(net, value.into());
        self.device.settle();
        self
    }

    /// Reads a port.
    pub fn get(&mut self, port: &str) -> u64 {
        let net = self.device.net(port).expect("the block has this port");
        self.device.get(net)
    }

    /// Whether a one-bit port is high.
    pub fn is(&mut self, port: &str) -> bool {
        self.get(port) == 1
    }

    /// Runs the clock.
    pub fn cycles(&mut self, count: usize) -> &mut Self {
        for _ in 0..count {
            self.device.cycle();
            if let Some(trace) = &mut self.trace {
                trace.dump(self.device.cycles() * CYCLE_NS);
            }
        }
        self
    }

    /// Holds an input high for one cycle.
    pub fn pulse(&mut self, port: &str) -> &mut Self {
        self.set(port, true).cycles(1).set(port, false)
    }
}

include!(concat!(env!("OUT_DIR"), "/blocks.rs"));
