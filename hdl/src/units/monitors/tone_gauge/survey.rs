use rust_hdl::prelude::*;
use tonegate_spec::units::monitors::tone_gauge::{
    FOLDS, HARMONICS, LOBE_BINS, SKIRT_BINS, ToneGauge,
};

use crate::blocks::{Const, constant};
use crate::wiring::{Card, Ranking};

/// Measures the levels in the spectrum around the tracked tone, and away from it. It reads each bin as the
/// bank sweeps through them, and its outputs are valid when the bank's ranking is.
#[derive(LogicBlock, Card, Default)]
#[bundle(ranking: Ranking { sweep_starts, tone_ready, tone_level, tone_octant })]
pub(crate) struct Survey {
    pub clock: Signal<In, Clock>,
    pub sweep_starts: Signal<In, Bit>,
    pub tone_ready: Signal<In, Bit>,
    pub tone_level: Signal<In, Bits<11>>,
    pub tone_octant: Signal<In, Bits<3>>,
    /// The bins of the tone and of the second tone. They must hold through a step.
    pub bin: Signal<In, Bits<9>>,
    pub second_bin: Signal<In, Bits<9>>,
    /// The strongest bin in the tone's main lobe.
    pub peak_bin: Signal<Out, Bits<9>>,
    pub peak_level: Signal<Out, Bits<11>>,
    /// The level of the bin above the tone's, less that of the bin below, signed.
    pub lean: Signal<Out, Bits<13>>,
    /// The strongest bin that the tone's leakage or harmonics do not explain.
    pub rival_bin: Signal<Out, Bits<9>>,
    pub rival_level: Signal<Out, Bits<11>>,
    pub second_level: Signal<Out, Bits<11>>,
    pub second_octant: Signal<Out, Bits<3>>,
    /// The highest level that neither of the two tones explains.
    pub third_level: Signal<Out, Bits<11>>,
    first_place: Const<12>,
    folds: [Const<12>; 2],
    takes_harmonics: Const<1>,
    lobe: Zone,
    skirt: Zone,
    second_skirt: Zone,
    /// The zones of the second to the fifth harmonic, and of the third harmonic's alias at each rate in
    /// `folds`.
    overtones: [Zone; 6],
    /// The bin that comes next.
    passing: DFF<Bits<9>>,
    peak_at: DFF<Bits<9>>,
    peak: DFF<Bits<11>>,
    leaning: DFF<Bits<13>>,
    rival_at: DFF<Bits<9>>,
    rival: DFF<Bits<11>>,
    second: DFF<Bits<11>>,
    second_phase: DFF<Bits<3>>,
    third: DFF<Bits<11>>,
    place: Signal<Local, Bits<12>>,
    thrice: Signal<Local, Bits<12>>,
    above: Signal<Local, Bits<9>>,
    /// `tone_level` with the tracked tone masked out: 0 in its main lobe and at its harmonics, and halved on
    /// its skirt.
    other: Signal<Local, Bits<11>>,
}

impl Survey {
    pub fn new(rules: &ToneGauge) -> Self {
        const { assert!(HARMONICS == 5, "each harmonic has its own shift and add") };
        Self {
            first_place: constant(rules.first_place),
            folds: FOLDS.map(constant),
            takes_harmonics: constant(rules.takes_harmonics),
            lobe: Zone::new(LOBE_BINS),
            skirt: Zone::new(SKIRT_BINS),
            second_skirt: Zone::new(SKIRT_BINS),
            overtones: [2, 3, 4, 5, 3, 3].map(Zone::new),
            ..Self::default()
        }
    }
}

