//! Filter design, bin placement and Golay words, against values from outside the project.
//!
//! Model and gateware both take these from `spec`, so lockstep cannot see a mistake in them.

use std::f64::consts::TAU;

use realfft::num_complex::Complex;
use tonegate_spec::tables::{ctcss, dcs};
use tonegate_spec::{Bank, Design, Section};

use crate::support::*;

const RATE_HZ: f64 = 12e6 / 1536.0;

/// A section's b0, b1, b2, a1 and a2, as SciPy writes them.
fn coefficients(section: Section) -> [f64; 5] {
    let [b0, b1, b2, back1, back2] = section.taps.map(|tap| f64::from(tap) / 16384.0);
    [b0, b1, b2, -back1, -back2]
}

/// The expected values were printed by `scipy.signal` 1.17.1, with `fs=7812.5`.
#[test]
fn each_kind_of_filter_section_has_scipys_coefficients() {
    #[rustfmt::skip]
    let cases = [
        // butter(2, 45, "high"), butter(2, 350, "high") and butter(2, 200, "low")
        (Section::high_pass(45.0), [0.974734, -1.949467, 0.974734, -1.948829, 0.950106]),
        (Section::high_pass(350.0), [0.819377, -1.638754, 0.819377, -1.605859, 0.67165]),
        (Section::low_pass(200.0), [0.005798, 0.011595, 0.005798, -1.773354, 0.796545]),
        // iirpeak(2175, 2175 / 50)
        (Section::band_pass(2175.0, 50.0), [0.019713, 0.0, -0.019713, 0.347996, 0.960575]),
        // ellip(2, 1, 20, 300), "low" and "high", raised by their 1 dB of ripple. The pole, Q and
        // null are those of SciPy's analogue filter.
        (Section::elliptic(321.907, 1.04298, 921.751), [0.113113, -0.16686, 0.113113, -1.722006, 0.781372]),
        (Section::elliptic(279.557, 1.04298, 93.993), [0.893349, -1.781595, 0.893349, -1.761408, 0.806884]),
    ];
    let assert_taps = |section: Section, expected: [f64; 5], last_places: f64| {
        for (actual, expected) in coefficients(section).into_iter().zip(expected) {
            assert_near(actual, expected, last_places / 16384.0);
        }
    };
    for (section, expected) in cases {
        assert_taps(section, expected, 1.1);
    }
    // iirnotch(2175, 2175 / 200). SciPy's edges are not quite centred on the null, and ours are.
    let notch = [0.925413, 0.328516, 0.925413, 0.328516, 0.850826];
    assert_taps(Section::notch(2175.0, 200.0), notch, 2.0);
}

/// The highest CTCSS tone is 254.1 Hz, and a radio's speech starts at 300 Hz.
#[test]
fn the_elliptic_filters_part_ctcss_from_speech() {
    let gain_db = |filter: &[Section], hz: u32| -> f64 {
        let delay = Complex::cis(-TAU * f64::from(hz) / RATE_HZ);
        let section_db = |&section: &Section| {
            let [b0, b1, b2, a1, a2] = coefficients(section);
            let gain = (b0 + delay * (b1 + delay * b2)) / (1.0 + delay * (a1 + delay * a2));
            20.0 * gain.norm().log10()
        };
        filter.iter().map(section_db).sum()
    };
    let (tones_hz, speech_hz) = (67..=254, 300..=3300);
    for (filter, passed_hz, stopped_hz) in [
        (bank_of("ctcss").filter, tones_hz.clone(), speech_hz.clone()),
        (ctcss::reject_filter(), speech_hz, tones_hz),
    ] {
        passed_hz.for_each(|hz| assert_near(gain_db(&filter, hz), 0.0, 1.0));
        stopped_hz.for_each(|hz| assert!(gain_db(&filter, hz) < -35.0, "{hz} Hz"));
    }
}

fn bank_of(words: &str) -> Bank {
    match unit(words).design {
        Design::Selcall(monitor) => monitor.finder.trellis.bank,
        Design::Ctcss(monitor) => monitor.bank,
        Design::Dtmf(monitor) => monitor.bank,
        Design::Type99(decoder) => decoder.pager.detector.bank,
        _ => panic!("{words} is not listed here"),
    }
}

/// Checks that each tone's bins cover a frequency error of up to `taken`. If the tone has guard bins, also
/// checks that one of them is the nearest bin from an error of `refused` on. Both errors are fractions of the
/// tone's frequency.
#[track_caller]
fn assert_placed(words: &str, tones_hz: &[f64], taken: f64, refused: Option<f64>) {
    let bank = bank_of(words);
    let rate_hz = RATE_HZ / f64::from(bank.decimation);
    // A rectangular window of length T is 3 dB down at an offset of 0.443 / T, since sinc(0.443) is 0.707.
    let reach_hz = 0.443 * rate_hz / bank.window as f64;
    let tones = Vec::from_iter(bank.bins.split_inclusive(|bin| bin.last));
    assert!(tones.len() >= tones_hz.len(), "{words}");
    for (bins, &tone_hz) in tones.iter().zip(tones_hz) {
        let nearest_hz = |guard: bool, off: f64| {
            let bins_hz = (bins.iter().filter(|bin| bin.guard == guard))
                .map(|bin| f64::from(bin.advance) / 32768.0 * rate_hz);
            let distances_hz = bins_hz.map(|hz| (hz - tone_hz * (1.0 + off)).abs());
            distances_hz.fold(f64::INFINITY, f64::min)
        };
        for off in (-20..=20).map(|step| taken * f64::from(step) / 20.0) {
            assert!(
                nearest_hz(false, off) < reach_hz.min(nearest_hz(true, off)),
                "{words} misses {tone_hz} Hz at {off:+}"
            );
        }
        for off in refused.into_iter().flat_map(|off| [-off, off]) {
            assert!(
                nearest_hz(true, off) < nearest_hz(false, off),
                "{words} takes {tone_hz} Hz at {off:+}"
            );
        }
    }
}

