//! The board shell: a unit on an FPGA board's clock and pins.
//!
//! One card generates the step pulse. The input cards sample their pins on that pulse and hold them, and the
//! unit starts one cycle later. The output registers latch the unit's terminals when it is done.

mod i2s;
mod interlock;
mod one_pin;
mod outputs;
mod shared_serial;
mod two_pin;

use tonegate_spec::ShellTerminal::{self, *};
use tonegate_spec::keying::guard_timebase;
use tonegate_spec::{AudioInput, Hearing, PinMap, Port, Ports, SAMPLE_HZ, Unit};

use crate::blocks::{Prescaler, PulseCatcher, RateGenerator, Synchroniser, UartTx, UartTxIn};
use crate::wiring::{Bus, Chain, Inputs, Outputs, Sample, Wire};
use crate::{Codes, Module, units};
pub(crate) use outputs::OutputRegister;
use {i2s::*, interlock::*, one_pin::*, outputs::*};

/// The module `top`, with one port for each connected pin.
pub fn shell_module(unit: &Unit, map: &PinMap, codes: Codes) -> Module {
    let (ports, (mut chain, nets)) = (unit.design.ports(), Chain::board(map));
    let mut pins = Pins {
        map,
        nets,
        sinks: [None; 3],
    };
    if ports.step_hz == SAMPLE_HZ {
        let [(left_out, left), (right_out, right)] = [chain.feedback(), chain.feedback()];
        let adc_data = pins.read(AdcData).unwrap_or(Wire::ZERO);
        let pace = chain.beside(
            I2s::default(),
            I2sIn {
                adc_data,
                left_out,
                right_out,
            },
        );
        let outputs = chain.on(pace.step, |chain| {
            pins.converters(chain, pace, [left_out, right_out]);
            // A second audio input has the converter's right side, or else shares the comparator.
            let audio = match (unit.input, pins.read(Comparator)) {
                (Some(AudioInput::Comparator), Some(pin)) => {
                    [chain.beside(ComparatorInput::default(), pin); 2]
                }
                (Some(AudioInput::TwoPin), _) => {
                    let mut side = |side| {
                        let pulses = pins.close_loop(chain, side);
                        two_pin::samples(chain, pulses)
                    };
                    match ports.hears().len() {
                        2 => [side(0), side(1)],
                        _ => [side(0); 2],
                    }
                }
                _ => [pace.left_in, pace.right_in],
            };
            let outputs = pins.step_unit(chain, unit, &ports, codes, audio);
            if let Some(&third) = outputs.audio.get(2) {
                pins.one_pin_output(chain, SigmaDeltaThird, third);
            }
            outputs
        });
        // A single audio output goes to both sides.
        chain.drive(left, outputs.audio.first().copied().unwrap_or(Wire::ZERO));
        chain.drive(
            right,
            outputs
                .audio
                .get(1)
                .or(outputs.audio.first())
                .copied()
                .unwrap_or(Wire::ZERO),
        );
    } else {
        let pace = chain.beside(RateGenerator::new(ports.step_hz), ());
        chain.on(pace, |chain| {
            pins.step_unit(chain, unit, &ports, codes, [Wire::ZERO; 2])
        });
    }
    pins.drive_leds(&mut chain);
    chain.into_top()
}

/// The connected pins. Signals pass to and from them as "asserted", whatever their polarity.
struct Pins<'a> {
    map: &'a PinMap,
    nets: Vec<Bus>,
    /// The pin and the level of each current sink that is used.
    sinks: [Option<(Bus, Wire<1>)>; 3],
}

impl<'a> Pins<'a> {
    /// The pins of a terminal.
    fn find(&self, terminal: &str) -> Vec<(&'a tonegate_spec::Wire, Bus)> {
        let pins = self.map.wires.iter().zip(self.nets.iter().copied());
        pins.filter(|(wire, _)| wire.terminal == terminal).collect()
    }

    /// Polarity comes first, so that the flip-flops behind it power up not asserted.
    fn read(&self, terminal: impl AsRef<str>) -> Option<Wire<1>> {
        let asserted = |(wire, net): (&tonegate_spec::Wire, Bus)| -> Wire<1> {
            if wire.active_low {
                !net.exactly()
            } else {
                net.exactly()
            }
        };
        let levels = self.find(terminal.as_ref()).into_iter().map(asserted);
        levels.reduce(|one, other| one | other)
    }

    /// Adds the card that `source` plugs in, if the terminal has a pin. Its output must come
    /// straight from a flip-flop.
    fn drive(
        &mut self,
        chain: &mut Chain,
        terminal: impl AsRef<str>,
        source: impl FnOnce(&mut Chain) -> Wire<1>,
    ) {
        let pins = self.find(terminal.as_ref());
        if pins.is_empty() {
            return;
        }
        let asserted = source(chain);
        for (wire, net) in pins {
            let level = if wire.active_low { !asserted } else { asserted };
            match self.map.current_sink_of(wire) {
                Some(sink) => self.sinks[sink] = Some((net, level)),
                None => chain.drive_pin(net, level),
            }
        }
    }

