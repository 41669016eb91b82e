//! The monitor of touch-tone keys.

use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::dtmf::Dtmf;

use crate::bank::Bins;
use crate::blocks::{Const, Timer, constant, mask_for};
use crate::wiring::{Card, Chain, Event, Inputs, Outputs, Ranking, Sample, Wire};

pub fn plug(chain: &mut Chain, unit: &Dtmf, inputs: &mut Inputs) -> Outputs {
    let key = decode_keys(chain, inputs.audio[0], unit, |chain, key| {
        chain.wait();
        key
    });
    let event = Event::only_line(key.pressed, key.named_key.padded());
    Outputs::default().printing(chain.print(Dtmf::LINES, event))
}

/// Adds a touch-tone decoder, and the `cards` that take each of its hops. The first of those is stepped
/// together with the decoder's judge, and must take at least a cycle.
pub fn decode_keys<T>(
    chain: &mut Chain,
    audio: Sample,
    rules: &Dtmf,
    cards: impl FnOnce(&mut Chain, KeyJudgeOut) -> T,
) -> T {
    let ranking = chain.rank(audio, &rules.bank, Bins::Fixed, Wire::ZERO);
    let (heard, swelling) = (chain.beside(KeyPicker::new(), ranking), ranking.swelling);
    chain.when(ranking.hop, |chain| {
        let key = chain.beside(KeyJudge::new(rules), KeyJudgeIn { heard, swelling });
        cards(chain, key)
    })
}

/// Keeps the strongest row and column of a sweep, and the strongest tone besides them.
///
/// Its outputs are valid from the cycle after the last tone until the next sweep's first. Of two
/// equal tones, the first is kept.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { sweep_starts, tone_ready, tone_level })]
pub(crate) struct KeyPicker {
    pub clock: Signal<In, Clock>,
    pub sweep_starts: Signal<In, Bit>,
    pub tone_ready: Signal<In, Bit>,
    pub tone_level: Signal<In, Bits<11>>,
    /// The key: its row in the high two bits, and its column in the low two.
    pub key: Signal<Out, Bits<4>>,
    pub row_level: Signal<Out, Bits<8>>,
    pub column_level: Signal<Out, Bits<8>>,
    pub rival_level: Signal<Out, Bits<9>>,
    dropped_bits: Const<3>,
    voice_weight_bits: Const<3>,
    tone: DFF<Bits<4>>,
    /// The place and level of the strongest so far: of the rows, and later of the columns.
    place: DFF<Bits<2>>,
    strongest: DFF<Bits<8>>,
    row: DFF<Bits<2>>,
    row_strongest: DFF<Bits<8>>,
    rival: DFF<Bits<9>>,
    level: Signal<Local, Bits<8>>,
    is_voice: Signal<Local, Bit>,
    is_first: Signal<Local, Bit>,
    wins: Signal<Local, Bit>,
    loser: Signal<Local, Bits<9>>,
}

impl KeyPicker {
    pub fn new() -> Self {
        const { assert!(Dtmf::VOICE_TONE == 8, "`tone` is decoded for it") };
        const { assert!(Dtmf::VOICE_WEIGHT_BITS <= 1, "`rival` is sized for it") };
        Self {
            dropped_bits: constant(Dtmf::DROPPED_BITS),
            voice_weight_bits: constant(Dtmf::VOICE_WEIGHT_BITS),
            ..Self::default()
        }
    }
}

impl Logic for KeyPicker {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, tone, place, strongest);
        dff_setup!(self, clock, row, row_strongest, rival);
        self.level.next = bit_cast::<8, 11>(self.tone_level.val() >> self.dropped_bits.val());
        self.is_voice.next = self.tone.q.val().get_bit(3);
        self.is_first.next = !self.is_voice.val() && !self.tone.q.val().get_bits::<2>(0).any();
        self.wins.next = !self.is_voice.val() && self.level.val() > self.strongest.q.val();
        self.loser.next = bit_cast::<9, 8>(self.level.val());
        if self.is_voice.val() {
            self.loser.next = bit_cast::<9, 8>(self.level.val()) << self.voice_weight_bits.val();
        } else if self.wins.val() {
            self.loser.next = bit_cast::<9, 8>(self.strongest.q.val());
        }

        if self.sweep_starts.val() {
            self.tone.d.next = 0.into();
            self.rival.d.next = 0.into();
        } else if self.tone_ready.val() {
            self.tone.d.next = self.tone.q.val() + 1;
            if self.is_first.val() {
                self.row.d.next = self.place.q.val();
                self.row_strongest.d.next = self.strongest.q.val();
            } else if self.loser.val() > self.rival.q.val() {
                self.rival.d.next = self.loser.val();
            }
            if self.is_first.val() || self.wins.val() {
                self.place.d.next = self.tone.q.val().get_bits::<2>(0);
                self.strongest.d.next = self.level.val();
            }
        }
        self.key.next =
            (bit_cast::<4, 2>(self.row.q.val()) << 2) | bit_cast::<4, 2>(self.place.q.val());
        self.row_level.next = self.row_strongest.q.val();
        self.column_level.next = self.strongest.q.val();
        self.rival_level.next = self.rival.q.val();
    }
}

