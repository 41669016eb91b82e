//! The 4,096 bits of one block RAM, and the ways in which a table can be laid out in them.

use anyhow::{Context, Result};
use tonegate_hdl::RomContents;

use crate::tools::Failure;

const ROWS: usize = 256;
const COLUMNS: usize = 16;
/// The bits in each of the 16 parameters of a cell, and in each line of a `.ram_data` section.
const LINE_BITS: usize = 256;
/// How many words a row can hold: the RAM is 256 x 16, 512 x 8, 1,024 x 4 or 2,048 x 2.
const WORDS_A_ROW: [usize; 4] = [1, 2, 4, 8];

type Column = [bool; ROWS];

/// The contents of a block RAM, by column.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BlockRam(Box<[Column; COLUMNS]>);

impl BlockRam {
    fn zeros() -> Self {
        Self([[false; ROWS]; COLUMNS].into())
    }

    /// From 16 lines of binary or hexadecimal digits, highest first. An undefined digit is 0.
    pub fn from_lines<'a>(lines: impl Iterator<Item = &'a str>, digit_bits: usize) -> Self {
        let mut ram = Self::zeros();
        for (line, digits) in lines.take(ROWS * COLUMNS / LINE_BITS).enumerate() {
            let bits = digits.trim().chars().rev().flat_map(|digit| {
                let value = digit.to_digit(16).unwrap_or(0);
                (0..digit_bits).map(move |bit| value >> bit & 1 == 1)
            });
            for (at, bit) in (line * LINE_BITS..).zip(bits.take(LINE_BITS)) {
                ram.0[at % COLUMNS][at / COLUMNS] = bit;
            }
        }
        ram
    }

    /// One of the 16 lines that `from_lines` reads, in binary.
    pub fn line(&self, line: usize) -> String {
        let digit = |at: usize| {
            if self.0[at % COLUMNS][at / COLUMNS] {
                '1'
            } else {
                '0'
            }
        };
        (line * LINE_BITS..(line + 1) * LINE_BITS)
            .rev()
            .map(digit)
            .collect()
    }

    /// Every block RAM in `asc`, the text form of a bitstream, that is not all zeros, with its tile.
    pub fn all_in(asc: &str) -> Vec<(String, Self)> {
        let sections = asc.split(".ram_data ").skip(1).map(|section| {
            let mut lines = section.lines();
            let tile = lines.next().unwrap_or_default().trim().replace(' ', ", ");
            (tile, Self::from_lines(lines, 4))
        });
        sections.filter(|(_, ram)| !ram.is_zero()).collect()
    }

    pub fn is_zero(&self) -> bool {
        *self == Self::zeros()
    }

    /// A copy of this RAM with the 16-bit words `new` in place of `old`, in the same column order. `None` if
    /// the RAM holds anything but `old`.
    pub fn swapped(&self, old: &[u16; ROWS], new: &[u16; ROWS]) -> Option<Self> {
        let column = |words: &[u16; ROWS], bit: usize| words.map(|word| word >> bit & 1 == 1);
        let mut swapped = self.clone();
        for held in swapped.0.iter_mut() {
            *held = column(new, (0..COLUMNS).find(|&bit| column(old, bit) == *held)?);
        }
        Some(swapped)
    }
}

/// One bit position of a run of a table's words, as it is stored in one column of a RAM.
struct Slice {
    bit: usize,
    first_word: usize,
    words_a_row: usize,
    column: Column,
}

/// A part of a table that may fill one RAM. The order of its columns is the tools' choice.
pub(crate) struct Layout<'a> {
    pub table: &'a RomContents,
    slices: Vec<Slice>,
}

/// How a RAM differs from a layout.
pub(crate) struct Difference {
    pub bits: usize,
    /// A description of the first bit that differs, for the error message.
    pub place: String,
}

