//! `declare!`: a unit's terminals or settings, as a struct with a field for each.
//!
//! The model fills in such a struct with numbers, and the gateware with wires. So both join by
//! name, and a field that is missing, misspelt or of the wrong width does not compile.

/// Chooses the types of a declared struct's fields (numbers or wires), and acts as a queue of their values in
/// the order of the declaration.
#[expect(missing_docs, reason = "`take` pops the queue, and `put` pushes")]
pub trait Carrier {
    type Line: Copy;
    type Bus<const N: usize>: Copy;
    fn take_line(&mut self) -> Self::Line;
    fn take_bus<const N: usize>(&mut self) -> Self::Bus<N>;
    fn put_line(&mut self, line: Self::Line);
    fn put_bus<const N: usize>(&mut self, bus: Self::Bus<N>);
}

/// A declared struct.
#[expect(missing_docs, reason = "as in `Carrier`")]
pub trait Declared<C: Carrier>: Copy {
    fn take(from: &mut C) -> Self;
    fn put(self, to: &mut C);
}

/// The type of a field: a [`Line`], a [`Bus`], an array of those, or another declared struct.
pub trait Shape {
    /// The width of each of its ports.
    const BITS: usize;
    type On<C: Carrier>: Copy;
    fn take<C: Carrier>(from: &mut C) -> Self::On<C>;
    fn put<C: Carrier>(value: Self::On<C>, to: &mut C);
}

macro_rules! shape {
    ([$($generics:tt)*] $shape:ty, $bits:expr, $on:ty, $from:ident => $take:expr, $value:ident, $to:ident => $put:expr) => {
        impl<$($generics)*> $crate::declare::Shape for $shape {
            const BITS: usize = $bits;
            type On<C: $crate::Carrier> = $on;
            #[inline]
            fn take<C: $crate::Carrier>($from: &mut C) -> $on { $take }
            #[inline]
            fn put<C: $crate::Carrier>($value: $on, $to: &mut C) { $put }
        }
    };
}

/// One bit.
pub struct Line;
/// `N` bits.
pub struct Bus<const N: usize>;

shape!([] Line, 1, C::Line, from => from.take_line(), line, to => to.put_line(line));
shape!([const N: usize] Bus<N>, N, C::Bus<N>, from => from.take_bus(), bus, to => to.put_bus(bus));
shape!([S: Shape, const K: usize] [S; K], S::BITS, [S::On<C>; K],
    from => std::array::from_fn(|_| S::take(from)),
    all, to => all.into_iter().for_each(|one| S::put(one, to)));

/// Each field is `name: Shape => facts;`, and the facts are methods of `Port` or of `Setting`.
macro_rules! declare {
    ($($(#[$doc:meta])* $name:ident($unit:ident: $of:ty) -> $entry:ty {
        $($field:ident: $shape:ty $(=> $($fact:ident($($value:expr),*)).+)?;)*
    })*) => {$(
        $(#[$doc])*
        #[expect(missing_docs, reason = "the unit's page of the manual has each field")]
        pub struct $name<C: $crate::Carrier = $crate::Packed> {
            $(pub $field: <$shape as $crate::declare::Shape>::On<C>,)*
        }

        impl<C: $crate::Carrier> Copy for $name<C> {}
        impl<C: $crate::Carrier> Clone for $name<C> {
            fn clone(&self) -> Self { *self }
        }

        impl<C: $crate::Carrier> $crate::Declared<C> for $name<C> {
            #[inline]
            fn take(from: &mut C) -> Self {
                Self { $($field: <$shape as $crate::declare::Shape>::take(from),)* }
            }
            #[inline]
            fn put(self, to: &mut C) {
                $(<$shape as $crate::declare::Shape>::put(self.$field, to);)*
            }
        }

        $crate::declare::shape!([] $name, 0, $name<C>,
            from => $crate::Declared::take(from), all, to => $crate::Declared::put(all, to));

        impl $name {
            pub(crate) fn of($unit: $of) -> Vec<$entry> {
                let _ = $unit;
                [$(Vec::from(
                    <$entry>::new(stringify!($field), <$shape as $crate::declare::Shape>::BITS)
                        $($(.$fact($($value),*))+)?
                )),*].concat()
            }
        }
    )*};
}

pub(crate) use {declare, shape};

/// The model's carrier: it packs every declared terminal into one integer, with the first in bit 0.
#[derive(Default)]
pub struct Packed {
    bits: u128,
    used: usize,
}

impl Packed {
    /// The bits of `terminals`.
    #[inline]
    pub fn of(terminals: impl Declared<Self>) -> u128 {
        let mut packed = Self::default();
        terminals.put(&mut packed);
        packed.bits
    }

    /// The terminals that have these bits.
    #[inline]
    pub fn read<T: Declared<Self>>(bits: u64) -> T {
        let bits = bits.into();
        T::take(&mut Self { bits, used: 0 })
    }
}

impl Carrier for Packed {
    type Line = bool;
    type Bus<const N: usize> = u16;

    #[inline]
    fn take_line(&mut self) -> bool {
        self.take_bus::<1>() == 1
    }

    #[inline]
    fn take_bus<const N: usize>(&mut self) -> u16 {
        self.used += N;
        (self.bits >> (self.used - N) & ((1 << N) - 1)) as u16
    }

    #[inline]
    fn put_line(&mut self, line: bool) {
        self.put_bus::<1>(line.into());
    }

    #[inline]
    fn put_bus<const N: usize>(&mut self, bus: u16) {
        self.bits |= u128::from(bus) << self.used;
        self.used += N;
    }
}
