//! Signals as values. Slices, joins, constants and gates are methods on them.

use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not};

/// A signal whose width is known only once the unit file is read. Displays as Verilog.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bus {
    pub bits: usize,
    source: Source,
}

/// The text is leaked, so that a signal is `Copy`. A design has a few kilobytes of it.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Zero,
    /// Some bits of a port or a card's output, from bit `low` up.
    Net {
        name: &'static str,
        whole_bits: usize,
        low: usize,
    },
    Logic {
        text: &'static str,
        is_constant: bool,
    },
    /// A narrower bus, with zeros above it.
    Widened(&'static Bus),
}

impl Bus {
    pub(super) fn net(name: String, bits: usize) -> Self {
        let source = Source::Net {
            name: name.leak(),
            whole_bits: bits,
            low: 0,
        };
        Self { bits, source }
    }

    fn logic(bits: usize, text: String, operands: &[Self]) -> Self {
        let is_constant = operands.iter().all(Self::is_constant);
        Self {
            bits,
            source: Source::Logic {
                text: text.leak(),
                is_constant,
            },
        }
    }

    pub(super) fn is_constant(&self) -> bool {
        match self.source {
            Source::Zero => true,
            Source::Net { .. } => false,
            Source::Logic { is_constant, .. } => is_constant,
            Source::Widened(low) => low.is_constant(),
        }
    }

    /// The parts side by side, the first lowest.
    pub fn join(parts: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let parts: Vec<Self> = parts
            .into_iter()
            .map(Into::into)
            .filter(|part| part.bits > 0)
            .collect();
        if let [only] = parts[..] {
            return only;
        }
        let texts = Vec::from_iter(parts.iter().rev().map(Self::to_string));
        Self::logic(
            parts.iter().map(|part| part.bits).sum(),
            format!("{{{}}}", texts.join(", ")),
            &parts,
        )
    }

    /// A slice that is `bits` wide, from bit `from` up. Verilog can slice only a port or a card's output.
    pub fn slice(self, from: usize, bits: usize) -> Self {
        assert!(from + bits <= self.bits, "{self} has {} bits", self.bits);
        let source = match self.source {
            Source::Net {
                name,
                whole_bits,
                low,
            } => Source::Net {
                name,
                whole_bits,
                low: low + from,
            },
            Source::Widened(low) if from + bits <= low.bits => return low.slice(from, bits),
            Source::Logic { .. } | Source::Widened(_) if bits < self.bits => {
                panic!("{self} cannot be sliced")
            }
            whole => whole,
        };
        Self { bits, source }
    }

    /// Its bits, the lowest first.
    pub fn lines(self) -> impl Iterator<Item = Wire<1>> {
        (0..self.bits).map(move |bit| Wire(self.slice(bit, 1)))
    }

    /// Converts it to a wire, whose width `N` must equal its own.
    pub fn exactly<const N: usize>(self) -> Wire<N> {
        assert_eq!(self.bits, N, "the width of {self}");
        Wire(self)
    }

    /// Converts it to a wire of `N` bits, zero-extended.
    pub fn widened<const N: usize>(self) -> Wire<N> {
        assert!(self.bits <= N, "{self} has over {N} bits");
        let source = match self.bits {
            0 => Source::Zero,
            bits if bits == N => self.source,
            _ => Source::Widened(Box::leak(self.into())),
        };
        Wire(Self { bits: N, source })
    }
}

impl fmt::Display for Bus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.source {
            Source::Zero => write!(f, "{}'d0", self.bits),
            Source::Net {
                name, whole_bits, ..
            } if whole_bits == self.bits => f.write_str(name),
            Source::Net { name, low, .. } => write!(f, "{name}[{low} +: {}]", self.bits),
            Source::Logic { text, .. } => f.write_str(text),
            Source::Widened(low) => write!(f, "{{{}'d0, {low}}}", self.bits - low.bits),
        }
    }
}

/// A signal of `N` bits.
#[derive(Clone, Copy)]
pub(crate) struct Wire<const N: usize>(Bus);

impl<const N: usize> From<Wire<N>> for Bus {
    fn from(wire: Wire<N>) -> Self {
        wire.0
    }
}

impl<const N: usize> Wire<N> {
    pub const ZERO: Self = Self(Bus {
        bits: N,
        source: Source::Zero,
    });

