//! What a tone bank listens for: its filter, its window and its table of frequencies.

use std::f64::consts::{FRAC_2_SQRT_PI, PI, TAU};

use crate::{Section, Timebase};

/// The sample rate of every unit that handles samples: 12 MHz / 1536.
pub const SAMPLE_HZ: f64 = 7812.5;

/// One frequency that a bank correlates with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bin {
    /// The bin's phase increment per sample. A full turn is 2^[`Bank::PHASE_BITS`].
    pub advance: u16,
    /// Whether this is a guard bin, placed beside its tone. If a guard is the tone's strongest bin, the tone
    /// counts as absent.
    pub guard: bool,
    /// Whether it is the last bin of its tone.
    pub last: bool,
}

impl Bin {
    /// The bin as a word of block RAM: `advance` in bits 0 to 13, `guard` in bit 14 and `last` in bit 15.
    pub fn word(self) -> u16 {
        self.advance | u16::from(self.guard) << 14 | u16::from(self.last) << 15
    }
}

/// A tone bank. Its tones are numbered from 0, in the order in which they were added.
#[derive(Clone, Debug, PartialEq)]
pub struct Bank {
    /// The sections of the input filter.
    pub filter: Vec<Section>,
    /// Upper limit on the whitener's tilt, in eighths. The whitener computes `x[n] - tilt * x[n-1]`. With 0
    /// the bank has no whitener.
    pub most_tilt_eighths: u8,
    /// The decimation factor: the bank keeps every `decimation`-th filtered sample.
    pub decimation: u32,
    /// Log2 of the time constant of the leveller's fast mean, in samples after decimation.
    pub leveller_bits: u32,
    /// Limits the leveller's gain in a bank that decimates: the leveller never divides by less than
    /// `whole_band >> buried_bits`. Here `whole_band` is the mean magnitude of the audio after the first
    /// filter section, before the band is narrowed.
    pub buried_bits: u32,
    /// The margin for the `crowded` flag, as a right shift. The flag is set when
    /// `whole_band > slow + (slow >> crowded_margin_bits)`, where `slow` is the leveller's slow mean. Louder
    /// audio may then be leaking into the bank's band.
    pub crowded_margin_bits: u32,
    /// Log2 of the ratio for the `drowned` flag, which is set when `(whole_band >> drowned_bits) > slow`. The
    /// audio outside the bank's band is then far louder than that inside.
    pub drowned_bits: u32,
    /// Log2 of the weight of the far guards, which are a tone's bins after its first [`Bank::NEAR_BINS`].
    /// Their levels are multiplied by 2^`far_guard_bits`.
    pub far_guard_bits: u32,
    /// The length of the correlation window in samples: a whole number of hops.
    pub window: usize,
    /// The length of a hop, which is the number of samples from one ranking of the tones to the next. It is a
    /// power of two.
    pub hop: usize,
    /// The bins of all tones, tone by tone.
    pub bins: Vec<Bin>,
    /// The frequency grid: every bin's `advance` is a multiple of it, which keeps the model's tables short.
    grid: u16,
}

impl Bank {
    /// Its bins, as the table of a code plug.
    pub(crate) fn words(&self) -> impl Iterator<Item = u16> {
        self.bins.iter().map(|bin| bin.word())
    }

    /// The width in bits of a bin's phase accumulator.
    pub const PHASE_BITS: u32 = 15;
    /// The width in bits of an address into [`Bank::cosine`].
    pub const TABLE_BITS: u32 = 8;
    /// The longest window, in samples, whose sums fit 24 bits on any input.
    pub const MAX_WINDOW: usize = 2048;
    /// The mean magnitude of the levelled audio.
    pub const LEVELLED_MEAN: u32 = 32;
    /// The right shift that gives a receiver's filter its headroom: the audio is halved first. Clipped audio
    /// overshoots in a filter by nearly a factor of two, and a section that clipped in turn would ring and
    /// lose its tones.
    pub const HEADROOM_BITS: u32 = 1;
    /// The lowest mean magnitude that the leveller brings up to full level: -72 dBFS. Below it the gain rises
    /// no further.
    pub const QUIETEST_MEAN: u32 = 8;
    /// The value of `leveller_bits` for single tones: a time constant of 32 samples, or 4 ms.
    pub const FASTEST_LEVELLER_BITS: u32 = 5;
    /// Log2 of the ratio between the time constants of the leveller's slow and fast means: the slow one is 16
    /// times as long.
    pub const MEMORY_BITS: u32 = 4;
    /// Limits the leveller's gain after loud audio: it never divides by less than `slow >> ECHO_BITS`, which
    /// is 12 dB below its slow mean. So an echo stays weaker than its tone.
    pub const ECHO_BITS: u32 = 2;
    /// The margin for a swing in loudness, as a right shift. There is a swing when the leveller's two means
    /// differ by a factor of over 1.5: `high > low + (low >> SWING_MARGIN_BITS)`. Speech causes such swings,
    /// and noise does not.
    pub const SWING_MARGIN_BITS: u32 = 1;
    /// The number of bins at the start of each tone that [`Bank::far_guard_bits`] leaves unweighted.
    pub const NEAR_BINS: usize = 3;
    /// The fraction bits of the whitener's tilt, below its eighths. The tilt adapts by one count a sample, so
    /// it can move by an eighth in 16 samples, which is fast enough to follow a fade.
    pub const TILT_FRACTION_BITS: u32 = 4;
    const COSINE_PEAK: f64 = 31.0;