#[test]
#[rustfmt::skip]
fn the_bins_lie_on_the_published_tones() {
    // The digits 1 to 9, 0 and the repeat tone, as multimon-ng and SvxLink have them.
    let zvei_hz = [1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200, 2400, 2600];
    let ccir_hz = [1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860, 1981, 2110];
    assert_placed("selcall plan=zvei1", &zvei_hz.map(f64::from), 0.015, None);
    assert_placed("selcall plan=ccir", &ccir_hz.map(f64::from), 0.015, None);

    // The touch-tone rows and columns, with the usual limits for a receiver.
    let dtmf_hz = [697, 770, 852, 941, 1209, 1336, 1477, 1633];
    assert_placed("dtmf", &dtmf_hz.map(f64::from), 0.015, Some(0.035));

    // The 50 tones that radios offer. The closest two are 1.4% apart.
    let ctcss_hz = [
        67.0, 69.3, 71.9, 74.4, 77.0, 79.7, 82.5, 85.4, 88.5, 91.5, 94.8, 97.4, 100.0, 103.5,
        107.2, 110.9, 114.8, 118.8, 123.0, 127.3, 131.8, 136.5, 141.3, 146.2, 151.4, 156.7, 159.8,
        162.2, 165.5, 167.9, 171.3, 173.8, 177.3, 179.9, 183.5, 186.2, 189.9, 192.8, 196.6, 199.5,
        203.5, 206.5, 210.7, 218.1, 225.7, 229.1, 233.6, 241.8, 250.3, 254.1,
    ];
    assert_placed("ctcss", &ctcss_hz, 0.005, Some(0.02));

    // Motorola's code 098, from the tables in GE's Type 99 manual.
    assert_placed("type99 format=motorola code=098", &[524.6, 879.0], 0.003, Some(0.02));
}

/// What `golay23_encode(0x800 | code)` of libcodec2 1.0.5 gives for each of the 104 codes: twelve
/// bits of data above eleven check bits.
#[rustfmt::skip]
const CODEC2_WORDS: [u32; 104] = [
    0x409f63, 0x40aeb7, 0x40b65d, 0x40cd1f, 0x40d5f5, 0x40f0be, 0x411db6, 0x4138fd,
    0x414fca, 0x415b55, 0x4166f4, 0x41add1, 0x41ce79, 0x41d693, 0x41dae6, 0x41e747,
    0x42635e, 0x426f2b, 0x4277c1, 0x4295da, 0x42a87b, 0x42cbd3, 0x42d339, 0x42e2ed,
    0x431b7a, 0x432aae, 0x4351ec, 0x436c4d, 0x4374a7, 0x4396bc, 0x43ab1d, 0x43d05f,
    0x43e18b, 0x442ee9, 0x4455ab, 0x449e8e, 0x44af5a, 0x44b7b0, 0x451c5b, 0x4521fa,
    0x452d8f, 0x453565, 0x454e27, 0x4556cd, 0x456b6c, 0x458977, 0x459de8, 0x45ac3c,
    0x45b4d6, 0x45cf94, 0x45e6aa, 0x4630cf, 0x464b8d, 0x466ec6, 0x46a996, 0x46ca3e,
    0x46d2d4, 0x471a97, 0x4733a9, 0x4748eb, 0x47754a, 0x47a685, 0x47aaf0, 0x47c958,
    0x484f76, 0x48579c, 0x485be9, 0x489cb9, 0x48cec5, 0x48d62f, 0x492fb8, 0x493752,
    0x4954fa, 0x49652e, 0x49695b, 0x4993aa, 0x49a27e, 0x49ae0b, 0x49b6e1, 0x4a1bc6,
    0x4a32f8, 0x4a741b, 0x4a9a75, 0x4ab34b, 0x4ad0e3, 0x4b319e, 0x4ba8c7, 0x4c35d9,
    0x4c5671, 0x4ca0f5, 0x4cb81f, 0x4ccf28, 0x4cd7c2, 0x4d64c3, 0x4d9247, 0x4da393,
    0x4e1a2b, 0x4e50bd, 0x4e9b98, 0x4ec9e4, 0x4ed10e, 0x4ee0da, 0x4f194d, 0x4f620f,
];

#[test]
fn every_dcs_word_has_the_check_bits_of_another_golay_encoder() {
    // DCS has the data below the check bits.
    let expected = CODEC2_WORDS.map(|word| (word & 0x7ff) << 12 | word >> 11);
    assert_eq!(dcs::CODES.map(dcs::word), expected);
}

/// The expected words come from the tests of USBRadioPlus, and confirm the bit order above.
#[test]
fn dcs_words_are_laid_out_as_on_the_air() {
    assert_eq!([0o023, 0o431].map(dcs::word), [0x763813, 0x6c5919]);
}
