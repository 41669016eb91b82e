//! Model and Verilog on input that no manual describes.

use rand::Rng;
use tonegate_sim::{Drive, Engine, Input, Lockstep, Mismatch, Observer, Rtl, Stimulus, play};

use crate::support::*;

/// Twenty seconds at the comparator of an `sr680`, with `cancel` now and then.
fn random_edges() -> Vec<Input> {
    let (mut random, mut inputs) = (random(3), Vec::new());
    while inputs.len() < 4_000_000 {
        // Bursts of one period with jitter, from glitches to far below the lowest tone.
        let half_period: usize = if random.gen_bool(0.9) {
            random.gen_range(34..98)
        } else {
            random.gen_range(1..400)
        };
        let jitter = [0, 0, 0, 1, 3, 40][random.gen_range(0..6)];
        let terminals = u64::from(random.gen_bool(0.03));
        let end = inputs.len()
            + random.gen_range(
                [1..4_000, 9_000..19_000, 9_000..19_000][random.clone().gen_range(0..3)].clone(),
            );
        while inputs.len() < end {
            for audio in [[1, 0], [0, 0]] {
                let length = half_period + random.gen_range(0..=jitter);
                inputs.extend(std::iter::repeat_n(Input { audio, terminals }, length));
            }
        }
    }
    inputs
}

#[test]
fn they_agree_on_random_edges() {
    let plain = unit("sr680");
    assert!(
        !Trace::of_inputs(&plain, &mut lockstep(&plain), &random_edges())
            .events
            .is_empty()
    );
    let unit = unit("sr680 latches=xxxx1,xxxxx");
    let trace = Trace::of_inputs(&unit, &mut lockstep(&unit), &random_edges());
    assert!(
        trace.events.len() >= 5 && !trace.pulses("latch2").is_empty(),
        "{:?}",
        trace.events
    );
    assert_eq!(trace.values_during("bcd", 0.0, 20.0).len(), 13);
}

#[test]
fn they_agree_on_any_levels_at_the_decoders_terminals() {
    let unit = unit("sd680 digits=3 tone_ms=20");
    let (mut random, mut inputs) = (random(4), Vec::new());
    while inputs.len() < 6_000_000 {
        let code: u64 = random.gen_range(0..16) | u64::from(random.gen_bool(0.8)) << 4;
        let glitch_chance = [0.0, 0.0, 0.0005, 0.01][random.gen_range(0..4)];
        for _ in 0..random.gen_range(1_500..6_000) {
            let glitch = if random.gen_bool(glitch_chance) {
                random.gen_range(0..32)
            } else {
                0
            };
            let pulses =
                u64::from(random.gen_bool(0.01)) << 5 | u64::from(random.gen_bool(2e-5)) << 6;
            inputs.push(Input {
                audio: [0; 2],
                terminals: (code ^ glitch) | pulses,
            });
        }
    }
    let trace = Trace::of_inputs(&unit, &mut lockstep(&unit), &inputs);
    assert!(trace.events.len() >= 10, "{:?}", trace.events);
}

#[test]
fn they_agree_on_calls_in_noise_with_idle_cycles_between_the_steps() {
    let unit = unit("sr680 plan=ccir");
    let mut checked = lockstep(&unit);
    let heard = [30.0, 20.0, 16.0, 13.0, 10.0, 0.0].map(|snr_db| {
        let mut signal = signal();
        signal
            .call(unit.design.plan().unwrap(), "90417")
            .unwrap()
            .pause(300.0)
            .add_noise(snr_db, &mut random(5));
        Trace::play(&unit, &mut checked, signal.source(), "")
            .codes()
            .contains(&"90417".to_owned())
    });
    assert!(heard[0] && !heard[5], "{heard:?}");
    assert_eq!(checked.rtl().longest_step_cycles, 1);
}

#[test]
fn a_planted_difference_is_caught_and_located() {
    let unit = unit("sr680");
    // Gate 2's strap moves from position 82 to 83, so a period of 82 counts reads as tone 3.
    let mut module = tonegate_hdl::unit_module(&unit);
    let gate = module
        .verilog
        .find("module sr680$period_receiver$gates$2(")
        .unwrap();
    let planted = module.verilog[gate..].replacen("units_strap = 4'h2", "units_strap = 4'h3", 1);
    assert_ne!(planted, module.verilog[gate..]);
    module.verilog.replace_range(gate.., &planted);
    let pair = || {
        Lockstep::new(
            &unit.design,
            Rtl::new(&module, &unit.design.ports(), None).unwrap(),
        )
        .unwrap()
    };

    let periods = [[80; 3], [82; 3]].concat().into_iter();
    let inputs: Vec<Input> = periods
        .flat_map(|counts| {
            (0..2 * counts).map(move |tick| Input {
                audio: [(tick < counts).into(), 0],
                terminals: 0,
            })
        })
        .collect();
    let error = pair().run(&inputs, &mut Vec::new()).unwrap_err();
    let mismatch: &Mismatch = error.downcast_ref().unwrap();
    // The edge that ends the first such period is seen on one tick and latched on the next.
    let step = 2 * (3 * 80 + 82) + 2;
    assert_eq!(
        (
            mismatch.step,
            mismatch.signal.as_str(),
            mismatch.model,
            mismatch.gateware
        ),
        (step, "bcd", 2, 3)
    );
    assert!(error.to_string().contains("step 646"), "{error}");

    let mut stimulus = Stimulus::new(
        &unit.design,
        signal().tone(1201.0, 50.0).source(),
        Drive::default(),
    )
    .unwrap();
    let played = play(
        &mut stimulus,
        &mut pair(),
        &mut Observer::new(&unit.design),
        |_| Ok(()),
    );
    assert!(played.unwrap_err().is::<Mismatch>());
}
