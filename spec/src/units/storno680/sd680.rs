//! The SD680-2005 sequence decoder.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use super::tr680::{Method, NO_TONE, ToneLines, Tr680};
use super::whole_call::WholeCall;
use crate::declare::{Bus, Line, declare};
use crate::keys::{Keys, choose};
use crate::{Datasheet, Design, Exercise, Hearing, Lines, Plan, Port, Ports, Report, Timebase};

/// The number of digit registers.
pub const DIGITS: usize = 5;
/// How long a tone must be steady before it qualifies.
pub const QUALIFY_MS: f64 = 5.0;
/// The right shift of [`QUALIFY_MS`] below which a candidate tone counts as young: a quarter. Another tone
/// replaces a young candidate at once, because the first period of a tone is often misread.
pub const YOUNG_BITS: u32 = 2;
/// The longest dropout of a tone that is bridged, measured at the decoder's input. It is more than the
/// manual's 5 ms of lost audio, because a receiver needs two periods to find a tone again.
pub const BRIDGE_MS: f64 = 7.25;
/// The time without a tone that ends a sequence.
pub const GAP_MS: f64 = 15.0;
/// The length of `output_imp`.
pub const OUTPUT_IMP_MS: f64 = 0.5;
/// The debounce time of `cancel`: how long it must stay open to count as released.
pub const DEBOUNCE_MS: f64 = 5.0;
/// The line that a call prints: `#` is a digit of the code, and `~` the tone that gave it.
pub const LINE: &str = "selcall ##### ~~~~~\r\n";
/// The outputs of an NU680: one for each digit, and the last for a register that holds none.
pub const DECIMAL_LINES: usize = 11;
/// The number of ticks after a call during which its line is printed and no tone is read. That is under 8 ms.
pub const PRINTING_TICKS: u32 = 31;

/// The tick rate of the decoder. It is above the highest tone, so that the decoder sees the result of every
/// period, and low enough for the serial port to send one character a tick.
const TICK_HZ: f64 = 4000.0;
/// Allowances for a tone being shorter at the receiver's terminals than it was sent. `READ_LOSS_MS` is taken
/// off the minimum tone length, and `REJECT_LOSS_MS` off the maximum.
const READ_LOSS_MS: f64 = 1.5;
const REJECT_LOSS_MS: f64 = 0.5;
/// The further length that a tone loses in a tone bank, which detects neither of two tones while its window
/// holds both.
const CROSSOVER_MS: f64 = 2.5;

/// A decoder, with the receiver that it expects in front of it.
#[derive(Clone, Debug)]
pub struct Sd680 {
    /// The receiver. A decoder on its own takes only its plan and step rate from it.
    pub receiver: Tr680,
    /// The clock of its timers.
    pub timebase: Timebase,
    /// The time from a tone qualifying until it is read as a digit.
    pub read_after_ms: f64,
    /// The time from a tone qualifying until it is too long, and cancels the digits before it.
    pub reject_after_ms: f64,
    /// How many digits make a call.
    pub digits: RangeInclusive<usize>,
    /// The registers that have an NU680, counted from 0 on the left.
    pub decimal_registers: Vec<usize>,
}

impl Sd680 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        Self::new(keys, |plan, _, _| Tr680::no_whole_call(plan))
    }

    /// Reads the decoder's keys. If they ask for the whole-call receiver, `whole_call` makes it from the
    /// plan, the range of tone lengths and the range of digit counts.
    pub(super) fn new(
        keys: &mut Keys,
        whole_call: fn(&Plan, RangeInclusive<f64>, &RangeInclusive<usize>) -> Result<WholeCall>,
    ) -> Result<Self> {
        let plan = Tr680::read_plan(keys)?.with_tone_ms(keys)?;
        let tone_ms = plan.tone_ms;
        // The manual allows 20 ms either way on 70 and on 100 ms. Shorter tones scale down.
        let slack_ms = (tone_ms * 2.0 / 7.0).min(20.0);
        let min_ms = (keys.number("min_tone_ms", 10.0..=500.0)?).unwrap_or(tone_ms - slack_ms);
        let max_ms = (keys.number("max_tone_ms", 10.0..=2000.0)?).unwrap_or(tone_ms + slack_ms);
        ensure!(
            min_ms < tone_ms && tone_ms < max_ms,
            "`tone_ms` ({tone_ms}) must lie between `min_tone_ms` ({min_ms}) and `max_tone_ms` ({max_ms})"
        );
        let digits = if keys.text("digits")?.eq_ignore_ascii_case("original") {
            4..=usize::MAX
        } else {
            let exactly = keys.count("digits", 2..=DIGITS);
            let exactly = exactly.context("`digits` is \"original\" or a number")?;
            exactly..=exactly
        };
        let receiver = Tr680::new(keys, plan, |plan| {
            whole_call(plan, min_ms..=max_ms, &digits)
        })?;
        let read_after_ms = min_ms - QUALIFY_MS - READ_LOSS_MS;
        let read_after_ms = match receiver.method {
            Method::Period { .. } => read_after_ms,
            Method::Bank(_) => read_after_ms - CROSSOVER_MS,
            // This receiver has judged the lengths itself.
            Method::WholeCall(_) => 0.0,
        };
        Ok(Self {
            timebase: Timebase::new(receiver.ports().step_hz, TICK_HZ),
            receiver,
            read_after_ms,
            reject_after_ms: max_ms - QUALIFY_MS - REJECT_LOSS_MS,
            digits,
            decimal_registers: decimal_registers(keys)?,
        })
    }
}

