//! Plays a recording once to every monitor, and keeps what they report.

use std::collections::VecDeque;

use anyhow::{Context, Result, bail};
use tonegate_sim::audio::Source;
use tonegate_sim::panels::{CallPanel, FunctionPanel, Line, SquelchPanel, SteadyTonePanel};
use tonegate_sim::{Drive, Event, Input, Listener, Report, Stimulus};
use tonegate_spec::tables::{ctcss, two_tone};
use tonegate_spec::units::monitors::selcall::Selcall;
use tonegate_spec::{Design, Plan, SAMPLE_HZ, Unit};

use super::data::BurstFinder;
use super::heard::{Heard, PlanCalls, Sighting, Sightings};
use super::segments::{Segmenter, VOICE_WINDOW_STEPS};
use super::spectrum::{Analyser, Band};

/// The limit on the events that are kept for each monitor, which bounds the memory.
const MOST_EVENTS: usize = 1000;
/// CCIR is also sent with these tone lengths.
const OTHER_CCIR_MS: [u32; 2] = [70, 20];
/// The settings of the three `selcall` monitors that read each plan, in the order of the fields of
/// [`PlanCalls`].
const READERS: [&str; 3] = ["min_tones=5", "address_tones=5", "min_tones=3"];
/// The seconds before and after an event in which fleeting tones are counted, as a sign of speech.
const SURROUNDINGS_S: [f64; 2] = [1.5, 1.0];
/// The FFT window for the squelch band, in samples: 0.52 s. Its bins are 1.9 Hz apart.
const LOW_WINDOW_STEPS: usize = 4096;

/// The events of one monitor.
#[derive(Default)]
struct Log {
    sightings: Vec<Sighting>,
    /// The number of sightings whose fleeting tones have been counted.
    counted: usize,
    /// The time of the first event that was dropped because the log was full.
    full_s: Option<f64>,
}

impl Log {
    fn add(&mut self, t: f64, report: Report, weakest: u8) {
        if self.sightings.len() < MOST_EVENTS {
            self.sightings.push(Sighting {
                event: Event {
                    t,
                    unit: None,
                    report,
                },
                fleeting_tones: 0,
                weakest,
            });
        } else {
            self.full_s.get_or_insert(t);
        }
    }

    /// Counts the fleeting tones near each event whose `SURROUNDINGS_S` have passed by `now_s`.
    fn count(&mut self, fleeting_s: &VecDeque<f64>, now_s: f64) {
        let [before_s, after_s] = SURROUNDINGS_S;
        let waiting = self.sightings[self.counted..].iter_mut();
        for sighting in waiting.take_while(|sighting| sighting.event.t + after_s <= now_s) {
            let near_s = sighting.event.t - before_s..sighting.event.t + after_s;
            sighting.fleeting_tones = fleeting_s.iter().filter(|t| near_s.contains(t)).count();
            self.counted += 1;
        }
    }
}

struct Monitors {
    readers: Vec<Selcall>,
    calls: (CallPanel, Vec<Log>),
    /// With the logs of `tones` and of `two-tone`.
    steady_tones: (SteadyTonePanel, [Log; 2]),
    squelch: (SquelchPanel, Log),
    functions: (FunctionPanel, Log),
    /// Quik-Call, SELCAL, `dtmf` and `dcs`.
    listeners: [(Listener, Log); 4],
    fleeting_s: VecDeque<f64>,
    steps: u64,
}

fn seconds(steps: u64) -> f64 {
    steps as f64 / SAMPLE_HZ
}

fn design(name: &str, settings: &[&str]) -> Result<Design> {
    Ok(Unit::load(name, settings)?.design)
}

fn readers() -> Result<Vec<Selcall>> {
    let standard = Plan::names().map(|plan| format!("plan={plan}"));
    let other_ccir = OTHER_CCIR_MS.map(|ms| format!("plan=ccir tone_ms={ms}"));
    let mut readers = Vec::new();
    for plan in standard.chain(other_ccir) {
        for reader in READERS {
            let settings = Vec::from_iter(plan.split(' ').chain([reader]));
            if let Design::Selcall(monitor) = design("selcall", &settings)? {
                readers.push(*monitor);
            }
        }
    }
    Ok(readers)
}

