//! Which tones make a page, and which are a warble or a beep.

use tonegate_spec::units::monitors::two_tone::{LEAST_STEP_TENTHS, Lengths};

use super::tone_gauge::News;

/// A page or a long tone, with its frequencies in tenths of a hertz.
pub(super) enum Heard {
    Page(u16, u16),
    LongTone(u16),
}

#[derive(Clone, Copy)]
struct First {
    tenths: u16,
    /// Whether the tone came straight after one that was part of no page.
    joined: bool,
}

struct Measured {
    tenths: u16,
    after: Option<First>,
    joined: bool,
    reported: bool,
}

#[derive(Default)]
pub(super) struct PageJudge {
    tone: Option<Measured>,
    first: Option<First>,
    /// Whether the last measured tone ran straight into another, and was part of no page.
    ran_on: bool,
    /// The hops since the last measured tone ended.
    hops_since: u16,
}

impl PageJudge {
    pub fn hop(&mut self, lengths: &Lengths, news: News) -> Option<Heard> {
        let recent = self.hops_since < lengths.follow;
        self.hops_since += u16::from(recent);
        match news {
            News::Nothing => None,
            News::Measured(tenths) => {
                let differs =
                    |first: &First| recent && first.tenths.abs_diff(tenths) > LEAST_STEP_TENTHS;
                self.tone = Some(Measured {
                    tenths,
                    after: self.first.filter(differs),
                    joined: recent && self.ran_on,
                    reported: false,
                });
                None
            }
            News::Lasting(hops) => {
                let tone = self.tone.as_mut().filter(|tone| !tone.reported)?;
                let heard = match tone.after {
                    Some(first) => {
                        (hops >= lengths.second).then_some(Heard::Page(first.tenths, tone.tenths))
                    }
                    None => (hops >= lengths.long).then_some(Heard::LongTone(tone.tenths)),
                };
                heard.inspect(|_| tone.reported = true)
            }
            News::Over { hops, paused } => {
                let tone = self.tone.take()?;
                // The tones of a warble run into each other on both sides.
                let stands_alone = |first: &First| !tone.joined || (!first.joined && paused);
                let page = tone.after.filter(|first| {
                    !tone.reported && hops >= lengths.short_second && stands_alone(first)
                });
                let reported = tone.reported || page.is_some();
                let [shortest, longest] = if reported {
                    lengths.shared
                } else {
                    lengths.first
                };
                let first = First {
                    tenths: tone.tenths,
                    joined: tone.joined && !reported,
                };
                self.first = Some(first).filter(|_| (shortest..=longest).contains(&hops));
                (self.ran_on, self.hops_since) = (!paused && !reported, 0);
                page.map(|first| Heard::Page(first.tenths, tone.tenths))
            }
        }
    }
}
