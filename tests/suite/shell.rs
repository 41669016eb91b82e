//! Whole board shells at their true 12 MHz, driven and read at the pins.

use tonegate_hdl::{Codes, shell_module};
use tonegate_sim::{BoardBench, Engine, Input, Output};
use tonegate_spec::{Board, PinMap, Unit};

use crate::support::*;

pub fn board(unit: &Unit, name: &str) -> BoardBench {
    let pins = PinMap::new(unit, &Board::named(name).unwrap()).unwrap();
    BoardBench::new(
        &shell_module(unit, &pins, Codes::Real),
        &unit.design.ports(),
        &pins,
    )
    .unwrap()
}

/// The voltages on some pins, whatever their polarity.
fn levels<const N: usize>(bench: &mut BoardBench, pins: [&str; N]) -> [u64; N] {
    pins.map(|pin| {
        let net = bench.device.net(pin).unwrap();
        bench.device.get(net)
    })
}

fn printed(outputs: &[Output]) -> String {
    outputs
        .iter()
        .filter(|output| output.text != 0)
        .map(|output| char::from(output.text as u8))
        .collect()
}

fn play_call(unit: &Unit, bench: &mut BoardBench) -> String {
    let mut signal = silence(0.0);
    signal.amplitude = 0.01;
    signal.call(unit.design.plan().unwrap(), "17733").unwrap();
    printed(&Trace::play(unit, bench, signal.source(), "").outputs)
}

#[test]
fn a_call_at_the_comparator_pin_comes_out_of_the_serial_pin() {
    let unit = unit("sr680");
    let mut bench = board(&unit, "icebreaker");
    // The LED and the button are active low.
    assert_eq!(
        levels(
            &mut bench,
            ["call", "speaker", "output_imp", "serial", "cancel"]
        ),
        [1, 0, 0, 1, 1]
    );
    assert_eq!(play_call(&unit, &mut bench), "selcall 17733 17R3R\r\n");
    assert_eq!(levels(&mut bench, ["call", "speaker"]), [0, 1]);

    // A press of one microsecond, which is shorter than a step.
    for cycle in 0..12_000 {
        bench.drive((cycle < 12).into());
        bench.cycle([0; 2]).unwrap();
    }
    assert_eq!(levels(&mut bench, ["call", "speaker"]), [1, 0]);
}

#[test]
fn the_decoder_alone_follows_an_original_receivers_short_reset_pulses() {
    let (mut bench, mut text) = (board(&unit("sd680"), "upduino"), Vec::new());
    let tones = [
        (1060.0, 1),
        (1830.0, 7),
        (2600.0, 11),
        (1270.0, 3),
        (2600.0, 11),
    ];
    for now_s in (0..4_700_000).map(|cycle| f64::from(cycle) / 12e6) {
        let lines =
            |&(hz, code): &(f64, u64)| code | 0x10 | u64::from(now_s % hz.recip() < 2.5e-6) << 5;
        bench.drive(tones.get((now_s / 0.07) as usize).map_or(15, lines));
        text.extend(bench.cycle([0; 2]).unwrap());
    }
    assert_eq!(text, b"selcall 17733 17R3R\r\n");
    assert_eq!(
        levels(
            &mut bench,
            [
                "digit2_a",
                "digit2_b",
                "digit2_c",
                "digit2_d",
                "flash_select"
            ]
        ),
        [1, 1, 1, 0, 1]
    );
}

#[test]
fn the_tone_bank_hears_through_the_i2s_converter_and_through_one_pin() {
    for (words, name) in [
        ("selcall", "icebreaker"),
        ("sr680 receiver=bank input=comparator", "hx8k"),
    ] {
        assert_eq!(
            play_call(&unit(words), &mut board(&unit(words), name)),
            "selcall 17733 17R3R\r\n"
        );
    }
}

#[test]
fn both_sides_of_the_i2s_converters_carry_every_bit_to_the_right_place() {
    // With no filters fitted, the line goes to the transmitter and the receiver to the line.
    let unit = unit("msr2000 modules=dc-f1");
    let (mut bench, mut outputs) = (board(&unit, "hx8k").rested().unwrap(), Vec::new());
    let sample = |step: usize, side: usize| (step * [7919, 3571][side]) as i16;
    let input = |step: usize| Input {
        audio: [sample(step, 0), sample(step, 1)],
        // The squelch, and later the local key.
        terminals: match step {
            ..200 => 1,
            _ => 2,
        },
    };
    bench
        .run(&Vec::from_iter((0..1000).map(input)), &mut outputs)
        .unwrap();
    // The latency is two steps: one I2S frame to receive a sample, and one to process it.
    assert!((100..200).all(|step| outputs[step].audio == [0, sample(step - 2, 1), 0]));
    assert!((900..1000).all(|step| outputs[step].audio == [sample(step - 2, 0), 0, 0]));
}

#[test]
fn the_sigma_delta_pin_follows_the_audio() {
    let unit = unit("tt5003");
    let mut bench = board(&unit, "hx8k").rested().unwrap();
    let pin = bench.device.net("sigma_delta").unwrap();
    // The key 1.
    bench.drive(4);
    let mut frame = || {
        let high = (0..1536).filter(|_| bench.cycle([0; 2]).is_ok() && bench.device.get(pin) == 1);
        high.count() as f64 / 768.0 - 1.0
    };
    let sent = Trace::driven(&unit, &silence(0.1), "0.000256,key1,1").audio(0.00026, 0.06);
    assert!(!is_silent(&sent));
    for sample in [0.0; 2].into_iter().chain(sent) {
        assert_near(frame(), sample, 0.003);
    }
}
