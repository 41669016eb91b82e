//! Pipes that stall, and Ctrl-C.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::Value;
use tonegate_sim::{audio::quantise, signal::Signal};
use tonegate_spec::Plan;

use crate::support::*;

/// The timeout. It does not test speed, and is long enough for a heavily loaded machine.
const PATIENCE: Duration = Duration::from_secs(60);

/// A call that ends on its last sample, as raw audio at 8 kHz.
fn call(code: &str) -> Vec<u8> {
    let mut signal = Signal::new(8000);
    signal
        .call(&Plan::standard("zvei1").unwrap(), code)
        .unwrap();
    (signal.samples.into_iter())
        .flat_map(|sample| quantise(sample).to_le_bytes())
        .collect()
}

fn start(folder: &Path, arguments: &str) -> (Child, Receiver<String>) {
    let mut child = Command::new(env!("CARGO_BIN_EXE_tonegate"))
        .args(arguments.split(' '))
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let ((sender, lines), output) = (channel(), BufReader::new(child.stdout.take().unwrap()));
    std::thread::spawn(move || {
        output
            .lines()
            .try_for_each(|line| sender.send(line.unwrap()))
    });
    (child, lines)
}

fn send(child: &mut Child, bytes: &[u8]) {
    child.stdin.as_mut().unwrap().write_all(bytes).unwrap();
}

fn interrupt(child: &mut Child) {
    let pipe = child.stdin.take();
    let kill = Command::new("sh")
        .args(["-c", &format!("kill -INT {}", child.id())])
        .status();
    assert!(kill.unwrap().success());
    assert_eq!(child.wait().unwrap().code(), Some(130));
    drop(pipe);
}

#[test]
fn a_call_is_reported_while_its_pipe_is_stalled_and_a_pause_within_one_loses_nothing() {
    for name in ["selcall", "sr680"] {
        let (mut child, lines) = start(Path::new("."), &format!("run {name} - --rate 8000 --json"));
        let next =
            || serde_json::from_str::<Value>(&lines.recv_timeout(PATIENCE).unwrap()).unwrap();
        send(&mut child, &call("12345"));
        let first = next();
        let second = call("67890");
        send(&mut child, &second[..2400]);
        std::thread::sleep(Duration::from_millis(1200));
        send(&mut child, &second[2400..]);
        let second = next();
        assert_eq!(
            [&first["code"], &second["code"]],
            ["12345", "67890"],
            "{name}"
        );
        // The silence that was inserted in the stall does not count in the events' times.
        assert_near(
            second["t"].as_f64().unwrap() - first["t"].as_f64().unwrap(),
            0.35,
            0.02,
        );
        drop(child.stdin.take());
        assert!(child.wait().unwrap().success() && lines.iter().count() == 0);
    }
}

#[test]
fn on_ctrl_c_identify_prints_its_findings_and_run_finishes_its_files() {
    let folder = tempfile::tempdir().unwrap();
    // The pipe's buffer is far smaller than this silence, so once the write returns, the call has been read.
    let audio = [call("12345"), vec![0; 1 << 19]].concat();
    let (mut child, lines) = start(folder.path(), "identify - --rate 8000");
    send(&mut child, &audio);
    interrupt(&mut child);
    assert!(
        lines
            .iter()
            .any(|line| line.contains("rx_code = \"12345\""))
    );

    let run = "run tq5001 - --rate 8000 --plot call.svg --audio-out out.wav";
    let (mut child, _lines) = start(folder.path(), run);
    send(&mut child, &audio);
    interrupt(&mut child);
    let plot = std::fs::read_to_string(folder.path().join("call.svg")).unwrap();
    assert!(plot.contains("call individual") && roxmltree::Document::parse(&plot).is_ok());
    let mut wav = Vec::new();
    std::fs::File::open(folder.path().join("out.wav"))
        .unwrap()
        .read_to_end(&mut wav)
        .unwrap();
    let stated = u32::from_le_bytes(wav[40..44].try_into().unwrap()) as usize;
    assert!(stated > 96_000 && stated == wav.len() - 44);
}
