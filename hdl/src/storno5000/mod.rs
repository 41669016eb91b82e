//! The tone units of Storno's mobiles, as cards for a backplane.

mod digit_memory;
mod front_panel;
mod sequence_receiver;
mod serial_loader;
mod talk_key;
mod telegram_sender;
mod touch_tone_timing;
mod tuned_circuit;

pub(crate) use digit_memory::DigitMemory;
pub(crate) use front_panel::FrontPanel;
pub(crate) use sequence_receiver::SequenceReceiver;
pub(crate) use serial_loader::SerialLoader;
pub(crate) use talk_key::TalkKey;
pub(crate) use telegram_sender::TelegramSender;
pub(crate) use touch_tone_timing::TouchToneTiming;
pub(crate) use tuned_circuit::TunedCircuit;