impl Logic for Survey {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, passing, peak_at, peak, leaning, rival_at);
        dff_setup!(self, clock, rival, second, second_phase, third);
        clock!(self, clock, lobe, skirt, second_skirt);
        self.lobe.at.next = bit_cast::<12, 9>(self.passing.q.val());
        self.lobe.centre.next = bit_cast::<12, 9>(self.bin.val());
        self.skirt.at.next = bit_cast::<12, 9>(self.passing.q.val());
        self.skirt.centre.next = bit_cast::<12, 9>(self.bin.val());
        self.second_skirt.at.next = bit_cast::<12, 9>(self.passing.q.val());
        self.second_skirt.centre.next = bit_cast::<12, 9>(self.second_bin.val());

        self.place.next = bit_cast::<12, 9>(self.bin.val()) + self.first_place.val();
        self.thrice.next = (self.place.val() << 1) + self.place.val();
        self.overtones[0].centre.next = self.place.val() << 1;
        self.overtones[1].centre.next = self.thrice.val();
        self.overtones[2].centre.next = self.place.val() << 2;
        self.overtones[3].centre.next = (self.place.val() << 2) + self.place.val();
        self.overtones[4].centre.next = self.folds[0].val() - self.thrice.val();
        if self.thrice.val() > self.folds[0].val() {
            self.overtones[4].centre.next = self.thrice.val() - self.folds[0].val();
        }
        self.overtones[5].centre.next = self.folds[1].val() - self.thrice.val();
        if self.thrice.val() > self.folds[1].val() {
            self.overtones[5].centre.next = self.thrice.val() - self.folds[1].val();
        }

        self.other.next = self.tone_level.val();
        if self.lobe.covers.val() {
            self.other.next = 0.into();
        } else if self.skirt.covers.val() {
            self.other.next = self.tone_level.val() >> 1;
        }
        for i in 0..6 {
            self.overtones[i].clock.next = self.clock.val();
            self.overtones[i].at.next =
                bit_cast::<12, 9>(self.passing.q.val()) + self.first_place.val();
            if self.overtones[i].covers.val() && !self.takes_harmonics.val().any() {
                self.other.next = 0.into();
            }
        }

        self.above.next = self.passing.q.val() - self.bin.val();
        if self.sweep_starts.val() {
            self.passing.d.next = 0.into();
            self.peak.d.next = 0.into();
            self.leaning.d.next = 0.into();
            self.rival_at.d.next = 0.into();
            self.rival.d.next = 0.into();
            self.third.d.next = 0.into();
        } else if self.tone_ready.val() {
            self.passing.d.next = self.passing.q.val() + 1;
            if self.lobe.covers.val() && self.tone_level.val() > self.peak.q.val() {
                self.peak_at.d.next = self.passing.q.val();
                self.peak.d.next = self.tone_level.val();
            }
            if self.above.val().all() {
                self.leaning.d.next = !bit_cast::<13, 11>(self.tone_level.val()) + 1;
            } else if self.above.val() == 1 {
                self.leaning.d.next =
                    self.leaning.q.val() + bit_cast::<13, 11>(self.tone_level.val());
            }
            if self.other.val() > self.rival.q.val() {
                self.rival_at.d.next = self.passing.q.val();
                self.rival.d.next = self.other.val();
            }
            if self.passing.q.val() == self.second_bin.val() {
                self.second.d.next = self.other.val();
                self.second_phase.d.next = self.tone_octant.val();
            }
            if !self.second_skirt.covers.val() && self.other.val() > self.third.q.val() {
                self.third.d.next = self.other.val();
            }
        }
        self.peak_bin.next = self.peak_at.q.val();
        self.peak_level.next = self.peak.q.val();
        self.lean.next = self.leaning.q.val();
        self.rival_bin.next = self.rival_at.q.val();
        self.rival_level.next = self.rival.q.val();
        self.second_level.next = self.second.q.val();
        self.second_octant.next = self.second_phase.q.val();
        self.third_level.next = self.third.q.val();
    }
}

/// Whether `at` is within `reach` bins of the value that `centre` had a cycle ago.
#[derive(LogicBlock, Default)]
struct Zone {
    pub clock: Signal<In, Clock>,
    pub at: Signal<In, Bits<12>>,
    pub centre: Signal<In, Bits<12>>,
    pub covers: Signal<Out, Bit>,
    reach: Const<12>,
    width: Const<12>,
    lowest: DFF<Bits<12>>,
    from_edge: Signal<Local, Bits<12>>,
}

impl Zone {
    fn new(reach: u16) -> Self {
        Self {
            reach: constant(reach),
            width: constant(2 * reach),
            ..Self::default()
        }
    }
}

impl Logic for Zone {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, lowest);
        self.lowest.d.next = self.centre.val() - self.reach.val();
        self.from_edge.next = self.at.val() - self.lowest.q.val();
        self.covers.next = self.from_edge.val() <= self.width.val();
    }
}
