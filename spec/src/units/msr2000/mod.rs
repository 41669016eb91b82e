//! The control shelf of Motorola's MSR 2000 base and repeater station.

pub mod modules;
mod shelf;

use anyhow::{Context, Result, ensure};

use crate::declare::{Bus, Line, declare};
use crate::keys::Keys;
use crate::tables::ctcss::{self, ToneSquelch};
use crate::tables::dcs;
use crate::{
    Bank, Burst, Datasheet, Detector, Exercise, Hearing, Lines, Pick, Port, Ports, Press, Report,
    SAMPLE_HZ, Section, Sending, Timebase, wave,
};
use modules::Action::{self, *};
use modules::{CURRENTS, Command, TONES_HZ};
use shelf::Shelf;

/// What it prints for each function tone that it takes.
pub const LINES: Lines = Lines(&[Report::FUNCTION]);
/// The guard tone.
pub const GUARD_HZ: f64 = 2175.0;
/// The guard tone's symbol. The function tones come before it.
pub const GUARD_SYMBOL: u16 = TONES_HZ.len() as u16 + 1;
/// How long the high-level guard tone must last after the bank has detected it. With the bank's delay, that
/// is 85 ms.
pub const GUARD_MS: f64 = 50.0;
/// The time after a high-level guard tone during which function tones are accepted.
pub const WINDOW_MS: f64 = 350.0;
/// The threshold that keeps the transmitter keyed, as a right shift of the high-level guard tone's level:
/// `high_level >> HOLD_BITS`, or 36 dB below it.
pub const HOLD_BITS: u32 = 6;
/// The bandwidth of `hold_filter`, which tells the guard tone from its neighbours. It is 1 dB down for a
/// guard tone that is 0.5% off, 23 dB down at 25 Hz from the guard tone, and 60 dB down at 75 Hz.
const HOLD_WIDTH_HZ: f64 = 26.0;
/// Log2 of the gain of [`GuardTone::hold_filter`]. The gain lifts the faintest guard tone above the filter's
/// own rounding noise.
pub const HOLD_GAIN_BITS: u32 = 4;
/// How long the carrier must be gone before the time-out timer is reset.
pub const CARRIER_GAP_MS: f64 = 500.0;
/// The threshold for a new command while keyed, as a right shift: its guard tone must reach
/// `high_level >> REKEY_BITS`, or 12 dB below the last high-level guard tone.
pub const REKEY_BITS: u32 = 2;
/// How long the output of [`GuardTone::filter`] must stay below the hold threshold before the key is
/// released. With the filter's ring-down, that is 75 ms.
pub const RELEASE_MS: f64 = 63.0;
/// How long [`GuardTone::hold_filter`] must find no guard tone before the key is released, whatever else is
/// on the line. Speech can cancel the guard tone in that filter, but for a shorter time.
pub const MASKED_RELEASE_MS: f64 = 150.0;
/// Log2 of the time constant, in samples, of the envelope followers that measure the guard tone.
pub const LEVEL_BITS: u32 = 5;
/// The debounce time of the inputs. It also lets a line current pass through lower values on its way up.
pub const DEBOUNCE_MS: f64 = 6.0;
/// The length of the reverse burst or the turn-off code.
pub const BURST_MS: f64 = 180.0;
/// The delay from the transmitter going off to the release of the antenna relay.
pub const SWITCHOVER_MS: f64 = 30.0;
/// How long a single tone must last.
pub const SINGLE_TONE_MS: f64 = 250.0;
/// The single-tone decoder's purity threshold, as a right shift. The filter's output must exceed
/// `whole - (whole >> SINGLE_TONE_LOSS_BITS)`, or three quarters of the whole audio's level. Speech and noise
/// lose more than that in the filter.
pub const SINGLE_TONE_LOSS_BITS: u32 = 2;
/// Log2 of the time constant, in samples, of the single-tone decoder's envelope followers.
pub const SINGLE_TONE_BITS: u32 = 7;

const HOP: usize = 16;

/// The clock of its logic: each hop of the line's tone bank.
pub fn timebase() -> Timebase {
    Timebase::new(SAMPLE_HZ, SAMPLE_HZ / HOP as f64)
}

/// The guard tone decoder.
#[derive(Clone, Debug)]
pub struct GuardTone {
    /// Hears the function tones and the high-level guard tone.
    pub detector: Detector,
    /// Measures the guard tone, and follows its start and its end quickly.
    pub filter: Section,
    /// Passes the guard tone alone, so that its low level can be measured under speech and other tones.
    pub hold_filter: [Section; 4],
    /// The threshold for a high-level guard tone: a mean magnitude, in 32nds of a sample's unit.
    pub least_mean: u32,
}

