//! The values in which resistors and capacitors are sold, and how they are written.

const E24: [f64; 24] = [
    1.0, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2.0, 2.2, 2.4, 2.7, 3.0, 3.3, 3.6, 3.9, 4.3, 4.7, 5.1, 5.6,
    6.2, 6.8, 7.5, 8.2, 9.1,
];
/// The smallest capacitance for which a film capacitor is used. Those are sold in the E6 series.
pub(crate) const FILM_FARADS: f64 = 10.5e-9;

/// The nearest value of the series E96, of 1% resistors.
pub(crate) fn resistor(ohms: f64) -> f64 {
    let step = (96.0 * ohms.log10()).round();
    let decade = 10_f64.powf((step / 96.0).floor() - 2.0);
    (10_f64.powf(step / 96.0) / decade).round() * decade
}

/// The smallest standard capacitor value that is at least `farads`.
pub(crate) fn capacitor(farads: f64) -> f64 {
    at_least(farads, if farads < FILM_FARADS / 1.05 { 12 } else { 6 })
}

/// The least value of the series E24, E12 or E6 that is at least `value`.
pub(crate) fn at_least(value: f64, series: usize) -> f64 {
    let decade = 10_f64.powf(value.log10().floor());
    let mut values = E24
        .into_iter()
        .step_by(E24.len() / series)
        .map(|own| own * decade);
    values
        .find(|&own| own >= value * 0.999)
        .unwrap_or(10.0 * decade)
}

/// A capacitor's three-digit code: two digits, and the number of zeros after them. Under 10, an R marks the
/// decimal point.
pub(crate) fn three_digit_code(value: f64) -> String {
    if value < 9.99 {
        return format!("{value:.1}").replace('.', "R");
    }
    let zeros = (value.log10() + 1e-6).floor() - 1.0;
    format!("{:.0}{zeros:.0}", value / 10_f64.powf(zeros))
}

/// Three digits and a prefix, such as `4.75 kΩ`.
pub(crate) fn written(value: f64, unit: &str) -> String {
    let prefixes = [(1e6, "M"), (1e3, "k"), (1.0, ""), (1e-6, "µ"), (1e-9, "n")];
    let fitting = prefixes
        .into_iter()
        .find(|prefix| value >= prefix.0 * 0.9995);
    let (scale, prefix) = fitting.unwrap_or((1e-12, "p"));
    format!("{} {prefix}{unit}", (value / scale * 100.0).round() / 100.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_those_of_iec_60063() {
        let resistors =
            [9500.0, 15_005.0, 30_011.0, 99_500.0, 131.0].map(|ohms| written(resistor(ohms), "Ω"));
        assert_eq!(
            resistors,
            ["9.53 kΩ", "15 kΩ", "30.1 kΩ", "100 kΩ", "130 Ω"]
        );
        let capacitors = [4.8e-9, 10e-9, 8.3e-7].map(|farads| written(capacitor(farads), "F"));
        assert_eq!(capacitors, ["5.6 nF", "10 nF", "1 µF"]);
    }
}
