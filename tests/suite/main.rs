//! The units against their manuals, the model against the Verilog, and the command end to end.

mod audio_files;
mod builds;
mod command;
mod hostile_input;
mod lockstep;
mod recordings;
mod sd680;
mod selcall;
mod shell;
mod sr680;
mod recode;
mod storno_encoders;
mod stornophone;
mod support;
mod tr680;
mod tuned_receiver;
mod unit_files;