impl GuardTone {
    fn new(least_dbfs: f64) -> Self {
        let mut bank = Bank::new(1, 20.0, HOP, 2.0);
        bank.filter = vec![Section::high_pass(300.0)];
        for hz in TONES_HZ.map(f64::from).into_iter().chain([GUARD_HZ]) {
            bank.add_tone(&bank.covering(hz, 0.008), &[]);
        }
        let peak = f64::from(wave::level(10_f64.powf(least_dbfs / 20.0)));
        Self {
            detector: Detector {
                pick: Pick::Tone {
                    level: bank.level(0.7),
                },
                bank,
                qualify_ms: 12.0,
                // Long enough for one tone to take over from another with no gap between.
                bridge_ms: 30.0,
            },
            filter: Section::band_pass(GUARD_HZ, 50.0),
            hold_filter: Section::steep_band_pass(
                GUARD_HZ,
                HOLD_WIDTH_HZ,
                (1 << HOLD_GAIN_BITS).into(),
            ),
            least_mean: (32.0 * peak * std::f64::consts::FRAC_2_PI) as u32,
        }
    }
}

/// What the squelch gate keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate {
    /// Nothing.
    Idle,
    /// This station, as a repeater (RT).
    Repeater,
    /// The companion station (RA).
    Companion,
}

/// The station's coded squelch.
#[derive(Clone, Debug)]
pub enum Coding {
    /// It has carrier squelch.
    None,
    /// Private-Line: the tone sent, and the decoder of the tone received.
    Pl(f64, Box<ToneSquelch>),
    /// Digital Private-Line: the code.
    Dpl(u16),
}

/// The single-tone decoder.
#[derive(Clone, Copy, Debug)]
pub struct SingleTone {
    /// Passes its tone.
    pub filter: Section,
    /// Whether it enables the receiver, and not the squelch gate.
    pub enables_receiver: bool,
}

/// One shelf.
#[derive(Clone, Debug)]
pub struct Msr2000 {
    /// The guard tone decoder, if it is fitted.
    pub guard_tone: Option<GuardTone>,
    /// What each of [`TONES_HZ`] does.
    pub tone_actions: [Vec<Action>; TONES_HZ.len()],
    /// What each of [`CURRENTS`] does.
    pub current_actions: [Vec<Action>; CURRENTS.len()],
    /// Whether the guard tone alone keys F1, and goes on the air with the function tones.
    pub relays_guard_tone: bool,
    /// Whether the wild-card outputs latch in two pairs, in which each clears its partner. Otherwise they
    /// hold until the next command.
    pub wild_card_pairs: bool,
    /// Whether the repeater is set up at power-on.
    pub starts_set_up: bool,
    /// Whether `local_ptt` sends a microphone, which is switched to the receiver's audio input.
    pub local_microphone: bool,
    /// What the squelch gate keys.
    pub gate: Gate,
    /// How long the squelch gate stays keyed after the signal has gone.
    pub hang_ms: f64,
    /// How long the antenna relay leads the channel element.
    pub lead_ms: f64,
    /// The time-out timer, if it is fitted.
    pub time_out_ms: Option<f64>,
    /// The single-tone decoder, if it is fitted.
    pub single_tone: Option<SingleTone>,
    /// The coded squelch.
    pub coding: Coding,
    /// Keeps the guard tone off the air while the antenna relay is on, and off the line otherwise.
    /// The relay mutes the line's output, so the two directions never need it at once.
    pub line_filter: Vec<Section>,
    /// Takes the squelch tone or code out of the receiver's audio.
    pub receiver_filter: Vec<Section>,
    shelf: Shelf,
}

