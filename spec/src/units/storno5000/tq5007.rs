//! The TQ5007 and TQ5008: tone detectors and a generator that a control board programs.
//!
//! The manual does not say how the 15 bits are coded. The coding here is tonegate's own.

use std::f64::consts::{PI, TAU};

use anyhow::{Context, Result};

use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{
    Burst, Datasheet, Exercise, Plan, Port, Ports, Press, SAMPLE_HZ, Section, Sending, Timebase,
    wave,
};

/// The length of a word in bits: 5 for Q - 1, and then 10 for the tone's number.
pub const WORD_BITS: u32 = 15;
/// The time without a clock pulse after which an incomplete word is dropped.
pub const IDLE_MS: f64 = 20.0;
/// The integration time of a detector's output. An up/down counter runs up while the tone is found and down
/// while it is not. The output turns on when the counter reaches `INTEGRATOR_MS`, and off when it is back
/// at 0.
pub const INTEGRATOR_MS: f64 = 17.0;
/// The threshold for finding a tone: the mean product of the audio and the reference wave must reach
/// `64 * THRESHOLD`. That is 40% of what a clean tone gives.
pub const THRESHOLD: u32 = 5;
/// The right shift from Q to the number of cycles over which a detector correlates: Q / 2. So its passband
/// narrows as Q rises, as a tuned circuit's does.
pub const Q_PER_CYCLE_BITS: u32 = 1;
/// The tone numbers whose frequency is `number * 5` Hz.
pub const LINEAR: std::ops::RangeInclusive<u32> = 64..=700;
const LINEAR_STEP_HZ: f64 = 5.0;
/// The Storno CCIR units' tones X and Y.
const EXTRA_TONES_HZ: [f64; 2] = [960.0, 1022.0];
/// The corner of the generator's de-emphasis.
const DE_EMPHASIS_HZ: f64 = 500.0;
/// The frequency at which the de-emphasis has a gain of 1. The manual states the output level at this
/// frequency.
const REFERENCE_HZ: f64 = 1060.0;
/// The frequency at which the de-emphasis is matched to an RC network. It is then within 0.6 dB for every
/// tone.
const FITTED_HZ: f64 = 3000.0;

/// One of the two boards.
#[derive(Clone, Debug)]
pub struct Tq5007 {
    /// How many detectors it has.
    pub detectors: usize,
    /// The frequencies of the tone numbers from 1 on, which are not multiples of 5 Hz.
    pub table_hz: Vec<f64>,
}

impl Tq5007 {
    /// The corner of its input filter.
    pub const HIGH_PASS_HZ: f64 = 300.0;

    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let ccir = Plan::standard("ccir")?
            .tones
            .into_iter()
            .map(|tone| tone.hz);
        Ok(Self {
            detectors: keys.choice("unit", &[("tq5007", 1), ("tq5008", 2)])?,
            table_hz: ccir.chain(EXTRA_TONES_HZ).collect(),
        })
    }

    /// Its logic runs on every sample.
    pub fn timebase() -> Timebase {
        Timebase::every_step(SAMPLE_HZ)
    }

    /// The filter after the generator: an RC network's pole, and a zero.
    ///
    /// A sampled pole alone is 3 dB high at the top of the band, and the bilinear transform is 15 dB low. So
    /// the zero is placed to remove the pole's excess gain at `FITTED_HZ`.
    pub fn de_emphasis() -> Section {
        let rc_loss = |hz: f64| (hz / DE_EMPHASIS_HZ).hypot(1.0);
        let pole = (-TAU * DE_EMPHASIS_HZ / SAMPLE_HZ).exp();
        let (sine, cosine) = (PI * FITTED_HZ / SAMPLE_HZ).sin_cos();
        // Relative to DC, 1 + c/z has the gain hypot(cosine, sine * (1 - c) / (1 + c)).
        let pole_loss = cosine.hypot(sine * (1.0 + pole) / (1.0 - pole));
        let zero_gain = pole_loss / rc_loss(FITTED_HZ);
        let ratio = (zero_gain.powi(2) - cosine.powi(2)).sqrt() / sine;
        let zero = (1.0 - ratio) / (1.0 + ratio);
        let gain = rc_loss(REFERENCE_HZ) * (1.0 - pole) / (1.0 + zero);
        let fixed = |tap: f64| (tap * f64::from(1 << Section::FRACTION_BITS)).round() as i32;
        Section {
            taps: [gain, gain * zero, 0.0, pole, 0.0].map(fixed),
        }
    }

    /// The phase increment of 5 Hz. A tone in [`LINEAR`] has its number times this increment.
    pub fn linear_advance() -> u32 {
        wave::advance(LINEAR_STEP_HZ)
    }

    /// The presses that load one word into a detector, counted from 1, a bit a millisecond.
    pub fn loading(detector: usize, q: u32, tone: u32, from_ms: f64) -> Vec<Press> {
        let word = (q - 1) << 10 | tone;
        let mut presses = Vec::new();
        for bit in 0..WORD_BITS {
            let start_ms = from_ms + f64::from(bit);
            if word >> (WORD_BITS - 1 - bit) & 1 == 1 {
                presses.push(Press::new("data", start_ms, 0.85));
            }
            presses.push(Press::new(
                &format!("data_clock{detector}"),
                start_ms + 0.3,
                0.4,
            ));
        }
        presses
    }

    fn number_of(&self, hz: f64) -> Option<u32> {
        let linear = LINEAR
            .into_iter()
            .find(|&number| f64::from(number) * LINEAR_STEP_HZ == hz);
        linear.or_else(|| Some(self.table_hz.iter().position(|&tone_hz| tone_hz == hz)? as u32 + 1))
    }
}

declare! {
    /// Its input terminals.
    Inputs(unit: &Tq5007) -> Port {
        data: Line => active_low(false).needed();
        tx_enable: Line => keys().needed();
        data_clock: Bus<2> => numbered(unit.detectors).active_low(false).needed();
    }

    /// Its output terminals.
    Outputs(unit: &Tq5007) -> Port {
        detect: Bus<2> => numbered(unit.detectors).active_low(true).needed();
    }
}

impl Datasheet for Tq5007 {
    fn ports(&self) -> Ports {
        Ports {
            prints: false,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
        }
    }

    fn exercise(&self) -> Exercise {
        let mut exercise = Exercise::hearing(vec![Burst::new(&[REFERENCE_HZ], 120.0)], 0.0);
        let tone = (REFERENCE_HZ / LINEAR_STEP_HZ) as u32;
        for index in 0..self.detectors {
            exercise
                .presses
                .extend(Self::loading(index + 1, 32, tone, 20.0 * index as f64));
        }
        exercise.then("tx_enable", 50.0, 10.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        200.0
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let number = code.parse().ok().and_then(|hz| self.number_of(hz)).with_context(|| {
            format!("`{code}` is not a tone of this unit; give a CCIR tone in Hz, or a multiple of 5 from 320 to 3500")
        })?;
        let mut presses = Self::loading(1, 32, number, 0.0);
        presses.push(Press::new("tx_enable", 20.0, hold_ms.unwrap_or(1000.0)));
        Ok(Sending::Keyed {
            settings: Vec::new(),
            presses,
        })
    }
}
