//! What a station must send to open the repeater.

use anyhow::{Result, ensure};

use crate::keys::Keys;
use crate::tables::ctcss::{self, ToneSquelch};
use crate::tables::dcs;
use crate::{Bank, Detector, Pick, Section};

/// How long a carrier must last without a break before it counts. A blip of 50 ms then keys nothing.
pub const CARRIER_QUALIFY_MS: f64 = 80.0;
/// The longest loss of the carrier that leaves a station admitted.
pub const FADE_MS: f64 = 250.0;
/// The longest loss of the access tone or code that leaves a station admitted while its carrier stays.
/// A shout can push the tone out of a transmitter's limiter for about a second.
pub const HIDDEN_MS: f64 = 1500.0;
/// The tone that opens a repeater in Europe.
pub const BURST_HZ: f64 = 1750.0;

/// The most CTCSS tones. The bank always has this number, so that `recode` can add one.
const MOST_TONES: usize = 4;
/// How long a CTCSS tone must be heard without a break. A DCS word repeats every 171 ms, and looks like a
/// tone for only a part of that time.
const TONE_QUALIFY_MS: f64 = 200.0;
/// The detection threshold, as a fraction of a clean tone's level.
const TONE_SHARE: f64 = 0.6;

/// The kind of access.
#[derive(Clone, Debug)]
pub enum Access {
    /// Any carrier.
    Carrier,
    /// A carrier with one of the detector's tones.
    Ctcss {
        /// The tones.
        tones_hz: Vec<f64>,
        /// It holds a tone from hop to hop, and the access gate does the timing.
        detector: Detector,
    },
    /// A carrier with this code.
    Dcs(u16),
    /// A carrier with a burst of [`BURST_HZ`], or any carrier while the repeater is still keyed from the last.
    ToneBurst(Detector),
}

impl Access {
    pub(super) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let tones_hz = keys
            .numbers("access_hz", ctcss::RANGE_HZ)?
            .unwrap_or_default();
        let code = dcs::parse("access_code", &keys.text("access_code")?)?;
        let kinds = ["carrier", "ctcss", "dcs", "tone-burst"].map(|name| (name, name));
        let kind = keys.choice("access", &kinds)?;
        keys.idle_if(kind != "ctcss", &["access_hz"], "`access` is not \"ctcss\"");
        keys.idle_if(kind != "dcs", &["access_code"], "`access` is not \"dcs\"");
        Ok(match kind {
            "ctcss" => Self::ctcss(tones_hz)?,
            "dcs" => Self::Dcs(code),
            "tone-burst" => Self::tone_burst(),
            _ => Self::Carrier,
        })
    }

    fn ctcss(tones_hz: Vec<f64>) -> Result<Self> {
        ensure!(
            (1..=MOST_TONES).contains(&tones_hz.len()),
            "`access_hz` has {} tones, but takes 1 to {MOST_TONES}",
            tones_hz.len()
        );
        let mut bank = ctcss::bank();
        // The leveller then brings up a tone that is 24 dB below the speech, as it is in a shout.
        bank.buried_bits = 4;
        for (place, &hz) in tones_hz.iter().enumerate() {
            let spacing_hz = ctcss::guard_spacing_hz(hz);
            // Two tones that both took one frequency would cancel, since the best must lead the second.
            let too_near = |other_hz: &&f64| (*other_hz - hz).abs() < 0.9 * spacing_hz;
            if let Some(other_hz) = tones_hz[..place].iter().find(too_near) {
                anyhow::bail!("`access_hz` has {other_hz} and {hz}, which cannot be told apart");
            }
            let guards_hz = [-1.0, 1.0].map(|side: f64| {
                let gaps_hz = tones_hz.iter().map(|other_hz| side * (other_hz - hz));
                hz + side
                    * gaps_hz
                        .filter(|&gap_hz| gap_hz > 0.0)
                        .fold(spacing_hz, f64::min)
            });
            bank.add_tone(&[hz], &guards_hz);
        }
        // An unused tone is at 0 Hz, where the bank's filter leaves nothing.
        (tones_hz.len()..MOST_TONES).for_each(|_| bank.add_tone(&[0.0], &[0.0; 2]));
        Ok(Self::Ctcss {
            tones_hz,
            detector: detector(bank, 0.0),
        })
    }

    fn tone_burst() -> Self {
        let mut bank = Bank::new(1, 32.0, 16, 4.0);
        bank.filter = vec![Section::high_pass(300.0)];
        // A guard wins from 1.6% off frequency, which leaves a margin round the 1% that must be taken.
        let ratios_hz =
            |ratios: &[f64]| Vec::from_iter(ratios.iter().map(|ratio| ratio * BURST_HZ));
        bank.add_tone(
            &ratios_hz(&[0.992, 1.0, 1.008]),
            &ratios_hz(&[0.976, 1.024]),
        );
        // The burst is then recognised soon enough for the delay line to cut its start.
        Self::ToneBurst(detector(bank, 130.0))
    }

    /// Its detector, if it listens for tones. The bins are in the code plug.
    pub fn detector(&self) -> Option<&Detector> {
        match self {
            Self::Ctcss { detector, .. } | Self::ToneBurst(detector) => Some(detector),
            _ => None,
        }
    }

    /// How long the access gate waits after the detector has begun to hear the tone.
    pub(super) fn qualify_ms(&self) -> f64 {
        match self {
            // A voice's pitch gets through a radio's filter at the high tones, and must not pass for one.
            Self::Ctcss { tones_hz, .. }
                if tones_hz.iter().any(|&hz| hz > ToneSquelch::HIGH_HZ) =>
            {
                ToneSquelch::DROWNED_QUALIFY_MS
            }
            Self::Ctcss { .. } => TONE_QUALIFY_MS,
            _ => 0.0,
        }
    }

    /// The default audio delay: the time to recognise a station, and a lead for the transmitter to come up.
    pub(super) fn usual_delay_ms(&self) -> f64 {
        match self {
            Self::Carrier | Self::ToneBurst(_) => 200.0,
            Self::Ctcss { .. } => self.qualify_ms() + 190.0,
            Self::Dcs(_) => 520.0,
        }
    }
}

fn detector(bank: Bank, qualify_ms: f64) -> Detector {
    let level = bank.level(TONE_SHARE);
    // A dropout in a burst would otherwise let a piece of it through to the transmitter.
    Detector {
        bank,
        pick: Pick::Tone { level },
        qualify_ms,
        bridge_ms: qualify_ms / 4.0,
    }
}
