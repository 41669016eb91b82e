//! From tones to calls. When in doubt, there is no call.

use tonegate_spec::units::monitors::selcall::{
    FEWEST_MERGED_TONES, MAX_TONES, NOISE_SHARE_BITS, REPEAT, Selcall,
};

use super::tracker::{News, Tone};

/// Tones with no gap between them.
#[derive(Default)]
struct Run {
    tones: Vec<u8>,
    wrong_length: bool,
    faint: bool,
    /// Whether a long repeat tone was taken for two.
    merged: bool,
    /// Whether a tone after the first was longer than `longest_hops`.
    stretched: bool,
    /// The sum over the tones of 4 × peak − lead × runner-up. Below 0, they were speech.
    margin: i32,
}

#[derive(Default)]
pub(super) struct SelcallSequencer {
    run: Run,
    /// The highest peak since it was last quiet.
    loudest: u16,
    /// Whether a piece of a call came just before `run`.
    after_fragment: bool,
    /// A call that is held back, in case a fragment follows and shows it to be damaged.
    waiting: Option<Vec<u8>>,
}

impl SelcallSequencer {
    /// Gives the tones of a call, once it is sure.
    pub fn take(&mut self, rules: &Selcall, news: News) -> Option<Vec<u8>> {
        match news {
            News::Followed(tone) => {
                self.add(rules, tone, false);
                let is_another_call = self.run.tones.len() + 1 >= rules.min_tones;
                self.waiting.take_if(|_| is_another_call)
            }
            News::Last(tone) => {
                self.add(rules, tone, true);
                self.judge(rules);
                None
            }
            News::Quiet => {
                (self.after_fragment, self.loudest) = (false, 0);
                self.waiting.take()
            }
        }
    }

    fn add(&mut self, rules: &Selcall, tone: Tone, last: bool) {
        if self.loudest < NOISE_SHARE_BITS.iter().map(|bits| tone.peak >> bits).sum() {
            // All that came before was noise or speech.
            (self.run, self.after_fragment) = (Run::default(), false);
        }
        self.loudest = self.loudest.max(tone.peak);
        let run = &mut self.run;
        if run.tones.len() > MAX_TONES {
            return;
        }
        let first = run.tones.is_empty();
        let stretched = tone.hops > rules.longest_hops && !first;
        let doubled = stretched && tone.number == REPEAT && !last;
        let longest_hops = match (first, last || doubled) {
            (true, _) => u8::MAX,
            (_, true) => rules.stretched_hops,
            _ => rules.longest_hops,
        };
        run.wrong_length |= !(rules.shortest_hops..=longest_hops).contains(&tone.hops);
        run.merged |= doubled;
        run.stretched |= stretched;
        run.faint |= tone.peak < rules.sure_level;
        let lead = if tone.swung {
            rules.swung_lead_quarters
        } else {
            rules.leads_quarters[usize::from(tone.number)]
        };
        run.margin += 4 * i32::from(tone.peak) - i32::from(lead) * i32::from(tone.rival);
        run.tones
            .extend(std::iter::repeat_n(tone.number, 1 + usize::from(doubled)));
    }

    fn judge(&mut self, rules: &Selcall) {
        let run = std::mem::take(&mut self.run);
        if run.margin < 0 {
            return;
        }
        let count = run.tones.len();
        let is_call = !run.wrong_length
            && (rules.min_tones..=MAX_TONES).contains(&count)
            && (!run.merged || count >= FEWEST_MERGED_TONES)
            && (!run.faint || (count == rules.min_tones && !run.stretched));
        if is_call {
            self.waiting = Some(run.tones).filter(|_| !self.after_fragment);
            self.after_fragment = false;
        } else if !run.faint {
            (self.waiting, self.after_fragment) = (None, true);
        }
    }
}
