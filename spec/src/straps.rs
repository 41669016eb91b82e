//! The crystal and straps of the TR680 period receiver, by the rule in its manual.

use std::fmt;

use anyhow::{Result, ensure};

use crate::Tone;

/// The last position of the two BCD decades.
const LAST_POSITION: u32 = 99;
/// The smallest relative margin, from the manual's band width: every tone must still be read correctly when
/// it is 1% off frequency.
const MIN_MARGIN: f64 = 0.01;
/// The relative half-width of the band of a tone that has no neighbour.
const LONE_TONE_SPREAD: f64 = 0.05;
/// The step size of the search for the best crystal.
const CRYSTAL_GRID_HZ: u32 = 100;

/// The band within which one tone is always read correctly.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    /// The tone.
    pub tone: Tone,
    /// The lower edge.
    pub low_hz: f64,
    /// The upper edge.
    pub high_hz: f64,
}

impl Band {
    /// The distance to the nearer edge, as a fraction of the tone's frequency.
    pub fn margin(&self) -> f64 {
        (self.tone.hz - self.low_hz).min(self.high_hz - self.tone.hz) / self.tone.hz
    }
}

/// A strapped receiver. Displays as a table of bands and margins.
#[derive(Clone, Debug)]
pub struct Straps {
    /// The crystal. The period counter runs at half of it.
    pub crystal_hz: u32,
    /// The tones, lowest first.
    pub tones: Vec<Tone>,
    /// The counter position of each code gate. Tone `i` lies between gates `i` and `i + 1`.
    pub positions: Vec<u32>,
}

impl Straps {
    /// Straps `tones` for the given crystal, or for the one that leaves the widest margin.
    pub(crate) fn new(tones: &[Tone], crystal_hz: Option<u32>) -> Result<Self> {
        let mut tones = tones.to_vec();
        tones.sort_by(|a, b| a.hz.total_cmp(&b.hz));
        let crossovers_s = crossovers_s(&tones);
        let strap = |crystal_hz: u32| Self {
            crystal_hz,
            tones: tones.clone(),
            positions: crossovers_s
                .iter()
                .map(|seconds| (seconds * f64::from(crystal_hz) / 2.0 + 0.5).round() as u32)
                .collect(),
        };
        let overflow_hz = (2.0 * f64::from(LAST_POSITION) / crossovers_s[0]).ceil() as u32;
        let straps = match crystal_hz {
            Some(crystal_hz) => strap(crystal_hz),
            None => (overflow_hz / 2..overflow_hz)
                .filter(|hz| hz % CRYSTAL_GRID_HZ == 0)
                .map(strap)
                .max_by(|a, b| a.worst_margin().total_cmp(&b.worst_margin()))
                .expect("the range spans many grid points"),
        };
        ensure!(
            straps.positions[0] <= LAST_POSITION,
            "the lowest tone needs counter position {}, past the last, {LAST_POSITION}; \
             set `crystal_hz` below {overflow_hz}, or leave it out",
            straps.positions[0]
        );
        ensure!(
            straps.worst_margin() >= MIN_MARGIN,
            "the period receiver needs a margin of ±{}% for every tone; \
             move the marked tones apart or drop the lowest.\n{straps}",
            MIN_MARGIN * 100.0
        );
        Ok(straps)
    }

    /// The band of each tone, lowest first.
    pub fn bands(&self) -> impl Iterator<Item = Band> {
        // A period between two whole counts reads as either, which costs one count.
        let counter_hz = f64::from(self.crystal_hz) / 2.0;
        let gates = self.tones.iter().zip(self.positions.windows(2));
        gates.map(move |(&tone, gates)| Band {
            tone,
            low_hz: counter_hz / f64::from(gates[0] - 1),
            high_hz: counter_hz / f64::from(gates[1]),
        })
    }

    fn worst_margin(&self) -> f64 {
        self.bands().map(|band| band.margin()).fold(1.0, f64::min)
    }
}

/// The periods at which one tone gives way to the next, longest first.
fn crossovers_s(tones: &[Tone]) -> Vec<f64> {
    let periods_s: Vec<f64> = tones.iter().map(|tone| tone.hz.recip()).collect();
    let (longest_s, shortest_s) = (periods_s[0], periods_s[periods_s.len() - 1]);
    let inner_s: Vec<f64> = periods_s
        .windows(2)
        .map(|pair| 2.0 * pair[0] * pair[1] / (pair[0] + pair[1]))
        .collect();
    // The outer two mirror their neighbours.
    let outer_s = |period_s: f64, inner_s: Option<&f64>, side: f64| match inner_s {
        Some(inner_s) => 2.0 * period_s - inner_s,
        None => period_s * (1.0 + side * LONE_TONE_SPREAD),
    };
    let first_s = outer_s(longest_s, inner_s.first(), 1.0);
    let last_s = outer_s(shortest_s, inner_s.last(), -1.0);
    [vec![first_s], inner_s, vec![last_s]].concat()
}

impl fmt::Display for Straps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "crystal {} Hz", self.crystal_hz)?;
        write!(f, "tone      Hz  straps        band Hz   margin")?;
        for (band, gates) in self.bands().zip(self.positions.windows(2)) {
            write!(
                f,
                "\n{:>4} {:>7.1}   {:02} {:02} {:>6.0} to {:>4.0} {:>7.2}%",
                band.tone.symbol,
                band.tone.hz,
                gates[0],
                gates[1],
                band.low_hz,
                band.high_hz,
                band.margin() * 100.0
            )?;
            if band.margin() < MIN_MARGIN {
                write!(f, "  too narrow")?;
            }
        }
        Ok(())
    }
}
