//! The board shell: a unit on an FPGA board's clock and pins.
//!
//! One card sets the pace. The input cards take their pins on its pulse and hold them, and the
//! unit starts one cycle later. The output registers take its terminals when it is done.

mod i2s;
mod interlock;
mod one_pin;
mod outputs;
mod shared_serial;

use tonegate_spec::ShellTerminal::{self, *};
use tonegate_spec::{AudioInput, Hearing, PinMap, Port, Ports, SAMPLE_HZ, Unit};

use crate::blocks::{PulseCatcher, RateGenerator, Synchroniser, UartTx, UartTxIn};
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
            pins.converters(chain, pace, left_out);
            // A second audio input has the converter's right side, or else shares the comparator.
            let audio = match (unit.input, pins.read(Comparator)) {
                (Some(AudioInput::Comparator), Some(pin)) => {
                    [chain.beside(ComparatorInput::default(), pin); 2]
                }
                _ => [pace.left_in, pace.right_in],
            };
            pins.step_unit(chain, unit, &ports, codes, audio)
        });
        // A single audio output goes to both sides.
        chain.drive(left, outputs.audio.first().copied().unwrap_or(Wire::ZERO));
        chain.drive(right, outputs.audio.last().copied().unwrap_or(Wire::ZERO));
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

impl Pins<'_> {
    fn find(&self, terminal: &str) -> Option<(&tonegate_spec::Wire, Bus)> {
        let mut pins = self.map.wires.iter().zip(self.nets.iter().copied());
        pins.find(|(wire, _)| wire.terminal == terminal)
    }

    /// Polarity comes first, so that the flip-flops behind it power up not asserted.
    fn read(&self, terminal: impl AsRef<str>) -> Option<Wire<1>> {
        let (wire, net) = self.find(terminal.as_ref())?;
        Some(if wire.active_low {
            !net.exactly()
        } else {
            net.exactly()
        })
    }

    /// Adds the card that `source` plugs in, if the terminal has a pin. Its output must come
    /// straight from a flip-flop.
    fn drive(
        &mut self,
        chain: &mut Chain,
        terminal: impl AsRef<str>,
        source: impl FnOnce(&mut Chain) -> Wire<1>,
    ) {
        let Some((wire, net)) = self.find(terminal.as_ref()) else {
            return;
        };
        let asserted = source(chain);
        let level = if wire.active_low { !asserted } else { asserted };
        match self.map.current_sink_of(wire) {
            Some(sink) => self.sinks[sink] = Some((net, level)),
            None => chain.drive_pin(net, level),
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

    fn converters(&mut self, chain: &mut Chain, i2s: I2sOut, left_out: Sample) {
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
        self.drive(chain, SigmaDelta, |chain| {
            chain.beside(one_pin::SigmaDelta::default(), left_out)
        });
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
            (Hearing::Comparator { .. }, Some(pin)) => chain.beside(Synchroniser::default(), pin),
            _ => Wire::ZERO,
        };
        let terminals = ports
            .inputs
            .iter()
            .flat_map(|port| self.synchronise(chain, port))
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
    fn synchronise(&self, chain: &mut Chain, port: &Port) -> Vec<Wire<1>> {
        let level = |terminal: &String| match self.read(terminal) {
            None => Wire::ZERO,
            Some(pin) if port.keys => chain.beside(Interlock::default(), pin),
            Some(pin) if port.pulsed => chain.beside(PulseCatcher::default(), pin),
            Some(pin) => chain.beside(Synchroniser::default(), pin),
        };
        port.terminals.iter().map(level).collect()
    }
}
