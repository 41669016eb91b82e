//! Sending and decoding one squelch tone.

use std::collections::VecDeque;

use tonegate_spec::tables::ctcss::{PEAK, REVERSE_EIGHTHS, ToneSquelch};
use tonegate_spec::wave;

use super::Keying;
use crate::audio::Oscillator;
use crate::bank::ToneBank;
use crate::timing::{Monostable, Timer};

pub(crate) struct ToneEncoder {
    advance: u32,
    oscillator: Oscillator,
}

impl ToneEncoder {
    pub fn new(hz: f64) -> Self {
        Self {
            advance: wave::advance(hz),
            oscillator: Oscillator::new(PEAK),
        }
    }

    pub fn sample(&mut self, keying: Keying) -> i16 {
        match keying {
            Keying::Off => self.oscillator.next(0, 0),
            Keying::On => self.oscillator.next(self.advance, 0),
            Keying::Tail => self.oscillator.next(self.advance, REVERSE_EIGHTHS),
        }
    }
}

pub(crate) struct ToneDecoder {
    rules: ToneSquelch,
    bank: ToneBank,
    /// The tone's phase at the last hops, the oldest first.
    octants: VecDeque<u8>,
    is_high: bool,
    /// The usual wait, and that under louder audio.
    steady: [Timer; 2],
    missing: Timer,
    muting: Monostable,
    pub open: bool,
}

impl ToneDecoder {
    pub fn new(hz: f64, rules: &ToneSquelch) -> Self {
        let hops = rules.bank.hops();
        let is_high = wave::advance(hz) >= ToneSquelch::high_advance();
        let waits_ms = match is_high {
            true => [
                ToneSquelch::HIGH_QUALIFY_MS,
                ToneSquelch::DROWNED_QUALIFY_MS,
            ],
            false => [ToneSquelch::QUALIFY_MS, ToneSquelch::CROWDED_QUALIFY_MS],
        };
        Self {
            rules: rules.clone(),
            bank: ToneBank::new(&rules.bank),
            octants: vec![0; ToneSquelch::TURN_HOPS].into(),
            is_high,
            steady: waits_ms.map(|ms| Timer::new(hops, ms)),
            missing: Timer::new(hops, ToneSquelch::BRIDGE_MS),
            muting: Monostable::new(hops, ToneSquelch::MUTE_MS),
            open: false,
        }
    }

    /// Takes a sample, and says if that opens or closes it.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<bool> {
        let (ranking, rules) = (self.bank.hear(sample)?, &self.rules);
        let (level, octant) = (ranking.level(0), ranking.octant(1));
        self.octants.push_back(octant);
        let turn = octant.wrapping_sub(self.octants.pop_front().unwrap_or(0)) % 8;
        let reversed = self.open
            && rules.hears_reverse_burst
            && ToneSquelch::REVERSED_EIGHTHS.contains(&turn)
            && ranking.level(1) < rules.dip_level;

        let was_open = self.open;
        self.open = if was_open {
            !reversed && !self.missing.expired()
        } else {
            let is_wary = if self.is_high {
                ranking.loudness.drowned
            } else {
                ranking.loudness.crowded
            };
            self.steady[usize::from(is_wary)].expired() && !self.muting.running()
        };
        for steady in &mut self.steady {
            steady.tick(level >= rules.open_level);
        }
        self.missing.tick(level < rules.hold_level);
        self.muting.tick(reversed);
        Some(self.open).filter(|&open| open != was_open)
    }
}
