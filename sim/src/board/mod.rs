//! A whole FPGA board at its true 12 MHz, driven and read only at its pins.

mod converters;
mod terminal;

use anyhow::{Context, Result};
use tonegate_hdl::Module;
use tonegate_model::{Input, Output};
use tonegate_spec::{CLOCK_HZ, Direction, Hearing, PinMap, Ports};

use crate::Engine;
use crate::front_end::{CYCLE_WEIGHT, FRAME_CYCLES};
use crate::verilator::{self, Device, Net};
use converters::{Adc, Dac};
use terminal::{NameReader, Terminal};
use tonegate_flow::tools::Failure;

/// A pin, and whether it is active low.
#[derive(Clone, Copy)]
struct Pin(Net, bool);

/// MCLK, SCLK, LRCK and data.
type I2sPins = [Pin; 4];

/// A board with a Pmod I2S2 and a serial terminal on it, as an engine.
///
/// A terminal with no pin is never asserted. Outputs come a step or two later than a unit's own.
pub struct BoardBench {
    /// The FPGA.
    pub device: Device,
    inputs: Vec<Option<Pin>>,
    outputs: Vec<Option<Pin>>,
    comparator: Option<Pin>,
    adc: Option<(I2sPins, Adc)>,
    dac: Option<(I2sPins, Dac)>,
    serial: Option<(Pin, Terminal)>,
    speaks: usize,
    cycles_per_step: f64,
    steps: u64,
    hears_one_bit: bool,
    text: u64,
    names: NameReader,
}

impl BoardBench {
    /// Compiles and powers up `top`, which is a unit with `ports` that is wired as in `pins`.
    pub fn new(top: &Module, ports: &Ports, pins: &PinMap) -> Result<Self> {
        let mut device = verilator::load(top, false)?;
        let mut wired = Vec::new();
        for wire in &pins.wires {
            wired.push((
                wire.terminal.as_str(),
                Pin(device.net(&wire.port())?, wire.active_low),
            ));
        }
        let pin = |name: &str| wired.iter().find(|wire| wire.0 == name).map(|wire| wire.1);
        let i2s = |converter: &str| {
            let [mclk, sclk, lrck, data] =
                ["mclk", "sclk", "lrck", "data"].map(|line| pin(&format!("{converter}_{line}")));
            Some([mclk?, sclk?, lrck?, data?])
        };
        let mut bench = Self {
            device,
            inputs: ports.terminals(Direction::In).map(pin).collect(),
            outputs: ports.terminals(Direction::Out).map(pin).collect(),
            comparator: pin("comparator"),
            adc: i2s("adc").map(|pins| (pins, Adc::default())),
            dac: i2s("dac").map(|pins| (pins, Dac::default())),
            serial: pin("serial").map(|pin| (pin, Terminal::default())),
            speaks: ports.speaks.len(),
            cycles_per_step: f64::from(CLOCK_HZ) / ports.step_hz,
            steps: 0,
            hears_one_bit: matches!(ports.hearing, Hearing::Comparator { .. }),
            text: 0,
            names: NameReader::new(ports.printing_units.clone()),
        };
        bench.drive(0);
        bench.device.settle();
        Ok(bench)
    }

    /// Sets the input terminals.
    pub fn drive(&mut self, terminals: u64) {
        for (bit, pin) in self.inputs.iter().enumerate() {
            if let Some(Pin(net, active_low)) = *pin {
                self.device
                    .set(net, terminals >> bit & 1 ^ u64::from(active_low));
            }
        }
    }

    /// Lets two steps pass with no terminal asserted, so that the shell takes none for stuck.
    pub fn rested(mut self) -> Result<Self> {
        self.run(&[Input::default(); 2], &mut Vec::new())?;
        Ok(self)
    }

    /// One cycle of the clock, with `audio` at the converter. Gives a character if one has come.
    pub fn cycle(&mut self, audio: [i16; 2]) -> Result<Option<u8>> {
        let device = &mut self.device;
        device.cycle();
        if let Some(([mclk, sclk, lrck, data], adc)) = &mut self.adc {
            let level = adc.cycle([*mclk, *sclk, *lrck].map(|pin| read(device, pin)), audio)?;
            device.set(data.0, level ^ u64::from(data.1));
        }
        if let Some((pins, dac)) = &mut self.dac {
            let [mclk, sclk, lrck, data] = pins.map(|pin| read(device, pin));
            dac.cycle([mclk, sclk, lrck], data)?;
        }
        self.serial.as_mut().map_or(Ok(None), |(pin, terminal)| {
            terminal.cycle(read(device, *pin))
        })
    }

    fn step(&mut self, input: Input) -> Result<()> {
        self.drive(input.terminals);
        (self.steps, self.text) = (self.steps + 1, 0);
        let cycles = (self.steps as f64 * self.cycles_per_step) as u64 - self.device.cycles();
        // The pin is high for as many cycles as give the unit this very sample.
        let cycles_high = match i32::from(input.audio[0]) {
            bit if self.hears_one_bit => bit * FRAME_CYCLES,
            sample => sample / CYCLE_WEIGHT + FRAME_CYCLES / 2,
        };
        for cycle in 0..cycles as i32 {
            if let Some(Pin(net, active_low)) = self.comparator {
                self.device
                    .set(net, u64::from((cycle < cycles_high) != active_low));
            }
            if let Some(character) = self.cycle(input.audio)? {
                self.text |= self.names.sort(character)?;
            }
        }
        Ok(())
    }
}

fn read(device: &Device, Pin(net, active_low): Pin) -> u64 {
    device.get(net) ^ u64::from(active_low)
}

impl Engine for BoardBench {
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) -> Result<()> {
        for &input in inputs {
            self.step(input)
                .with_context(|| Failure("the board misbehaves at its pins".to_owned()))?;
            outputs.push(self.output());
        }
        Ok(())
    }

    fn output(&self) -> Output {
        let levels = self
            .outputs
            .iter()
            .map(|pin| pin.map_or(0, |pin| read(&self.device, pin)));
        let sides = self.dac.as_ref().map_or([0; 2], |dac| dac.1.sides);
        Output {
            terminals: levels
                .rev()
                .fold(0, |packed, level| packed << 1 | u128::from(level)),
            audio: [sides[0], if self.speaks > 1 { sides[1] } else { 0 }],
            text: self.text,
        }
    }
}
