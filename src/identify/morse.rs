//! Morse code, from the lengths of its marks and gaps.

use tonegate_spec::tables::morse;

use super::segments::{Segment, mean};

/// The mean of the short `lengths_s`: those under twice the minimum.
fn shortest_s(lengths_s: impl Iterator<Item = f64> + Clone) -> f64 {
    let least_s = lengths_s.clone().fold(f64::MAX, f64::min);
    mean(lengths_s.filter(|&seconds| seconds < 2.0 * least_s))
}

/// Decodes `marks`, which are all of one pitch, and gives the text and its speed in words a minute. `None` if
/// they do not have Morse's timing. An unknown character is `_`.
pub fn read(marks: &[&Segment]) -> Option<(String, f64)> {
    let lengths_s = marks.iter().map(|mark| mark.seconds());
    let gaps_s = marks.windows(2).map(|pair| pair[0].gap_s(pair[1]));
    // A keyer's weighting or an echo lengthens each mark by as much as it shortens the gap, so the unit is the
    // mean of a dot and a short gap.
    let dot_s = shortest_s(lengths_s.clone());
    let unit_s = (dot_s + shortest_s(gaps_s.clone())) / 2.0;
    let units = |seconds: f64| 1.0 + (seconds - dot_s) / unit_s;
    let fits = |seconds: f64| {
        [1.0, 3.0]
            .iter()
            .any(|due: &f64| (units(seconds) / due - 1.0).abs() < 1.0 / 3.0)
    };
    let misfits = lengths_s.clone().filter(|&seconds| !fits(seconds)).count();
    // Letters are 3 units apart and words 7, but slow senders stretch both.
    let parts_letters = |gap_s: f64| gap_s + dot_s > 3.0 * unit_s;
    let letter_gap_s =
        (gaps_s.clone().filter(|&gap_s| parts_letters(gap_s))).fold(f64::MAX, f64::min);

    let (mut text, mut node) = (String::new(), 1_usize);
    for (seconds, gap_s) in lengths_s.clone().zip(gaps_s.chain([f64::MAX])) {
        node = node.saturating_mul(2) | usize::from(units(seconds) > 2.0);
        if parts_letters(gap_s) {
            text.push(morse::character(node).unwrap_or('_'));
            text.extend((gap_s > letter_gap_s * 5.0 / 3.0).then_some(' '));
            node = 1;
        }
    }
    let letters = text.chars().filter(char::is_ascii_alphanumeric).count();
    let faults = misfits + text.matches('_').count();
    let has_dashes = lengths_s.clone().any(|seconds| units(seconds) > 2.0);
    // Any pulses spell something, so text must have dashes, at least three letters plus three for each fault,
    // and a mean of at least two marks a letter. The speed is based on the word PARIS, which is 50 units.
    let is_text = has_dashes && letters >= 3 * (1 + faults) && marks.len() >= 2 * letters;
    is_text.then(|| {
        (
            text.trim_end().to_owned(),
            morse::UNIT_MS_AT_1_WPM / (1000.0 * unit_s),
        )
    })
}
