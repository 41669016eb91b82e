//! Lanng & Stelman's two-tone transceiver for the Stornophone 5000, strapped for simultaneous tones.

use std::ops::RangeInclusive;

use anyhow::{Result, bail, ensure};

use super::telegram;
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{
    Bank, Burst, Datasheet, Detector, Exercise, Lines, Pick, Plug, Port, Ports, Press, Section,
    Sending, Setting, wave,
};

/// How long the detector must hold both tones. With the detector's delay that is 750 ms, as the original
/// counts eight pulses of a free-running clock of 100 ms.
pub const VALID_MS: f64 = 680.0;
/// The length of a call or a receipt.
pub const SEND_MS: f64 = 1000.0;
/// The peak of each tone, as a fraction of full scale.
pub const PEAK: f64 = telegram::PEAK / 2.0;

const RANGE_HZ: RangeInclusive<f64> = 590.0..=3000.0;
/// The smallest frequency ratio between two taps of the original's coils.
const LEAST_RATIO: f64 = 1.08;
/// The offsets of a tone's bins, in steps of [`BIN_SPACING`]. Every code plug has the same number of bins.
const BINS: RangeInclusive<i8> = -4..=4;
/// The spacing of the bins, as a fraction of the tone's frequency. The bins then cover ±1.2%.
const BIN_SPACING: f64 = 0.0027;

/// One unit.
#[derive(Clone, Debug)]
pub struct TwoToneTransceiver {
    rx_hz: [f64; 2],
    /// Hears its own two tones together. Its bins are in the code plug.
    pub detector: Detector,
    /// The phase advances of the tones that it sends.
    pub tx_advances: [u32; 2],
    /// Whether it acknowledges a call.
    pub auto_receipt: bool,
    /// Whether the receipt has only the first tone.
    pub single_receipt: bool,
    /// Whether the alarm is a pulse after the call, and not on during it.
    pub alarm_after: bool,
}

impl TwoToneTransceiver {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let rx_hz = tone_pair(keys, "rx_hz")?;
        let receipts = [
            ("none", [false, false]),
            ("both", [true, false]),
            ("first", [true, true]),
        ];
        let [auto_receipt, single_receipt] = keys.choice("receipt", &receipts)?;
        Ok(Self {
            rx_hz,
            detector: detector(rx_hz),
            tx_advances: tone_pair(keys, "tx_hz")?.map(wave::advance),
            auto_receipt,
            single_receipt,
            alarm_after: keys.choice("alarm", &[("during", false), ("after", true)])?,
        })
    }
}

fn tone_pair(keys: &mut Keys, key: &'static str) -> Result<[f64; 2]> {
    let tones_hz = keys.numbers(key, RANGE_HZ)?.unwrap_or_default();
    let [one, other] = tones_hz[..] else {
        bail!("`{key}` needs two tones, such as 1060,1530");
    };
    ensure!(
        one.max(other) >= LEAST_RATIO * one.min(other),
        "the tones of `{key}` are too close: they must be {:.0}% apart",
        100.0 * (LEAST_RATIO - 1.0)
    );
    Ok([one, other])
}

fn detector(tones_hz: [f64; 2]) -> Detector {
    let hop = telegram::timebase().steps_per_tick as usize;
    let mut bank = Bank::new(1, 60.0, hop, 1.0);
    bank.filter = vec![Section::high_pass(300.0)];
    // A faster leveller would follow the beat of two close tones, and so create intermodulation products.
    bank.leveller_bits = 8;
    for hz in tones_hz {
        let bins = BINS.map(|place| hz * (1.0 + BIN_SPACING * f64::from(place)));
        bank.add_tone(&Vec::from_iter(bins), &[]);
    }
    Detector {
        // The weaker tone may be 10 dB below the other.
        pick: Pick::Chord {
            level: bank.level(0.22),
            sum: bank.level(0.7),
        },
        bank,
        qualify_ms: 40.0,
        bridge_ms: 30.0,
    }
}

declare! {
    /// Its input terminals.
    Inputs(unit: &TwoToneTransceiver) -> Port {
        ls_button: Line;
        tone_key: Line => keys();
        squelch: Line;
    }

    /// Its output terminals.
    Outputs(unit: &TwoToneTransceiver) -> Port {
        speaker: Line => needed();
        call_lamp: Line;
        alarm: Line;
        tx_key: Line => key_line().needed();
        busy_lamp: Line;
    }

    /// The settings in its code plug.
    Settings(unit: &TwoToneTransceiver) -> Setting {
        auto_receipt: Line => is(unit.auto_receipt);
        single_receipt: Line => is(unit.single_receipt);
        alarm_after: Line => is(unit.alarm_after);
        first_advance: Bus<24> => is(unit.tx_advances[0]);
        second_advance: Bus<24> => is(unit.tx_advances[1]);
    }
}

impl Datasheet for TwoToneTransceiver {
    fn tone_peak(&self, _output: usize) -> f64 {
        PEAK
    }

    fn ports(&self) -> Ports {
        Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
    }

    fn lines(&self) -> Lines {
        Lines::CALLS
    }

    fn exercise(&self) -> Exercise {
        Exercise::hearing(vec![Burst::new(&self.rx_hz, 850.0)], 0.0)
            .holding("squelch")
            .then("tone_key", 20.0, 50.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        SEND_MS + 200.0
    }

    fn sending(&self, code: &str, _hold_ms: Option<f64>) -> Result<Sending> {
        Ok(Sending::Keyed {
            settings: vec![format!("tx_hz={code}")],
            presses: vec![Press::new("tone_key", 0.0, 20.0)],
        })
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new(self.detector.bank.words(), Settings::of(self)))
    }
}
