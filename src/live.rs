//! Audio from a pipe, which stops while a squelched receiver has no carrier.
//!
//! A unit knows that a call is over only from the silence after it. So when the pipe stalls, the recent audio
//! is replayed, followed by silence, to a second model. The real unit is given silence only if that trial
//! yields an event. So a pipe that merely pauses in the middle of a call loses nothing.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use tonegate_sim::audio::{Clip, Source};
use tonegate_sim::{Drive, Listener, Stimulus};
use tonegate_spec::Unit;

use crate::interrupt;

/// The time without a sample after which a pipe counts as stalled. Recorders write at least twice a second.
const STALL: Duration = Duration::from_millis(600);
/// The interval at which a wait for the pipe checks for Ctrl-C.
const POLL: Duration = Duration::from_millis(50);
/// The length of recent audio that is replayed in a stall, in seconds. It is more than any call needs.
const RECENT_S: usize = 8;
/// An upper bound on the resampler's latency, in seconds.
const HELD_BACK_S: f64 = 0.15;
const MOST_STRETCHES_AHEAD: usize = 16;

/// A source that is read on a thread of its own, so that reads can time out. A read that times out gives an
/// empty stretch.
pub struct Pipe {
    rate_hz: u32,
    seconds: Option<f64>,
    stretches: Receiver<Result<Vec<f32>>>,
}

impl Pipe {
    pub fn open(open: impl FnOnce() -> Result<Box<dyn Source>> + Send + 'static) -> Result<Self> {
        let ((opened, header), (sender, stretches)) =
            (sync_channel(1), sync_channel(MOST_STRETCHES_AHEAD));
        std::thread::spawn(move || {
            let mut source = match open() {
                Ok(source) => source,
                Err(error) => return drop(opened.send(Err(error))),
            };
            opened.send(Ok((source.rate_hz(), source.seconds()))).ok();
            let mut samples = Vec::new();
            loop {
                let more = source.read(&mut samples);
                let is_heard = sender.send(Ok(std::mem::take(&mut samples))).is_ok();
                if !is_heard || !matches!(more, Ok(true)) {
                    return drop(more.map_err(|error| sender.send(Err(error))));
                }
            }
        });
        loop {
            match header.recv_timeout(POLL) {
                Err(RecvTimeoutError::Timeout) if !interrupt::has_come() => {}
                header => {
                    let (rate_hz, seconds) = header.ok().context("no audio came on the pipe")??;
                    return Ok(Self {
                        rate_hz,
                        seconds,
                        stretches,
                    });
                }
            }
        }
    }
}

impl Source for Pipe {
    fn rate_hz(&self) -> u32 {
        self.rate_hz
    }

    fn seconds(&self) -> Option<f64> {
        self.seconds
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        match self.stretches.recv_timeout(POLL) {
            Ok(stretch) => samples.extend(stretch?),
            Err(error) => return Ok(error == RecvTimeoutError::Timeout),
        }
        Ok(true)
    }
}

/// The silences that were inserted in stalls: the start of each in the unit's time, and its length, in seconds.
#[derive(Clone, Default)]
pub struct Stalls(Rc<RefCell<VecDeque<(f64, f64)>>>);

impl Stalls {
    /// Converts a time of the unit's to the time into the received audio, by subtracting the inserted silence.
    /// Times must be asked for in order.
    pub fn audio_time(&self, unit_s: f64) -> f64 {
        let mut stalls = self.0.borrow_mut();
        // Stalls that are over are merged into one, so that the list does not grow.
        while stalls
            .get(1)
            .is_some_and(|(from_s, seconds)| from_s + seconds <= unit_s)
        {
            let (_, earlier_s) = stalls.pop_front().unwrap_or_default();
            stalls[0] = (stalls[0].0 - earlier_s, stalls[0].1 + earlier_s);
        }
        let over = stalls
            .front()
            .filter(|(from_s, seconds)| from_s + seconds <= unit_s);
        ((unit_s - over.map_or(0.0, |stall| stall.1)) * 1e6).round() / 1e6
    }

    /// Wraps `pipe` so that it inserts silence in each stall in which `unit` has a call to finish.
    pub fn fill(&self, pipe: Box<dyn Source>, unit: &Unit) -> Box<dyn Source> {
        Box::new(Filled {
            pipe,
            unit: unit.clone(),
            stalls: self.clone(),
            recent: VecDeque::new(),
            last_heard: None,
            samples: 0,
        })
    }
}

struct Filled {
    pipe: Box<dyn Source>,
    unit: Unit,
    stalls: Stalls,
    recent: VecDeque<f32>,
    /// When the last sample came, unless that stall has been dealt with.
    last_heard: Option<Instant>,
    samples: u64,
}

impl Filled {
    /// Whether silence after the recent audio gives an event. Always true for a unit that prints no events,
    /// since it answers only on its pins.
    fn has_call_to_finish(&self) -> Result<bool> {
        let (design, rate_hz) = (&self.unit.design, self.rate_hz());
        let clip = Box::new(Clip::new(self.recent.clone().into(), rate_hz));
        let mut stimulus = Stimulus::for_unit(&self.unit, Some(clip), 0.0, Drive::default())?;
        let mut trial = Listener::new(design);
        while let Some(inputs) = stimulus.next_inputs()? {
            trial.hear(inputs)?;
        }
        let heard_s = self.recent.len() as f64 / f64::from(rate_hz) - HELD_BACK_S;
        Ok(!design.ports().prints || trial.events.iter().any(|event| event.t > heard_s))
    }
}

impl Source for Filled {
    fn rate_hz(&self) -> u32 {
        self.pipe.rate_hz()
    }

    fn seconds(&self) -> Option<f64> {
        self.pipe.seconds()
    }

    fn read(&mut self, samples: &mut Vec<f32>) -> Result<bool> {
        let (start, rate_hz) = (samples.len(), f64::from(self.rate_hz()));
        let more = self.pipe.read(samples)?;
        if samples.len() > start {
            self.last_heard = Some(Instant::now());
        } else if more
            && self
                .last_heard
                .take_if(|then| then.elapsed() >= STALL)
                .is_some()
            && self.has_call_to_finish()?
        {
            let count =
                ((self.unit.design.closing_silence_ms() / 1000.0 + HELD_BACK_S) * rate_hz) as usize;
            samples.resize(start + count, 0.0);
            (self.stalls.0.borrow_mut())
                .push_back((self.samples as f64 / rate_hz, count as f64 / rate_hz));
        }
        self.samples += (samples.len() - start) as u64;
        self.recent.extend(&samples[start..]);
        let surplus = self
            .recent
            .len()
            .saturating_sub(RECENT_S * rate_hz as usize);
        self.recent.drain(..surplus);
        Ok(more)
    }
}
