//! Which tones make a page, and which are a warble, a chord or a beep.

use tonegate_spec::units::monitors::two_tone::{
    CHORD_HOPS, CLOSE_BELOW_TENTHS, CLOSE_STEP_TENTHS, CLUTTER_HOPS, LEAST_STEP_TENTHS, Lengths,
};

use crate::monitors::tone_gauge::Reading;

/// A page or a long tone, with its frequencies in tenths of a hertz.
#[derive(Clone, Copy)]
pub(super) enum Heard {
    Page(u16, u16),
    LongTone(u16),
}

#[derive(Clone, Copy)]
struct First {
    tenths: u16,
    hops: u16,
    /// Whether the tone came straight after one that was part of no page.
    joined: bool,
}

struct Steady {
    after: Option<First>,
    joined: bool,
    reported: bool,
}

#[derive(Default)]
pub(super) struct PageJudge {
    tone: Option<Steady>,
    first: Option<First>,
    /// What will be reported unless the next tone shows it to be something else.
    pending: Option<Heard>,
    /// Whether the last steady tone ran on into another, and was part of no page.
    ran_on: bool,
    /// The hops since the last steady tone was over.
    hops_since: u16,
    /// The lengths of the tones since then, added up until they are clutter.
    clutter_hops: u16,
}

fn differ(earlier: u16, tenths: u16) -> bool {
    let least_step = if tenths < CLOSE_BELOW_TENTHS {
        CLOSE_STEP_TENTHS
    } else {
        LEAST_STEP_TENTHS
    };
    earlier.abs_diff(tenths) > least_step
}

impl PageJudge {
    pub fn hop(&mut self, lengths: &Lengths, reading: Reading) -> Option<Heard> {
        let waiting = self.hops_since < lengths.wait;
        self.hops_since += u16::from(waiting);
        if self.tone.is_none() && reading.over && self.clutter_hops <= CLUTTER_HOPS {
            self.clutter_hops += reading.hops;
        }
        match self.tone.take() {
            Some(tone) if reading.over => self.end(lengths, reading, tone),
            Some(mut tone) => {
                let (heard, least_hops) = match tone.after {
                    Some(first) => (Heard::Page(first.tenths, reading.tenths), lengths.second),
                    None => (Heard::LongTone(reading.tenths), lengths.first[1] + 1),
                };
                let ripe = !tone.reported
                    && reading.hops >= least_hops
                    && reading.second_score < CHORD_HOPS;
                tone.reported |= ripe;
                self.tone = Some(tone);
                ripe.then_some(heard)
            }
            None if reading.steady && !reading.over => {
                let recent = waiting && self.hops_since <= lengths.gap + reading.hops;
                self.begin(reading.tenths, recent)
            }
            None => self.pending.take_if(|_| !waiting),
        }
    }

    fn begin(&mut self, tenths: u16, recent: bool) -> Option<Heard> {
        let after = (self.first).filter(|first| recent && differ(first.tenths, tenths));
        let pending = self.pending.take();
        let warbles = matches!(pending, Some(Heard::Page(a, _)) if recent && !differ(a, tenths));
        self.tone = Some(Steady {
            after,
            joined: warbles || (recent && self.ran_on),
            reported: false,
        });
        pending.filter(|_| !warbles && after.is_none())
    }

    fn end(&mut self, lengths: &Lengths, reading: Reading, tone: Steady) -> Option<Heard> {
        let Reading {
            hops,
            tenths,
            paused,
            ..
        } = reading;
        let single = reading.second_score < CHORD_HOPS;
        let within = |[least, most]: [u16; 2], hops: u16| (least..=most).contains(&hops);
        let brief = |hops: u16| hops < lengths.usual_first[0];
        // The tones of a warble run into each other on both sides. A pair of unusual lengths that
        // runs on is more likely some other tone and then the start of a page.
        let stands_alone = |first: &First| {
            let usual = within(lengths.usual_first, first.hops) && hops >= lengths.usual_second;
            let warbles = tone.joined && (first.joined || !paused);
            !warbles && (usual || (paused && self.clutter_hops <= CLUTTER_HOPS))
        };
        let after = tone.after.filter(|first| {
            single && !tone.reported && hops >= lengths.first[0] && stands_alone(first)
        });
        let used = tone.reported || after.is_some();
        let warbling = tone.joined && brief(hops);
        let may_be_first = match used {
            true => within(lengths.shared, hops),
            false => within(lengths.first, hops) && !warbling,
        };
        self.first = (single && may_be_first).then_some(First {
            tenths,
            hops,
            joined: tone.joined && !used,
        });
        (self.ran_on, self.hops_since) = (!used && (!paused || warbling), 0);
        self.clutter_hops = 0;
        if single && !used && hops >= lengths.long {
            self.pending = Some(Heard::LongTone(tenths));
        }
        let first = after?;
        let page = Some(Heard::Page(first.tenths, tenths));
        if brief(first.hops) && brief(hops) {
            self.pending = page;
            return None;
        }
        page
    }
}
