//! The circuit of each audio input and output, sized for the manual's range of levels.

use std::f64::consts::SQRT_2;

use tonegate_spec::{
    AudioInput, Direction, Hearing, InputStage, Lead, PinMap, ShellTerminal, Unit, two_pin,
};

use crate::Circuit;
use crate::sheet::{End, Member, Row, members_of};
use crate::values::{at_least, written};

/// The input impedance of the Pmod I2S2's line input, which is a divider of two 5.1 kΩ before a CS5343 on
/// 3.3 V.
const CONVERTER_OHMS: f64 = 10.2e3;
/// The peak voltages of full scale: at the Pmod I2S2's line input, at its line output, and after the one-pin
/// filter.
const CONVERTER_IN_VOLTS: f64 = 1.85;
const CONVERTER_OUT_VOLTS: f64 = 1.07;
const ONE_PIN_VOLTS: f64 = 1.65;

/// The defaults for levels (RMS) and impedances that a manual does not give.
const USUAL_HEARD_MV: [f64; 2] = [100.0, 775.0];
const USUAL_LEAST_OHMS: f64 = 30e3;
const USUAL_SENT_MV: f64 = 600.0;
const USUAL_SOURCE_OHMS: f64 = 10e3;

/// The ratio of an input's clipping level to the strongest tone's peak, which leaves room for the speech and
/// noise that come with the tone.
const HEADROOM: f64 = 1.8;
/// The margin in the gain of a trimmer or an attenuator, as a factor, which allows for the parts' tolerances.
const RESERVE: f64 = 1.25;
/// The lower edge of the voice band. A unit that hears lower frequencies needs a large coupling capacitor.
const VOICE_BAND_HZ: f64 = 300.0;
/// The limit on the coupling capacitor's time constant. With a longer one, the capacitor would still be
/// charging when the gateware has settled on the DC offset.
const LONGEST_COUPLING_S: f64 = 0.2;

/// The rows of all audio inputs, and then of all outputs.
pub(crate) fn rows(unit: &Unit, pins: &PinMap) -> Vec<Row> {
    let inputs = inputs(unit, pins);
    let full_scales = Vec::from_iter(
        inputs
            .iter()
            .map(|(row, volts)| (row.terminal.clone(), *volts)),
    );
    let inputs = inputs.into_iter().map(|input| input.0);
    inputs.chain(outputs(unit, pins, &full_scales)).collect()
}

/// The row of each audio input, with the peak voltage at its lead that gives full scale. Units that hear the
/// same side share one circuit, which is in the first unit's row.
fn inputs(unit: &Unit, pins: &PinMap) -> Vec<(Row, Option<f64>)> {
    let mut rows: Vec<(Row, Option<f64>)> = Vec::new();
    let mut owners: [Option<usize>; 2] = [None; 2];
    for member in members_of(unit) {
        let ports = member.unit.design.ports();
        let hears = match ports.hearing {
            Hearing::Comparator { .. } => &["audio_in"],
            _ => ports.hears(),
        };
        for (number, port) in hears.iter().enumerate() {
            let mut row = Row::new(&member.name_of(port), Direction::In, member.unit.lead(port));
            let side = match unit.input {
                Some(AudioInput::I2s | AudioInput::TwoPin) => {
                    number ^ usize::from(member.hears_right)
                }
                _ => 0,
            };
            let full_scale_volts = match owners[side] {
                Some(owner) => {
                    row.level = format!("It hears the lead of {}.", rows[owner].0.terminal);
                    rows[owner].1
                }
                None => wire_input(&mut row, unit, pins, side),
            };
            owners[side].get_or_insert(rows.len());
            rows.push((row, full_scale_volts));
        }
    }
    rows
}

