//! Building blocks that know no radio.

mod bcd_counter;
mod comparator;
mod debouncer;
mod decimal_decoder;
mod down_counter;
mod integrator;
mod prescaler;
mod rate_generator;
mod register;
mod synchroniser;
mod timer;
mod uart_tx;

use rust_hdl::prelude::*;

pub use bcd_counter::BcdCounter;
pub use comparator::Comparator;
pub use debouncer::Debouncer;
pub use decimal_decoder::DecimalDecoder;
pub use down_counter::DownCounter;
pub use integrator::Integrator;
pub use prescaler::Prescaler;
pub use rate_generator::RateGenerator;
pub use synchroniser::{PulseCatcher, Synchroniser};
pub use timer::Timer;
pub use uart_tx::UartTx;

pub(crate) use register::Register;

/// A constant. A Rust `const` inside a kernel would become an undeclared wire.
pub(crate) fn constant<const N: usize>(value: impl TryInto<u64>) -> Constant<Bits<N>> {
    Constant::new(word(value))
}

/// A look-up table in logic, from address 0 on. Addresses past its end read 0.
pub(crate) fn table<const DATA: usize, const ADDRESS: usize>(
    values: impl IntoIterator<Item = impl TryInto<u64>>,
) -> ROM<Bits<DATA>, ADDRESS> {
    values.into_iter().map(word).into()
}

/// All ones in the bits that counting to `limit` needs. Masking a wide counter with this lets
/// synthesis drop its other flip-flops.
pub(crate) fn mask_for<const N: usize>(limit: u32) -> Constant<Bits<N>> {
    constant((limit + 1).next_power_of_two() - 1)
}

fn word<const N: usize>(value: impl TryInto<u64>) -> Bits<N> {
    bits(value.try_into().ok().expect("constants are not negative"))
}
