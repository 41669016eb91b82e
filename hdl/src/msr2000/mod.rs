//! The modules of the MSR 2000 control shelf, as cards for a backplane.
//!
//! All but the audio gates are stepped once a tick, and take one cycle.

mod audio_gates;
mod command_table;
mod function_latches;
mod guard_tone_decoder;
mod single_tone_decoder;
mod squelch_gate;
mod station_control;
mod time_out_timer;

pub(crate) use audio_gates::AudioGates;
pub(crate) use command_table::CommandTable;
pub(crate) use function_latches::FunctionLatches;
pub(crate) use guard_tone_decoder::GuardToneDecoder;
pub(crate) use single_tone_decoder::SingleToneDecoder;
pub(crate) use squelch_gate::SquelchGate;
pub(crate) use station_control::StationControl;
pub(crate) use time_out_timer::TimeOutTimer;
