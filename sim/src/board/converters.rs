//! Pin-level models of the ADC and the DAC of a Pmod I2S2, based only on the I2S timing.

use anyhow::{Result, ensure};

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
    fn follow(&mut self, now: [u64; 3]) -> Result<Option<Edge>> {
        let ([mclk, sclk, lrck], [old_mclk, old_sclk, old_lrck]) = (now, self.levels);
        self.levels = now;
        self.mclk_edges += u32::from(mclk > old_mclk);
        if lrck != old_lrck {
            ensure!(sclk < old_sclk, "LRCK changed other than as SCLK fell");
            ensure!(
                (self.mclk_edges, self.bits) == (128, 32),
                "MCLK and SCLK are not 256 and 64 times LRCK"
            );
            (self.mclk_edges, self.bits) = (0, 0);
        }
        self.bits += u32::from(sclk > old_sclk);
        Ok((sclk != old_sclk).then_some(if sclk == 1 {
            Edge::Rising
        } else {
            Edge::Falling
        }))
    }
}

/// A 24-bit stereo ADC.
#[derive(Default)]
pub(super) struct Adc {
    clocks: Clocks,
    word: i32,
    data: u64,
}

impl Adc {
    /// Takes MCLK, SCLK and LRCK, and gives the data pin. The low eight bits are junk.
    pub fn cycle(&mut self, clocks: [u64; 3], sides: [i16; 2]) -> Result<u64> {
        if let Some(Edge::Falling) = self.clocks.follow(clocks)? {
            if self.clocks.bits == 1 {
                self.word = i32::from(sides[clocks[2] as usize]) << 8 | 0x55;
            }
            self.data = match self.clocks.bits {
                bit @ 1..=24 => (self.word >> (24 - bit) & 1) as u64,
                // What the pin does outside a word must not matter.
                _ => 1,
            };
        }
        Ok(self.data)
    }
}

/// A 24-bit stereo DAC.
#[derive(Default)]
pub(super) struct Dac {
    clocks: Clocks,
    word: i32,
    data: u64,
    /// The last left and right samples, cut to 16 bits.
    pub sides: [i16; 2],
}

impl Dac {
    pub fn cycle(&mut self, clocks: [u64; 3], data: u64) -> Result<()> {
        let edge = self.clocks.follow(clocks)?;
        let changed = std::mem::replace(&mut self.data, data) != data;
        ensure!(
            !changed || matches!(edge, Some(Edge::Falling)),
            "the data changed other than as SCLK fell"
        );
        if let (Some(Edge::Rising), 2..=25) = (edge, self.clocks.bits) {
            self.word = self.word << 1 | data as i32;
            if self.clocks.bits == 25 {
                self.sides[clocks[2] as usize] = (self.word >> 8) as i16;
            }
        }
        Ok(())
    }
}
