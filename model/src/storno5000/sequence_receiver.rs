//! The sequential tone receiver, with the SU5001 and SU5002.

use tonegate_spec::units::storno5000::stornophone::{ALL_CALL_MS, RESET_MS, Stornophone};
use tonegate_spec::units::storno5000::telegram;
use tonegate_spec::{Detector, Scope};

use crate::bank::Symbols;
use crate::timing::{Onset, Timer};

pub(super) struct SequenceReceiver {
    code: Vec<u16>,
    /// How many tones come before the group tone, and its symbol.
    group_call: Option<(usize, u16)>,
    all_call: Option<u16>,
    /// How many tones of the code have come and gone.
    counted: usize,
    pause: Timer,
    all_call_tone: Timer,
    all_called: Onset,
}

impl SequenceReceiver {
    pub fn new(unit: &Stornophone) -> Self {
        let (symbol, timebase) = (
            |tone: u8| Detector::tone(tone.into()),
            telegram::timebase().ticked(),
        );
        Self {
            code: unit.rx_tones.iter().copied().map(symbol).collect(),
            group_call: unit
                .group_call
                .map(|call| (call.after.into(), symbol(call.tone))),
            all_call: unit.all_call.map(symbol),
            counted: 0,
            pause: Timer::new(timebase, RESET_MS),
            all_call_tone: Timer::new(timebase, ALL_CALL_MS),
            all_called: Onset::default(),
        }
    }

    pub fn hop(&mut self, tones: Symbols, deaf: bool) -> Option<Scope> {
        let (paused, all_called) = (
            self.pause.expired(),
            self.all_called.of(self.all_call_tone.expired()),
        );
        self.pause.tick(tones.held == 0);
        self.all_call_tone
            .tick(Some(tones.held) == self.all_call && !deaf);
        if deaf || paused {
            self.counted = 0;
        } else if let Some(tone) = tones.ended() {
            // A tone that comes again is the one before, after a dropout.
            self.counted = match self.counted {
                counted if self.code[counted] == tone => counted + 1,
                counted if self.code[..counted].last() == Some(&tone) => counted,
                _ => usize::from(self.code[0] == tone),
            };
        }
        let scope = if self.counted == self.code.len() {
            Scope::Individual
        } else if tones
            .began()
            .is_some_and(|tone| self.group_call == Some((self.counted, tone)))
        {
            Scope::Group
        } else {
            return all_called.then_some(Scope::All);
        };
        self.counted = 0;
        Some(scope)
    }
}