impl Msr2000 {
    pub(crate) fn from_keys(keys: &mut Keys) -> Result<Self> {
        let shelf = Shelf::from_keys(keys)?;
        let arrangements = [
            ("rt", Gate::Repeater),
            ("ra", Gate::Companion),
            ("guard-tone-relay", Gate::Idle),
        ];
        let arrangement = keys.choice("arrangement", &arrangements)?;
        let relays_guard_tone = arrangement == Gate::Idle;
        ensure!(
            arrangement == Gate::Repeater || shelf.has("squelch-gate"),
            "this `arrangement` needs the module `squelch-gate`"
        );
        ensure!(
            !relays_guard_tone || shelf.has("guard-tone"),
            "this `arrangement` needs the module `guard-tone`"
        );
        let gate = if shelf.has("squelch-gate") {
            arrangement
        } else {
            Gate::Idle
        };
        let (coding, receiver_filter) = coding(keys, &shelf)?;
        for (module, own_keys) in [
            ("guard-tone", &["guard_dbfs"][..]),
            ("wild-card", &["wild_card"]),
            ("pl", &["pl_hz"]),
            ("dpl", &["dpl_code"]),
            (
                "squelch-gate",
                &["arrangement", "set_up_at_power_on", "hang_ms"],
            ),
            ("time-out-timer", &["time_out_s"]),
            ("single-tone", &["single_tone_hz", "single_tone_enables"]),
        ] {
            keys.idle_if(
                !shelf.has(module),
                own_keys,
                &format!("`modules` has no `{module}`"),
            );
        }
        keys.idle_if(
            relays_guard_tone,
            &["set_up_at_power_on", "hang_ms"],
            "the squelch gate keys nothing in a \"guard-tone-relay\"",
        );
        let notched = shelf.has("guard-tone") && !relays_guard_tone;
        Ok(Self {
            guard_tone: Some(GuardTone::new(
                keys.required_number("guard_dbfs", -45.0..=-6.0)?,
            ))
            .filter(|_| shelf.has("guard-tone")),
            tone_actions: shelf.tone_actions(keys)?,
            local_microphone: keys.option("local_microphone")?,
            current_actions: CURRENTS.map(|current| shelf.actions(Command::Current(current.0))),
            relays_guard_tone,
            wild_card_pairs: keys.choice("wild_card", &[("pairs", true), ("until-next", false)])?,
            starts_set_up: keys.flag("set_up_at_power_on")? && gate != Gate::Idle,
            gate,
            hang_ms: keys.required_number("hang_ms", 0.0..=10_000.0)?,
            // A relay station must send what is left of the guard tone.
            lead_ms: if relays_guard_tone { 15.0 } else { 60.0 },
            time_out_ms: Some(1000.0 * keys.required_number("time_out_s", 1.0..=900.0)?)
                .filter(|_| shelf.has("time-out-timer")),
            single_tone: Some(single_tone(keys)?).filter(|_| shelf.has("single-tone")),
            coding,
            // Two notches a little apart give 40 dB of rejection across the guard tone's tolerance.
            line_filter: [-7.0, 7.0]
                .into_iter()
                .filter(|_| notched)
                .map(|off_hz| Section::notch(GUARD_HZ + off_hz, 200.0))
                .collect(),
            receiver_filter,
            shelf,
        })
    }

    /// Whether any function tone or line current causes `action`.
    fn can(&self, action: Action) -> bool {
        let mut commands = self.tone_actions.iter().chain(&self.current_actions);
        commands.any(|actions| actions.contains(&action))
    }
}

/// The coded squelch, and the filter that keeps it out of the received audio.
fn coding(keys: &mut Keys, shelf: &Shelf) -> Result<(Coding, Vec<Section>)> {
    let hz = keys.required_number("pl_hz", ctcss::RANGE_HZ)?;
    let code = dcs::parse("dpl_code", &keys.text("dpl_code")?)?;
    Ok(if shelf.has("pl") {
        (
            Coding::Pl(hz, ToneSquelch::new(hz, true).into()),
            vec![Section::notch(hz, 60.0)],
        )
    } else if shelf.has("dpl") {
        (Coding::Dpl(code), ctcss::reject_filter())
    } else {
        (Coding::None, Vec::new())
    })
}

fn single_tone(keys: &mut Keys) -> Result<SingleTone> {
    let hz = keys.required_number("single_tone_hz", 600.0..=3300.0)?;
    ensure!(
        hz % 150.0 == 0.0,
        "`single_tone_hz` is {hz}, but the tones are 150 Hz apart: 600, 750 and so on to 3300"
    );
    Ok(SingleTone {
        filter: Section::band_pass(hz, 50.0 + 0.015 * hz),
        enables_receiver: keys.choice(
            "single_tone_enables",
            &[("repeater", false), ("receiver", true)],
        )?,
    })
}

