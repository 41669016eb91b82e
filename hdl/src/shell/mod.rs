//! The board shell: a unit on an FPGA board's clock and pins.
//!
//! A `pace` card pulses `step`. The input cards take their pins on that pulse and hold them,
//! and the unit starts one cycle later. The output registers take its terminals when it is done.

mod i2s;
mod interlock;
mod one_pin;
mod outputs;

use tonegate_spec::{
    AudioInput, Direction, Hearing, PinMap, Plug, Port, Ports, SAMPLE_HZ, Unit, Wire,
};

use crate::blocks::{PulseCatcher, RateGenerator, Register, Synchroniser, UartTx};
use crate::{Codes, Module, RomContents, backplane::Backplane, units};
use i2s::I2s;
use interlock::Interlock;
use one_pin::{ComparatorInput, SigmaDelta};
use outputs::{LedDriver, OutputRegister};

/// The wire in the module `top` that is on one of the unit's ports.
pub fn unit_wire(port: &str) -> String {
    format!("unit${port}")
}

/// A code plug as the table that it is in the module `top`.
pub fn plug_contents(plug: &Plug) -> RomContents {
    RomContents {
        name: "unit.plug.memory".to_owned(),
        bits: 16,
        words: plug.words.map(u64::from).into(),
    }
}

/// The module `top`, with one port for each connected pin.
pub fn shell_module(unit: &Unit, pins: &PinMap, codes: Codes) -> Module {
    let ports = unit.design.ports();
    let mut shell = Shell {
        top: Backplane::default(),
        pins,
    };
    shell.declare_pins();
    shell
        .top
        .plug("unit", units::backplane(&unit.design, codes));

    if ports.step_hz == SAMPLE_HZ {
        shell.top.plug("pace", I2s::default());
        shell.samples_in(&ports, unit.input);
        shell.samples_out(&ports);
    } else {
        shell.top.plug("pace", RateGenerator::new(ports.step_hz));
    }
    shell.top.plug("start", Register::default());
    shell.top.wire("start$early", "pace$step");
    shell.top.wire("unit$step", "start$late");
    if let Hearing::Comparator { .. } = ports.hearing {
        shell.input(&Port::single("comparator"));
    }

    for port in &ports.inputs {
        shell.input(port);
    }
    for port in &ports.outputs {
        shell.output(port);
    }
    if pins.wire_of("serial").is_some() {
        shell.top.plug("uart", UartTx::default());
        shell.top.wire("uart$send", "unit$done");
        shell.drive("serial", "uart$serial");
    }
    Module::print("top", &shell.top)
}

struct Shell<'a> {
    top: Backplane,
    pins: &'a PinMap,
}

impl Shell<'_> {
    fn declare_pins(&mut self) {
        self.top.port("clock", Direction::In, 1);
        for wire in &self.pins.wires {
            self.top.port(&wire.terminal, wire.direction, 1);
        }
        for pin in &self.pins.held_high {
            self.top.port(pin.name, Direction::Out, 1);
            self.top.wire(pin.name, "1'b1");
        }
        let sinks = self
            .pins
            .wires
            .iter()
            .filter_map(|wire| self.pins.current_sink_of(wire));
        let used = sinks.fold([false; 3], |mut used, sink| {
            used[sink] = true;
            used
        });
        if used.contains(&true) {
            self.top.plug("led", LedDriver::new(used));
            for sink in 0..used.len() {
                self.top.wire(&format!("led$level${sink}"), "1'b1");
            }
        }
    }

    /// A second audio input has the converter's right side, or else shares the comparator.
    fn samples_in(&mut self, ports: &Ports, input: Option<AudioInput>) {
        let pin = |terminal: &str| {
            let wire = self.pins.wire_of(terminal);
            wire.map_or("1'b0".to_owned(), |wire| polarised(wire, terminal))
        };
        let (adc_data, comparator) = (pin("adc_data"), pin("comparator"));
        self.top.wire("pace$adc_data", &adc_data);
        let mut sides = ["pace$left_in", "pace$right_in"];
        if input == Some(AudioInput::Comparator) {
            self.top.plug("average", ComparatorInput::default());
            self.top.wire("average$raw", &comparator);
            sides = ["average$sample"; 2];
        }
        for (port, side) in ports.hears().iter().zip(sides) {
            self.top.wire(&format!("unit${port}"), side);
        }
        for converter in ["adc", "dac"] {
            for clock in ["mclk", "sclk", "lrck"] {
                self.drive(&format!("{converter}_{clock}"), &format!("pace${clock}"));
            }
        }
    }

    /// A single audio output goes to both sides. The first also goes to the one-pin output.
    fn samples_out(&mut self, ports: &Ports) {
        let sides = [ports.speaks.first(), ports.speaks.last()];
        let [left, right] =
            sides.map(|port| port.map_or("16'b0".to_owned(), |port| format!("unit${port}")));
        self.top.wire("pace$left_out", &left);
        self.top.wire("pace$right_out", &right);
        self.drive("dac_data", "pace$dac_data");
        if self.pins.wire_of("sigma_delta").is_some() {
            self.top.plug("modulator", SigmaDelta::default());
            self.top.wire("modulator$sample", &left);
            self.drive("sigma_delta", "modulator$pulses");
        }
    }

    /// Synchronises the pins of one input port. An unconnected terminal is never asserted.
    fn input(&mut self, port: &Port) {
        let mut bits = Vec::new();
        for terminal in port.terminals.iter().rev() {
            let Some(wire) = self.pins.wire_of(terminal) else {
                bits.push("1'b0".to_owned());
                continue;
            };
            let card = format!("{terminal}_input");
            if port.keys {
                self.top.plug(&card, Interlock::default());
            } else if port.pulsed {
                self.top.plug(&card, PulseCatcher::default());
            } else {
                self.top.plug(&card, Synchroniser::default());
            }
            // Polarity comes first, so that the flip-flops power up not asserted.
            self.top
                .wire(&format!("{card}$raw"), &polarised(wire, terminal));
            bits.push(format!("{card}$level"));
        }
        let sink = format!("unit${}", port.name);
        self.top.wire(&sink, &format!("{{{}}}", bits.join(", ")));
    }

    fn output(&mut self, port: &Port) {
        for (bit, terminal) in port.terminals.iter().enumerate() {
            if self.pins.wire_of(terminal).is_none() {
                continue;
            }
            let (card, mut source) = (format!("{terminal}_output"), unit_wire(&port.name));
            if port.terminals.len() > 1 {
                source += &format!("[{bit}]");
            }
            self.top
                .plug(&card, OutputRegister::new(port.at_power_up >> bit & 1 == 1));
            self.top.wire(&format!("{card}$take"), "unit$done");
            self.top.wire(&format!("{card}$settled"), &source);
            self.drive(terminal, &format!("{card}$level"));
        }
    }

    /// `source` must come straight from a flip-flop.
    fn drive(&mut self, terminal: &str, source: &str) {
        let Some(wire) = self.pins.wire_of(terminal) else {
            return;
        };
        let mut level = polarised(wire, source);
        if let Some(sink) = self.pins.current_sink_of(wire) {
            self.top.wire(&format!("led$level${sink}"), &level);
            level = format!("led$pin${sink}");
        }
        self.top.wire(terminal, &level);
    }
}

fn polarised(wire: &Wire, signal: &str) -> String {
    if wire.active_low {
        format!("~{signal}")
    } else {
        signal.to_owned()
    }
}
