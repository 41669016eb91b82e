//! The check of a build's logic: its netlist runs in lockstep with the model through the unit's exercise.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use tonegate_hdl::unit_module;
use tonegate_model::{Input, Output};
use tonegate_spec::{Design, Direction, Feed, Member, PinMap, Sending, Unit};

use crate::audio::{Clip, Source};
use crate::signal::Signal;
use crate::{Drive, Engine, Lockstep, Rtl, Stimulus, verilator};
use tonegate_flow::Netlist;

/// Twice the units' sample rate of 7,812.5 Hz, because a source's rate must be a whole number of hertz.
const AUDIO_RATE_HZ: u32 = 15_625;

const DIFFERS: &str = "the netlist does not do what the model does";

/// What a netlist was compared on.
#[derive(Clone, Serialize, Deserialize)]
pub struct Trial {
    /// The steps compared.
    pub steps: u64,
    /// The outputs that changed during those steps, among those that reach a pin.
    pub outputs_changed: BTreeSet<String>,
    /// The reason, if any, why the comparison does not show that the unit works.
    #[serde(skip)]
    pub shortfall: Option<String>,
}

impl Trial {
    /// Plays the unit's exercise to `netlist` and the model. Works in `folder`.
    pub fn run(folder: &Path, netlist: Netlist, unit: &Unit, pins: &PinMap) -> Result<Self> {
        let (design, ports) = (&unit.design, unit.design.ports());
        let mut rtl = (netlist.cut(folder, &unit_module(unit), &ports, pins))
            .and_then(|module| Rtl::of(verilator::load_anyhow(&module, folder)?, &ports))
            .context("the netlist could not be checked; --no-check builds without that")?;
        // The shell's output registers take a cycle.
        rtl.idle_cycles = 1;
        let wired = |direction: Direction| -> u128 {
            let bits = ports.terminals(direction).enumerate();
            bits.map(|(bit, name)| u128::from(pins.wire_of(name).is_some()) << bit)
                .sum()
        };
        let seen = Output {
            terminals: wired(Direction::Out),
            audio: std::array::from_fn(|side| -i16::from(pins.carries_audio_out(side))),
            text: if pins.wire_of("serial").is_some() {
                u64::MAX
            } else {
                0
            },
        };
        let (wired_inputs, mut pair) = (
            wired(Direction::In) as u64,
            Lockstep::on(design, rtl, seen).context(DIFFERS)?,
        );

        let mut inputs = exercise_inputs(unit)?;
        inputs
            .iter_mut()
            .for_each(|input| input.terminals &= wired_inputs);
        let (at_power_up, mut outputs) = (pair.output(), Vec::new());
        pair.run(&inputs, &mut outputs).context(DIFFERS)?;
        outputs.dedup();
        let changes = outputs
            .iter()
            .flat_map(|&output| pair.differences(at_power_up, output));
        let outputs_changed: BTreeSet<String> = changes.map(|change| change.0).collect();
        let flipped = Output {
            terminals: !at_power_up.terminals,
            audio: at_power_up.audio.map(|side| !side),
            text: !at_power_up.text,
        };
        let mut main = design.main_outputs();
        main.retain(|name| {
            pair.differences(at_power_up, flipped)
                .any(|visible| visible.0 == *name)
        });
        let still = Vec::from_iter(
            main.iter()
                .filter(|name| !outputs_changed.contains(*name))
                .cloned(),
        );
        let shortfall = match (&main[..], &still[..]) {
            ([], _) => Some("none of the unit's main outputs has a pin".to_owned()),
            (_, []) => None,
            _ => Some(format!(
                "`{}` never changed while they ran side by side",
                still.join("`, `")
            )),
        };
        Ok(Self {
            steps: pair.steps(),
            outputs_changed,
            shortfall,
        })
    }
}

/// The unit's exercise, as the input of each step. For a set, its units' exercises come one after another.
pub fn exercise_inputs(unit: &Unit) -> Result<Vec<Input>> {
    if let Design::Set(set) = &unit.design {
        let each = set.members.iter().map(|member| member_inputs(member, unit));
        return Ok(each.collect::<Result<Vec<_>>>()?.concat());
    }
    let (exercise, ports) = (unit.design.exercise(), unit.design.ports());
    let drive = Drive::pressing(&exercise.presses, 0.0, &ports)?;
    let mut stimulus = Stimulus::for_unit(unit, Some(exercise_audio(unit)?), 0.0, drive)?;
    let mut inputs = Vec::new();
    while let Some(stretch) = stimulus.next_inputs()? {
        inputs.extend_from_slice(stretch);
    }
    inputs.truncate((exercise.ms / 1000.0 * ports.step_hz) as usize);
    Ok(inputs)
}

fn member_inputs(member: &Member, set: &Unit) -> Result<Vec<Input>> {
    let mut alone = member.unit.clone();
    alone.input = set.input;
    let mut inputs = exercise_inputs(&alone)?;
    for input in &mut inputs {
        let terminals = member
            .feeds
            .iter()
            .enumerate()
            .map(|(own, feed)| match feed {
                Feed::Input(bit) => (input.terminals >> own & 1) << bit,
                Feed::Link(_) => 0,
            });
        input.terminals = terminals.sum();
    }
    Ok(inputs)
}

/// The audio of the unit's exercise.
pub fn exercise_audio(unit: &Unit) -> Result<Box<dyn Source>> {
    let (exercise, mut samples) = (unit.design.exercise(), Vec::new());
    match &exercise.heard {
        Sending::Bursts(bursts) => {
            samples.append(&mut Signal::new(AUDIO_RATE_HZ).bursts(bursts).samples)
        }
        Sending::Keyed { settings, presses } => {
            let sender = unit.with(settings).context("the unit's exercise")?;
            crate::key(&sender.design, presses, 0.0, |outputs| {
                let sent = outputs
                    .iter()
                    .map(|output| f32::from(output.audio[0]) / 32768.0);
                samples.extend(sent.flat_map(|sample| [sample; 2]));
                Ok(())
            })?;
        }
    }
    samples.resize(
        (exercise.ms / 1000.0 * f64::from(AUDIO_RATE_HZ)) as usize,
        0.0,
    );
    Ok(Box::new(Clip::new(samples, AUDIO_RATE_HZ)))
}
