//! The tone banks of several sequence receivers, with the work that they have in common done only once.

use tonegate_spec::{Bank, Bin};

use super::side_by_side::{LANES, Levelled, SideBySide};
use super::{Correlator, Ranking, highest};
use crate::Input;

/// One bank, and where each of its bins is among the shared ones.
struct Member {
    number: usize,
    bins: Vec<usize>,
    ranking: Ranking,
}

/// The banks that have one conditioner and one window, with all their bins.
struct Window {
    lane: usize,
    correlator: Correlator,
    all_bins: Ranking,
    members: Vec<Member>,
}

/// Several banks that share their work. Each ranks the same three strongest tones as it would alone. The
/// rankings have no phases, and their only loudness flags are `uneven`, `hushed` and `surging`.
pub(crate) struct SharedBanks {
    groups: Vec<(SideBySide, Vec<Window>)>,
    levelled: Vec<Levelled>,
    /// For each bank, the threshold below which its reader accepts no tone. In most hops no bin reaches it,
    /// and the ranking is skipped.
    least_levels: Vec<u16>,
}

/// A bank with its number.
type Numbered<'a> = (usize, &'a Bank);

fn grouped<'a>(
    banks: &[Numbered<'a>],
    is_alike: impl Fn(&Bank, &Bank) -> bool,
) -> Vec<Vec<Numbered<'a>>> {
    let mut groups: Vec<Vec<Numbered<'a>>> = Vec::new();
    for &bank in banks {
        match groups.iter_mut().find(|group| is_alike(group[0].1, bank.1)) {
            Some(group) => group.push(bank),
            None => groups.push(vec![bank]),
        }
    }
    groups
}

impl Window {
    fn new(lane: usize, banks: &[Numbered<'_>]) -> Self {
        let bins = banks.iter().flat_map(|(_, bank)| &bank.bins);
        let mut advances = Vec::from_iter(bins.map(|bin| bin.advance));
        advances.sort_unstable();
        advances.dedup();
        let mut whole = banks[0].1.clone();
        whole.bins = Vec::from_iter(advances.iter().map(|&advance| Bin {
            advance,
            guard: false,
            last: true,
        }));
        let place = |bin: &Bin| advances.partition_point(|&advance| advance < bin.advance);
        Self {
            lane,
            correlator: Correlator::new(&whole),
            all_bins: Ranking::new(&whole),
            members: Vec::from_iter(banks.iter().map(|&(number, bank)| Member {
                number,
                bins: bank.bins.iter().map(place).collect(),
                ranking: Ranking::new(bank),
            })),
        }
    }
}

impl SharedBanks {
    /// Takes each bank together with its reader's threshold.
    pub fn new<'a>(banks: impl IntoIterator<Item = (&'a Bank, u16)>) -> Self {
        let (banks, least_levels): (Vec<&Bank>, Vec<u16>) = banks.into_iter().unzip();
        let banks = Vec::from_iter(banks.into_iter().enumerate());
        let side_by_side = |lanes: &[Vec<Numbered<'_>>]| {
            let has_window_of =
                |one: &Bank, other: &Bank| (one.window, one.hop) == (other.window, other.hop);
            let mut windows = Vec::new();
            for (lane, banks) in lanes.iter().enumerate() {
                let alike = grouped(banks, has_window_of);
                windows.extend(alike.iter().map(|banks| Window::new(lane, banks)));
            }
            let firsts = Vec::from_iter(lanes.iter().map(|banks| banks[0].1));
            (SideBySide::new(&firsts), windows)
        };
        let lanes = grouped(&banks, SideBySide::is_shared);
        Self {
            groups: lanes.chunks(LANES).map(side_by_side).collect(),
            levelled: Vec::new(),
            least_levels,
        }
    }

    /// Takes the next steps. At each hop of each bank, `on_hop` is given the bank's number, how
    /// many of these steps have been taken, and the ranking.
    pub fn hear(&mut self, inputs: &[Input], mut on_hop: impl FnMut(usize, usize, &Ranking)) {
        for (conditioners, windows) in &mut self.groups {
            conditioners.run(inputs, &mut self.levelled);
            for window in windows {
                for (step, levelled) in self.levelled.iter().enumerate() {
                    let Some(sums) = window.correlator.add(levelled.samples[window.lane] as i16)
                    else {
                        continue;
                    };
                    window.all_bins.measure(sums);
                    let loudness = levelled.loudness(window.lane);
                    let top_level = highest(window.all_bins.bin_levels());
                    for member in &mut window.members {
                        if top_level < self.least_levels[member.number] {
                            member.ranking.clear(loudness);
                        } else {
                            member.ranking.copy_bins(&window.all_bins, &member.bins);
                            member.ranking.rank(loudness);
                        }
                        on_hop(member.number, step + 1, &member.ranking);
                    }
                }
            }
        }
    }
}
