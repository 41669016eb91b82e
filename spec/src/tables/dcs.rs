//! DCS, also called Digital Private-Line: Golay words that repeat without framing.

use anyhow::{Context, Result};

use crate::{SAMPLE_HZ, Section};

/// The bit rate, which is also the frequency of the turn-off tone.
pub const BIT_HZ: f64 = 134.4;
/// The bits of a word. Bit 0 is sent first.
pub const WORD_BITS: u32 = 23;
/// How long the turn-off tone is sent for.
pub const TURN_OFF_MS: f64 = 180.0;
/// The number of consecutive bits that must equal those one word earlier, before a word is accepted.
pub const REPEATED_BITS: u32 = 12;
/// The number of bits without a code's word after which the code counts as lost.
pub const LOST_BITS: u32 = 3 * WORD_BITS + 1;
/// The number of consecutive bit periods with two edges each that is taken as the turn-off tone.
pub const TURN_OFF_BITS: u32 = 8;
/// Log2 of the time constant, in samples, of a slicer's amplitude estimate, `size`.
pub const SIZE_BITS: u32 = 10;
/// The right shift that gives a slicer's hysteresis: `size >> HYSTERESIS_BITS`, a quarter of the amplitude.
/// With [`Slicing::needs_peak`] it is `size - (size >> HYSTERESIS_BITS)`, three quarters.
pub const HYSTERESIS_BITS: u32 = 2;
/// The loop gain of the clock recovery, as a right shift: each edge takes a quarter off the bit clock's phase
/// error. So the clock locks in a few edges, and one stray edge does not slip a bit.
pub const CLOCK_PULL_BITS: u32 = 2;

/// How a slicer turns audio into bits. The decoder has two on one bit clock, and takes a word from
/// either.
#[derive(Clone, Copy, Debug)]
pub struct Slicing {
    /// Log2 of the time constant, in samples, of the DC estimate that the slicer subtracts.
    pub centre_bits: u32,
    /// Log2 of the ratio between the attack and decay rates of the amplitude estimate. With 0, the estimate
    /// is the mean magnitude.
    pub attack_bits: u32,
    /// Whether the slicer switches only near the signal's peak (wide hysteresis), and not near the DC level.
    pub needs_peak: bool,
}

impl Slicing {
    /// The slicer for bits with flat tops. Of the two, it works at the lower SNR.
    ///
    /// With strong droop the signal overshoots the DC level within a bit, and this slicer reads the word
    /// inverted. So its word is accepted only if both slicers agree on the last bit.
    pub const LEVELS: Self = Self {
        centre_bits: 10,
        attack_bits: 0,
        needs_peak: false,
    };
    /// The slicer for bits that droop, or that ride on rumble. Its fast DC removal leaves only a pulse at
    /// each edge, and the overshoot after a pulse is too small to switch it back.
    pub const EDGES: Self = Self {
        centre_bits: 5,
        attack_bits: 5,
        needs_peak: true,
    };
}

/// The standard codes.
#[rustfmt::skip]
pub const CODES: [u16; 104] = [
    0o023, 0o025, 0o026, 0o031, 0o032, 0o036, 0o043, 0o047, 0o051, 0o053, 0o054, 0o065, 0o071,
    0o072, 0o073, 0o074, 0o114, 0o115, 0o116, 0o122, 0o125, 0o131, 0o132, 0o134, 0o143, 0o145,
    0o152, 0o155, 0o156, 0o162, 0o165, 0o172, 0o174, 0o205, 0o212, 0o223, 0o225, 0o226, 0o243,
    0o244, 0o245, 0o246, 0o251, 0o252, 0o255, 0o261, 0o263, 0o265, 0o266, 0o271, 0o274, 0o306,
    0o311, 0o315, 0o325, 0o331, 0o332, 0o343, 0o346, 0o351, 0o356, 0o364, 0o365, 0o371, 0o411,
    0o412, 0o413, 0o423, 0o431, 0o432, 0o445, 0o446, 0o452, 0o454, 0o455, 0o462, 0o464, 0o465,
    0o466, 0o503, 0o506, 0o516, 0o523, 0o526, 0o532, 0o546, 0o565, 0o606, 0o612, 0o624, 0o627,
    0o631, 0o632, 0o654, 0o662, 0o664, 0o703, 0o712, 0o723, 0o731, 0o732, 0o734, 0o743, 0o754,
];

