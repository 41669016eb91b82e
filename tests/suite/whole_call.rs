//! The sequence receiver in each unit that has it, through an FM link and in flat noise.

use tonegate_bench::channel::RATE_HZ;
use tonegate_bench::spoken;
use tonegate_bench::trial::{Trial, random_call, send_off_frequency};
use tonegate_spec::Plan;

use crate::support::*;

const WHOLE_CALL: &str = "sr680 receiver=whole-call digits=5";
/// A code with a repeat tone, and with tone 1, which de-emphasised noise masks most.
const OWN_CODE: &str = "80991";

/// Random calls, or calls to [`OWN_CODE`], with no noise.
fn calls(plan: &Plan, count: usize, own: bool) -> Trial {
    let send_any = random_call(plan, 5, 0.005);
    let trial = Trial::clean(
        RATE_HZ,
        count,
        300.0,
        &mut random(1),
        |signal, random| match own {
            true => {
                send_off_frequency(signal, plan, OWN_CODE, 0.004).map(|()| "individual".to_owned())
            }
            false => send_any(signal, random),
        },
    );
    trial.unwrap()
}

#[test]
fn calls_are_read_at_the_fm_threshold_and_from_a_moving_car() {
    let mut wrong = 0;
    for (name, stornophone, count) in [("zvei1", "tq5001", 600), ("ccir", "tq5002", 200)] {
        let plan = Plan::standard(name).unwrap();
        let any = [
            format!("selcall plan={name}"),
            format!("{WHOLE_CALL} plan={name}"),
        ];
        let own = [format!("{stornophone} rx_code={OWN_CODE}")];
        for (units, is_own) in [(&any[..], false), (&own[..], true)] {
            let sent = calls(&plan, count, is_own);
            for (doppler_hz, cnr_db, least_percent) in
                [(0.0, 0.0, 95.0), (7.0, 6.0, 85.0), (21.0, 6.0, 92.0)]
            {
                let trial = sent.over_fm(cnr_db, doppler_hz).unwrap();
                for words in units {
                    let score = trial.score(&unit(words)).unwrap();
                    assert!(
                        score.percent() >= least_percent,
                        "{words}, {doppler_hz} Hz: {score:?}"
                    );
                    wrong += score.wrong;
                }
            }
        }
    }
    assert!(wrong <= 2, "{wrong} wrong codes in 4,800 calls");
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn few_wrong_codes_come_of_calls_that_are_half_lost() {
    let sent = calls(&Plan::standard("zvei1").unwrap(), 1000, false);
    let mut wrong = 0;
    for (doppler_hz, cnr_db) in [(0.0, -2.0), (7.0, 2.0), (21.0, 0.0)] {
        let score = sent
            .over_fm(cnr_db, doppler_hz)
            .unwrap()
            .score(&unit("selcall"))
            .unwrap();
        assert!((20.0..80.0).contains(&score.percent()), "{score:?}");
        wrong += score.wrong;
    }
    assert!(wrong < 3, "{wrong} wrong codes in 3,000 calls");
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_base_station_and_the_mobile_read_8_db_below_the_noise() {
    let plan = Plan::standard("zvei1").unwrap();
    let trial = Trial::new(RATE_HZ, 1500, 300.0, -8.0, random_call(&plan, 5, 0.01)).unwrap();
    let scores = [
        trial.score(&unit(WHOLE_CALL)),
        tonegate_bench::own_code::score(&unit("tq5001"), &trial),
    ];
    for score in scores.map(Result::unwrap) {
        assert!(score.percent() >= 99.0 && score.wrong <= 1, "{score:?}");
    }
}

/// Marginal tones and speech exercise rules that a clean call never reaches.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_verilog_agrees_in_fades_and_under_speech() {
    let plan = Plan::standard("zvei1").unwrap();
    let speech = spoken::as_loud_as_tones(RADIO_SPEECH.samples());
    let stornophone = format!("tq5001 rx_code={OWN_CODE}");
    for (words, trial) in [
        ("selcall", calls(&plan, 25, false).over_fm(2.0, 7.0)),
        ("selcall", spoken::under(&speech, &plan, 15)),
        (WHOLE_CALL, calls(&plan, 15, false).over_fm(2.0, 7.0)),
        (&stornophone, calls(&plan, 25, true).over_fm(2.0, 7.0)),
    ] {
        let trial = trial.unwrap();
        let heard = Trace::of(&unit(words), &trial.signal).codes();
        let was_sent = |code: &String| trial.sent.iter().any(|call| call.1 == *code);
        assert!(
            heard.len() >= 5 && heard.iter().all(was_sent),
            "{words}: {heard:?}"
        );
    }
}
