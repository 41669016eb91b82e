//! A whole board shell at its true 12 MHz, seen only at its pins.

use tonegate_sim::verilator::{self, Device, Net};
use tonegate_spec::{Board, PinMap, Unit};

const CLOCK_HZ: f64 = 12e6;
const BAUD_HZ: f64 = 115_200.0;

pub struct BoardBench {
    pub device: Device,
    serial: Option<Net>,
    /// The cycle in which the start bit of the character under way began, and its bits so far.
    frame: Option<(u64, Vec<u64>)>,
    /// What a terminal on the serial port has shown.
    pub printed: String,
}

impl BoardBench {
    pub fn new(unit: &Unit, board: &str) -> Self {
        let pins = PinMap::new(unit, &Board::named(board).unwrap()).unwrap();
        let mut device = verilator::load(
            &tonegate_hdl::shell_module(unit, &pins, tonegate_hdl::Codes::Real),
            false,
        )
        .unwrap();
        for wire in pins
            .wires
            .iter()
            .filter(|wire| wire.direction == tonegate_spec::Direction::In)
        {
            let net = device.net(&wire.terminal).unwrap();
            device.set(net, wire.active_low.into());
        }
        device.settle();
        Self {
            serial: device.net("serial").ok(),
            device,
            frame: None,
            printed: String::new(),
        }
    }

    pub fn net(&mut self, pin: &str) -> Net {
        self.device.net(pin).unwrap()
    }

    pub fn level(&mut self, pin: &str) -> u64 {
        let net = self.net(pin);
        self.device.get(net)
    }

    /// Runs the clock, calling `world` with the time before each cycle.
    pub fn run(&mut self, seconds: f64, mut world: impl FnMut(&mut Device, f64)) {
        for _ in 0..(seconds * CLOCK_HZ) as u64 {
            let now_s = self.device.cycles() as f64 / CLOCK_HZ;
            world(&mut self.device, now_s);
            self.device.cycle();
            self.receive();
        }
    }

    fn receive(&mut self) {
        let (level, cycle) = (
            self.serial.map_or(1, |net| self.device.get(net)),
            self.device.cycles(),
        );
        let Some((start, bits)) = &mut self.frame else {
            self.frame = (level == 0).then(|| (cycle, Vec::new()));
            return;
        };
        if (cycle - *start) as f64 >= (bits.len() as f64 + 0.5) * CLOCK_HZ / BAUD_HZ {
            bits.push(level);
        }
        if let [start_bit, data @ .., stop_bit] = &bits[..]
            && data.len() == 8
        {
            assert_eq!((*start_bit, *stop_bit), (0, 1), "framing error");
            self.printed.push(char::from(
                data.iter()
                    .rev()
                    .fold(0, |byte, &bit| byte << 1 | bit as u8),
            ));
            self.frame = None;
        }
    }
}
