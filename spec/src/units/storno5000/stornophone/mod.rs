//! The TQ5001, TQ5002, TQ5004 and TQ5005, with their options: one machine, strapped four ways.

mod codes;
pub mod control_panel;
mod prom;

use anyhow::{Result, ensure};

use super::telegram::{SYMBOLS, Transmitter};
use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::{
    Burst, Datasheet, Detector, Exercise, Lines, Plan, Plug, Port, Ports, Press, Sending, Setting,
    Tone, Trellis,
};
use codes::Codes;
use control_panel::ControlPanel;

/// How long the bank must detect no tone before the receiver resets. The bank detects a tone from before it
/// reaches the middle of the window until after it has left it, so this corresponds to a pause of about
/// 115 ms in the audio.
pub const RESET_MS: f64 = 80.0;
/// How long the all-call tone must last after the bank has detected it. With the bank's delay, that is 2 s.
pub const ALL_CALL_MS: f64 = 1975.0;
/// The threshold at which the code's last tone counts as ended, as two right shifts of its peak level:
/// `(peak >> 1) + (peak >> 3)`, or 5/8. The level gets there 20 to 45 ms after the end of any tone of 55 ms
/// or more.
pub const END_SHARE_BITS: [u32; 2] = [1, 3];
/// The length of the alarm pulse.
pub const ALARM_MS: f64 = 70.0;
/// How long an alarm works the relay of an SU5003.
pub const RELAY_MS: f64 = 1000.0;
/// The delay from the squelch closing to the end of a group call.
pub const CLEAR_DOWN_MS: f64 = 500.0;
/// Log2 of a flashing lamp's on time in ticks. The off time is the same, which gives about 2 Hz.
pub const FLASH_BITS: u32 = 7;

/// The length of the bank's window, which the manual's shortest tone of 55 ms must nearly fill.
const WINDOW_MS: f64 = 70.0;
/// The shortest time from one tone to the next. It is also the time into the group tone at which a group call
/// is accepted.
const SHORTEST_MS: f64 = 39.0;
/// The probability that noise alone passes for a tone in one window: 1 in 300. It is higher than in a
/// monitor, since only one of the 14 tones could turn a neighbour's code into the unit's own.
const FALSE_RATE: f64 = 3.3e-3;

/// The number of tone A, which on a CCIR unit serves only as the group tone G.
const TONE_A: u8 = 11;
const TONE_A_HZ: f64 = 2800.0;
/// The lower tone of an SU5001 or SU5002. It is digit 0 in ZVEI, and not in the CCIR series.
const LOW_CALL_HZ: f64 = 2400.0;
/// The number of [`LOW_CALL_HZ`] on a CCIR unit. Its symbol is 15, the last that fits the code
/// plug's four bits.
const TONE_LOW_CALL: u8 = SYMBOLS.len() as u8;

/// Which tones a unit has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Series {
    /// 885 to 2800 Hz, 70 ms each.
    Zvei,
    /// 960 to 2110 Hz, 100 ms each.
    Ccir,
}

impl Series {
    /// Its tones, in the order of [`SYMBOLS`].
    fn plan(self) -> Result<Plan> {
        let (name, x_hz, y_hz) = match self {
            Self::Zvei => ("zvei1", 885.0, 970.0),
            Self::Ccir => ("ccir", 960.0, 1022.0),
        };
        let standard = Plan::standard(name)?;
        let tone = |symbol: char| {
            let hz = match symbol {
                'A' => Some(TONE_A_HZ),
                'X' => Some(x_hz),
                'Y' => Some(y_hz),
                _ => standard.hz(symbol),
            };
            hz.map(|hz| Tone { symbol, hz })
        };
        Ok(Plan {
            tones: SYMBOLS.chars().filter_map(tone).collect(),
            ..standard
        })
    }

    /// The tones of an SU5001 or SU5002, by name and by hertz, with their numbers.
    fn call_tones(self) -> [(&'static str, u8); 4] {
        let low = match self {
            Self::Zvei => 0,
            Self::Ccir => TONE_LOW_CALL,
        };
        [("0", 0), ("G", TONE_A), ("2400", low), ("2800", TONE_A)]
    }
}

/// Where a unit's variable digits come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// The SU5005's ten-way switch, on a TQ5001 or TQ5002.
    Selector,
    /// The keyboard, on a TQ5004 or TQ5005.
    Keyboard,
}

/// What works the relay of an SU5003.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relay {
    /// It is not fitted.
    Never,
    /// Each call, for a second.
    Alarm,
    /// The open loudspeaker.
    Mute,
}

