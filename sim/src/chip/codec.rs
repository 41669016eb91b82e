//! Encodes steps as bytes for the serial link, and decodes the answers. [`tonegate_spec::link`] has the
//! protocol.

use crc32fast::Hasher;
use tonegate_model::{Input, Output};
use tonegate_spec::Ports;
use tonegate_spec::link::{CHECK, FRAME_BYTES, GROUP_BITS, Layout, MAX_RUN_STEPS, RUN, SEAL_BITS};

const SEAL_GROUPS: usize = SEAL_BITS.div_ceil(GROUP_BITS);

/// What is known of a frame that has been sent.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub bytes: usize,
    pub steps: usize,
    /// The checksum of all the bytes sent, up to the end of this frame.
    checksum: u32,
}

/// Turns inputs into frames.
pub(super) struct Encoder {
    layout: Layout,
    /// The inputs that the harness holds, packed.
    held: Option<u128>,
    checksum: Hasher,
}

impl Encoder {
    pub fn new(ports: &Ports) -> Self {
        Self {
            layout: Layout::of_inputs(ports),
            held: None,
            checksum: Hasher::new(),
        }
    }

    /// Appends one frame to `bytes`, with as many steps from the start of `inputs` as fit in it.
    pub fn frame(&mut self, inputs: &[Input], bytes: &mut Vec<u8>) -> Frame {
        let (start, groups, mut steps) = (bytes.len(), self.layout.groups(), 0);
        // There must be room for the groups, a run and the frame's end.
        while steps < inputs.len() && bytes.len() - start + groups + 2 <= FRAME_BYTES {
            let packed = self.pack(inputs[steps]);
            if self.held.replace(packed) != Some(packed) {
                bytes.extend(groups_of(packed, groups));
            }
            let next = inputs[steps..].iter().take(MAX_RUN_STEPS);
            let run = next
                .take_while(|&&input| self.pack(input) == packed)
                .count();
            bytes.push(RUN + (run - 1) as u8);
            steps += run;
        }
        self.checksum.update(&bytes[start..]);
        bytes.push(CHECK);
        Frame {
            bytes: bytes.len() - start,
            steps,
            checksum: self.checksum.clone().finalize(),
        }
    }

    fn pack(&self, input: Input) -> u128 {
        let [left, right] = input.audio.map(|sample| u128::from(sample as u16));
        let fields = [
            (input.terminals.into(), self.layout.terminal_bits),
            (right, self.layout.audio_bits[1]),
            (left, self.layout.audio_bits[0]),
        ];
        (fields.into_iter()).fold(0, |high, (value, bits)| {
            high << bits | value & ((1 << bits) - 1)
        })
    }
}

/// Turns the answers to frames into outputs.
pub(super) struct Decoder {
    layout: Layout,
    pub latest: Output,
    checksum: Hasher,
}

impl Decoder {
    pub fn new(ports: &Ports) -> Self {
        Self {
            layout: Layout::of_outputs(ports),
            latest: Output::default(),
            checksum: Hasher::new(),
        }
    }

    /// The maximum length of the answer to `frame` in bytes, not counting the byte that ends it.
    pub fn longest_answer(&self, frame: Frame) -> usize {
        frame.steps * (self.layout.groups() + 1) + SEAL_GROUPS
    }

    /// Decodes `answer`, given without the byte that ends it, and appends its outputs. If its seal (a checksum)
    /// does not prove that both it and `frame` arrived intact, appends nothing and gives `None`.
    pub fn read(&mut self, frame: Frame, answer: &[u8], outputs: &mut Vec<Output>) -> Option<()> {
        let (body, seal) = answer.split_last_chunk::<SEAL_GROUPS>()?;
        self.checksum.update(body);
        let expected = frame.checksum ^ self.checksum.clone().finalize();
        if !groups_of(expected.into(), SEAL_GROUPS).eq(*seal) {
            return None;
        }
        let mut runs = Vec::new();
        for piece in body.split_inclusive(|&byte| byte >= RUN) {
            let (run, groups) = piece.split_last()?;
            if !groups.is_empty() {
                self.latest =
                    (groups.len() == self.layout.groups()).then(|| self.unpack(groups))?;
            }
            runs.push((self.latest, usize::from(run.checked_sub(RUN)?) + 1));
        }
        let steps: usize = runs.iter().map(|run| run.1).sum();
        let each = |(output, steps)| std::iter::repeat_n(output, steps);
        (steps == frame.steps).then(|| outputs.extend(runs.into_iter().flat_map(each)))
    }

    fn unpack(&self, groups: &[u8]) -> Output {
        let bits = &mut bits_of(groups);
        Output {
            audio: self.layout.audio_bits.map(|width| take(bits, width) as i16),
            terminals: take(bits, self.layout.terminal_bits),
            text: (0..self.layout.texts)
                .map(|place| (take(bits, GROUP_BITS) as u64) << (u8::BITS as usize * place))
                .sum(),
        }
    }
}

fn groups_of(value: u128, count: usize) -> impl Iterator<Item = u8> {
    (0..count).map(move |at| (value >> (at * GROUP_BITS)) as u8 % (1 << GROUP_BITS))
}

fn bits_of(groups: &[u8]) -> impl Iterator<Item = u8> {
    (groups.iter()).flat_map(|&group| (0..GROUP_BITS).map(move |bit| group >> bit & 1))
}

/// The next `width` bits as a number, least significant bit first.
fn take(bits: &mut impl Iterator<Item = u8>, width: usize) -> u128 {
    let places = bits.take(width).enumerate();
    places.map(|(at, bit)| u128::from(bit) << at).sum()
}
