//! `tonegate pcb`.

mod judge;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex};

use tonegate_spec::{Board, Unit};

use crate::support::*;
use judge::{Verdict, nodes_of, pair_after};

const FILES: [&str; 4] = [
    "gerbers.zip",
    "carrier.kicad_pcb",
    "assembly.pdf",
    "carrier.svg",
];
const SMALL: &str = "sheet mi-encoder --board upduino -o out";

/// The folder of the SR680's sheet and board, which several tests share.
static SR680: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("sr680-board-{}", std::process::id()));
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    for words in [
        "sheet sr680 --set input=two-pin --board upduino -o .",
        "pcb .",
    ] {
        tonegate(&folder, words).env("PATH", "").prints();
    }
    folder
});

fn text_of(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

fn sr680_board() -> String {
    text_of(&SR680, "pcb/carrier.kicad_pcb")
}

fn assert_kicad_accepts(folder: &Path, subject: &str) {
    let verdict = Verdict::of(&text_of(folder, "pcb/carrier.kicad_pcb"));
    let none = [""; 0];
    assert_eq!(verdict.rule_faults(), none, "{subject}");
    assert_eq!(
        verdict.netlist_faults(&text_of(folder, "wiring.net")),
        [[""; 3]; 0],
        "{subject}"
    );
    assert_eq!(verdict.footprint_faults(), none, "{subject}");
    assert_eq!(
        verdict.gerber_faults(&folder.join("pcb/gerbers.zip")),
        none,
        "{subject}"
    );
    assert!(verdict.change_on_refilling() < 0.02, "{subject}");
}

/// The text of a part's footprint.
fn footprint<'a>(board: &'a str, reference: &str) -> &'a str {
    let is_own = |text: &&str| text.contains(&format!("(fp_text reference \"{reference}\""));
    board.split("(footprint ").find(is_own).unwrap()
}

fn place_of(board: &str, reference: &str) -> [f64; 2] {
    pair_after(footprint(board, reference), "at")
}

fn distance([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> f64 {
    (x1 - x0).hypot(y1 - y0)
}

/// The lines of a net's tracks.
fn tracks<'a>(board: &'a str, net: &str) -> Vec<&'a str> {
    let declaration = board
        .lines()
        .find(|line| line.ends_with(&format!(" \"{net}\")")) && line.starts_with("  (net "));
    let end = format!(
        "(net {}))",
        declaration.unwrap().split_whitespace().nth(1).unwrap()
    );
    Vec::from_iter(
        board
            .lines()
            .filter(|line| line.contains("(segment ") && line.ends_with(&end)),
    )
}

#[test]
fn kicad_and_gerbv_accept_the_sr680s_board() {
    assert_kicad_accepts(&SR680, "sr680");
}