    /// A bank with no tones yet. Its frequencies will be within `grid_hz` / 2 of those asked for.
    pub(crate) fn new(decimation: u32, window_ms: f64, hop: usize, grid_hz: f64) -> Self {
        let rate_hz = SAMPLE_HZ / f64::from(decimation);
        let hops = (window_ms / 1000.0 * rate_hz / hop as f64).round() as usize;
        let grid = grid_hz / rate_hz * f64::from(1 << Self::PHASE_BITS);
        Self {
            filter: Vec::new(),
            most_tilt_eighths: 0,
            decimation,
            leveller_bits: Self::FASTEST_LEVELLER_BITS,
            buried_bits: 3,
            crowded_margin_bits: 1,
            // Flat noise as loud as a tone does not reach twice, and filtered speech does.
            drowned_bits: 1,
            far_guard_bits: 0,
            window: (hops * hop).min(Self::MAX_WINDOW),
            hop,
            bins: Vec::new(),
            grid: 1 << (grid as u16).max(1).ilog2(),
        }
    }

    /// Adds a tone whose level is that of its strongest bin.
    pub(crate) fn add_tone(&mut self, wanted_hz: &[f64], guards_hz: &[f64]) {
        let wanted = wanted_hz.iter().map(|&hz| (hz, false));
        let guards = guards_hz.iter().map(|&hz| (hz, true));
        let count = wanted_hz.len() + guards_hz.len();
        for (index, (hz, guard)) in wanted.chain(guards).enumerate() {
            let turns = (hz / self.rate_hz()).min(0.49);
            let places = turns * f64::from(1 << Self::PHASE_BITS) / f64::from(self.grid);
            self.bins.push(Bin {
                advance: places.round() as u16 * self.grid,
                guard,
                last: index + 1 == count,
            });
        }
    }

    /// Adds a whitener. A strong tone makes the whitener adapt so as to attenuate that tone. So the tilt is
    /// limited to the largest at which a tone of `lowest_hz` loses at most `most_loss_db` relative to flat
    /// noise.
    pub(crate) fn whiten(&mut self, lowest_hz: f64, most_loss_db: f64) {
        let loss_db = |eighths: u8| {
            let tilt = f64::from(eighths) / 8.0;
            let cosine = (TAU * lowest_hz / self.rate_hz()).cos();
            -10.0 * (1.0 - 2.0 * tilt * cosine / (1.0 + tilt * tilt)).log10()
        };
        let allowed = (0..8).take_while(|&eighths| loss_db(eighths) <= most_loss_db);
        self.most_tilt_eighths = allowed.last().unwrap_or(0);
    }

    /// Bin frequencies that cover `hz * (1 ± tolerance)` with under 1 dB of ripple.
    pub(crate) fn covering(&self, hz: f64, tolerance: f64) -> Vec<f64> {
        let span_hz = 2.0 * tolerance * hz;
        let count = (2.0 * span_hz * self.window_ms() / 1000.0).ceil().max(1.0);
        (0..count as usize)
            .map(|index| hz + span_hz * ((index as f64 + 0.5) / count - 0.5))
            .collect()
    }

    fn rate_hz(&self) -> f64 {
        SAMPLE_HZ / f64::from(self.decimation)
    }

    /// Log2 of the time constant, in samples before decimation, of the `whole_band` mean. A bank that
    /// decimates takes that mean after its first filter section, over the same time as the leveller's slow
    /// mean.
    pub fn whole_band_bits(&self) -> u32 {
        self.leveller_bits + Self::MEMORY_BITS + self.decimation.ilog2()
    }