impl Monitors {
    fn new(ctcss: SquelchPanel) -> Result<Self> {
        let [tones, pages, shelf] = ["tones", "two-tone", "msr2000"].map(|name| design(name, &[]));
        let (Design::Tones(tones), Design::TwoTone(pages), Design::Msr2000(shelf)) =
            (tones?, pages?, shelf?)
        else {
            bail!("a built-in unit is not of its own kind");
        };
        let guard_tone = (shelf.guard_tone.as_ref()).context("the shelf has no guard tone")?;
        let listen = |name: &str, settings: &[&str]| -> Result<(Listener, Log)> {
            Ok((Listener::new(&design(name, settings)?), Log::default()))
        };
        let listeners = [
            listen("two-plus-two", &[])?,
            listen("two-plus-two", &["series=icao"])?,
            listen("dtmf", &[])?,
            listen("dcs", &["codes=all"])?,
        ];
        let readers = readers()?;

        let logs = readers.iter().map(|_| Log::default()).collect();
        Ok(Self {
            calls: (CallPanel::new(&readers), logs),
            readers,
            steady_tones: (SteadyTonePanel::new(&tones, &pages), Default::default()),
            squelch: (ctcss, Log::default()),
            functions: (FunctionPanel::new(guard_tone), Log::default()),
            listeners,
            fleeting_s: VecDeque::new(),
            steps: 0,
        })
    }

    fn hear(&mut self, inputs: &[Input]) -> Result<()> {
        let (mut calls, mut lines, mut fleeting) = (Vec::new(), Vec::new(), Vec::new());
        self.calls.0.hear(inputs, &mut calls);
        for call in calls {
            self.calls.1[call.reader].add(seconds(call.line.steps), call.line.report, call.weakest);
        }
        self.steady_tones.0.hear(inputs, &mut lines, &mut fleeting);
        self.squelch.0.hear(inputs, &mut lines);
        self.functions.0.hear(inputs, &mut lines);
        for Line { steps, report } in lines {
            let log = match report {
                Report::Tone { .. } => &mut self.steady_tones.1[0],
                Report::Ctcss { .. } | Report::CtcssEnd { .. } => &mut self.squelch.1,
                Report::Function { .. } => &mut self.functions.1,
                _ => &mut self.steady_tones.1[1],
            };
            log.add(seconds(steps), report, 0);
        }
        for (listener, log) in &mut self.listeners {
            listener.hear(inputs)?;
            (listener.events.drain(..)).for_each(|event| log.add(event.t, event.report, 0));
        }

        let oldest_needed_s = seconds(self.steps) - SURROUNDINGS_S.iter().sum::<f64>();
        self.fleeting_s.retain(|&t| t >= oldest_needed_s);
        self.fleeting_s.extend(fleeting.into_iter().map(seconds));
        self.steps += inputs.len() as u64;
        self.count_fleeting_tones(seconds(self.steps));
        Ok(())
    }

    fn count_fleeting_tones(&mut self, now_s: f64) {
        let logs = (self.calls.1.iter_mut())
            .chain(&mut self.steady_tones.1)
            .chain([&mut self.squelch.1, &mut self.functions.1])
            .chain(self.listeners.iter_mut().map(|listener| &mut listener.1));
        logs.for_each(|log| log.count(&self.fleeting_s, now_s));
    }
}

/// What is measured without a monitor.
struct Meters {
    voice: (Analyser, Segmenter, BurstFinder),
    low: (Analyser, Segmenter),
}

impl Meters {
    fn new() -> Self {
        let voice = Band::new(VOICE_WINDOW_STEPS, two_tone::RANGE_HZ);
        let low = Band::new(
            LOW_WINDOW_STEPS,
            ctcss::MAINS_HZ[0]..=*two_tone::RANGE_HZ.start(),
        );
        Self {
            voice: (
                Analyser::new(VOICE_WINDOW_STEPS),
                Segmenter::new(voice),
                BurstFinder::new(VOICE_WINDOW_STEPS),
            ),
            low: (Analyser::new(LOW_WINDOW_STEPS), Segmenter::new(low)),
        }
    }

