//! `cosim --engine board` over a pseudo-terminal, with the real yosys and nextpnr.

use std::fs;
use std::io::{Read, Write};
use std::path::PathBuf;
use std::time::Duration;

use assert_cmd::Command;
use serialport::SerialPort;
use tempfile::TempDir;
use tonegate_sim::synthesised;
use tonegate_spec::{Board, link};

use super::Cable;
use super::pins::{Damage, Pins, harness};
use crate::builds::path_with;
use crate::support::*;

/// Keeps its arguments and the bitstream, in place of loading it.
const ICEPROG: &str =
    r#"here=$(dirname "$0"); echo "$@" > "$here/flags"; cp top.bin "$here/loaded.bin""#;
const COSIM: &str = "cosim sr680 call.wav --engine board --board icestick --port port";

/// A folder with a call, a stand-in for iceprog, and `port`, which leads to a pseudo-terminal.
struct Desk {
    folder: TempDir,
    cable: Cable,
}

impl Desk {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut cable = Cable::plug_in(folder.path());
        cable.far.set_timeout(Duration::ZERO).unwrap();
        tonegate(folder.path(), "encode sr680 17733 -o call.wav").prints();
        Self { folder, cable }
    }

    fn file(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = tonegate(self.folder.path(), arguments);
        command.env("PATH", path_with(self.folder.path(), "iceprog", ICEPROG));
        command
    }

    /// Runs `cosim` under `check`, with `board` answering the bytes that it has sent.
    fn serve<T: Send>(
        &mut self,
        mut board: impl FnMut(&[u8]) -> Vec<u8>,
        check: impl FnOnce(&mut Command) -> T + Send,
    ) -> T {
        let mut command = self.command(COSIM);
        let loaded = self.file("loaded.bin");
        fs::remove_file(&loaded).ok();
        std::thread::scope(|scope| {
            let host = scope.spawn(|| check(&mut command));
            let (mut buffer, mut unsent) = ([0; 4096], Vec::new());
            while !host.is_finished() {
                if !loaded.exists() {
                    std::thread::sleep(Duration::from_millis(10));
                    continue;
                }
                let count = self.cable.far.read(&mut buffer).unwrap_or(0);
                unsent.extend(board(&buffer[..count]));
                unsent.drain(..self.cable.far.write(&unsent).unwrap_or(0));
            }
            host.join().unwrap()
        })
    }

    fn with_pins<T: Send>(
        &mut self,
        pins: &mut Pins,
        check: impl FnOnce(&mut Command) -> T + Send,
    ) -> T {
        let board = |bytes: &[u8]| {
            pins.write_all(bytes).unwrap();
            pins.run(2000);
            pins.drain()
        };
        self.serve(board, check)
    }
}

/// Checks for exit code 1, and for a message that has all of `words` but not `never`.
fn fails(words: &[&str], never: &str) -> impl FnOnce(&mut Command) + Send {
    move |command| {
        let output = command.output().unwrap();
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(1), "{said}");
        assert!(words.iter().all(|word| said.contains(word)), "{said}");
        assert!(!said.contains(never), "{said}");
        assert!(!String::from_utf8(output.stdout).unwrap().contains("agree"));
    }
}

