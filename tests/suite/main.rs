//! The units against their manuals, the model against the Verilog, and the command end to end.

mod audio_files;
mod builds;
mod command;
mod lockstep;
mod recordings;
mod sd680;
mod shell;
mod sr680;
mod support;
mod tr680;
mod unit_files;