    fn hear(&mut self, inputs: &[Input]) -> Result<()> {
        let samples = Vec::from_iter(
            inputs
                .iter()
                .map(|input| f32::from(input.audio[0]) / 32768.0),
        );
        let (analyser, segmenter, bursts) = &mut self.voice;
        analyser.hear(&samples, |frame, powers| {
            segmenter.hear(powers);
            bursts.hear(frame, powers);
        })?;
        let (analyser, segmenter) = &mut self.low;
        analyser.hear(&samples, |_, powers| segmenter.hear(powers))
    }

    fn heard(self, seconds: f64, sightings: Sightings) -> Heard {
        // Segments end where a log filled up. Otherwise a call or a key that was dropped from its log would be
        // reported as an unknown pattern.
        let cuts = sightings
            .full
            .iter()
            .filter(|(monitor, _)| *monitor != "tones");
        let until_s = cuts.map(|&(_, t)| t).fold(f64::MAX, f64::min);
        let mut segments = self.voice.1.finish();
        segments.retain(|tone| tone.span_s.end < until_s);
        Heard {
            seconds,
            segments,
            gauged: sightings
                .tones
                .iter()
                .filter_map(Sighting::segment)
                .collect(),
            low_segments: self.low.1.finish(),
            bursts: self.voice.2.bursts,
            sightings,
        }
    }
}

/// What the monitors report on `audio`. `on_progress` is told the seconds heard so far.
pub fn hear(audio: Box<dyn Source>, on_progress: &mut dyn FnMut(f64)) -> Result<Heard> {
    let Design::Ctcss(ctcss) = design("ctcss", &[])? else {
        bail!("a built-in unit is not of its own kind");
    };
    let mut monitors = Monitors::new(SquelchPanel::new(&ctcss))?;
    // This monitor needs the longest silence after the audio, so the stimulus is made for it.
    let slowest = design("two-tone", &[])?;
    let mut stimulus = Stimulus::new(&slowest, audio, Drive::default())?;
    let mut meters = Meters::new();
    while let Some(inputs) = stimulus.next_inputs()? {
        monitors.hear(inputs)?;
        meters.hear(inputs)?;
        on_progress(seconds(monitors.steps));
    }
    monitors.count_fleeting_tones(f64::INFINITY);

    let mut full: Vec<(&str, f64)> = Vec::new();
    let mut kept = |monitor: &'static str, log: Log| {
        if full.iter().all(|other| other.0 != monitor) {
            full.extend(log.full_s.map(|t| (monitor, t)));
        }
        log.sightings
    };
    let mut logs = monitors.calls.1.into_iter();
    let plan_calls = |reader: Selcall| {
        let [usual, addressed, short] =
            READERS.map(|_| kept("selcall", logs.next().unwrap_or_default()));
        PlanCalls {
            plan: reader.plan,
            usual,
            addressed,
            short,
        }
    };
    let [tones, pages] = monitors.steady_tones.1;
    let [reeds, selcal, keys, dcs] = monitors.listeners.map(|(_, log)| log);
    let hop_steps = ctcss.bank.hop as u64 * u64::from(ctcss.bank.decimation);
    let clear_s = (monitors.squelch.0.clear_hops.iter()).map(|hops| seconds(hops * hop_steps));
    let sightings = Sightings {
        plans: (monitors.readers.into_iter().step_by(READERS.len()))
            .map(plan_calls)
            .collect(),
        tones: kept("tones", tones),
        pages: kept("two-tone", pages),
        reeds: kept("two-plus-two", reeds),
        selcal: kept("two-plus-two", selcal),
        keys: kept("dtmf", keys),
        functions: kept("msr2000", monitors.functions.1),
        ctcss: kept("ctcss", monitors.squelch.1),
        dcs: kept("dcs", dcs),
        clear_tones: ctcss.tones_hz.into_iter().zip(clear_s).collect(),
        full,
    };
    let audio_s = seconds(monitors.steps) - slowest.closing_silence_ms() / 1000.0;
    Ok(meters.heard(audio_s, sightings))
}
