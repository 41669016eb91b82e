//! The two converters of a Pmod I2S2 at their pins, from the I2S timing alone.

/// Follows SCLK and LRCK, and checks their ratios to MCLK.
#[derive(Default)]
struct Clocks {
    levels: [u64; 3],
    mclk_edges: u32,
    /// Rising edges of SCLK since LRCK changed.
    bits: u32,
}

enum Edge {
    Rising,
    Falling,
}

impl Clocks {
    fn follow(&mut self, now: [u64; 3]) -> Option<Edge> {
        let ([mclk, sclk, lrck], [old_mclk, old_sclk, old_lrck]) = (now, self.levels);
        self.levels = now;
        self.mclk_edges += u32::from(mclk > old_mclk);
        if lrck != old_lrck {
            assert!(sclk < old_sclk, "LRCK changes as SCLK falls");
            assert_eq!((self.mclk_edges, self.bits), (128, 32));
            (self.mclk_edges, self.bits) = (0, 0);
        }
        self.bits += u32::from(sclk > old_sclk);
        (sclk != old_sclk).then_some(if sclk == 1 {
            Edge::Rising
        } else {
            Edge::Falling
        })
    }
}

/// A 24-bit stereo ADC.
#[derive(Default)]
pub struct Adc {
    clocks: Clocks,
    word: i32,
    data: u64,
}

impl Adc {
    /// Takes MCLK, SCLK and LRCK, and gives the data pin. `audio` gives one side's sample.
    pub fn cycle(&mut self, clocks: [u64; 3], audio: impl FnOnce(usize) -> f64) -> u64 {
        if let Some(Edge::Falling) = self.clocks.follow(clocks) {
            if self.clocks.bits == 0 {
                self.word = (audio(clocks[2] as usize) * f64::from(1 << 23)) as i32;
            }
            self.data = match self.clocks.bits {
                bit @ 1..=24 => (self.word >> (24 - bit) & 1) as u64,
                // What the pin does outside a word must not matter.
                _ => 1,
            };
        }
        self.data
    }
}

/// A 24-bit stereo DAC.
#[derive(Default)]
pub struct Dac {
    clocks: Clocks,
    word: i32,
    data: u64,
    /// The left and the right samples so far.
    pub sides: [Vec<f64>; 2],
}

impl Dac {
    pub fn cycle(&mut self, clocks: [u64; 3], data: u64) {
        let edge = self.clocks.follow(clocks);
        let changed = std::mem::replace(&mut self.data, data) != data;
        assert!(
            !changed || matches!(edge, Some(Edge::Falling)),
            "data changes as SCLK falls"
        );
        if let (Some(Edge::Rising), 2..=25) = (edge, self.clocks.bits) {
            self.word = self.word << 1 | data as i32;
            if self.clocks.bits == 25 {
                self.sides[clocks[2] as usize].push(f64::from(self.word << 8) / 2_f64.powi(31));
            }
        }
    }
}
