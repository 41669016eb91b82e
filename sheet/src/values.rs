//! The values in which resistors and capacitors are sold, and how they are written.

const E12: [f64; 12] = [1.0, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2];

/// The nearest value of the series E96, of 1% resistors.
pub(crate) fn resistor(ohms: f64) -> f64 {
    let step = (96.0 * ohms.log10()).round();
    let decade = 10_f64.powf((step / 96.0).floor() - 2.0);
    (10_f64.powf(step / 96.0) / decade).round() * decade
}

/// The least value of the series E12 that is at least `farads`.
pub(crate) fn capacitor(farads: f64) -> f64 {
    let decade = 10_f64.powf(farads.log10().floor());
    let mut values = E12.into_iter().map(|value| value * decade);
    values
        .find(|&value| value >= farads * 0.999)
        .unwrap_or(10.0 * decade)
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
