//! The reference model: what each unit must do, step by step, in plain integer Rust.
//!
//! It depends on the specification alone. From there it takes the same filter taps, bins, Golay
//! words and thresholds as the gateware, so agreement between the two says nothing about those.
//! What happens to a sample is written twice.
//!
//! This crate is internal to the `tonegate` command, which is the supported interface.

mod audio;
mod bank;
mod frame;
mod monitors;
mod msr2000;
mod paging;
mod printer;
mod squelch;
mod storno5000;
mod storno680;
mod timing;

use tonegate_spec::Design;

pub use frame::{Input, Output};

/// A unit's model, from power-up on.
pub trait Model: Send {
    /// Takes one step.
    fn step(&mut self, input: Input);

    /// The outputs as they stand.
    fn output(&self) -> Output;

    /// Takes one step for each input, and appends the outputs after each.
    fn run(&mut self, inputs: &[Input], outputs: &mut Vec<Output>) {
        outputs.extend(inputs.iter().map(|&input| {
            self.step(input);
            self.output()
        }));
    }
}

/// The model of `design`.
pub fn model(design: &Design) -> Box<dyn Model> {
    match design {
        Design::Tr680(unit) => Box::new(storno680::Receiver::new(unit)),
        Design::Sd680(unit) => Box::new(storno680::Decoder::new(unit)),
        Design::Sr680(unit) => Box::new(storno680::Station::new(unit)),
        Design::Stornophone(unit) => Box::new(storno5000::ToneUnit::new(unit)),
        Design::Tq5007(unit) => Box::new(storno5000::ToneBoard::new(unit)),
        Design::Tt5003(unit) => Box::new(storno5000::TouchTone::new(unit)),
        Design::MiEncoder(unit) => Box::new(storno5000::IdentityEncoder::new(unit)),
        Design::ChannelGuard(unit) => Box::new(squelch::ChannelGuardUnit::new(unit)),
        Design::Type99(unit) => Box::new(paging::TwoToneDecoder::new(unit)),
        Design::QuikCall(unit) => Box::new(paging::ReedDecoder::new(unit)),
        Design::TwoTone(unit) => Box::new(monitors::TwoToneMonitor::new(unit)),
        Design::TwoPlusTwo(unit) => Box::new(monitors::ReedMonitor::new(unit)),
        Design::Dtmf(unit) => Box::new(monitors::DtmfMonitor::new(unit)),
        Design::Ctcss(unit) => Box::new(monitors::CtcssMonitor::new(unit)),
        Design::Dcs(unit) => Box::new(monitors::DcsMonitor::new(unit)),
        Design::Msr2000(unit) => Box::new(msr2000::Shelf::new(unit)),
        Design::Selcall(unit) => Box::new(monitors::SelcallMonitor::new(unit)),
    }
}
