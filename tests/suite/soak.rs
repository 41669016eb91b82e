//! Every unit for a whole day. `make signoff` runs this.

use tonegate_sim::{Drive, Engine, Input, ModelEngine, Stimulus, audio::AudioFile};

use crate::support::*;

/// A call, a day of silence, and the call again. Overflow checks are on.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_day_of_silence_gives_no_event_and_leaves_a_unit_working() {
    for_each_unit(|folder, call| {
        // The others have the same logic as one of these.
        if [
            "tr680", "sd680", "tq5001", "tq5002", "tq5003", "tq5005", "tq5007",
        ]
        .contains(&call.0)
        {
            return;
        }
        prepare(folder, call);
        let design = unit(call.0).design;
        let (mut model, mut outputs) = (ModelEngine::new(&design), Vec::new());
        let play_call = |model: &mut ModelEngine| {
            let audio = AudioFile::open(&folder.join("call.wav"), None, Box::new(drop)).unwrap();
            let drive = Drive::read(&folder.join("keys.csv"), &design.ports()).unwrap();
            let (mut stimulus, mut outputs) = (
                Stimulus::new(&design, Box::new(audio), drive).unwrap(),
                Vec::new(),
            );
            while let Some(inputs) = stimulus.next_inputs().unwrap() {
                model.run(inputs, &mut outputs).unwrap();
            }
            let text = Vec::from_iter(
                outputs
                    .iter()
                    .map(|output| output.text)
                    .filter(|&text| text != 0),
            );
            assert!(
                !text.is_empty() || outputs.iter().any(|output| *output != outputs[0]),
                "{} did nothing",
                call.0
            );
            // A measured frequency may differ in its last digit.
            text.len()
        };
        let printed = play_call(&mut model);

        // Short enough to stay in the processor's cache.
        let silence = [Input::default(); 1024];
        let chunk_s = silence.len() as f64 / design.ports().step_hz;
        let (mut ever_high, mut ever_low) = (0, 0);
        for chunk in 0..(24.0 * 3600.0 / chunk_s).ceil() as u64 {
            let seconds = chunk as f64 * chunk_s;
            outputs.clear();
            model.run(&silence, &mut outputs).unwrap();
            let (high, low, text) = outputs.iter().fold((0, 0, 0), |(high, low, text), output| {
                (
                    high | output.terminals,
                    low | !output.terminals,
                    text | output.text,
                )
            });
            // Lamps flash and displays scan, but nothing new may start.
            if seconds < 20.0 {
                (ever_high, ever_low) = (ever_high | high, ever_low | low);
            }
            assert_eq!(
                (high & !ever_high, low & !ever_low, text),
                (0, 0, 0),
                "{} after {seconds} s",
                call.0
            );
        }
        assert_eq!(play_call(&mut model), printed, "{}", call.0);
    });
}
