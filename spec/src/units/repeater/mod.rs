//! A repeater controller for any station.

pub mod access;
pub mod delay;
pub mod messages;

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};

use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::{ctcss, dcs, two_tone};
use crate::units::monitors::dtmf::Dtmf;
use crate::units::squelch::channel_guard::REVERSE_BURST_MS;
use crate::{
    Bank, Burst, Datasheet, Exercise, Lines, Plug, Port, Ports, Press, Report, SAMPLE_HZ, Sending,
    Setting, Timebase, wave,
};
use access::{Access, BURST_HZ, FADE_MS};
use messages::{MOST_WPM, Message, Messages};

/// The lines that it prints. Each ends within one tick.
pub const LINES: Lines = Lines(&[
    Report::ID,
    Report::TIME_OUT,
    Report::REPEATING_OFF,
    Report::REPEATING_ON,
]);
/// How long the carrier must be gone for a pause. A pause brings the courtesy tone and restarts the time-out,
/// and flutter is shorter.
pub const PAUSE_MS: f64 = 750.0;
/// The same where a carrier with no access remains. It adds the time to recognise a station after a gap.
pub const CROWDED_PAUSE_MS: f64 = 1250.0;
/// The longest time from one key of a command to the next.
pub const KEY_GAP_MS: f64 = 5000.0;
/// The most keys in a passcode.
pub const PASSCODE_KEYS: usize = 8;
/// The low bits of a long time's ticks that the code plug leaves out. Such a time is then set in steps of 66 ms.
pub const COARSE_BITS: u32 = 5;
/// The low bits of a message tone's phase advance that the code plug leaves out.
pub const PITCH_LOST_BITS: u32 = 8;

const PLACEHOLDER_CALLSIGN: &str = "N0CALL";
const PITCHES_HZ: RangeInclusive<f64> = 300.0..=3000.0;

/// The clock of the control logic: each hop of the touch-tone decoder, 2.048 ms.
pub fn timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / 16.0)
}

/// The squelch signal that the repeater sends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OwnTone {
    /// A CTCSS tone in hertz, or none.
    Ctcss(Option<f64>),
    /// A DCS word.
    Dcs(u32),
}

impl OwnTone {
    fn from_keys(keys: &mut Keys) -> Result<Self> {
        let (hz, code) = (
            keys.number_or_none("send_hz", ctcss::RANGE_HZ)?,
            keys.text("send_code")?,
        );
        if code.eq_ignore_ascii_case("none") {
            keys.idle_if(
                hz.is_none(),
                &["send_when"],
                "there is no `send_hz` or `send_code`",
            );
            return Ok(Self::Ctcss(hz));
        }
        ensure!(
            hz.is_none(),
            "`send_hz` and `send_code` cannot both be sent; set one to \"none\""
        );
        let (code, inverted) = dcs::Codes::Standard.read("send_code", &code)?;
        Ok(Self::Dcs(dcs::sent_word(code, inverted)))
    }

    /// The length of its reverse burst or turn-off tone.
    pub fn tail_ms(self) -> f64 {
        match self {
            Self::Ctcss(_) => REVERSE_BURST_MS,
            Self::Dcs(_) => dcs::TURN_OFF_MS,
        }
    }
}

/// The times that the code plug holds, in ticks.
#[derive(Clone, Copy, Debug)]
pub struct Times {
    /// How long the access tone must be heard without a break.
    pub qualify_ticks: u32,
    /// The audio's delay.
    pub delay_ticks: u32,
    /// How far back a mute reaches into the delay line.
    pub cut_ticks: u32,
    /// How long the delay line's output is sent after the carrier has gone.
    pub drain_ticks: u32,
    /// How long the transmitter stays keyed after the carrier has gone.
    pub hang_ticks: u32,
    /// The longest transmission that is repeated.
    pub time_out_ticks: u32,
    /// The time after an identification in which no other is sent.
    pub id_rest_ticks: u32,
    /// How long the next one then waits for a pause, before it goes over the speaker.
    pub id_grace_ticks: u32,
}

