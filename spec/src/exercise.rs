//! A short piece of input that makes a unit act, for `tonegate build` to check its netlist on.

use crate::units::msr2000::{Coding, GUARD_HZ, Msr2000, modules};
use crate::units::tq5007::Tq5007;
use crate::units::tt5003::{COLUMNS_HZ, ROWS_HZ};
use crate::{Burst, Design, Direction, Plan, Press, Sending};

/// What a unit hears and which of its terminals are worked.
///
/// A netlist runs far below real time, so each is as short as its unit allows.
#[derive(Clone, Debug)]
pub struct Exercise {
    /// The audio, from the start on.
    pub heard: Sending,
    /// The input terminals.
    pub presses: Vec<Press>,
    /// How long it lasts.
    pub ms: f64,
}

impl Exercise {
    /// These bursts, and then `after_ms` of silence.
    pub(crate) fn hearing(bursts: Vec<Burst>, after_ms: f64) -> Self {
        Self {
            ms: bursts.iter().map(|burst| burst.ms).sum::<f64>() + after_ms,
            heard: Sending::Bursts(bursts),
            presses: Vec::new(),
        }
    }

    /// A call of so many of the plan's tones, and the silence that ends it.
    pub(crate) fn call(plan: &Plan, tones: usize, after_ms: f64) -> Self {
        let tones = plan.tones.iter().take(10).cycle().take(tones);
        let bursts = tones.map(|tone| Burst::new(&[tone.hz], plan.tone_ms));
        Self::hearing(bursts.collect(), after_ms)
    }

    /// Two tones or chords, each for long enough that a pager takes it.
    pub(crate) fn page(first_hz: &[f64], second_hz: &[f64]) -> Self {
        Self::hearing(
            vec![Burst::new(first_hz, 650.0), Burst::new(second_hz, 750.0)],
            0.0,
        )
    }

    /// The same, and then `terminal` asserted for `ms`, and `after_ms` of rest.
    pub(crate) fn then(mut self, terminal: &str, ms: f64, after_ms: f64) -> Self {
        self.presses.push(Press::new(terminal, self.ms, ms));
        self.ms += ms + after_ms;
        self
    }

    /// The same, with `terminal` asserted so far.
    pub(crate) fn holding(mut self, terminal: &str) -> Self {
        self.presses.push(Press::new(terminal, 0.0, self.ms));
        self
    }
}

impl Design {
    /// Input that makes this unit act, with its own codes.
    pub fn exercise(&self) -> Exercise {
        let silence = Exercise::hearing(Vec::new(), 10.0);
        let decoder = |unit: &crate::units::sd680::Sd680| {
            Exercise::call(&unit.receiver.plan, *unit.digits.start(), 50.0)
                .then("cancel", 1.0, 10.0)
        };
        match self {
            Self::Tr680(unit) => Exercise::call(&unit.plan, 5, 20.0),
            Self::Sd680(unit) => decoder(unit),
            Self::Sr680(unit) => decoder(&unit.decoder),
            Self::Selcall(unit) => {
                Exercise::call(&unit.plan, unit.min_tones.max(5), self.closing_silence_ms())
            }
            Self::Stornophone(unit) => {
                let sender = &unit.transmitter;
                let mut bursts = vec![Burst::new(&[], sender.tone_ms); 5 - unit.rx_tones.len()];
                bursts.extend(unit.rx_tones.iter().map(|&tone| {
                    Burst::new(&[sender.tones_hz[usize::from(tone)]], sender.tone_ms)
                }));
                Exercise::hearing(bursts, 80.0).holding("squelch").then(
                    "tone_key",
                    20.0,
                    5.0 * sender.tone_ms,
                )
            }
            Self::Tq5007(unit) => {
                let mut exercise = Exercise::hearing(vec![Burst::new(&[1060.0], 120.0)], 0.0);
                for detector in 1..=unit.detectors {
                    exercise.presses.extend(Tq5007::loading(
                        detector,
                        32,
                        212,
                        20.0 * (detector - 1) as f64,
                    ));
                }
                exercise.then("tx_enable", 50.0, 10.0)
            }
            Self::Tt5003(_) => {
                let ports = self.ports();
                (ports.terminals(Direction::In))
                    .fold(silence, |exercise, key| exercise.then(key, 40.0, 10.0))
            }
            Self::MiEncoder(unit) => silence.then("ptt", 20.0, unit.transmitter.longest_ms()),
            Self::ChannelGuard(unit) => {
                Exercise::hearing(vec![Burst::new(&[unit.hz], 350.0)], 0.0).then("ptt", 50.0, 50.0)
            }
            Self::Type99(unit) => {
                let [first_hz, second_hz] = unit.pager.own_call_hz();
                Exercise::page(&first_hz, &second_hz).then("ptt", 30.0, 0.0)
            }
            Self::QuikCall(unit) => {
                let [first_hz, second_hz] = unit.pager.own_call_hz();
                Exercise::page(&first_hz, &second_hz)
                    .holding("horn_switch")
                    .holding("lights_switch")
            }
            Self::Msr2000(unit) => shelf(unit),
            Self::TwoTone(_) => Exercise::hearing(
                vec![Burst::new(&[600.9], 650.0), Burst::new(&[1153.4], 850.0)],
                300.0,
            ),
            Self::TwoPlusTwo(_) => Exercise::page(&[384.6, 1084.0], &[582.1, 716.1]),
            Self::Dtmf(_) => {
                let keys = ROWS_HZ.into_iter().zip(COLUMNS_HZ);
                Exercise::hearing(
                    keys.map(|tones_hz| Burst::new(&<[f64; 2]>::from(tones_hz), 60.0))
                        .collect(),
                    20.0,
                )
            }
            Self::Ctcss(_) => Exercise::hearing(vec![Burst::new(&[103.5], 300.0)], 0.0),
            Self::Dcs(_) => Exercise {
                heard: Sending::Keyed {
                    settings: Vec::new(),
                    presses: vec![Press::new("ptt", 0.0, 500.0)],
                },
                presses: vec![Press::new("ptt", 300.0, 100.0)],
                ms: 500.0,
            },
        }
    }
}

fn shelf(unit: &Msr2000) -> Exercise {
    let function = (unit.tone_actions.iter()).rposition(|actions| {
        actions
            .iter()
            .any(|action| matches!(action, modules::Action::Transmit(_)))
    });
    let function_hz = modules::TONES_HZ[function.unwrap_or(0)].into();
    let under = |hz: f64, ms: f64| match unit.coding {
        Coding::Pl(pl_hz, _) => Burst::new(&[hz, pl_hz], ms),
        _ => Burst::new(&[hz], ms),
    };
    Exercise::hearing(
        vec![
            Burst::new(&[GUARD_HZ], 120.0),
            Burst::new(&[function_hz], 40.0),
            under(1000.0, 240.0),
        ],
        0.0,
    )
    .then("local_ptt", 30.0, 0.0)
    .holding("squelch")
}
