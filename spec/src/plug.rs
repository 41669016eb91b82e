//! The code plug: the one block RAM that holds what `tonegate recode` can change.
//!
//! | Words      | Hold                                              |
//! |------------|---------------------------------------------------|
//! | 0 to 239   | a table that the unit reads as it runs            |
//! | 240 to 254 | settings, which it reads once, on its first step  |
//! | 255        | `T` in the high byte, and the version in the low  |

/// One value. The gateware takes a unit's settings in their order.
#[derive(Clone, Debug)]
pub struct Setting {
    /// Its width. It takes one word, or two with the low one first.
    pub bits: usize,
    /// Its first word, counted from [`Plug::SETTINGS_START`].
    pub word: usize,
}

/// The contents of a code plug.
#[derive(Clone, Debug)]
pub struct Plug {
    /// Where each setting is.
    pub settings: Vec<Setting>,
    /// Every word.
    pub words: [u16; Self::WORDS],
    /// In a set: the place and the name of its unit.
    pub member: Option<(usize, String)>,
}

impl Plug {
    /// The version of the format. A change to any unit's table or settings raises it.
    pub const VERSION: u8 = 1;
    /// The size of one block RAM.
    pub const WORDS: usize = 256;
    /// The address of the first setting.
    pub const SETTINGS_START: usize = 240;

    pub(crate) fn new(table: impl IntoIterator<Item = u16>) -> Self {
        let mut words = [0; Self::WORDS];
        for (address, word) in table.into_iter().enumerate() {
            words[..Self::SETTINGS_START][address] = word;
        }
        words[Self::WORDS - 1] = u16::from_be_bytes([b'T', Self::VERSION]);
        Self {
            settings: Vec::new(),
            words,
            member: None,
        }
    }

    pub(crate) fn with(mut self, name: &'static str, bits: usize, value: impl Into<u32>) -> Self {
        let value: u32 = value.into();
        assert!(
            u64::from(value) >> bits == 0,
            "`{name}` fits its {bits} bits"
        );
        let word = self
            .settings
            .last()
            .map_or(0, |last| last.word + last.bits.div_ceil(16));
        let space = &mut self.words[Self::SETTINGS_START..Self::WORDS - 1];
        for half in 0..bits.div_ceil(16) {
            space[word + half] = (value >> (16 * half)) as u16;
        }
        self.settings.push(Setting { bits, word });
        self
    }

    pub(crate) fn in_set(self, place: usize, name: &str) -> Self {
        Self {
            member: Some((place, name.to_owned())),
            ..self
        }
    }

    /// The blank that this plug is synthesised with.
    pub fn own_blank(&self) -> [u16; Self::WORDS] {
        Self::blank(self.member.as_ref().map_or(0, |member| member.0))
    }

    /// Words with no pattern to them. Synthesis sees these, so it cannot fold any code into the
    /// logic, and `icebram` can find them afterwards. Each place in a set has its own, and a single
    /// unit has those of place 0. They must never change.
    pub fn blank(place: usize) -> [u16; Self::WORDS] {
        let mut state = 1 + place as u32;
        std::array::from_fn(|_| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 16) as u16
        })
    }
}