const GENERATOR: u32 = 0xc75;
const ALL_BITS: u32 = (1 << WORD_BITS) - 1;

/// A code's word: its nine bits, 0 0 1, and eleven check bits.
pub fn word(code: u16) -> u32 {
    let data = 0x800 | u32::from(code);
    let remainder = (0..12).fold(data, |rest, _| {
        if rest & 1 == 1 {
            (rest ^ GENERATOR) >> 1
        } else {
            rest >> 1
        }
    });
    remainder << 12 | data
}

/// The code whose bit stream equals that of the standard code `code` when inverted.
pub fn alias(code: u16) -> u16 {
    any_alias(code).expect("the table is closed under inversion")
}

/// Like [`alias`], for any code. Only 112 and the codes with the same bit stream have no alias.
pub fn any_alias(code: u16) -> Option<u16> {
    name(!word(code) & ALL_BITS)
}

/// The canonical code of a repeating word. Its rotations may be the words of several codes, so this picks the
/// standard code among them, or else the lowest.
fn name(sent: u32) -> Option<u16> {
    (0..WORD_BITS)
        .map(|by| (sent >> by | sent << (WORD_BITS - by)) & ALL_BITS)
        .filter(|&rotated| rotated == word(rotated as u16 & 0o777))
        .map(|rotated| rotated as u16 & 0o777)
        .min_by_key(|code| (!CODES.contains(code), *code))
}

/// The codes that a unit knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Codes {
    /// The 104 of [`CODES`].
    Standard,
    /// All 512, which make 177 different bit streams.
    All,
}

impl Codes {
    /// Whether `code` is the one that a decoder reports for its bit stream. Each stream has one such code.
    pub fn names(self, code: u16) -> bool {
        match self {
            Self::Standard => CODES.contains(&code),
            Self::All => name(word(code)) == Some(code),
        }
    }

    /// Reads `023`, `023N` or `047I` as a code, and whether it is inverted.
    pub(crate) fn read(self, key: &str, text: &str) -> Result<(u16, bool)> {
        let upper = text.to_ascii_uppercase();
        let digits = upper.trim_start_matches('D').trim_end_matches(['N', 'I']);
        let code = u16::from_str_radix(digits, 8).ok().filter(|code| {
            digits.len() == 3
                && !digits.starts_with('+')
                && (self == Self::All || CODES.contains(code))
        });
        let fault = match self {
            Self::Standard => "none of the 104 DCS codes",
            Self::All => "not three digits from 0 to 7",
        };
        let code = code.with_context(|| {
            format!("`{key}` is `{text}`, which is {fault}; write one such as \"023\" or \"047I\"")
        })?;
        Ok((code, upper.ends_with('I')))
    }
}

/// Parses a standard code. An inverted one becomes its alias, which gives the same bit stream without
/// inversion.
pub(crate) fn parse(key: &str, text: &str) -> Result<u16> {
    let (code, inverted) = Codes::Standard.read(key, text)?;
    Ok(if inverted { alias(code) } else { code })
}

/// A code's word, with every bit flipped if it is `inverted`.
pub fn sent_word(code: u16, inverted: bool) -> u32 {
    word(code) ^ if inverted { ALL_BITS } else { 0 }
}

/// The phase increment per sample of a 16-bit bit clock.
pub fn clock_advance() -> u16 {
    (BIT_HZ / SAMPLE_HZ * 65536.0).round() as u16
}

/// The decoder's low-pass, with nulls where speech is strongest.
pub fn receive_filter() -> [Section; 2] {
    [
        Section::elliptic(120.0, 0.6, 330.0),
        Section::elliptic(150.0, 0.9, 480.0),
    ]
}

/// Rounds the encoder's edges, to keep them out of the speech band.
pub fn transmit_filter() -> [Section; 1] {
    [Section::low_pass(200.0)]
}