/// Fills in the circuits of an input's row. Gives the peak voltage of full scale, or `None` for a comparator,
/// which does not preserve the audio's level.
fn wire_input(row: &mut Row, unit: &Unit, pins: &PinMap, side: usize) -> Option<f64> {
    let heard_mv = row.lead.heard_mv.unwrap_or(USUAL_HEARD_MV);
    let [weakest_volts, strongest_volts] = heard_mv.map(|mv| SQRT_2 * mv / 1000.0);
    let least_ohms = row.lead.least_ohms.unwrap_or(USUAL_LEAST_OHMS);
    let load_ohms = |ohms_per_volt: f64| least_ohms.max(HEADROOM * strongest_volts * ohms_per_volt);
    let pin = |terminal: ShellTerminal| {
        pins.wire_of(terminal)
            .cloned()
            .map_or(End::Unconnected, End::Pin)
    };
    let unknown = row
        .lead
        .heard_mv
        .map_or("The manual gives no level. ", |_| "");
    let heard = format!("{unknown}{} mV RMS", span(heard_mv, 0));

    let (load_ohms, full_scale_volts) = match unit.input {
        Some(AudioInput::I2s) => {
            let wanted_ohms = load_ohms(CONVERTER_OHMS / CONVERTER_IN_VOLTS) - CONVERTER_OHMS;
            let ohms = at_least(wanted_ohms.max(1000.0), 12);
            (row.circuits, row.end) = (vec![Circuit::AudioIn { ohms }], End::Converter(side));
            (
                ohms + CONVERTER_OHMS,
                CONVERTER_IN_VOLTS * (1.0 + ohms / CONVERTER_OHMS),
            )
        }
        Some(AudioInput::TwoPin) => {
            let wanted_ohms = load_ohms(two_pin::FEEDBACK_OHMS / two_pin::LOWEST_THRESHOLD_VOLTS);
            let ohms = at_least(wanted_ohms, 24);
            let has_dcs = members_of(unit)
                .iter()
                .any(|member| member.unit.design.has_dcs());
            let farads = match has_dcs || *unit.design.band_hz().start() < VOICE_BAND_HZ {
                true if ohms * 10e-6 <= LONGEST_COUPLING_S => 10e-6,
                true => 4.7e-6,
                false => 1e-6,
            };
            row.circuits = vec![Circuit::TwoPin { ohms, farads }];
            row.end = pin(ShellTerminal::TWO_PIN_INPUTS[side][0]);
            (ohms, two_pin::FULL_SCALE_VOLTS * ohms / two_pin::INPUT_OHMS)
        }
        _ => {
            let gain = (InputStage::FULL_SCALE_VOLTS / strongest_volts / RESERVE).min(1.0);
            row.circuits
                .extend((gain < 1.0).then_some(Circuit::Attenuator { gain }));
            row.circuits
                .push(Circuit::Comparator(unit.design.input_stage()));
            row.end = pin(ShellTerminal::Comparator);
            row.level = format!(
                "{heard} has a peak of {} V at the comparator stage. With input = \"two-pin\", four parts take the place of that stage.",
                span(
                    [weakest_volts, strongest_volts].map(|volts| gain * volts),
                    2
                )
            );
            return None;
        }
    };
    let dbfs =
        [weakest_volts, strongest_volts].map(|volts| 20.0 * (volts / full_scale_volts).log10());
    row.level = format!(
        "{heard} gives {} dBFS. Full scale is a peak of {full_scale_volts:.1} V, and the radio's load is {}.",
        span(dbfs, 0),
        written(load_ohms, "Ω")
    );
    Some(full_scale_volts)
}

fn span([low, high]: [f64; 2], decimals: usize) -> String {
    match low == high {
        true => format!("{low:.decimals$}"),
        false => format!("{low:.decimals$} to {high:.decimals$}"),
    }
}