/// A faulty board, or one with no harness, that keeps sending `text`. It pauses each time to spare the
/// processor.
fn saying(text: &[u8]) -> impl FnMut(&[u8]) -> Vec<u8> {
    |_| {
        std::thread::sleep(Duration::from_millis(10));
        text.to_vec()
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn a_board_agrees_with_the_model_once_and_must_then_be_loaded_afresh() {
    let (mut desk, mut pins) = (Desk::new(), Pins::new(&harness(&unit("sr680"))));
    let output = desk.with_pins(&mut pins, |command| command.output().unwrap());
    let [printed, said] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(output.status.success(), "{said}");
    assert!(printed.contains("selcall 17733") && printed.contains("agree, bit for bit"));
    assert_eq!(printed, desk.command("cosim sr680 call.wav").prints());
    assert!(
        said.contains("replace what the iCEstick's flash holds"),
        "{said}"
    );
    assert_eq!(fs::read_to_string(desk.file("flags")).unwrap(), "top.bin\n");

    desk.with_pins(&mut pins, fails(&["taken steps already"], "mismatch"));
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_bitstream_that_is_loaded_agrees_when_it_is_read_back() {
    let (mut desk, unit) = (Desk::new(), unit("sr680"));
    desk.serve(saying(&[b'x'; 100]), |command| command.output().unwrap());
    let board = Board::named("icestick").unwrap();
    let pins = link::pins(&board).unwrap();
    let top = synthesised::unpacked(&desk.file("loaded.bin"), harness(&unit), &board, &pins);
    let printed = desk.with_pins(&mut Pins::new(&top.unwrap()), Outcome::prints);
    assert!(printed.contains("selcall 17733") && printed.contains("agree, bit for bit"));
}

#[test]
fn a_planted_fault_is_a_mismatch() {
    // The first tone of the call is 1, and that tone's gate moves by ten counts.
    let mut top = harness(&unit("sr680"));
    let gate = (top.verilog.find("module top$unit$period_receiver$gates$1(")).unwrap();
    let strap = gate + top.verilog[gate..].find("tens_strap = 4'h").unwrap() + 16;
    assert_ne!(&top.verilog[strap..=strap], "1");
    top.verilog.replace_range(strap..=strap, "1");
    let words = ["mismatch after step", "in the model"];
    Desk::new().with_pins(&mut Pins::new(&top), fails(&words, "link fault"));
}

#[test]
fn a_dropped_byte_is_a_link_fault() {
    for way in 0..2 {
        let mut pins = Pins::new(&harness(&unit("sr680")));
        [&mut pins.to_board, &mut pins.to_host][way].damage = Some((700, Damage::Dropped));
        Desk::new().with_pins(&mut pins, fails(&["link fault after step"], "mismatch"));
    }
}

#[test]
fn a_silent_board_is_named() {
    Desk::new().serve(saying(b""), fails(&["silent", "second"], "mismatch"));
}

#[test]
fn a_wrong_bitstream_is_named() {
    let mut pins = Pins::new(&harness(&unit("tr680")));
    let words = ["wrong bitstream", "harness of `tr680", "not of `sr680"];
    Desk::new().with_pins(&mut pins, fails(&words, "mismatch"));
    let words = ["wrong bitstream", "not as a harness"];
    Desk::new().serve(saying(b"dtmf 5\r\n"), fails(&words, "mismatch"));
}

#[test]
fn sram_is_loaded_on_request_and_a_failed_load_ends_the_run() {
    let desk = Desk::new();
    let mut command = desk.command(&format!("{COSIM} --sram"));
    path_with(desk.folder.path(), "iceprog", &format!("{ICEPROG}; exit 2"));
    command.fails(1, &["jumpers", "iceprog failed"]);
    assert_eq!(
        fs::read_to_string(desk.file("flags")).unwrap(),
        "-S top.bin\n"
    );
}

#[test]
fn a_port_or_a_flag_that_will_not_do_is_refused_before_the_build() {
    let desk = Desk::new();
    let bare = format!("{}/examples/lp384.toml", env!("CARGO_MANIFEST_DIR"));
    fs::copy(bare, desk.file("bare.toml")).unwrap();
    let _terminal = serialport::new(desk.file("port").to_str().unwrap(), 9600)
        .open()
        .unwrap();
    for (flags, cause) in [
        (
            "--engine board --board icestick --port port",
            "port is busy",
        ),
        (
            "--engine board --board icestick --port gone",
            "there is no port gone",
        ),
        (
            "--engine board --board icestick --port call.wav",
            "as a serial port",
        ),
        ("--engine board --board arty --port port", "icebreaker"),
        (
            "--engine board --board bare.toml --port port",
            "has no pin `uart_rx`",
        ),
        ("--engine board --board icestick", "--port"),
        ("--engine board --port port", "--board"),
        (
            "--engine board --board icestick --port port --vcd a.vcd",
            "--vcd",
        ),
        ("--board icestick --port port", "--engine board"),
    ] {
        let mut command = desk.command(&format!("cosim sr680 call.wav {flags}"));
        command
            .env("TONEGATE_CACHE", desk.file("cache"))
            .fails(2, &[cause]);
        assert!(!desk.file("cache").exists() && !desk.file("flags").exists());
    }
}
