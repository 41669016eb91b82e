//! A harness under Verilator, with a USB serial chip on its two pins.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Write};

use tonegate_hdl::{Module, harness_module};
use tonegate_sim::verilator::{self, Device, Net};
use tonegate_spec::{Board, CLOCK_HZ, Unit, link};

/// The latency timer of an FTDI chip, which passes received bytes on after at most 16 ms.
const USB_LATENCY_CYCLES: u64 = CLOCK_HZ as u64 * 16 / 1000;
const CYCLES_PER_BIT: f64 = CLOCK_HZ as f64 / link::BAUD_HZ as f64;

pub fn harness(unit: &Unit) -> Module {
    let board = Board::named("icestick").unwrap();
    harness_module(unit, &link::pins(&board).unwrap())
}

/// What happens to one byte on its way.
#[derive(Clone, Copy, Debug)]
pub enum Damage {
    Dropped,
    Doubled,
    Flipped(u8),
}

/// The bytes that go one way.
#[derive(Default)]
pub struct Lane {
    bytes: VecDeque<u8>,
    pub count: usize,
    /// The number of a byte, and what happens to it.
    pub damage: Option<(usize, Damage)>,
}

impl Lane {
    fn push(&mut self, byte: u8) {
        match self.damage.filter(|damage| damage.0 == self.count) {
            None => self.bytes.push_back(byte),
            Some((_, Damage::Dropped)) => {}
            Some((_, Damage::Doubled)) => self.bytes.extend([byte; 2]),
            Some((_, Damage::Flipped(bit))) => self.bytes.push_back(byte ^ 1 << bit),
        }
        self.count += 1;
    }
}

pub struct Pins {
    device: Device,
    rx: Net,
    tx: Net,
    pub to_board: Lane,
    pub to_host: Lane,
    /// The length of a bit that is sent to the board, as a multiple of its nominal length.
    pub bit_stretch: f64,
    /// The cycles of silence after each byte that is sent to the board.
    pub gap_cycles: Box<dyn FnMut() -> u64>,
    /// How long a read waits for the USB.
    pub latency_cycles: u64,
    /// The byte being sent to the board: its bits, the cycle at which it began, and the cycle at which the next
    /// may begin.
    sending: (u16, u64, u64),
    /// The cycle at which a byte from the board began, and its bits so far.
    receiving: Option<(u64, Vec<u8>)>,
}

impl Pins {
    pub fn new(top: &Module) -> Self {
        Self::of(verilator::load(top, false).unwrap())
    }

    /// Another board with the same harness, just powered up.
    pub fn twin(&self) -> Self {
        Self::of(self.device.twin())
    }

    fn of(mut device: Device) -> Self {
        let [rx, tx] = [link::RX_PIN, link::TX_PIN].map(|name| device.net(name).unwrap());
        device.set(rx, 1);
        device.settle();
        Self {
            device,
            rx,
            tx,
            to_board: Lane::default(),
            to_host: Lane::default(),
            bit_stretch: 1.0,
            gap_cycles: Box::new(|| 0),
            latency_cycles: USB_LATENCY_CYCLES,
            sending: (u16::MAX, 0, 0),
            receiving: None,
        }
    }

    /// The time that has passed on the board.
    pub fn seconds(&self) -> f64 {
        self.device.cycles() as f64 / f64::from(CLOCK_HZ)
    }

    pub fn run(&mut self, cycles: u64) {
        for _ in 0..cycles {
            let now = self.device.cycles();
            let level = self.level_to_board(now);
            self.device.set(self.rx, level);
            self.device.cycle();
            self.hear(now, self.device.get(self.tx) as u8);
        }
    }

    /// The bytes that have come from the board.
    pub fn drain(&mut self) -> Vec<u8> {
        self.to_host.bytes.drain(..).collect()
    }

    fn level_to_board(&mut self, now: u64) -> u64 {
        let bit_cycles = CYCLES_PER_BIT * self.bit_stretch;
        if now >= self.sending.2 {
            let Some(byte) = self.to_board.bytes.pop_front() else {
                return 1;
            };
            let end = now + (10.0 * bit_cycles).round() as u64 + (self.gap_cycles)();
            self.sending = (0xfe00 | u16::from(byte) << 1, now, end);
        }
        let bit = ((now - self.sending.1) as f64 + 0.5) / bit_cycles;
        u64::from(self.sending.0 >> (bit as u32).min(9) & 1)
    }

    fn hear(&mut self, now: u64, level: u8) {
        let Some((start, bits)) = &mut self.receiving else {
            self.receiving = (level == 0).then(|| (now, Vec::new()));
            return;
        };
        if (now - *start) as f64 >= (bits.len() as f64 + 0.5) * CYCLES_PER_BIT {
            bits.push(level);
        }
        if let [start, ref data @ .., stop] = bits[..]
            && data.len() == 8
        {
            assert_eq!((start, stop), (0, 1), "a framing error");
            let byte = data.iter().rev().fold(0, |high, bit| high << 1 | bit);
            self.to_host.push(byte);
            self.receiving = None;
        }
    }
}

/// Reads as from a serial port, whose timeout runs in the board's simulated time.
impl Read for Pins {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        for _ in 0..4 {
            if self.to_host.bytes.is_empty() {
                self.run(self.latency_cycles);
            }
        }
        match self.to_host.bytes.read(buffer)? {
            0 => Err(ErrorKind::TimedOut.into()),
            count => Ok(count),
        }
    }
}

impl Write for Pins {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        bytes.iter().for_each(|&byte| self.to_board.push(byte));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
