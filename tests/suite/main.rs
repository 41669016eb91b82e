//! The units against their manuals, the model against the Verilog, and the command end to end.

mod audio_files;
mod builds;
mod coded_squelch;
mod command;
mod dtmf;
mod hostile_input;
mod lockstep;
mod msr2000;
mod quik_call;
mod recode;
mod recordings;
mod sd680;
mod selcall;
mod shell;
mod sr680;
mod storno_encoders;
mod stornophone;
mod support;
mod tr680;
mod tuned_receiver;
mod two_tone;
mod type99;
mod unit_files;