impl Times {
    fn from_keys(
        keys: &mut Keys,
        access: &Access,
        messages: &Messages,
        has_courtesy: bool,
    ) -> Result<Self> {
        let ticks = |ms: f64| timebase().ticks(ms);
        let coarse_ticks = |ms: f64| ticks(ms) >> COARSE_BITS << COARSE_BITS;
        let delay_ms =
            (keys.number("delay_ms", 0.0..=delay::LONGEST_MS)?).unwrap_or(access.usual_delay_ms());
        let drain_ms = delay_ms.max(FADE_MS);
        // The transmitter must not drop just before the courtesy tone.
        let least_hang_ms = if has_courtesy {
            PAUSE_MS + 50.0
        } else {
            drain_ms
        };
        // A call sign must end within the interval, even if it has to wait for the time-out's message.
        let reserve_ms = messages.ms(Message::Id) + messages.ms(Message::TimeOut) + 200.0;
        let deadline_ms =
            1000.0 * keys.required_number("id_interval_s", 10.0..=3600.0)? - reserve_ms;
        ensure!(
            deadline_ms >= 1000.0,
            "`id_interval_s` is too short for a call sign that takes {:.0} s to send",
            messages.ms(Message::Id) / 1000.0
        );
        Ok(Self {
            qualify_ticks: ticks(access.qualify_ms()),
            delay_ticks: ticks(delay_ms),
            cut_ticks: ticks(delay_ms.min(delay::CUT_MS)),
            drain_ticks: ticks(drain_ms),
            hang_ticks: ticks(
                keys.required_number("hang_ms", 0.0..=60_000.0)?
                    .max(least_hang_ms),
            ),
            time_out_ticks: coarse_ticks(
                1000.0 * keys.required_number("time_out_s", 1.0..=3600.0)?,
            ),
            // With the defaults the last third is longer than the time-out, so a pause always comes in it.
            id_rest_ticks: coarse_ticks(deadline_ms * 2.0 / 3.0),
            id_grace_ticks: coarse_ticks(deadline_ms / 3.0),
        })
    }
}

/// The controller.
#[derive(Clone, Debug)]
pub struct Repeater {
    /// What opens it.
    pub access: Access,
    /// Its touch-tone decoder.
    pub keys: Dtmf,
    /// The keys of the passcode, by their places in [`Dtmf::KEYS`]. Without a passcode it is empty.
    pub passcode: Vec<u8>,
    /// What it says.
    pub messages: Messages,
    /// The phase advance of the Morse tone.
    pub id_advance: u32,
    /// The phase advance of the courtesy tone, or 0 if that is switched off.
    pub courtesy_advance: u32,
    /// The tone or code that it sends.
    pub own_tone: OwnTone,
    /// Whether that is sent whenever the transmitter is keyed, and not only with repeated audio.
    pub sends_always: bool,
    /// Its times.
    pub times: Times,
    is_placeholder: bool,
    station: &'static str,
}

impl Repeater {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let advance = |hz: f64| wave::advance(hz) >> PITCH_LOST_BITS << PITCH_LOST_BITS;
        let (callsign, access) = (keys.text("callsign")?, Access::from_keys(keys)?);
        let messages = Messages::new(&callsign, keys.required_number("id_wpm", 5.0..=MOST_WPM)?)?;
        let courtesy_hz = keys.number_or_none("courtesy_hz", PITCHES_HZ)?;
        Ok(Self {
            keys: Dtmf::new(None),
            passcode: passcode(&keys.text("passcode")?)?,
            id_advance: advance(keys.required_number("id_hz", PITCHES_HZ)?),
            courtesy_advance: courtesy_hz.map_or(0, advance),
            own_tone: OwnTone::from_keys(keys)?,
            sends_always: keys.choice("send_when", &[("always", true), ("input", false)])?,
            times: Times::from_keys(keys, &access, &messages, courtesy_hz.is_some())?,
            is_placeholder: callsign.to_ascii_uppercase().contains(PLACEHOLDER_CALLSIGN),
            station: keys.choice("station", &["any", "msr2000"].map(|name| (name, name)))?,
            access,
            messages,
        })
    }

    /// A key as the command decoder stores it. The key # becomes 0, which no passcode has.
    pub fn stored_key(key: char) -> u8 {
        let place = |key: char| Dtmf::KEYS.find(key).unwrap_or_default() as u8;
        place(key) ^ place('#')
    }

    /// The passcode's stored keys, four bits each with the last lowest.
    fn stored_passcode(&self) -> u32 {
        let keys = self
            .passcode
            .iter()
            .map(|&key| char::from(Dtmf::KEYS.as_bytes()[usize::from(key)]));
        Lines::packed(&Vec::from_iter(keys.map(Self::stored_key))) as u32
    }

    /// The access code for DCS, and the qualifying time for CTCSS.
    fn access_setting(&self) -> Option<u32> {
        match self.access {
            Access::Dcs(code) => Some(code.into()),
            Access::Ctcss { .. } => Some(self.times.qualify_ticks),
            _ => None,
        }
    }

    fn own_tone_setting(&self) -> u32 {
        match self.own_tone {
            OwnTone::Ctcss(hz) => hz.map_or(0, wave::advance),
            OwnTone::Dcs(word) => word,
        }
    }
}