/// A group call, as an SU5001 hears it.
#[derive(Clone, Copy, Debug)]
pub struct GroupCall {
    /// How many tones of the unit's own code come first.
    pub after: u8,
    /// The number of the group tone.
    pub tone: u8,
}

/// One unit.
#[derive(Clone, Debug)]
pub struct Stornophone {
    plan: Plan,
    /// Where its variable digits come from.
    pub entry: Entry,
    /// Hears every tone of the series, so a neighbour is never taken for the one expected.
    pub trellis: Trellis,
    /// The numbers of the tones of its own code, as they are sent.
    pub rx_tones: Vec<u8>,
    /// Its tone transmitter.
    pub transmitter: Transmitter,
    /// Whether an individual call is acknowledged.
    pub auto_receipt: bool,
    /// The SU5001.
    pub group_call: Option<GroupCall>,
    /// The number of the SU5002's tone.
    pub all_call: Option<u8>,
    /// The SU5003.
    pub relay: Relay,
    /// Whether an SU5004 is fitted.
    pub busy_lamp: bool,
    /// The CP5005's options.
    pub panel: ControlPanel,
    /// Whether `tx_code` has a place V.
    has_variables: bool,
}

impl Stornophone {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let kinds = [
            ("tq5001", (Series::Zvei, Entry::Selector)),
            ("tq5002", (Series::Ccir, Entry::Selector)),
            ("tq5004", (Series::Zvei, Entry::Keyboard)),
            ("tq5005", (Series::Ccir, Entry::Keyboard)),
        ];
        let (series, entry) = keys.choice("unit", &kinds)?;
        let plan = series.plan()?;
        let codes = Codes::from_keys(keys, series, entry)?;
        let group_tone = keys.choice("group_tone", &series.call_tones())?;
        let mut all_calls = vec![("none", None)];
        all_calls.extend(series.call_tones().map(|(name, tone)| (name, Some(tone))));
        let all_call = keys.choice("all_call", &all_calls)?;
        // The bank's tones are in the logic, not in the code plug. The 2400 Hz tone is added only when a key
        // asks for it, so that `recode` can see when a build lacks it.
        let mut heard = plan.clone();
        if group_tone == TONE_LOW_CALL || all_call == Some(TONE_LOW_CALL) {
            heard.tones.push(Tone {
                symbol: 'G',
                hz: LOW_CALL_HZ,
            });
        }
        let trellis = Trellis::new(
            &heard,
            SHORTEST_MS..=ALL_CALL_MS,
            WINDOW_MS,
            5,
            FALSE_RATE,
            crate::sequence::Listener::OwnCode,
        )?;
        let relays = [
            ("none", Relay::Never),
            ("alarm", Relay::Alarm),
            ("mute", Relay::Mute),
        ];
        let group_call = group_call(keys, group_tone, &codes.rx_tones)?;
        keys.idle_if(
            group_call.is_none(),
            &["group_tone"],
            "`group_call` is \"none\"",
        );
        let auto_receipt = keys.flag("auto_receipt")?;
        keys.idle_if(!auto_receipt, &["receipt_code"], "`auto_receipt` is off");
        Ok(Self {
            trellis,
            group_call,
            all_call,
            auto_receipt,
            relay: keys.choice("relay", &relays)?,
            busy_lamp: keys.flag("busy_lamp")?,
            panel: ControlPanel::from_keys(keys, entry)?,
            has_variables: keys.text("tx_code")?.contains(['V', 'v']),
            transmitter: Transmitter {
                tones_hz: plan.tones.iter().map(|tone| tone.hz).collect(),
                tone_ms: plan.tone_ms,
                repeat: codes.repeat,
                call: codes.call,
                receipt: codes.receipt,
            },
            rx_tones: codes.rx_tones,
            plan,
            entry,
        })
    }
}

fn group_call(keys: &mut Keys, tone: u8, rx_tones: &[u8]) -> Result<Option<GroupCall>> {
    let places = [
        ("none", None),
        ("3", Some(3)),
        ("4", Some(4)),
        ("5", Some(5)),
    ];
    let Some(place): Option<usize> = keys.choice("group_call", &places)? else {
        return Ok(None);
    };
    ensure!(
        place <= rx_tones.len(),
        "`group_call` is on tone {place}, but `rx_code` has only {} tones",
        rx_tones.len()
    );
    ensure!(
        !rx_tones[place - 2..place].contains(&tone),
        "tones {} and {place} of `rx_code` must differ from `group_tone`; change one of them",
        place - 1
    );
    Ok(Some(GroupCall {
        after: place as u8 - 1,
        tone,
    }))
}