#[test]
fn the_judges_catch_a_cut_a_short_and_a_swapped_pin() {
    let (board, netlist) = (sr680_board(), text_of(&SR680, "wiring.net"));
    let has = |verdict: &Verdict, kinds: &[&str]| {
        verdict
            .rule_faults()
            .iter()
            .any(|fault| kinds.iter().any(|kind| fault.starts_with(kind)))
    };
    let is_in_copper = |verdict: &Verdict| {
        let own = verdict.unpack(&SR680.join("pcb/gerbers.zip"));
        ["F_Cu.gtl", "B_Cu.gbl"]
            .iter()
            .any(|name| verdict.differs(name, &own(name)))
    };

    let length =
        |track: &&str| distance(pair_after(track, "start"), pair_after(track, "end")) as u32;
    let cut = Verdict::of(
        &board.replace(
            tracks(&board, "J2-1")
                .into_iter()
                .max_by_key(length)
                .unwrap(),
            "",
        ),
    );
    assert!(has(&cut, &["unconnected_items"]) && is_in_copper(&cut));

    // A track joins the two ways of the supply's terminal.
    let supply = tracks(&board, "J1-1")[0];
    let ([x, y], rest) = (
        place_of(&board, "J1"),
        supply.split_once("(width").unwrap().1,
    );
    let across = [(5.08, 0.0), (-5.08, 0.0), (0.0, 5.08), (0.0, -5.08)].map(|(right, down)| {
        format!(
            "(segment (start {x} {y}) (end {} {}) (width{rest}",
            x + right,
            y + down
        )
    });
    let short = Verdict::of(&board.replace(supply, &format!("{supply}{}", across.concat())));
    assert!(has(&short, &["clearance", "shorting_items"]) && is_in_copper(&short));

    // The transistor's collector and emitter change their numbers, and a resistor's hole moves.
    let [transistor, resistor] = ["Q1", "R1"].map(|reference| footprint(&board, reference));
    let swapped = transistor
        .replace("(pad \"1\"", "(pad \"x\"")
        .replace("(pad \"3\"", "(pad \"1\"")
        .replace("(pad \"x\"", "(pad \"3\"");
    let swap = Verdict::of(
        &board
            .replace(transistor, &swapped)
            .replace(resistor, &resistor.replace("(at 10.16 0", "(at 10.46 0")),
    );
    let mut faults = swap.footprint_faults();
    faults.sort();
    assert_eq!(faults, ["Q1", "R1"]);
    assert_eq!(
        Vec::from_iter(
            swap.netlist_faults(&netlist)
                .into_iter()
                .map(|node| node[0].clone())
        ),
        ["Q1"; 4]
    );
    assert!(swap.differs(
        "PTH.drl",
        &swap.unpack(&SR680.join("pcb/gerbers.zip"))("PTH.drl")
    ));
}