    pub fn constant(value: impl TryInto<u64>) -> Self {
        let value = value.try_into().ok().filter(|value| value >> N == 0);
        Self(Bus::logic(
            N,
            format!("{N}'d{}", value.expect("the constant fits its wire")),
            &[],
        ))
    }

    /// `K` parts side by side, the first highest.
    pub fn of<const M: usize, const K: usize>(parts: [Wire<M>; K]) -> Self {
        const { assert!(M * K == N, "the parts fill the wire") };
        Self(Bus::join(parts.into_iter().rev()))
    }

    /// Concatenates this wire, in the high bits, with `low`.
    pub fn above<const M: usize, const W: usize>(self, low: Wire<M>) -> Wire<W> {
        const { assert!(N + M == W, "the two fill the wire") };
        Wire(Bus::join([low.0, self.0]))
    }

    /// This wire, zero-extended to `W` bits.
    pub fn widened<const W: usize>(self) -> Wire<W> {
        const { assert!(N <= W, "the wire is the wider") };
        self.0.widened()
    }

    /// This wire, sign-extended to `W` bits.
    pub fn sign_extended<const W: usize>(self) -> Wire<W> {
        let signs = std::iter::repeat_n(self.0.slice(N - 1, 1), const { W - N });
        Wire(Bus::join([self.0].into_iter().chain(signs)))
    }

    /// This wire in the high bits of `W`, with zeros in the low bits.
    pub fn padded<const W: usize>(self) -> Wire<W> {
        let bits = const { W - N };
        Wire(Bus::join([
            Bus {
                bits,
                source: Source::Zero,
            },
            self.0,
        ]))
    }

    /// Its `K` equal parts, the highest first.
    pub fn parts<const M: usize, const K: usize>(self) -> [Wire<M>; K] {
        const { assert!(M * K == N, "the parts fill the wire") };
        std::array::from_fn(|index| Wire(self.0.slice(N - M * (index + 1), M)))
    }

    pub fn any(self) -> Wire<1> {
        Wire(Bus::logic(1, format!("(|{})", self.0), &[self.0]))
    }

    pub fn equals(self, other: Self) -> Wire<1> {
        self.operator("==", other)
    }

    /// This wire while `condition` is high, and otherwise 0.
    pub fn only_if(self, condition: Wire<1>) -> Self {
        condition.select(self, Self::ZERO)
    }

    fn operator<const W: usize>(self, operator: &str, other: Self) -> Wire<W> {
        Wire(Bus::logic(
            W,
            format!("({} {operator} {})", self.0, other.0),
            &[self.0, other.0],
        ))
    }
}

impl Wire<1> {
    pub const ONE: Self = Self(Bus {
        bits: 1,
        source: Source::Logic {
            text: "1'd1",
            is_constant: true,
        },
    });

    /// `high` while this is high, and otherwise `low`.
    pub fn select<const W: usize>(self, high: Wire<W>, low: Wire<W>) -> Wire<W> {
        let text = format!("({} ? {} : {})", self.0, high.0, low.0);
        Wire(Bus::logic(W, text, &[self.0, high.0, low.0]))
    }
}

impl<const N: usize> Not for Wire<N> {
    type Output = Self;

    fn not(self) -> Self {
        Self(Bus::logic(N, format!("(~{})", self.0), &[self.0]))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:literal)*) => {$(
        impl<const N: usize> $name for Wire<N> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.operator($operator, other)
            }
        }
    )*};
}

// A sum wraps round.
operators!(BitAnd bitand "&" BitOr bitor "|" BitXor bitxor "^" Add add "+");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "the width of keys")]
    fn a_width_from_the_unit_file_must_be_the_wires() {
        Bus::net("keys".to_owned(), 10).exactly::<15>();
    }

    #[test]
    fn slices_and_joins_keep_the_order_of_the_bits() {
        let [high, low]: [Wire<4>; 2] = Bus::net("byte".to_owned(), 8).exactly::<8>().parts();
        let swapped: Wire<10> = Wire::<8>::of([low, high]).padded();
        assert_eq!(
            swapped.0.to_string(),
            "{{byte[0 +: 4], byte[4 +: 4]}, 2'd0}"
        );
    }
}
