//! Block RAM tables in printed Verilog: how they are written, found again and replaced.
//!
//! A build folder's `top.v` is read this way by later releases, so the spelling must stay.

use tonegate_spec::{Plug, verilog_name};

const DECLARATION: &str = "(* rom_style = \"block\" *) reg [";

/// What a table in block RAM is meant to hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RomContents {
    /// Its place in the design, such as `unit.code_plug.memory`.
    pub name: String,
    /// The width of a word.
    pub bits: usize,
    /// Every word.
    pub words: Vec<u64>,
}

/// The declaration of the array `words`, with these contents.
pub(super) fn declaration(bits: usize, words: &[u64]) -> String {
    format!(
        "{DECLARATION}{}:0] words [0:{}];\ninitial begin\n{}end\n",
        bits - 1,
        words.len() - 1,
        String::from_iter((0..words.len()).map(|at| format!("    {}\n", word(bits, words, at)))),
    )
}

fn word(bits: usize, words: &[u64], at: usize) -> String {
    format!("words[{at}] = {bits}'h{:x};", words[at])
}

impl RomContents {
    /// Every table in `verilog`.
    pub fn all_in(verilog: &str) -> Vec<Self> {
        (verilog.split_inclusive("endmodule"))
            .filter_map(Self::of_module)
            .collect()
    }

    fn of_module(module: &str) -> Option<Self> {
        let (head, body) = module.split_once(DECLARATION)?;
        let (path, _) = head.rsplit_once("module ")?.1.split_once('(')?;
        let words = body.lines().filter_map(|line| {
            let (_, digits) = line.trim().strip_prefix("words[")?.split_once("'h")?;
            u64::from_str_radix(digits.strip_suffix(';')?, 16).ok()
        });
        Some(Self {
            name: path.split_once('$')?.1.replace('$', "."),
            bits: body
                .split_once(':')?
                .0
                .parse::<usize>()
                .ok()?
                .checked_add(1)?,
            words: words.collect(),
        })
        .filter(|table| table.bits <= 64)
    }

    /// `verilog` with the words of `plug` in its code plug, if it has one.
    pub fn with_plug(verilog: &str, plug: &Plug) -> Option<String> {
        let owner = plug
            .member
            .as_ref()
            .map(|(_, name)| format!("unit.unit.{}.", verilog_name(name)));
        let is_plug = |name: &str| {
            name.starts_with(owner.as_deref().unwrap_or("")) && name.ends_with("plug.memory")
        };
        let (module, old) = verilog.split_inclusive("endmodule").find_map(|module| {
            let old = Self::of_module(module).filter(|old| is_plug(&old.name))?;
            (old.words.len() == Plug::WORDS).then_some((module, old))
        })?;
        let rewritten = (0..old.words.len()).fold(module.to_owned(), |text, at| {
            text.replacen(
                &word(old.bits, &old.words, at),
                &word(old.bits, &plug.words.map(u64::from), at),
                1,
            )
        });
        Some(verilog.replacen(module, &rewritten, 1))
    }
}