/// The row of each audio output. Units that are mixed into one output share its lead, which is in the first
/// unit's row.
fn outputs(unit: &Unit, pins: &PinMap, full_scales: &[(String, Option<f64>)]) -> Vec<Row> {
    let (mut rows, mut owners): (Vec<Row>, Vec<(usize, String)>) = (Vec::new(), Vec::new());
    for member in members_of(unit) {
        for (own, port) in member.unit.design.ports().speaks.iter().enumerate() {
            let mut row = Row::new(
                &member.name_of(port),
                Direction::Out,
                member.unit.lead(port),
            );
            let output = member.output_of(own);
            if let Some((_, owner)) = owners.iter().find(|owner| owner.0 == output) {
                row.level = format!("It is mixed into the lead of {owner}.");
            } else {
                let passed = row.lead.passes.as_ref().map(|port| member.name_of(port));
                let passed = full_scales
                    .iter()
                    .find(|input| Some(&input.0) == passed.as_ref());
                wire_output(
                    &mut row,
                    source(unit, pins, output),
                    &member,
                    own,
                    passed.and_then(|input| input.1),
                );
                owners.push((output, row.terminal.clone()));
            }
            rows.push(row);
        }
    }
    rows
}

/// Chooses the pin or the converter for an output. The converter is preferred if the build needs it anyway,
/// except for DCS: the converter's coupling capacitor lets a long run of equal bits droop to a sixth of its
/// level.
fn source(unit: &Unit, pins: &PinMap, output: usize) -> End {
    let sends_dcs =
        |member: &Member<'_>| member.unit.design.has_dcs() && member.output_of(0) == output;
    let has_converter = output < 2 && pins.wire_of(ShellTerminal::DacData).is_some();
    let prefers_converter = pins.needs_converter(unit) && !members_of(unit).iter().any(sends_dcs);
    match pins.wire_of(ShellTerminal::ONE_PIN_OUTPUTS[output]) {
        Some(wire) if !(has_converter && prefers_converter) => End::Pin(wire.clone()),
        _ if has_converter => End::Converter(output),
        _ => End::Unconnected,
    }
}

/// Fills in the circuits of an output's row. `unity_volts` is the full scale of the input whose audio this
/// output passes on, if there is one.
fn wire_output(row: &mut Row, end: End, member: &Member<'_>, own: usize, unity_volts: Option<f64>) {
    let (first, source_volts) = match end {
        End::Unconnected => return,
        End::Pin(_) => (Circuit::OnePinFilter, ONE_PIN_VOLTS),
        End::Converter(_) => (Circuit::Coupling, CONVERTER_OUT_VOLTS),
    };
    let Lead {
        sent_mv,
        source_ohms,
        ..
    } = row.lead;
    let mv_per_volt = 1000.0 * member.unit.design.tone_peak(own) / SQRT_2;
    let wanted_mv = sent_mv.or(unity_volts.is_none().then_some(USUAL_SENT_MV));
    let wanted_volts = wanted_mv
        .map_or(0.0, |mv| mv / mv_per_volt)
        .max(unity_volts.unwrap_or(0.0));
    let gain = (RESERVE * wanted_volts / source_volts).max(1.0);
    let percent = |volts: f64| 100.0 * volts / (gain * source_volts);

    let mut facts = Vec::new();
    if wanted_mv.is_some() {
        facts.push(format!(
            "The trimmer sets its tone to an EMF of up to {:.0} mV RMS.",
            gain * source_volts * mv_per_volt
        ));
    }
    facts.extend(sent_mv.map(|mv| {
        format!(
            "The manual's {mv} mV is at {:.0}% of its travel.",
            percent(mv / mv_per_volt)
        )
    }));
    facts.extend(unity_volts.map(|volts| {
        format!(
            "Audio that passes through has unity gain at {:.0}% of the trimmer's travel.",
            percent(volts)
        )
    }));
    let ohms = source_ohms.unwrap_or(USUAL_SOURCE_OHMS);
    row.circuits = vec![first, Circuit::Level { gain }, Circuit::AudioOut { ohms }];
    (row.level, row.end) = (facts.join(" "), end);
}
