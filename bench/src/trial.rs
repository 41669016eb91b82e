//! Many calls in noise, and how many of them a unit gets right.

use anyhow::{Result, bail};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use tonegate_sim::audio::{Clip, Source};
use tonegate_sim::signal::Signal;
use tonegate_sim::{Drive, Event, Listener, ModelEngine, Observer, Report, Stimulus, play};
use tonegate_spec::{Plan, Sending, Unit};

use crate::channel::{self, RATE_HZ, SPEEDS, VOICE_BAND_HZ};
use crate::fm::Link;

/// The amplitude of a trial's tones: low enough that noise 14 dB above them does not clip.
pub const AMPLITUDE: f64 = 0.04;

/// The events that a unit's model gives on `audio`.
pub fn events(unit: &Unit, audio: Box<dyn Source>) -> Result<Vec<Event>> {
    Ok(events_of_each(std::slice::from_ref(unit), audio)?.concat())
}

/// The events of each of `units` on `audio`, which is converted only once. The units must have the same audio
/// input.
pub fn events_of_each(units: &[Unit], audio: Box<dyn Source>) -> Result<Vec<Vec<Event>>> {
    let mut stimulus = Stimulus::for_unit(&units[0], Some(audio), 0.0, Drive::default())?;
    let mut listeners: Vec<Listener> = units
        .iter()
        .map(|unit| Listener::new(&unit.design))
        .collect();
    while let Some(inputs) = stimulus.next_inputs()? {
        listeners
            .iter_mut()
            .try_for_each(|listener| listener.hear(inputs))?;
    }
    Ok(listeners
        .into_iter()
        .map(|listener| listener.events)
        .collect())
}

/// How often an output `terminal` of a unit's model rises on `audio`.
pub fn rises(unit: &Unit, terminal: &str, audio: Box<dyn Source>) -> Result<usize> {
    let mut stimulus = Stimulus::for_unit(unit, Some(audio), 0.0, Drive::default())?;
    let mut observer = Observer::new(&unit.design).watching(&[terminal])?;
    let mut count = 0;
    play(
        &mut stimulus,
        &mut ModelEngine::new(&unit.design),
        &mut observer,
        |progress| {
            let is_rise = |event: &&Event| matches!(event.report, Report::Pin { level: 1, .. });
            count += progress.events.iter().filter(is_rise).count();
            Ok(())
        },
    )?;
    Ok(count)
}

/// Speech, to play to one unit after another.
pub struct TalkOff(Vec<f32>);

impl TalkOff {
    /// Half an hour: the tuning speech at each of [`SPEEDS`], as recorded or cut to the radio band.
    pub fn new(radio_band: bool) -> Result<Self> {
        let (speech, mut samples) = (channel::speech()?, Vec::new());
        for speed in SPEEDS {
            samples.extend(channel::resample(
                &speech,
                50 * (f64::from(RATE_HZ) / speed / 50.0).round() as u32,
            )?);
        }
        if radio_band {
            channel::radio_band(&mut samples, RATE_HZ);
        }
        Ok(Self(samples))
    }

    /// The speech that no threshold was set on: cut to the radio band, and as recorded.
    pub fn held_out() -> Result<[Self; 2]> {
        channel::held_out_speech().map(Self::both_ways)
    }

    /// All the speech that thresholds are set on: cut to the radio band, and as recorded.
    pub fn tuning() -> Result<[Self; 2]> {
        Ok(Self::both_ways(
            [Self::new(false)?.0, channel::more_tuning_speech()?].concat(),
        ))
    }

    fn both_ways(recorded: Vec<f32>) -> [Self; 2] {
        let mut cut = recorded.clone();
        channel::radio_band(&mut cut, RATE_HZ);
        [Self(cut), Self(recorded)]
    }

    /// The audio, at [`RATE_HZ`].
    pub fn samples(&self) -> &[f32] {
        &self.0
    }

    /// The audio, as a source to play.
    pub fn source(&self) -> Box<dyn Source> {
        Box::new(Clip::new(self.0.clone(), RATE_HZ))
    }

    /// What `unit` reports on it.
    pub fn events(&self, unit: &Unit) -> Result<Vec<Event>> {
        events(unit, self.source())
    }
}

/// How a decoder did.
#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// The calls sent.
    pub calls: usize,
    /// The calls that were reported correctly, once, and with no other report.
    pub right: usize,
    /// Reports of something that was not sent.
    pub wrong: usize,
}

impl Score {
    /// The percentage of calls that were right.
    pub fn percent(self) -> f64 {
        100.0 * self.right as f64 / self.calls as f64
    }
}

/// Calls at random times, in voice-band noise that runs on between them.
pub struct Trial {
    /// The audio.
    pub signal: Signal,
    /// When each call starts, and what it should give.
    pub sent: Vec<(f64, String)>,
}

