//! The FPGA resources that each unit uses, and its maximum clock.

use anyhow::Result;
use tonegate_bench::unit;
use tonegate_sim::flow;
use tonegate_spec::{Board, PinMap, Unit};

use crate::{EXAMPLES, example, row, table};

const LP384: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/lp384.toml");
const OTHERS: [(&str, &str); 12] = [
    ("sr680", "icestick"),
    ("sr680 serial=false", "icestick"),
    ("sr680", LP384),
    ("sr680", "upduino"),
    ("sr680", "hx8k"),
    ("sr680 receiver=bank", "icebreaker"),
    ("sr680 receiver=whole-call digits=5", "icebreaker"),
    ("repeater access=ctcss", "upduino"),
    ("repeater access=ctcss input=two-pin", "upduino"),
    ("repeater access=dcs send_code=023 input=two-pin", "upduino"),
    ("selcall", "hx8k"),
    ("msr2000", "hx8k"),
];

pub fn cells_and_timing() -> Result<String> {
    let mut rows = vec![row([
        "Unit",
        "Board",
        "Logic cells",
        "Block RAMs",
        "DSP cells",
        "Fmax",
    ])];
    let mut builds = Vec::new();
    for (words, name) in Unit::built_in()
        .map(|(name, _)| (name, "icebreaker"))
        .chain(OTHERS)
    {
        builds.push((words.to_owned(), unit(words)?, name));
    }
    for name in EXAMPLES {
        builds.push((
            format!("{name}.toml"),
            Unit::load_file(&example(name))?,
            "icebreaker",
        ));
    }
    for (words, unit, name) in builds {
        let board = Board::named(name)?;
        let fit = flow::implement(
            tempfile::tempdir()?.path(),
            &unit,
            &board,
            &PinMap::new(&unit, &board)?,
        )?;
        let counts = row([fit.logic_cells, fit.block_rams, fit.dsp_cells]);
        rows.push(
            [
                row([format!("`{words}`"), board.name.to_owned()]),
                counts,
                row([format!("{:.1} MHz", fit.fmax_mhz)]),
            ]
            .concat(),
        );
    }
    Ok(table(&rows))
}