#[test]
fn the_sr680s_board_is_laid_out_as_the_manual_says() {
    let (board, nodes) = (sr680_board(), nodes_of(&text_of(&SR680, "wiring.net")));
    let outline = board
        .lines()
        .find(|line| line.contains("(layer \"Edge.Cuts\")"))
        .unwrap();
    let ([left, top], [right, bottom]) = (pair_after(outline, "start"), pair_after(outline, "end"));
    assert!(right - left <= 100.0 && bottom - top <= 100.0, "{outline}");
    assert_eq!(board.matches("np_thru_hole").count(), 4);

    for terminal in ["J1", "J2", "J3", "J4", "J5"] {
        let [x, y] = place_of(&board, terminal);
        assert!(
            [x - left, right - x, y - top, bottom - y]
                .iter()
                .any(|mm| *mm < 5.5),
            "{terminal}"
        );
    }
    // The maker's drill file has the UPduino's rows 0.7 inch apart. Seen with its USB end away, J2 is on the left.
    let [[x2, y2], [x3, y3]] = ["J6", "J7"].map(|socket| place_of(&board, socket));
    let degrees: f64 = footprint(&board, "J6")
        .split(['\n', ')'])
        .nth(1)
        .unwrap()
        .rsplit(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap();
    assert_near(x3 - x2, 17.78 * degrees.to_radians().cos(), 1e-3);
    assert_near(y3 - y2, -17.78 * degrees.to_radians().sin(), 1e-3);

    for words in [
        "sr680",
        "0 volt CALL",
        "SD680-2005, pin 17",
        "Supply +",
        "3.3 V",
    ] {
        assert!(board.contains(&format!("(gr_text \"{words}\"")), "{words}");
    }
    for (net, width) in [
        ("5 V", "0.8"),
        ("J1-1", "0.8"),
        ("supply", "0.8"),
        ("J2-1", "0.3"),
    ] {
        let tracks = tracks(&board, net);
        assert!(
            !tracks.is_empty()
                && tracks
                    .iter()
                    .all(|track| track.contains(&format!("(width {width})"))),
            "{net}"
        );
    }
    let digits = ["DS1", "DS2", "DS3", "DS4", "DS5"].map(|digit| place_of(&board, digit));
    assert!(digits.is_sorted_by(|one, next| one[0] < next[0] && one[1] == next[1]));

    // The two-pin input's loop, whose wires the sheet wants under 5 cm.
    for net in ["FPGA gpio2", "FPGA gpio46"] {
        let length_mm: f64 = tracks(&board, net)
            .iter()
            .map(|track| distance(pair_after(track, "start"), pair_after(track, "end")))
            .sum();
        assert!((1.0..50.0).contains(&length_mm), "{net}: {length_mm}");
        for [part, ..] in nodes
            .iter()
            .filter(|[part, _, own]| own == net && !part.starts_with('J'))
        {
            assert!(
                digits
                    .iter()
                    .all(|&digit| distance(digit, place_of(&board, part)) > 25.0),
                "{part}"
            );
        }
    }

    let print = fs::read(SR680.join("pcb/assembly.pdf")).unwrap();
    let print = String::from_utf8_lossy(&print);
    assert!(
        print.contains("(Nothing has been made")
            && nodes
                .iter()
                .all(|node| print.contains(&format!("({})", node[0])))
    );
    let (picture, shown) = (
        text_of(&SR680, "pcb/carrier.svg"),
        include_str!("../../../docs/pictures/carrier.svg"),
    );
    roxmltree::Document::parse(&picture).unwrap();
    assert!(
        picture == shown,
        "copy {} to docs/pictures/",
        SR680.join("pcb/carrier.svg").display()
    );
}

#[test]
fn a_board_is_the_same_each_time_and_replaces_only_its_own_files() {
    let folder = tempfile::tempdir().unwrap();
    let (command, path) = (
        |words: &str| tonegate(folder.path(), words),
        |name: &str| folder.path().join("out/pcb").join(name),
    );
    let said = |words: &str| command(words).says();
    command("pcb out").fails(2, &["no wiring.net", "tonegate sheet"]);
    command(SMALL).prints();
    fs::create_dir(path("")).unwrap();
    fs::write(path("carrier.svg"), "mine").unwrap();
    command("pcb out").fails(2, &["carrier.svg", "did not write"]);
    fs::remove_file(path("carrier.svg")).unwrap();

    assert!(said("pcb out").contains("Routing"));
    let first = FILES.map(|name| fs::read(path(name)).unwrap());
    fs::write(path("carrier.kicad_pcb"), "edited").unwrap();
    assert!(said("pcb out").contains("carrier.kicad_pcb.1.bak"));
    assert!(first == FILES.map(|name| fs::read(path(name)).unwrap()));
    assert_eq!(
        fs::read(path("carrier.kicad_pcb.1.bak")).unwrap(),
        b"edited"
    );

    assert!(!said(SMALL).contains("tonegate pcb"));
    assert!(said("sheet dtmf --board upduino -o out").contains("run `tonegate pcb` again"));
    command("pcb out --size 30x30").fails(2, &["do not fit 30 by 30 mm"]);
    command("pcb out --size NaNx30").fails(2, &["20 to 500 mm"]);
}

#[test]
fn a_damaged_netlist_is_refused_with_its_fault() {
    let folder = tempfile::tempdir().unwrap();
    tonegate(folder.path(), SMALL).prints();
    let netlist = text_of(folder.path(), "out/wiring.net");
    let cases = [
        (
            netlist[..netlist.len() / 2].to_owned(),
            "not a KiCad netlist",
        ),
        ("(export)".to_owned(), "no components"),
        (
            netlist.replace("Fuse_Littelfuse_372", "Fuse_0603"),
            "cannot place F1",
        ),
        (
            netlist.replace("(ref \"F1\") (pin \"2\")", "(ref \"F1\") (pin \"3\")"),
            "stays open: F1 has no pin 3",
        ),
        (
            netlist.replace("(ref \"F1\") (pin \"2\")", "(ref \"F1\") (pin \"1\")"),
            "on two nets",
        ),
        (
            netlist.replace("(comp (ref \"D2\")", "(comp (ref \"D1\")"),
            "two components are D1",
        ),
        (netlist.replace("22.22 62", "wide"), "four lengths"),
    ];
    for (text, fault) in cases {
        fs::write(folder.path().join("out/wiring.net"), text).unwrap();
        tonegate(folder.path(), "pcb out").fails(2, &["wiring.net", fault]);
    }
}

#[test]
fn a_circuit_that_cannot_be_routed_names_its_open_nets_and_leaves_no_gerbers() {
    // Wide tracks do not pass between pins, and far too many must go round these four headers.
    let header = |number| {
        format!(
            "(comp (ref J{number}) (footprint \"Connector_PinHeader_2.54mm:PinHeader_2x08_P2.54mm_Vertical\"))"
        )
    };
    let net = |pin: u32| {
        let node = |(number, step)| {
            format!(
                "(node (ref J{number}) (pin {}) (pintype power_in))",
                pin * step % 17
            )
        };
        format!(
            "(net (name \"rail {pin}\") {})",
            [(1, 1), (2, 5), (3, 7), (4, 11)].map(node).concat()
        )
    };
    let netlist = format!(
        "(export (components {}) (nets {}))",
        [1, 2, 3, 4].map(header).concat(),
        String::from_iter((1..=16).map(net))
    );
    let folder = tempfile::tempdir().unwrap();
    let (command, path) = (
        |words: &str| tonegate(folder.path(), words),
        |name: &str| folder.path().join("out").join(name),
    );
    command(SMALL).prints();
    command("pcb out").prints();
    fs::write(path("wiring.net"), netlist).unwrap();
    command("pcb out --size 46x30").fails(2, &["has been edited", "nets are open", "rail "]);
    assert!(
        !path("pcb/gerbers.zip").exists()
            && text_of(&path("pcb"), "carrier.kicad_pcb").contains("rail 16")
    );
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn kicad_and_gerbv_accept_every_unit_and_example_on_every_board() {
    let examples = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).unwrap();
    let examples =
        Vec::from_iter(examples.map(|entry| entry.unwrap().path().display().to_string()));
    let (own_boards, examples): (Vec<String>, _) = examples
        .into_iter()
        .partition(|path| Board::named(path).is_ok());
    let units = Vec::from_iter(
        Unit::built_in()
            .map(|unit| unit.0.to_owned())
            .chain(examples),
    );
    let boards = Board::names().map(str::to_owned).chain(own_boards);
    let cases = Vec::from_iter(boards.flat_map(|board| {
        units
            .iter()
            .map(move |unit| format!("{unit} --board {board}"))
    }));
    // One board's fault must not hide the others'.
    let failed = Mutex::new(Vec::new());
    let judged = |case: &&String| {
        let folder = tempfile::tempdir().unwrap();
        let fits = tonegate(folder.path(), &format!("sheet {case} -o ."))
            .output()
            .unwrap()
            .status
            .success();
        let judge = || {
            println!(
                "{case}: {}",
                tonegate(folder.path(), "pcb .").prints().trim()
            );
            assert_kicad_accepts(folder.path(), case);
        };
        if fits && std::panic::catch_unwind(judge).is_err() {
            failed.lock().unwrap().push(case.to_string());
        }
        fits
    };
    let count = std::thread::scope(|scope| {
        let (cases, judged) = (&cases, &judged);
        let halves = [0, 1].map(|half| {
            scope.spawn(move || cases.iter().skip(half).step_by(2).filter(judged).count())
        });
        halves
            .map(|half| half.join().unwrap())
            .iter()
            .sum::<usize>()
    });
    assert_eq!(failed.into_inner().unwrap(), NOTHING);
    assert!(count >= 3 * units.len(), "{count}");
}