    fn drive_leds(self, chain: &mut Chain) {
        let used = self.sinks.map(|sink| sink.is_some());
        if used.contains(&true) {
            let levels = self.sinks.map(|sink| sink.map_or(Wire::ONE, |sink| sink.1));
            for (sink, pad) in self
                .sinks
                .into_iter()
                .zip(chain.beside(LedDriver::new(used), levels))
            {
                sink.into_iter()
                    .for_each(|(net, _)| chain.drive_pin(net, pad));
            }
        }
    }

    fn converters(&mut self, chain: &mut Chain, i2s: I2sOut, [left, right]: [Sample; 2]) {
        let lines: [(ShellTerminal, Wire<1>); 7] = [
            (AdcMclk, i2s.mclk),
            (AdcLrck, i2s.lrck),
            (AdcSclk, i2s.sclk),
            (DacMclk, i2s.mclk),
            (DacLrck, i2s.lrck),
            (DacSclk, i2s.sclk),
            (DacData, i2s.dac_data),
        ];
        for (terminal, level) in lines {
            self.drive(chain, terminal, |_| level);
        }
        self.one_pin_output(chain, SigmaDelta, left);
        self.one_pin_output(chain, SigmaDeltaRight, right);
    }

    fn one_pin_output(&mut self, chain: &mut Chain, terminal: ShellTerminal, audio: Sample) {
        self.drive(chain, terminal, |chain| {
            chain.beside(one_pin::SigmaDelta::default(), audio)
        });
    }

    /// Adds the loop of the two-pin input of that number, and gives its pulses.
    fn close_loop(&mut self, chain: &mut Chain, side: usize) -> Wire<1> {
        let [sense, feedback] = ShellTerminal::TWO_PIN_INPUTS[side];
        let sense = self.read(sense).unwrap_or(Wire::ZERO);
        let opposed = chain.beside(two_pin::FeedbackLoop::default(), sense);
        self.drive(chain, feedback, |_| opposed);
        !opposed
    }

    /// Adds the input cards, the unit and the output cards.
    fn step_unit(
        &mut self,
        chain: &mut Chain,
        unit: &Unit,
        ports: &Ports,
        codes: Codes,
        audio: [Sample; 2],
    ) -> Outputs {
        let comparator = match (ports.hearing, self.read(Comparator)) {
            (Hearing::Comparator { .. }, _) if unit.input == Some(AudioInput::TwoPin) => {
                let pulses = self.close_loop(chain, 0);
                two_pin::squared(chain, pulses, unit.design.input_stage())
            }
            (Hearing::Comparator { .. }, Some(pin)) => chain.beside(Synchroniser::default(), pin),
            _ => Wire::ZERO,
        };
        let guard_tick = (ports.keying_inputs() != 0)
            .then(|| chain.beside(Prescaler::new(guard_timebase()), ()));
        let terminals = ports
            .inputs
            .iter()
            .flat_map(|port| self.synchronise(chain, port, guard_tick.filter(|_| port.keys)))
            .collect();
        let inputs = Inputs::new(ports, audio, comparator, terminals);
        chain.wait();
        let (outputs, done) =
            chain.beside_unit(None, units::backplane(&unit.design, codes), ports, inputs);
        chain.on(done, |chain| {
            let terminals = ports.outputs.iter().flat_map(|port| {
                (0..)
                    .zip(&port.terminals)
                    .map(|(bit, name)| (name, port.at_power_up >> bit & 1 == 1))
            });
            for ((terminal, at_power_up), level) in terminals.zip(outputs.terminals()) {
                self.drive(chain, terminal, |chain| {
                    chain.beside(OutputRegister::new(at_power_up), level)
                });
            }
            self.drive(chain, Serial, |chain| {
                let text = match &ports.printing_units[..] {
                    [] => outputs.texts[0],
                    names => shared_serial::share(chain, names, &outputs.texts),
                };
                let send = chain.ready();
                chain.beside(UartTx::default(), UartTxIn { text, send })
            });
        });
        outputs
    }

    /// An unconnected terminal is never asserted.
    fn synchronise(
        &self,
        chain: &mut Chain,
        port: &Port,
        guard_tick: Option<Wire<1>>,
    ) -> Vec<Wire<1>> {
        let level = |terminal: &String| match (self.read(terminal), guard_tick) {
            (None, _) => Wire::ZERO,
            (Some(raw), Some(tick)) => chain.beside(Interlock::new(), InterlockIn { raw, tick }),
            (Some(pin), _) if port.pulsed => chain.beside(PulseCatcher::default(), pin),
            (Some(pin), _) => chain.beside(Synchroniser::default(), pin),
        };
        port.terminals.iter().map(level).collect()
    }
}