declare! {
    /// Its input terminals.
    Inputs(unit: &Stornophone) -> Port {
        ls_button: Line;
        tone_key: Line => keys();
        normal_key: Line => keys();
        squelch: Line => wanted_by("busy_lamp", unit.busy_lamp);
        selector: Bus<4> => only_if(unit.entry == Entry::Selector).wanted_by("tx_code", unit.has_variables);
        keys: Bus<10> => named((0..10).map(|digit| format!("key{digit}")))
            .only_if(unit.entry == Entry::Keyboard).wanted_by("tx_code", unit.has_variables);
    }

    /// Its output terminals.
    Outputs(unit: &Stornophone) -> Port {
        speaker: Line => needed();
        call_lamp: Line;
        alarm: Line;
        tx_key: Line => key_line().needed();
        mic_block: Line;
        key_block: Line => starting_at(true);
        mute: Line;
        relay: Line => brought_by("relay", unit.relay != Relay::Never).needed();
        busy_lamp: Line => brought_by("busy_lamp", unit.busy_lamp).needed();
    }

    /// The settings in its code plug.
    Settings(unit: &Stornophone) -> Setting {
        repeat_tone: Bus<4> => is(unit.transmitter.repeat);
        rx_code: Bus<20> => is(unit.rx_tones.iter().rfold(0, |code, &tone| code << 4 | symbol(tone)));
        group_after: Bus<3> => is(unit.group_call.map_or(0, |call| call.after));
        group_tone: Bus<4> => is(unit.group_call.map_or(0, |call| symbol(call.tone)));
        all_call_tone: Bus<4> => is(unit.all_call.map_or(0, symbol));
        auto_receipt: Line => is(unit.auto_receipt);
        alarm_relay: Line => is(unit.relay == Relay::Alarm);
        mute_relay: Line => is(unit.relay == Relay::Mute);
        shows_busy: Line => is(unit.busy_lamp);
    }
}

/// The code plug keeps tones as symbols, so that 0 can mean none.
fn symbol(tone: u8) -> u32 {
    Detector::tone(tone.into()).into()
}

impl Datasheet for Stornophone {
    fn tone_peak(&self, output: usize) -> f64 {
        [super::telegram::PEAK, control_panel::ALERT_PEAK][output]
    }

    fn ports(&self) -> Ports {
        let speaks: &[&str] = match self.panel.key_beep {
            true => &["audio_out", "alert_out"],
            false => &["audio_out"],
        };
        Ports {
            speaks,
            ..Ports::sampling(Inputs::of(self), Outputs::of(self))
        }
    }

    fn lines(&self) -> Lines {
        Lines::CALLS
    }

    fn exercise(&self) -> Exercise {
        let Transmitter {
            tones_hz, tone_ms, ..
        } = &self.transmitter;
        let own = |&tone: &u8| Burst::new(&[tones_hz[usize::from(tone)]], *tone_ms);
        // Padding with silence makes the exercise equally long for every code, so a build's report stays true
        // after `recode`.
        let mut bursts = vec![Burst::new(&[], *tone_ms); 5 - self.rx_tones.len()];
        bursts.extend(self.rx_tones.iter().map(own));
        Exercise::hearing(bursts, 80.0)
            .holding("squelch")
            .then("tone_key", 20.0, 5.0 * tone_ms)
    }

    fn closing_silence_ms(&self) -> f64 {
        self.transmitter.longest_ms().max(RELAY_MS) + 200.0
    }

    fn plan(&self) -> Option<&Plan> {
        Some(&self.plan)
    }

    /// A comma in `code` separates two sequences.
    fn sending(&self, code: &str, _hold_ms: Option<f64>) -> Result<Sending> {
        let mut settings = vec![format!("tx_code={code}"), "single_tone=none".to_owned()];
        if self.entry == Entry::Keyboard {
            let (first, second) = code.split_once(',').unwrap_or((code, "none"));
            settings = vec![
                format!("tx_code={first}"),
                format!("tx_code_2={second}"),
                "prom=".to_owned(),
            ];
        }
        let presses = vec![
            Press::new("ls_button", 0.0, 20.0),
            Press::new("tone_key", 20.0, 20.0),
        ];
        Ok(Sending::Keyed { settings, presses })
    }

    fn plug(&self) -> Option<Plug> {
        Some(Plug::new(self.transmitter.table(), Settings::of(self)))
    }
}