/// Names a key once the evidence for it has added up, and once only for each press.
///
/// A step is a hop and takes one cycle. `pressed` and `named_key` are valid in that cycle.
#[derive(LogicBlock, Card, Default)]
#[bundle(heard: KeyPickerOut { key, row_level, column_level, rival_level })]
pub(crate) struct KeyJudge {
    pub clock: Signal<In, Clock>,
    pub step: Signal<In, Bit>,
    pub key: Signal<In, Bits<4>>,
    pub row_level: Signal<In, Bits<8>>,
    pub column_level: Signal<In, Bits<8>>,
    pub rival_level: Signal<In, Bits<9>>,
    pub swelling: Signal<In, Bit>,
    /// `named_key` has just gone down.
    pub pressed: Signal<Out, Bit>,
    pub named_key: Signal<Out, Bits<4>>,
    /// A key is down. It holds from the cycle after `step`.
    pub key_down: Signal<Out, Bit>,
    least_level: Const<8>,
    hold_sum: Const<11>,
    toll: Const<11>,
    most_gain: Const<11>,
    lead: Const<10>,
    least_gain: Const<11>,
    naming_evidence: Const<10>,
    evidence_bits: Const<10>,
    candidate: DFF<Bits<4>>,
    evidence: DFF<Bits<10>>,
    is_down: DFF<Bit>,
    down_key: DFF<Bits<4>>,
    missing: Timer,
    is_heard: Signal<Local, Bit>,
    is_held: Signal<Local, Bit>,
    /// The level that both tones must reach for `least_gain`.
    clear_level: Signal<Local, Bits<10>>,
    sum: Signal<Local, Bits<11>>,
    /// `surplus`, `gain` and `total` are signed.
    surplus: Signal<Local, Bits<11>>,
    gain: Signal<Local, Bits<11>>,
    total: Signal<Local, Bits<11>>,
}

impl KeyJudge {
    pub fn new(unit: &Dtmf) -> Self {
        Self {
            least_level: constant(unit.least_level),
            hold_sum: constant(unit.hold_sum),
            toll: constant(unit.toll),
            most_gain: constant(unit.most_gain),
            lead: constant(unit.lead),
            least_gain: constant(unit.least_gain),
            naming_evidence: constant(unit.evidence),
            evidence_bits: mask_for(u32::from(unit.evidence + unit.most_gain)),
            missing: Timer::new(unit.bank.hops(), unit.bridge_ms),
            ..Self::default()
        }
    }
}

impl Logic for KeyJudge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, candidate, evidence, is_down, down_key);
        clock!(self, clock, missing);
        self.sum.next =
            bit_cast::<11, 8>(self.row_level.val()) + bit_cast::<11, 8>(self.column_level.val());
        self.is_heard.next = self.row_level.val() >= self.least_level.val()
            && self.column_level.val() >= self.least_level.val();
        self.is_held.next = self.is_heard.val()
            && self.is_down.q.val()
            && self.key.val() == self.down_key.q.val()
            && self.sum.val() >= self.hold_sum.val();
        self.pressed.next = self.step.val() && self.evidence.q.val() >= self.naming_evidence.val();
        self.named_key.next = self.candidate.q.val();
        self.key_down.next = self.is_down.q.val();
        self.missing.tick.next = self.step.val();
        self.missing.restart.next = self.is_held.val() || self.pressed.val();

        self.surplus.next =
            self.sum.val() - bit_cast::<11, 9>(self.rival_level.val()) - self.toll.val();
        self.gain.next = self.surplus.val();
        if !self.surplus.val().get_bit(10) && self.surplus.val() > self.most_gain.val() {
            self.gain.next = self.most_gain.val();
        }
        self.clear_level.next = bit_cast::<10, 9>(self.rival_level.val()) + self.lead.val();
        if (self.surplus.val().get_bit(10) || self.surplus.val() < self.least_gain.val())
            && bit_cast::<10, 8>(self.row_level.val()) >= self.clear_level.val()
            && bit_cast::<10, 8>(self.column_level.val()) >= self.clear_level.val()
            && !self.swelling.val()
        {
            self.gain.next = self.least_gain.val();
        }
        self.total.next = bit_cast::<11, 10>(self.evidence.q.val()) + self.gain.val();

        if self.pressed.val() {
            self.down_key.d.next = self.candidate.q.val();
            self.is_down.d.next = true;
            self.evidence.d.next = 0.into();
        } else if self.step.val() {
            self.evidence.d.next = self.evidence.q.val() >> 1;
            if self.is_heard.val() {
                self.candidate.d.next = self.key.val();
                self.evidence.d.next =
                    self.total.val().get_bits::<10>(0) & self.evidence_bits.val();
                if self.key.val() != self.candidate.q.val()
                    || self.is_held.val()
                    || self.total.val().get_bit(10)
                {
                    self.evidence.d.next = 0.into();
                }
            }
            if self.missing.expired.val() && !self.is_held.val() {
                self.is_down.d.next = false;
            }
        }
    }
}