fn passcode(text: &str) -> Result<Vec<u8>> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(Vec::new());
    }
    let place = |key: char| {
        Some(
            Dtmf::KEYS
                .find(key.to_ascii_uppercase())
                .filter(|_| key != '#')? as u8,
        )
    };
    let keys: Vec<u8> = text
        .chars()
        .map(place)
        .collect::<Option<_>>()
        .unwrap_or_default();
    ensure!(
        (3..=PASSCODE_KEYS).contains(&keys.len()),
        "`passcode` takes 3 to {PASSCODE_KEYS} of the keys 0 to 9, A to D and *, or \"none\""
    );
    Ok(keys)
}

declare! {
    /// Its input terminal.
    Inputs(unit: &Repeater) -> Port {
        carrier: Line => keys().needed();
    }

    /// Its output terminal.
    Outputs(unit: &Repeater) -> Port {
        ptt: Line => key_line().needed();
    }

    /// The settings in its code plug.
    Settings(unit: &Repeater) -> Setting {
        access: Bus<9> => maybe(unit.access_setting());
        delay_ticks: Bus<8> => is(unit.times.delay_ticks);
        cut_ticks: Bus<7> => is(unit.times.cut_ticks);
        drain_ticks: Bus<8> => is(unit.times.drain_ticks);
        hang_ticks: Bus<15> => is(unit.times.hang_ticks);
        time_out: Bus<16> => is(unit.times.time_out_ticks >> COARSE_BITS);
        id_rest: Bus<16> => is(unit.times.id_rest_ticks >> COARSE_BITS);
        id_grace: Bus<15> => is(unit.times.id_grace_ticks >> COARSE_BITS);
        id_pitch: Bus<15> => is(unit.id_advance >> PITCH_LOST_BITS);
        courtesy_pitch: Bus<15> => is(unit.courtesy_advance >> PITCH_LOST_BITS);
        passcode: Bus<32> => is(unit.stored_passcode());
        own_tone: Bus<23> => is(unit.own_tone_setting());
        sends_always: Line => is(unit.sends_always);
    }
}

impl Datasheet for Repeater {
    fn ports(&self) -> Ports {
        Ports::sampling(Inputs::of(self), Outputs::of(self)).speaking()
    }

    fn lines(&self) -> Lines {
        LINES
    }

    fn band_hz(&self) -> RangeInclusive<f64> {
        *ctcss::RANGE_HZ.start()..=*two_tone::RANGE_HZ.end()
    }

    fn tone_peak(&self, _output: usize) -> f64 {
        messages::PEAK
    }

    fn has_dcs(&self) -> bool {
        matches!(self.access, Access::Dcs(_)) || matches!(self.own_tone, OwnTone::Dcs(_))
    }

    fn station(&self) -> Option<&'static str> {
        Some(self.station)
    }

    fn caution(&self) -> Option<String> {
        self.is_placeholder.then(|| {
            format!(
                "`callsign` is still the placeholder {PLACEHOLDER_CALLSIGN}; \
                 give your own with --set callsign=CALL before it goes on the air"
            )
        })
    }

    fn closing_silence_ms(&self) -> f64 {
        let messages_ms =
            PAUSE_MS + self.messages.ms(Message::Courtesy) + self.messages.ms(Message::Id);
        let hang_ms = f64::from(self.times.hang_ticks) * timebase().tick_ms();
        hang_ms.max(messages_ms) + self.own_tone.tail_ms() + 100.0
    }

    /// One short transmission, and the pause after it up to the start of the call sign.
    fn exercise(&self) -> Exercise {
        let carrier_ms = self.access.usual_delay_ms() + 200.0;
        let presses = vec![Press::new("carrier", 0.0, carrier_ms)];
        let tones = |tones_hz: &[f64]| Sending::Bursts(vec![Burst::new(tones_hz, carrier_ms)]);
        let heard = match self.access {
            Access::Carrier => tones(&[1000.0]),
            Access::Ctcss { ref tones_hz, .. } => tones(&[tones_hz[0], 1000.0]),
            Access::ToneBurst(_) => tones(&[BURST_HZ]),
            Access::Dcs(code) => Sending::Keyed {
                settings: settings(&format!("access=carrier send_hz=none send_code={code:03o}")),
                presses: presses.clone(),
            },
        };
        Exercise {
            heard,
            presses,
            ms: carrier_ms + PAUSE_MS + self.messages.ms(Message::Courtesy) + 50.0,
        }
    }

    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        if !code.eq_ignore_ascii_case("id") {
            return self.keys.sending(code, hold_ms);
        }
        Ok(Sending::Keyed {
            settings: settings("access=carrier courtesy_hz=none hang_ms=0"),
            presses: vec![Press::new("carrier", 0.0, 100.0)],
        })
    }

    fn plug(&self) -> Option<Plug> {
        let bank = self.access.detector().map(|detector| &detector.bank);
        let table = self.messages.table(bank.into_iter().flat_map(Bank::words));
        Some(Plug::new(table, Settings::of(self)))
    }
}

fn settings(words: &str) -> Vec<String> {
    words.split(' ').map(str::to_owned).collect()
}