    /// The length of the window.
    pub fn window_ms(&self) -> f64 {
        self.window as f64 / self.rate_hz() * 1000.0
    }

    /// The time base of logic that runs once a hop.
    pub fn hops(&self) -> Timebase {
        Timebase::every_step(self.rate_hz() / self.hop as f64)
    }

    /// The reference wave at one address. The sine is a quarter of the table behind.
    pub fn cosine(address: u32) -> i8 {
        let turns = (f64::from(address) + 0.5) / f64::from(1 << Self::TABLE_BITS);
        (Self::COSINE_PEAK * (TAU * turns).cos()).round() as i8
    }

    fn clean_tone_sum(&self) -> f64 {
        let amplitude = f64::from(Self::LEVELLED_MEAN) * PI / 2.0;
        amplitude * Self::COSINE_PEAK * self.window as f64 / 2.0
    }

    /// The right shift from a correlator's sum to a level, chosen so that a clean tone has a level from 256
    /// to 511.
    pub fn level_shift(&self) -> u32 {
        (self.clean_tone_sum() as u32).ilog2() - 8
    }

    /// The level of a tone that fills the window and has the fraction `share` of the audio's amplitude. A
    /// clean tone has a `share` of 1.
    pub fn level(&self, share: f64) -> u16 {
        (share * self.clean_tone_sum() / f64::from(1 << self.level_shift())).round() as u16
    }

    /// The root-mean-square level that noise 3000 Hz wide gives one bin.
    pub(crate) fn noise(&self) -> f64 {
        let clean = self.clean_tone_sum() / f64::from(1 << self.level_shift());
        clean * FRAC_2_SQRT_PI / (3.0 * self.window_ms()).sqrt()
    }

    /// The level `times` × [`Bank::noise`], rounded.
    pub(crate) fn noise_level(&self, times: f64) -> u16 {
        (times * self.noise()).round() as u16
    }
}

/// The thresholds that a ranking must meet for a tone or a chord (two tones at once) to be detected.
#[derive(Clone, Copy, Debug)]
pub enum Pick {
    /// The strongest tone must reach `level`, and exceed the runner-up by the margin [`Pick::MARGIN_BITS`].
    Tone {
        /// The threshold for the tone's level.
        level: u16,
    },
    /// The two strongest tones must each reach `level`, and exceed the third by the margin
    /// [`Pick::CHORD_MARGIN_BITS`]. The threshold `sum` tells a chord from speech, so a chord that is already
    /// held need not meet it.
    Chord {
        /// The threshold for the weaker tone's level.
        level: u16,
        /// The threshold for `stronger + (weaker >> WEAKER_WEIGHT_BITS)`. See [`Pick::WEAKER_WEIGHT_BITS`].
        sum: u16,
    },
}

impl Pick {
    /// A tone's margin over the runner-up, as a right shift: it must reach
    /// `second + (second >> MARGIN_BITS)`, or 1.5 times the runner-up. So neither of two tones is detected
    /// while the window holds both.
    pub const MARGIN_BITS: u32 = 1;
    /// The margin of a chord's weaker tone over the third strongest, as a right shift: it must reach
    /// `third + (third >> CHORD_MARGIN_BITS)`, or 1.25 times the third. So it is clear which two tones make
    /// the chord.
    pub const CHORD_MARGIN_BITS: u32 = 2;
    /// The right shift that weights the weaker tone in a chord's sum: `stronger + weaker / 2`. That sum
    /// approximates the level of the two tones together.
    pub const WEAKER_WEIGHT_BITS: u32 = 1;
}

/// A bank, with the thresholds and debounce times that turn its rankings into one steady symbol. A symbol is
/// the number that stands for a tone or a chord.
#[derive(Clone, Debug)]
pub struct Detector {
    /// The bank. It has at most 63 tones.
    pub bank: Bank,
    /// The thresholds for detecting a tone or chord at one hop.
    pub pick: Pick,
    /// How long a tone or chord must be detected without a break before its symbol is held.
    pub qualify_ms: f64,
    /// The longest dropout through which the symbol stays held.
    pub bridge_ms: f64,
}

impl Detector {
    /// The width in bits of one tone in a symbol. Symbol 0 means that nothing is heard.
    pub const TONE_BITS: u32 = 6;

    /// The symbol of one tone.
    pub fn tone(tone: usize) -> u16 {
        tone as u16 + 1
    }

    /// The symbol of two tones, in either order.
    pub fn chord(one: usize, other: usize) -> u16 {
        Self::tone(one.max(other)) << Self::TONE_BITS | Self::tone(one.min(other))
    }
}