impl Trial {
    /// `send` appends a call and says what it is. At least `pause_ms` follow each.
    pub fn new(
        rate_hz: u32,
        calls: usize,
        pause_ms: f64,
        snr_db: f64,
        send: impl FnMut(&mut Signal, &mut SmallRng) -> Result<String>,
    ) -> Result<Self> {
        let mut random = SmallRng::seed_from_u64(snr_db.to_bits());
        let mut trial = Self::clean(rate_hz, calls, pause_ms, &mut random, send)?;
        channel::add_band_noise(&mut trial.signal, VOICE_BAND_HZ, snr_db, &mut random);
        Ok(trial)
    }

    /// As `new`, but with no noise.
    pub fn clean(
        rate_hz: u32,
        calls: usize,
        pause_ms: f64,
        random: &mut SmallRng,
        mut send: impl FnMut(&mut Signal, &mut SmallRng) -> Result<String>,
    ) -> Result<Self> {
        let (mut signal, mut sent) = (Signal::new(rate_hz), Vec::new());
        signal.amplitude = AMPLITUDE;
        for _ in 0..calls {
            signal.pause(random.gen_range(100.0..200.0));
            sent.push((signal.seconds(), send(&mut signal, random)?));
            signal.pause(pause_ms);
        }
        Ok(Self { signal, sent })
    }

    /// The same calls as they come out of an FM receiver.
    pub fn over_fm(&self, cnr_db: f64, doppler_hz: f64) -> Result<Self> {
        let link = Link { cnr_db, doppler_hz };
        let mut received = link.carry(self.signal.source(), (cnr_db + doppler_hz).to_bits())?;
        let mut signal = Signal::new(received.rate_hz());
        while received.read(&mut signal.samples)? {}
        Ok(Self {
            signal,
            sent: self.sent.clone(),
        })
    }

    /// Scores `unit` by the [`tonegate_sim::Report::code`] of its events.
    pub fn score(&self, unit: &Unit) -> Result<Score> {
        let events = events(unit, self.signal.source())?;
        let mut score = Score {
            calls: self.sent.len(),
            ..Score::default()
        };
        for (index, (from_s, sent)) in self.sent.iter().enumerate() {
            let to_s = self
                .sent
                .get(index + 1)
                .map_or(f64::INFINITY, |next| next.0);
            let during = events
                .iter()
                .filter(|event| (*from_s..to_s).contains(&event.t));
            let heard: Vec<String> = during.filter_map(|event| event.report.code()).collect();
            score.right += usize::from(heard == [sent.as_str()]);
            // The call before may be reported late, which is neither right nor wrong.
            let recent = &self.sent[index.saturating_sub(1)..=index];
            let was_sent = |code: &String| recent.iter().any(|call| call.1 == *code);
            score.wrong += heard.iter().filter(|code| !was_sent(code)).count();
        }
        Ok(score)
    }
}

/// A random code whose length is `digits`.
pub fn random_code(digits: usize, random: &mut impl Rng) -> String {
    (0..digits)
        .map(|_| char::from(random.gen_range(b'0'..=b'9')))
        .collect()
}

/// A sender for a [`Trial`] of random codes whose length is `digits`. Each call has a random frequency error of
/// up to ±`tolerance`, as a fraction.
pub fn random_call(
    plan: &Plan,
    digits: usize,
    tolerance: f64,
) -> impl Fn(&mut Signal, &mut SmallRng) -> Result<String> {
    move |signal, random| {
        let code = random_code(digits, random);
        send_off_frequency(
            signal,
            plan,
            &code,
            random.gen_range(-tolerance..=tolerance),
        )
        .map(|()| code)
    }
}

/// Appends `code` with every tone's frequency multiplied by `1 + error`.
pub fn send_off_frequency(signal: &mut Signal, plan: &Plan, code: &str, error: f64) -> Result<()> {
    for tone in plan.spell(code)? {
        signal.tone(tone.hz * (1.0 + error), plan.tone_ms);
    }
    Ok(())
}

/// Appends what `tonegate encode` would, with each tone at full amplitude and its frequency multiplied by
/// `1 + error`.
pub fn send(signal: &mut Signal, unit: &Unit, code: &str, error: f64) -> Result<()> {
    let Sending::Bursts(bursts) = unit.design.sending(code, None)? else {
        bail!("{} sends for itself", unit.name);
    };
    for burst in bursts {
        let gain = 10_f64.powf(burst.gain_db / 20.0);
        let tones = burst.tones_hz.iter().map(|hz| (hz * (1.0 + error), gain));
        signal.chord(&Vec::from_iter(tones), burst.ms);
    }
    Ok(())
}

/// Scores `unit` on `code`, sent `calls` times with a frequency error of up to ±`tolerance`, as a fraction.
/// Each call should be reported as `heard`.
pub fn repeated(
    unit: &Unit,
    [code, heard]: [&str; 2],
    calls: usize,
    tolerance: f64,
    snr_db: f64,
) -> Result<Score> {
    let trial = Trial::new(RATE_HZ, calls, 1000.0, snr_db, |signal, random| {
        send(signal, unit, code, random.gen_range(-tolerance..=tolerance))
            .map(|()| heard.to_owned())
    });
    trial?.score(unit)
}