declare! {
    /// Its input terminals.
    Inputs(unit: &Msr2000) -> Port {
        squelch: Line => keys().wanted_by("modules", unit.shelf.has_any(&["squelch-gate", "single-tone"]));
        local_ptt: Line => keys().wanted_by("local_microphone", unit.local_microphone);
        dc: Bus<6> => named(CURRENTS.map(|current| current.1)).keys()
            .each_brought_by("modules", |current| !unit.current_actions[current].is_empty()).needed();
    }

    /// Its output terminals.
    Outputs(unit: &Msr2000) -> Port {
        line_ptt: Line;
        antenna_relay: Line => needed();
        keyed_a_plus: Line => key_line().needed();
        keyed_a_minus: Line => key_line().needed();
        pl_disable: Line => brought_by("modules", unit.can(PlDisable) || unit.can(PlOff(true)))
            .needed_if(unit.shelf.has_any(&["f1-pl", "pl-control", "dc-f1-pl"]));
        pl_inhibit: Line => brought_by("modules", unit.can(Page)).needed();
        pl_detect: Line => brought_by("modules", unit.shelf.has_any(&["pl", "dpl"]));
        r2_mute: Line => brought_by("modules", unit.can(MuteR2(true))).needed();
        squelch_min: Line => brought_by("modules", unit.can(MinimumSquelch(true))).needed();
        repeater_on: Line => starting_at(unit.starts_set_up)
            .brought_by("modules", unit.gate != Gate::Idle || unit.can(Repeater(true)));
        repeater_ptt: Line => brought_by("modules", unit.gate == Gate::Repeater);
        companion_ptt: Line => key_line().brought_by("arrangement", unit.gate == Gate::Companion).needed();
        single_tone: Line => brought_by("modules", unit.single_tone.is_some());
        timed_out: Line => brought_by("modules", unit.time_out_ms.is_some());
        f: Bus<4> => numbered(4).key_line()
            .each_brought_by("modules", |channel| channel == 0 || unit.can(Transmit(channel as u8))).needed();
        r: Bus<4> => numbered(4).starting_at(true)
            .each_brought_by("modules", |channel| unit.can(Receive(channel as u8))).needed();
        wild_card: Bus<4> => numbered(4).brought_by("modules", unit.can(WildCard(0))).needed();
        mic_select: Line => option("local_microphone", unit.local_microphone);
    }
}

impl Datasheet for Msr2000 {
    fn has_dcs(&self) -> bool {
        matches!(self.coding, Coding::Dpl(_))
    }

    fn tone_peak(&self, _output: usize) -> f64 {
        crate::tables::ctcss::PEAK
    }

    fn ports(&self) -> Ports {
        Ports {
            hearing: Hearing::Samples(&["line_in", "receiver_in"]),
            speaks: &["transmitter_out", "line_out"],
            ..Ports::sampling(Inputs::of(self), Outputs::of(self))
        }
    }

    fn lines(&self) -> Lines {
        LINES
    }

    fn main_outputs(&self) -> Vec<String> {
        let takes_tones = self.tone_actions.iter().any(|actions| !actions.is_empty());
        let mut main = self.ports().main_outputs(takes_tones, true);
        main.push("f".to_owned());
        main
    }

    fn exercise(&self) -> Exercise {
        let keys = |action: &Action| matches!(action, Transmit(_));
        let function = (self.tone_actions.iter()).rposition(|actions| actions.iter().any(keys));
        let function = function.or(self
            .tone_actions
            .iter()
            .rposition(|actions| !actions.is_empty()));
        let mut voice_hz = vec![1000.0];
        if let Coding::Pl(hz, _) = self.coding {
            voice_hz.push(hz);
        }
        let bursts = vec![
            Burst::new(&[GUARD_HZ], 120.0),
            Burst::new(&[TONES_HZ[function.unwrap_or(0)].into()], 40.0),
            Burst::new(&voice_hz, 240.0),
        ];
        let mut exercise = Exercise::hearing(bursts, 0.0).holding("squelch");
        exercise.presses.push(Press::new("local_ptt", 300.0, 100.0));
        exercise
    }

    fn closing_silence_ms(&self) -> f64 {
        self.hang_ms + 1000.0
    }

    /// A console's command. If it keys this shelf's transmitter, the low-level guard tone follows for a
    /// second by default.
    fn sending(&self, code: &str, hold_ms: Option<f64>) -> Result<Sending> {
        let tone = TONES_HZ.iter().position(|hz| hz.to_string() == code);
        let tone = tone.with_context(|| {
            format!("`{code}` is not a function tone; give one of {TONES_HZ:?}")
        })?;
        let keys = self.tone_actions[tone]
            .iter()
            .any(|action| matches!(action, Transmit(_)));
        let burst = |hz: f64, ms: f64, gain_db: f64| Burst {
            gain_db,
            ..Burst::new(&[hz], ms)
        };
        Ok(Sending::Bursts(vec![
            burst(GUARD_HZ, 120.0, 0.0),
            burst(TONES_HZ[tone].into(), 40.0, -10.0),
            burst(
                GUARD_HZ,
                hold_ms.unwrap_or(if keys { 1000.0 } else { 0.0 }),
                -30.0,
            ),
        ]))
    }
}