fn decimal_registers(keys: &mut Keys) -> Result<Vec<usize>> {
    let places: [_; DIGITS] = [("1", 0), ("2", 1), ("3", 2), ("4", 3), ("5", 4)];
    let names = keys.list("decimal_outputs")?.unwrap_or_default();
    let register = |name: &String| choose("digit in `decimal_outputs`", name, &places);
    let mut registers: Vec<usize> = names.iter().map(register).collect::<Result<_>>()?;
    registers.sort_unstable();
    registers.dedup();
    Ok(registers)
}

declare! {
    /// Its input terminals.
    Inputs(unit: &Sd680) -> Port {
        lines: ToneLines => group(ToneLines::of(true));
        cancel: Line => pulsed();
    }

    /// The output registers, from left to right. A board that stands alone needs them.
    Registers(is_alone: bool) -> Port {
        digits: [Bus<4>; DIGITS] => each("digit#", DIGITS, |_, port| port.starting_at(NO_TONE).needed_if(is_alone));
        inverted: [Bus<4>; DIGITS] => each("digit#_n", DIGITS, |_, port| port);
        call: Line => needed();
        output_imp: Line;
    }

    /// The contacts of an NU680 on each register.
    Decimals(unit: &Sd680) -> Port {
        contacts: [Bus<DECIMAL_LINES>; DIGITS] => each("decimal#", DIGITS, |number, port| {
            let digits = (0..10).map(|digit| format!("decimal{number}_{digit}"));
            port.named(digits.chain([format!("decimal{number}_none")]))
                .starting_at(1_u32 << (DECIMAL_LINES - 1))
                .option("decimal_outputs", unit.decimal_registers.contains(&(number - 1)))
        });
    }

    /// Its output terminals.
    Outputs(unit: &Sd680) -> Port {
        registers: Registers => group(Registers::of(true));
        decimals: Decimals => group(Decimals::of(unit));
    }
}

impl Datasheet for Sd680 {
    fn lines(&self) -> Lines {
        Lines(&[Report::SELCALL])
    }

    fn can_report(&self, report: &Report) -> bool {
        let shown = *self.digits.start()..=DIGITS.min(*self.digits.end());
        matches!(report, Report::Selcall { tones, .. } if shown.contains(&tones.len()))
    }

    fn main_outputs(&self) -> Vec<String> {
        let mut main = self.ports().main_outputs(true, true);
        // The exercise is the shortest call, which leaves the first registers blank.
        for register in 1..=DIGITS.saturating_sub(*self.digits.start()) {
            main.retain(|name| *name != format!("digit{register}"));
        }
        main
    }

    fn exercise(&self) -> Exercise {
        let after_ms = match self.receiver.method {
            Method::WholeCall(_) => self.closing_silence_ms(),
            _ => 50.0,
        };
        Exercise::call(&self.receiver.plan, *self.digits.start(), after_ms)
            .then("cancel", 1.0, 10.0)
    }

    fn closing_silence_ms(&self) -> f64 {
        self.receiver.closing_silence_ms()
    }

    fn plan(&self) -> Option<&Plan> {
        self.receiver.plan()
    }

    fn board_in_front(&self) -> Option<Design> {
        Some(Design::Tr680(self.receiver.clone().into()))
    }

    fn ports(&self) -> Ports {
        Ports {
            step_hz: self.receiver.ports().step_hz,
            hearing: Hearing::Terminals,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self))
        }
    }
}
