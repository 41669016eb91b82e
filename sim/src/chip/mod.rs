//! A unit in its harness on an FPGA, stepped over a serial port.

mod codec;

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Write};

use anyhow::{Result, bail, ensure};
use tonegate_flow::tools::Failure;
use tonegate_model::{Input, Output};
use tonegate_spec::Ports;
use tonegate_spec::link::{CHECK, FRAME_BYTES, GREET, QUEUE_BYTES};

use crate::Engine;
use codec::{Decoder, Encoder, Frame};

/// The number of attempts to greet a board. The first may arrive while the board is still starting.
const GREETINGS: usize = 3;
/// The limit on the bytes read while looking for the answer to a greeting. A board that never stops sending
/// does not hold a harness.
const MOST_STRAY_BYTES: usize = 256;
/// The length of a batch of steps, in seconds of audio. It is long because each batch ends with a wait for USB.
const BATCH_SECONDS: f64 = 0.5;
const DAMAGED: &str = "a byte was lost or changed";

/// An engine whose outputs come from a harness on an FPGA. It gives only outputs whose seal (a checksum) was
/// right.
pub struct Chip<P> {
    port: BufReader<P>,
    encoder: Encoder,
    decoder: Decoder,
    step_hz: f64,
    steps: u64,
}

impl<P: Read + Write> Chip<P> {
    /// Greets the board on `port`, whose reads must time out. The board must hold the harness whose identity is
    /// `wanted`, for a unit with these `ports`, and the unit must not have taken a step yet.
    pub fn greet(port: P, ports: &Ports, wanted: &str) -> Result<Self> {
        let mut chip = Self {
            port: BufReader::new(port),
            encoder: Encoder::new(ports),
            decoder: Decoder::new(ports),
            step_hz: ports.step_hz,
            steps: 0,
        };
        let (held, stepped) = chip.introduction(wanted)?;
        ensure!(
            held == wanted,
            Failure(format!(
                "wrong bitstream: the board holds the harness of `{}`, not of `{wanted}`",
                held.escape_debug()
            ))
        );
        ensure!(
            !stepped,
            Failure(
                "the board's unit has taken steps already, and has no reset, so the board was not \
                 loaded afresh"
                    .to_owned()
            )
        );
        chip.skip_late_greetings()?;
        Ok(chip)
    }

    /// The identity that the board gives, and whether it has stepped. The answer to a greeting has no checksum,
    /// so an unexpected answer is believed only if it comes twice.
    fn introduction(&mut self, wanted: &str) -> Result<(String, bool)> {
        let (mut earlier, mut heard_anything) = (None, false);
        for _ in 0..GREETINGS {
            self.send(&[GREET])?;
            let mut answer = Vec::new();
            let whole = self.receive(&mut answer, MOST_STRAY_BYTES)?;
            heard_anything |= whole || !answer.is_empty();
            let start = answer.iter().rposition(|&byte| byte == GREET);
            if let (true, Some([identity @ .., stepped @ (0 | 1)])) =
                (whole, start.map(|start| &answer[start + 1..]))
            {
                let said = (
                    String::from_utf8_lossy(identity).into_owned(),
                    *stepped == 1,
                );
                if said.0 == wanted && !said.1 || earlier.as_ref() == Some(&said) {
                    return Ok(said);
                }
                earlier = Some(said);
            }
        }
        bail!(match (earlier, heard_anything) {
            (Some(_), _) => self.fault(DAMAGED),
            (None, true) => Failure(
                "wrong bitstream or wrong port: something answers, but not as a harness does"
                    .into()
            ),
            (None, false) => Failure("the board is silent: no harness answers".into()),
        })
    }

    /// Discards a slow board's late answers to earlier greetings, by sending an empty frame and reading up to
    /// the answer to that frame.
    fn skip_late_greetings(&mut self) -> Result<()> {
        let mut bytes = Vec::new();
        let frame = self.encoder.frame(&[], &mut bytes);
        self.send(&bytes)?;
        for _ in 0..GREETINGS {
            let mut answer = Vec::new();
            if !self.receive(&mut answer, MOST_STRAY_BYTES)? {
                break;
            }
            if !answer.contains(&GREET) {
                let sealed = self.decoder.read(frame, &answer, &mut Vec::new());
                return sealed.ok_or_else(|| self.fault(DAMAGED).into());
            }
        }
        bail!(self.fault(DAMAGED))
    }

    fn send(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let sent = self.port.get_mut().write_all(bytes);
        sent.map_err(|error| self.port_fault(&error))
    }

    /// Reads into `answer` up to the next [`CHECK`], which is left out. Gives false if the port timed out
    /// first, or if more than `most` other bytes came.
    fn receive(&mut self, answer: &mut Vec<u8>, most: usize) -> Result<bool, Failure> {
        match (&mut self.port)
            .take(most as u64 + 1)
            .read_until(CHECK, answer)
        {
            Ok(_) => Ok(answer.pop_if(|last| *last == CHECK).is_some()),
            Err(error) if error.kind() == ErrorKind::TimedOut => Ok(false),
            Err(error) => Err(self.port_fault(&error)),
        }
    }

    fn read_answer(&mut self, frame: Frame, outputs: &mut Vec<Output>) -> Result<(), Failure> {
        let (mut answer, most) = (Vec::new(), self.decoder.longest_answer(frame));
        if !self.receive(&mut answer, most)? && answer.len() <= most {
            return Err(self.fault("the board stopped answering"));
        }
        (self.decoder.read(frame, &answer, outputs)).ok_or_else(|| self.fault(DAMAGED))?;
        self.steps += frame.steps as u64;
        Ok(())
    }

    /// Keeps only the error's text. Otherwise a broken pipe on the port would be mistaken for one on standard
    /// output.
    fn port_fault(&self, error: &io::Error) -> Failure {
        self.fault(&format!("the port went away ({error})"))
    }

    fn fault(&self, cause: &str) -> Failure {
        Failure(format!(
            "link fault after step {} ({:.6} s): {cause}. Later steps were not compared; \
             check the cable, close other programs that use the port, and run it again",
            self.steps,
            self.steps as f64 / self.step_hz
        ))
    }
}

impl<P: Read + Write> Engine for Chip<P> {
    fn run(&mut self, mut inputs: &[Input], outputs: &mut Vec<Output>) -> Result<()> {
        let (mut unanswered, mut queued_bytes) = (VecDeque::new(), 0);
        loop {
            let mut bytes = Vec::new();
            while !inputs.is_empty() && queued_bytes + FRAME_BYTES < QUEUE_BYTES {
                let frame = self.encoder.frame(inputs, &mut bytes);
                inputs = &inputs[frame.steps..];
                queued_bytes += frame.bytes;
                unanswered.push_back(frame);
            }
            self.send(&bytes)?;
            let Some(frame) = unanswered.pop_front() else {
                return Ok(());
            };
            self.read_answer(frame, outputs)?;
            queued_bytes -= frame.bytes;
        }
    }

    /// A harness shows nothing before its first step, and this is all zeros until then.
    fn output(&self) -> Output {
        self.decoder.latest
    }

    fn batch_steps(&self) -> usize {
        (self.step_hz * BATCH_SECONDS) as usize
    }
}
