//! A whole FPGA board at its true 12 MHz, driven and read only at its pins.

mod converters;
mod interpolator;
mod terminal;
mod two_pin;

use anyhow::{Context, Result};
use tonegate_hdl::Module;
use tonegate_model::{Input, Output};
use tonegate_spec::keying::{RELEASE_MS, guard_timebase};
use tonegate_spec::{AUDIO_OUTPUTS, CLOCK_HZ, Direction, Hearing, PinMap, Ports, ShellTerminal};

use crate::Engine;
use crate::front_end::{CYCLE_WEIGHT, FRAME_CYCLES};
use crate::verilator::{self, Device, Net};
use converters::{Adc, Dac};
use interpolator::Interpolator;
use terminal::{NameReader, Terminal};
use tonegate_flow::tools::Failure;
use two_pin::SenseNode;
pub use two_pin::SensePin;

/// A pin, and whether it is active low.
#[derive(Clone, Copy)]
struct Pin(Net, bool);

/// MCLK, SCLK, LRCK and data.
type I2sPins = [Pin; 4];

/// The analogue circuit of one two-pin input, and the audio that is fed to it.
struct TwoPin {
    side: usize,
    sense: Net,
    feedback: Net,
    node: SenseNode,
    audio: Interpolator,
}

/// A board with its audio input and a serial terminal on it, as an engine.
///
/// A two-pin input is its analogue circuit, so its audio comes from [`crate::Stimulus::for_board`].
/// That audio is 16 steps late, and the outputs are the means of the sigma-delta pins.
///
/// A terminal with no pin is never asserted. Outputs come a step or two later than a unit's own.
pub struct BoardBench {
    /// The FPGA.
    pub device: Device,
    inputs: Vec<Option<Pin>>,
    outputs: Vec<Option<Pin>>,
    comparator: Option<Pin>,
    two_pins: Vec<TwoPin>,
    /// Only with a two-pin input: each audio output's index, its pin, and the number of cycles for which that
    /// pin has been high in this step.
    one_pin_outputs: Vec<(usize, Pin, i32)>,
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
            let pin = Pin(device.net(&wire.port())?, wire.active_low);
            // The bench drives a terminal through its first pin, and leaves a second pin released.
            if wire.is_second && wire.direction == Direction::In {
                device.set(pin.0, wire.active_low.into());
            }
            wired.push((wire.terminal.as_str(), pin));
        }
        let pin = |name: &str| wired.iter().find(|wire| wire.0 == name).map(|wire| wire.1);
        let i2s = |converter: &str| {
            let [mclk, sclk, lrck, data] =
                ["mclk", "sclk", "lrck", "data"].map(|line| pin(&format!("{converter}_{line}")));
            Some([mclk?, sclk?, lrck?, data?])
        };
        let two_pin = |(side, [sense, feedback]): (usize, [ShellTerminal; 2])| {
            Some(TwoPin {
                side,
                sense: pin(sense.as_ref())?.0,
                feedback: pin(feedback.as_ref())?.0,
                node: SenseNode::new(SensePin::default()),
                audio: Interpolator::default(),
            })
        };
        let two_pins = Vec::from_iter((0..).zip(ShellTerminal::TWO_PIN_INPUTS).filter_map(two_pin));
        let one_pin_outputs = ((0..).zip(ShellTerminal::ONE_PIN_OUTPUTS))
            .filter(|_| !two_pins.is_empty())
            .filter_map(|(side, terminal)| Some((side, pin(terminal.as_ref())?, FRAME_CYCLES / 2)))
            .collect();
        let mut bench = Self {
            two_pins,
            one_pin_outputs,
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

    /// Gives the sense pins of its two-pin inputs this threshold and hysteresis.
    pub fn sensing(mut self, pin: SensePin) -> Self {
        for input in &mut self.two_pins {
            input.node = SenseNode::new(pin);
        }
        self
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

    /// Runs with no terminal asserted until the power-up guard has seen every keying input released, so that it
    /// takes none for stuck.
    pub fn rested(mut self) -> Result<Self> {
        let steps = 2 + guard_timebase().ticks(RELEASE_MS) * guard_timebase().steps_per_tick;
        self.run(&vec![Input::default(); steps as usize], &mut Vec::new())?;
        Ok(self)
    }

    /// One cycle of the clock, with `audio` at the input. Gives a character if the serial terminal has just
    /// received one.
    pub fn cycle(&mut self, audio: [i16; 2]) -> Result<Option<u8>> {
        let device = &mut self.device;
        device.cycle();
        for input in &mut self.two_pins {
            let high = input
                .node
                .cycle(audio[input.side], device.get(input.feedback) == 1);
            device.set(input.sense, high.into());
        }
        for (_, pin, cycles_high) in &mut self.one_pin_outputs {
            *cycles_high = cycles_high.saturating_add(read(device, *pin) as i32);
        }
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
        // The comparator pin is held high for the number of cycles that the shell's count turns into exactly
        // this sample.
        let cycles_high = match i32::from(input.audio[0]) {
            bit if self.hears_one_bit => bit * FRAME_CYCLES,
            sample => sample / CYCLE_WEIGHT + FRAME_CYCLES / 2,
        };
        for two_pin in &mut self.two_pins {
            two_pin.audio.take(input.audio[two_pin.side]);
        }
        (self.one_pin_outputs.iter_mut()).for_each(|output| output.2 = 0);
        let mut audio = input.audio;
        for cycle in 0..cycles as i32 {
            for two_pin in &self.two_pins {
                audio[two_pin.side] = two_pin.audio.at(f64::from(cycle) / cycles as f64);
            }
            if let Some(Pin(net, active_low)) = self.comparator {
                self.device
                    .set(net, u64::from((cycle < cycles_high) != active_low));
            }
            if let Some(character) = self.cycle(audio)? {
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
        let mut audio = [0; AUDIO_OUTPUTS];
        audio[..2].copy_from_slice(&[sides[0], if self.speaks > 1 { sides[1] } else { 0 }]);
        for &(side, _, cycles_high) in &self.one_pin_outputs {
            let share_high = cycles_high as f32 / FRAME_CYCLES as f32;
            audio[side] = crate::audio::quantise(2.0 * share_high - 1.0);
        }
        Output {
            terminals: levels
                .rev()
                .fold(0, |packed, level| packed << 1 | u128::from(level)),
            audio,
            text: self.text,
        }
    }
}
