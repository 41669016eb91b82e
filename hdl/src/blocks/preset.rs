//! Constants and look-up tables whose values come from the unit file.

use std::ops::{Deref, DerefMut};

use rust_hdl::prelude::*;

/// Gives rust-hdl's constants and tables a default, so that a block's constructor names only
/// what it sets.
pub(crate) struct Preset<T>(T);

/// A constant. A Rust `const` inside a kernel would become an undeclared wire.
pub(crate) type Const<const N: usize> = Preset<Constant<Bits<N>>>;
/// A look-up table in logic: `data` follows `address` within the cycle.
pub(crate) type Table<const DATA: usize, const ADDRESS: usize> = Preset<ROM<Bits<DATA>, ADDRESS>>;

/// A register that powers up with every bit set.
pub(crate) type Ones<const N: usize> = Preset<DFFWithInit<Bits<N>>>;

pub(crate) fn constant<const N: usize>(value: impl TryInto<u64>) -> Const<N> {
    Preset(Constant::new(word(value)))
}

/// A table from address 0 on. Addresses past its end read 0.
pub(crate) fn table<const DATA: usize, const ADDRESS: usize>(
    values: impl IntoIterator<Item = impl TryInto<u64>>,
) -> Table<DATA, ADDRESS> {
    Preset(values.into_iter().map(word).into())
}

/// All ones in the bits that counting to `limit` needs. Masking a wide counter with this lets
/// synthesis drop its other flip-flops.
pub(crate) fn mask_for<const N: usize>(limit: u32) -> Const<N> {
    constant((limit + 1).next_power_of_two() - 1)
}

fn word<const N: usize>(value: impl TryInto<u64>) -> Bits<N> {
    bits(value.try_into().ok().expect("constants are not negative"))
}

impl<const N: usize> Default for Const<N> {
    fn default() -> Self {
        constant(0)
    }
}

impl<const DATA: usize, const ADDRESS: usize> Default for Table<DATA, ADDRESS> {
    fn default() -> Self {
        table([0])
    }
}

impl<const N: usize> Default for Ones<N> {
    fn default() -> Self {
        Preset(DFFWithInit::new(Bits::mask()))
    }
}

impl<T> Deref for Preset<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Preset<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T: Block> Logic for Preset<T> {
    fn update(&mut self) {}
}

impl<T: Block> Block for Preset<T> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
