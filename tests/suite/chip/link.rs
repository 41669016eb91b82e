//! The host's engine against the harness at its pins, in the board's own time.

use std::io::Write;

use anyhow::Result;
use rand::Rng;
use tonegate_hdl::harness_identity;
use tonegate_sim::tools::Failure;
use tonegate_sim::{
    Chip, Drive, Engine, Input, Lockstep, Observer, Output, Stimulus, exercise_inputs, play,
};
use tonegate_spec::{Board, Direction, Unit, link};

use super::pins::{Damage, Pins, harness};
use crate::sets;
use crate::support::*;

fn greet<'a>(pins: &'a mut Pins, unit: &Unit) -> Result<Chip<&'a mut Pins>> {
    Chip::greet(pins, &unit.design.ports(), &harness_identity(unit))
}

fn compare(pins: &mut Pins, unit: &Unit, inputs: &[Input]) -> Result<Vec<Output>> {
    compare_on(greet(pins, unit)?, unit, inputs)
}

/// Compares `inputs` with the model, in batches as the command does, and gives the outputs.
fn compare_on(chip: impl Engine, unit: &Unit, inputs: &[Input]) -> Result<Vec<Output>> {
    let mut pair = Lockstep::from_first_step(&unit.design, chip);
    let mut outputs = Vec::new();
    for batch in inputs.chunks(pair.batch_steps()) {
        pair.run(batch, &mut outputs)?;
    }
    assert_eq!(outputs.len(), inputs.len());
    Ok(outputs)
}

