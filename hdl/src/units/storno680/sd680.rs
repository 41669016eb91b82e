//! The sequence decoder.

use tonegate_spec::units::storno680::sd680::{DIGITS, Sd680};

use super::*;
use crate::blocks::Prescaler;
use crate::wiring::{Chain, Inputs};

pub fn plug(chain: &mut Chain, unit: &Sd680, inputs: &mut Inputs) -> Outputs {
    let (bcd, [bcd_plus, reset_imp, cancel]) = (inputs.port().exactly(), inputs.lines());
    let lines = ToneLines {
        bcd,
        bcd_plus,
        reset_imp,
    };
    let (_, decoder, outputs) = decode(chain, unit, lines, cancel, Outputs::default());
    chain.wait();
    outputs.and(decimal_outputs(chain, unit, decoder))
}

/// The contacts of each NU680.
pub(super) fn decimal_outputs(
    chain: &mut Chain,
    unit: &Sd680,
    decoder: SequenceDecoderOut,
) -> Vec<Wire<11>> {
    let digits = decoder.shown.parts::<4, DIGITS>();
    let relays = |&register: &usize| chain.beside(DecimalRelays::default(), digits[register]);
    unit.decimal_registers.iter().map(relays).collect()
}

/// Gives the tick, the decoder's wires, and `outputs` with the decoder's after them.
pub(super) fn decode(
    chain: &mut Chain,
    unit: &Sd680,
    lines: ToneLines,
    cancel: Wire<1>,
    outputs: Outputs,
) -> (Wire<1>, SequenceDecoderOut, Outputs) {
    let tick = chain.beside(Prescaler::new(unit.timebase), ());
    let [printing, turn, printed] = [(); 3].map(|()| chain.feedback());
    let decoder = chain.beside(
        SequenceDecoder::new(unit),
        SequenceDecoderIn {
            tick,
            lines,
            cancel,
            printing: printing.0,
            turn: turn.0,
            printed: printed.0,
        },
    );
    let printer = chain.beside(CallPrinter::new(), CallPrinterIn { tick, decoder });
    chain.drive(printing.1, printer.printing);
    chain.drive(turn.1, printer.turn);
    chain.drive(printed.1, printer.printed);
    let digits = decoder.shown.parts::<4, DIGITS>();
    let outputs = outputs.and(digits).and(digits.map(|digit| !digit));
    let outputs = outputs.and([decoder.call, decoder.output_imp]);
    (tick, decoder, outputs.printing(printer.text))
}
