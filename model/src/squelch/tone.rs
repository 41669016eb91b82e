//! Sending and decoding one squelch tone.

use std::collections::VecDeque;

use tonegate_spec::tables::ctcss::{PEAK, REVERSE_EIGHTHS, ToneSquelch};
use tonegate_spec::wave;

use super::Keying;
use crate::audio::Oscillator;
use crate::bank::ToneBank;
use crate::probe::probe;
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
    /// The tone's level and phase at the last hops, the oldest first.
    past: VecDeque<(u16, u8)>,
    is_low: bool,
    is_high: bool,
    /// The timers of the usual qualifying time, and of the longer one for doubtful audio.
    steady: [Timer; 2],
    missing: Timer,
    hold_hops: u32,
    /// The hops without the tone, less those with a weak one, up to `hold_hops`.
    faded_hops: u32,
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
            false => [ToneSquelch::QUALIFY_MS, ToneSquelch::WARY_QUALIFY_MS],
        };
        Self {
            rules: rules.clone(),
            bank: ToneBank::new(&rules.bank),
            past: vec![(0, 0); ToneSquelch::TURN_HOPS].into(),
            is_low: wave::advance(hz) < ToneSquelch::low_advance(),
            is_high,
            steady: waits_ms.map(|ms| Timer::new(hops, ms)),
            missing: Timer::new(hops, ToneSquelch::BRIDGE_MS),
            hold_hops: hops.ticks(rules.faded_ms()),
            faded_hops: 0,
            muting: Monostable::new(hops, ToneSquelch::MUTE_MS),
            open: false,
        }
    }

    /// Takes a sample, and says if that opens or closes it.
    #[inline]
    pub fn hear(&mut self, sample: i16) -> Option<bool> {
        let (ranking, rules) = (self.bank.hear(sample)?, &self.rules);
        let (level, unguarded_level) = (ranking.level(0), ranking.level(1));
        let octant = ranking.octant(1);
        self.past.push_back((unguarded_level, octant));
        let (level_before, octant_before) = self.past.pop_front().unwrap_or_default();
        let may_be_fade = level_before.min(unguarded_level) < rules.open_level;
        let reversed = self.open
            && rules.hears_reverse_burst
            && ToneSquelch::REVERSED_EIGHTHS.contains(&(octant.wrapping_sub(octant_before) % 8))
            && unguarded_level < rules.dip_level
            && !(rules.hold_ms.is_some() && may_be_fade);

        let was_open = self.open;
        self.open = if was_open {
            !reversed && (!self.missing.expired() || self.faded_hops < self.hold_hops)
        } else {
            let is_wary = if self.is_high {
                ranking.loudness.drowned
            } else {
                ranking.loudness.crowded || self.is_low || unguarded_level < rules.pure_level
            };
            self.steady[usize::from(is_wary)].expired() && !self.muting.running()
        };
        for steady in &mut self.steady {
            steady.tick(level >= rules.open_level);
        }
        self.missing.tick(level < rules.hold_level);
        self.faded_hops = if level >= rules.open_level {
            0
        } else if level >= rules.hold_level {
            self.faded_hops.saturating_sub(1)
        } else {
            self.hold_hops.min(self.faded_hops + 1)
        };
        self.muting.tick(reversed);
        probe!("ranker", "watched_level" => unguarded_level, "watched_octant" => octant);
        probe!("tone_gate",
            "missing.expired" => self.missing.expired(),
            "faded.level.q" => self.faded_hops,
            "muting.running" => self.muting.running(),
        );
        Some(self.open).filter(|&open| open != was_open)
    }
}