fn changes(outputs: &[Output]) -> usize {
    outputs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// Periods of several tones for a period receiver, so that its outputs change often.
fn periods(count: usize) -> Vec<Input> {
    let lengths = [80, 80, 80, 83, 83, 83, 70, 70, 70].into_iter().cycle();
    let ticks = lengths.flat_map(|counts| (0..2 * counts).map(move |tick| tick < counts));
    let input = |level: bool| Input {
        audio: [level.into(), 0],
        terminals: 0,
    };
    ticks.take(count).map(input).collect()
}

/// Two audio inputs, input and output terminals, an audio output and two units that print.
fn wide_set() -> Unit {
    let units = "[units.left]\nunit = \"dtmf\"\n\
                 [units.pad]\nunit = \"tt5003\"\n\
                 [units.right]\nunit = \"dtmf\"\nhears = \"right\"";
    sets::load(units, &[]).unwrap()
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_set_that_takes_samples_keeps_up_with_its_audio_despite_the_usb() {
    let set = wide_set();
    let key = |low_hz, high_hz| {
        let mut signal = signal();
        signal.chord(&[(low_hz, 1.0), (high_hz, 1.0)], 150.0);
        signal.pause(750.0).add_noise(30.0, &mut random(1));
        signal.source()
    };
    let rows = pressing(&[("pad.key5", 0.1, 0.9)]);
    let drive = Drive::parse(&format!("seconds,pin,level\n{rows}"), &set.design.ports()).unwrap();
    let mut stimulus = (Stimulus::new(&set.design, key(697.0, 1209.0), drive).unwrap())
        .with_second_audio(key(852.0, 1477.0))
        .unwrap();

    let mut pins = Pins::new(&harness(&set));
    let mut pair = Lockstep::from_first_step(&set.design, greet(&mut pins, &set).unwrap());
    let (mut events, mut outputs) = (Vec::new(), Vec::new());
    let mut observer = Observer::new(&set.design);
    play(&mut stimulus, &mut pair, &mut observer, |progress| {
        events.extend(progress.events.iter().map(|event| event.words()));
        outputs.extend_from_slice(progress.outputs);
        Ok(())
    })
    .unwrap();
    events.sort();
    assert_eq!(events, ["left dtmf 1", "right dtmf 9"]);
    assert!(outputs.iter().any(|output| output.audio[0] < -1000));
    let audio_s = outputs.len() as f64 / set.design.ports().step_hz;
    println!("{audio_s} s in {} s of the board's time", pins.seconds());
    assert!(pins.seconds() < audio_s);
}

#[test]
fn the_bytes_may_be_spaced_anyhow_and_a_little_off_their_rate() {
    let unit = unit("sr680");
    let board = Pins::new(&harness(&unit));
    // Long runs of equal inputs fill the board's queue, since they take longer to run than to send. The noise
    // that follows saturates the serial line instead.
    let (mut inputs, mut noise) = (periods(150_000), random(2));
    inputs.extend((0..4000).map(|_| Input {
        audio: [noise.gen_range(0..2), 0],
        terminals: 0,
    }));
    for (bit_stretch, longest_gap_cycles) in [(1.0, 0), (1.0, 200), (0.98, 0), (1.02, 7)] {
        let (mut pins, mut gaps) = (board.twin(), random(3));
        pins.bit_stretch = bit_stretch;
        pins.gap_cycles = Box::new(move || gaps.gen_range(0..=longest_gap_cycles));
        assert!(changes(&compare(&mut pins, &unit, &inputs).unwrap()) > 100);
        assert!(pins.to_board.count > 3 * link::QUEUE_BYTES);
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn no_damaged_byte_in_either_direction_passes_or_is_taken_for_a_mismatch() {
    let (unit, inputs) = (unit("sr680"), periods(1400));
    let board = Pins::new(&harness(&unit));
    let (ports, identity) = (unit.design.ports(), harness_identity(&unit));
    let quick = || {
        let mut pins = board.twin();
        pins.latency_cycles = 1000;
        pins
    };
    let mut whole = quick();
    assert!(changes(&compare(&mut whole, &unit, &inputs).unwrap()) >= 2);
    // Damage to these first bytes of each direction may go unreported, since a damaged greeting is simply
    // repeated.
    let greeting_bytes = [1, identity.len() + 3];
    for (way, count) in [whole.to_board.count, whole.to_host.count]
        .into_iter()
        .enumerate()
    {
        for at in 0..count {
            let flips = [at as u8 % 6, 6, 7].map(Damage::Flipped);
            for damage in [Damage::Dropped, Damage::Doubled].into_iter().chain(flips) {
                let mut pins = quick();
                [&mut pins.to_board, &mut pins.to_host][way].damage = Some((at, damage));
                let case = format!("byte {at} of way {way}, {damage:?}");
                let chip = Chip::greet(&mut pins, &ports, &identity);
                match chip.and_then(|chip| compare_on(chip, &unit, &inputs)) {
                    Err(error) => assert!(
                        error.is::<Failure>() && error.to_string().starts_with("link fault"),
                        "{case}: {error}"
                    ),
                    Ok(_) => {
                        let is_after_the_end = matches!(damage, Damage::Doubled) && at == count - 1;
                        assert!(at < greeting_bytes[way] || is_after_the_end, "{case}");
                    }
                }
            }
        }
    }
}

#[test]
fn noise_before_the_greeting_does_not_step_the_unit() {
    let unit = unit("sr680");
    let mut pins = Pins::new(&harness(&unit));
    let noise = Vec::from_iter((0..=u8::MAX).filter(|&byte| byte != link::GREET));
    pins.write_all(&noise).unwrap();
    assert!(changes(&compare(&mut pins, &unit, &periods(1400)).unwrap()) >= 2);
}

#[test]
fn a_unit_that_has_stepped_is_refused_even_if_it_was_left_in_mid_frame() {
    let unit = unit("sr680");
    let mut pins = Pins::new(&harness(&unit));
    greet(&mut pins, &unit).unwrap();
    pins.write_all(&[1, link::RUN, 0]).unwrap();
    let error = compare(&mut pins, &unit, &periods(100)).unwrap_err();
    assert!(error.to_string().contains("taken steps already"), "{error}");
}

#[test]
fn a_harness_has_only_the_serial_pins_and_what_its_board_needs_held() {
    // The pins of the boards' published constraint files.
    for (name, pins) in [
        ("icebreaker", "35 6 9"),
        ("icestick", "21 9 8"),
        ("upduino", "20 15 14 16"),
        ("hx8k", "J3 B10 B12"),
    ] {
        let map = link::pins(&Board::named(name).unwrap()).unwrap();
        let file = map.pin_file();
        let numbers = file.lines().filter_map(|line| line.split(' ').next_back());
        assert_eq!(Vec::from_iter(numbers).join(" "), pins);
        let ports = tonegate_hdl::harness_module(&unit("tr680"), &map).ports;
        let driven = ports.iter().filter(|port| port.direction == Direction::Out);
        let held = (name == "upduino").then_some("flash_select");
        assert!(
            driven
                .map(|port| port.name.as_str())
                .eq(["uart_tx"].into_iter().chain(held))
        );
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn every_unit_and_example_agrees_with_its_model_through_the_harness() {
    let names = Unit::built_in().map(|(name, _)| name.to_owned());
    for name in names.chain(sets::EXAMPLES.map(sets::example_path)) {
        let unit = Unit::load(&name, &[] as &[&str]).unwrap();
        let (inputs, mut pins) = (exercise_inputs(&unit).unwrap(), Pins::new(&harness(&unit)));
        let outputs = compare(&mut pins, &unit, &inputs).expect(&name);
        assert!(changes(&outputs) > 0, "{name}");
        let (steps, title) = (inputs.len() as f64, unit.title());
        println!(
            "{title}: {:.2} and {:.2} bytes a step, {:.2} times real time on the board's clock",
            pins.to_board.count as f64 / steps,
            pins.to_host.count as f64 / steps,
            steps / unit.design.ports().step_hz / pins.seconds()
        );
    }
}
