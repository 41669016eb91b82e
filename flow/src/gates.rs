//! Rewrites a look-up table as a few gates, which Verilator compiles and runs several times faster.

/// The truth table of a function of four inputs. Bit n is its value when the inputs are the bits of n.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Truth(pub u16);

/// Gates that make a function.
pub(crate) enum Gates {
    Constant(bool),
    Input(usize),
    Not(Box<Self>),
    And(Box<[Self; 2]>),
    Or(Box<[Self; 2]>),
    Xor(Box<[Self; 2]>),
}

impl Truth {
    /// True when at least two of the first three inputs are.
    pub const MAJORITY: Self = Self(0xe8e8);
    const INPUTS: [u16; 4] = [0xaaaa, 0xcccc, 0xf0f0, 0xff00];

    /// The function with one input fixed.
    pub fn with(self, input: usize, level: bool) -> Self {
        let (high_rows, distance) = (Self::INPUTS[input], 1 << input);
        let low_rows = if level { self.0 >> distance } else { self.0 } & !high_rows;
        Self(low_rows | low_rows << distance)
    }

    /// The smallest network of gates that recursive Shannon expansion gives, over every order of the inputs.
    pub fn gates(self) -> Gates {
        (0..Self::INPUTS.len())
            .filter_map(|input| self.split_on(input))
            .min_by_key(Gates::count)
            .unwrap_or(Gates::Constant(self.0 != 0))
    }

    /// The Shannon expansion about `input`. `None` if the function does not depend on that input.
    fn split_on(self, input: usize) -> Option<Gates> {
        let [low, high] = [false, true].map(|level| self.with(input, level).0);
        let (plain, inverted) = (Gates::Input(input), Gates::Not(Gates::Input(input).into()));
        let of = |truth: u16| Self(truth).gates();
        Some(match (low, high) {
            _ if low == high => return None,
            (0, u16::MAX) => plain,
            (u16::MAX, 0) => inverted,
            (0, _) => Gates::And([plain, of(high)].into()),
            (_, 0) => Gates::And([inverted, of(low)].into()),
            (_, u16::MAX) => Gates::Or([plain, of(low)].into()),
            (u16::MAX, _) => Gates::Or([inverted, of(high)].into()),
            _ if low == !high => Gates::Xor([plain, of(low)].into()),
            _ => Gates::Xor([of(low), Gates::And([plain, of(low ^ high)].into())].into()),
        })
    }
}

impl Gates {
    fn count(&self) -> usize {
        match self {
            Self::Constant(_) | Self::Input(_) => 0,
            Self::Not(inner) => 1 + inner.count(),
            Self::And(pair) | Self::Or(pair) | Self::Xor(pair) => {
                1 + pair[0].count() + pair[1].count()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(gates: &Gates, row: usize) -> bool {
        match gates {
            Gates::Constant(level) => *level,
            Gates::Input(input) => row >> input & 1 == 1,
            Gates::Not(inner) => !value(inner, row),
            Gates::And(pair) => value(&pair[0], row) && value(&pair[1], row),
            Gates::Or(pair) => value(&pair[0], row) || value(&pair[1], row),
            Gates::Xor(pair) => value(&pair[0], row) != value(&pair[1], row),
        }
    }

    #[test]
    fn the_gates_of_every_table_give_that_table() {
        for table in 0..=u16::MAX {
            let gates = Truth(table).gates();
            assert!((0..16).all(|row| value(&gates, row) == (table >> row & 1 == 1)));
        }
    }
}
