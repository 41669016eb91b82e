//! Proofs with yosys, by induction, on the Verilog that `tonegate verilog` prints.
//!
//! Each proof holds for any values of the signals that it leaves free, and so for every input of the unit. Each
//! also has a cover trace, which reaches the case that it is about, and a planted fault that breaks it.

use std::fs;

use tonegate_flow::tools::Tool;

use super::unit;

pub struct Proof<'a> {
    /// A built-in unit with its settings, or the tables of a set.
    pub unit: &'a str,
    /// The signals that are left unconstrained. The logic that drives them is cut away.
    pub free: &'a [&'a str],
    /// Verilog for the top module. `\a.b ` is the signal `b` inside the card `a`.
    pub watch: &'a str,
    /// The signals inside cards that the proof refers to, with their widths.
    pub inner: &'a [(&'a str, usize)],
    pub claim: &'a str,
    /// A further invariant, which makes the claim inductive.
    pub lemma: &'a str,
    pub cover: &'a str,
    /// The planted fault: a signal, and the value that it is tied to.
    pub fault: (&'a str, &'a str),
    /// The cycles within which the cover is reached, and the fault breaks the claim.
    pub depth: usize,
    /// Free signals that are held high in the cover trace and the fault's trace, which makes a long trace quick
    /// to find.
    pub held: &'a [&'a str],
    /// Inputs of cards that have one value throughout, such as a code plug's settings.
    pub tied: &'a [(&'a str, &'a str)],
}

impl Proof<'_> {
    /// Whether yosys, after `edit`, proves `assertion` with `method`.
    pub fn holds(&self, assertion: &str, edit: &str, method: &str) -> bool {
        let module = tonegate_hdl::unit_module(&match self.unit.starts_with('[') {
            true => crate::sets::load(self.unit, &[]).unwrap(),
            false => unit(self.unit),
        });
        let inner: String = self
            .inner
            .iter()
            .map(|(name, bits)| format!("(* hierconn *) wire [{}:0] \\{name} ;\n", bits - 1))
            .collect();
        let top = module
            .verilog
            .find(&format!("module {}(", module.name))
            .unwrap();
        let (head, tail) = module
            .verilog
            .split_at(top + module.verilog[top..].find("endmodule").unwrap());
        let folder = tempfile::tempdir().unwrap();
        fs::write(
            folder.path().join("proof.v"),
            format!(
                "{head}{inner}{}\nalways @(*) assert ({assertion});\n{tail}",
                self.watch
            ),
        )
        .unwrap();

        let free: String = self
            .free
            .iter()
            .map(|name| format!("select -assert-count 1 w:{name}; cutpoint w:{name}; "))
            .collect();
        let tied = String::from_iter(
            self.tied
                .iter()
                .map(|(name, value)| format!("connect -nomap -set {name} {value}; ")),
        );
        let script = format!(
            "read_verilog -formal -noautowire proof.v; hierarchy -top {}; proc; flatten; {free}{tied}{edit}; delete -output; \
             opt_clean; memory; opt -keepdc -fast; dffunmap; sat -prove-asserts -set-init-zero {method}",
            module.name
        );
        let printed = Tool::YOSYS.run(folder.path(), ["-p", &script]).unwrap();
        assert!(
            printed.contains("Import proof for assert"),
            "nothing was proved"
        );
        assert!(
            printed.contains("SUCCESS!") != printed.contains("model found: FAIL")
                || printed.contains("for base case: FAIL"),
            "no verdict"
        );
        printed.contains("SUCCESS!")
    }

    pub fn prove(&self) {
        let whole = format!("({}) && ({})", self.claim, self.lemma);
        assert!(
            self.holds(&whole, "", "-tempinduct -maxsteps 4"),
            "not proved"
        );
    }

    pub fn check(&self) {
        self.prove();
        let bounded = format!("-seq {}", self.depth);
        let held: String = self
            .held
            .iter()
            .map(|name| format!("connect -nomap -set {name} 1'b1; "))
            .collect();
        assert!(
            !self.holds(&format!("!({})", self.cover), &held, &bounded),
            "the cover is not reached"
        );
        let (signal, value) = self.fault;
        assert!(
            !self.holds(
                self.claim,
                &format!("{held}connect -nomap -set {signal} {value}"),
                &bounded
            ),
            "the fault goes unseen"
        );
    }
}
