//! The code plug: the one block RAM that holds what `tonegate recode` can change.
//!
//! | Words      | Hold                                              |
//! |------------|---------------------------------------------------|
//! | 0 to 239   | a table that the unit reads as it runs            |
//! | 240 to 254 | settings, which it reads once, on its first step  |
//! | 255        | `T` in the high byte, and the version in the low  |

/// One declared value.
#[derive(Clone, Debug)]
pub struct Setting {
    /// Its width in bits, or 0 if the unit does not have this setting. It takes one word, or two with the low
    /// one first.
    pub bits: usize,
    value: u32,
}

impl Setting {
    pub(crate) fn new(_name: &str, bits: usize) -> Self {
        Self { bits, value: 0 }
    }

    pub(crate) fn is(self, value: impl Into<u32>) -> Vec<Self> {
        self.maybe(Some(value))
    }

    /// With no value it takes no word, and the gateware reads 0.
    pub(crate) fn maybe(self, value: Option<impl Into<u32>>) -> Vec<Self> {
        let (bits, value) = value.map_or((0, 0), |value| (self.bits, value.into()));
        assert!(u64::from(value) >> bits == 0, "a setting fits its bits");
        vec![Self { bits, value }]
    }

    /// Replaces this field with the settings of a nested declaration.
    pub(crate) fn group(self, settings: Vec<Self>) -> Vec<Self> {
        settings
    }
}

/// The contents of a code plug.
#[derive(Clone, Debug)]
pub struct Plug {
    /// The settings, in the order of their words.
    pub settings: Vec<Setting>,
    /// Every word.
    pub words: [u16; Self::WORDS],
    /// In a set: the index and the name of the plug's unit.
    pub member: Option<(usize, String)>,
}

impl Plug {
    /// The version of the format. A change to any unit's table or settings raises it.
    pub const VERSION: u8 = 1;
    /// The size of one block RAM.
    pub const WORDS: usize = 256;
    /// The address of the first setting.
    pub const SETTINGS_START: usize = 240;

    pub(crate) fn new(table: impl IntoIterator<Item = u16>, settings: Vec<Setting>) -> Self {
        let mut words = [0; Self::WORDS];
        for (address, word) in table.into_iter().enumerate() {
            words[..Self::SETTINGS_START][address] = word;
        }
        let halves = |setting: &Setting| {
            [setting.value as u16, (setting.value >> 16) as u16]
                .into_iter()
                .take(setting.bits.div_ceil(16))
        };
        for (place, word) in settings.iter().flat_map(halves).enumerate() {
            words[Self::SETTINGS_START..Self::WORDS - 1][place] = word;
        }
        words[Self::WORDS - 1] = u16::from_be_bytes([b'T', Self::VERSION]);
        Self {
            settings,
            words,
            member: None,
        }
    }

    pub(crate) fn in_set(self, place: usize, name: &str) -> Self {
        Self {
            member: Some((place, name.to_owned())),
            ..self
        }
    }

    /// The placeholder words that this plug is synthesised with.
    pub fn own_blank(&self) -> [u16; Self::WORDS] {
        Self::blank(self.member.as_ref().map_or(0, |member| member.0))
    }

    /// Pseudo-random placeholder words. Synthesis sees these in place of the real plug, so it cannot fold any
    /// code into the logic, and `icebram` can find them afterwards. `place` is the unit's index in its set,
    /// and 0 for a single unit. The words must never change.
    pub fn blank(place: usize) -> [u16; Self::WORDS] {
        let mut state = 1 + place as u32;
        std::array::from_fn(|_| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 16) as u16
        })
    }
}