impl<'a> Layout<'a> {
    /// Every way in which synthesis may lay out a part of `table`.
    pub fn all_of(table: &'a RomContents) -> Vec<Self> {
        let bit_of =
            |word: usize, bit: usize| table.words.get(word).is_some_and(|w| w >> bit & 1 == 1);
        let every_bit = Vec::from_iter(0..table.bits);
        // Synthesis may leave out a bit that is the same in every word.
        let mut varying_bits = every_bit.clone();
        varying_bits
            .retain(|&bit| (1..table.words.len()).any(|at| bit_of(at, bit) != bit_of(0, bit)));

        let mut layouts = Vec::new();
        for words_a_row in WORDS_A_ROW {
            let slice = |first_word: usize, bit: usize| Slice {
                bit,
                first_word,
                words_a_row,
                column: std::array::from_fn(|row| bit_of(first_word + row * words_a_row, bit)),
            };
            for kept_bits in [&varying_bits, &every_bit] {
                let parts = (0..table.words.len()).step_by(ROWS * words_a_row);
                let lanes = parts.flat_map(|start| kept_bits.iter().map(move |&bit| (start, bit)));
                // A table that is deeper than one RAM is cut into parts. The parts may share a RAM, or each may
                // start a RAM of its own.
                let lanes = Vec::from_iter(lanes);
                let runs = lanes.chunks(kept_bits.len().max(1)).chain([&lanes[..]]);
                for lanes in runs.flat_map(|run| run.chunks(COLUMNS / words_a_row)) {
                    let slices = lanes.iter().flat_map(|&(start, bit)| {
                        (start..start + words_a_row).map(move |first_word| slice(first_word, bit))
                    });
                    layouts.push(Self {
                        table,
                        slices: slices.collect(),
                    });
                }
            }
        }
        layouts
    }

    /// The one of `layouts` that differs from `ram` in the fewest bits, and that difference.
    pub fn nearest<'b>(layouts: &'b [Self], ram: &BlockRam) -> Result<(&'b Self, Difference)> {
        let exact = layouts.iter().filter(|layout| layout.is_in(ram)).take(1);
        let candidates = Some(Vec::from_iter(exact)).filter(|exact| !exact.is_empty());
        (candidates
            .unwrap_or_else(|| layouts.iter().collect())
            .into_iter())
        .map(|layout| (layout, layout.difference(ram)))
        .min_by_key(|(_, difference)| difference.bits)
        .with_context(|| Failure("it should hold only zeros".to_owned()))
    }

    fn is_in(&self, ram: &BlockRam) -> bool {
        let (mut meant, mut held) = (BlockRam::zeros(), ram.clone());
        for (column, slice) in meant.0.iter_mut().zip(&self.slices) {
            *column = slice.column;
        }
        meant.0.sort_unstable();
        held.0.sort_unstable();
        meant == held
    }

    /// Pairs each slice with the column most like it, the closest pairs first.
    fn difference(&self, ram: &BlockRam) -> Difference {
        let wrong_rows = |slice: &Slice, held: &Column| -> Vec<usize> {
            (0..ROWS)
                .filter(|&row| slice.column[row] != held[row])
                .collect()
        };
        let (mut unpaired, mut slices) = (ram.0.to_vec(), Vec::from_iter(&self.slices));
        slices.sort_by_cached_key(|slice| {
            unpaired
                .iter()
                .map(|held| wrong_rows(slice, held).len())
                .min()
        });
        let mut wrong_bits = Vec::new();
        for slice in slices {
            unpaired.sort_by_cached_key(|held| wrong_rows(slice, held).len());
            wrong_bits.extend(
                wrong_rows(slice, &unpaired.remove(0))
                    .into_iter()
                    .map(|row| {
                        (
                            slice.first_word + row * slice.words_a_row,
                            slice.bit,
                            slice.column[row],
                        )
                    }),
            );
        }
        let stray_bits = unpaired.iter().flatten().filter(|&&bit| bit).count();
        let place = match wrong_bits.iter().min() {
            Some(&(word, bit, meant)) => format!(
                "bit {bit} of word {word} is {} and should be {}",
                u8::from(!meant),
                u8::from(meant)
            ),
            None => "a column that the table does not use is not 0".to_owned(),
        };
        Difference {
            bits: wrong_bits.len() + stray_bits,
            place,
        }
    }
}
