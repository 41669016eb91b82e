//! `listen` over a pseudo-terminal.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use jiff::Timestamp;
use serde_json::{Value, json};

use super::Cable;
use crate::sets::example_path;
use crate::support::*;

/// A command that runs until it is dropped.
struct Listening {
    child: Child,
    printed: Receiver<String>,
    said: Receiver<String>,
}

impl Listening {
    fn start(folder: &Path, flags: &[&str]) -> Self {
        let mut child = Command::new(env!("CARGO_BIN_EXE_tonegate"))
            .current_dir(folder)
            .args(["listen", "port"])
            .args(flags)
            .env("TZ", "XXX-2")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let listening = Self {
            printed: lines_of(child.stdout.take().unwrap()),
            said: lines_of(child.stderr.take().unwrap()),
            child,
        };
        listening.says("listening on port");
        listening
    }

    #[track_caller]
    fn says(&self, words: &str) {
        let said = next(&self.said);
        assert!(said.contains(words), "{said}");
    }

    /// The next event as text, without its date and time.
    fn words(&self) -> String {
        let line = next(&self.printed);
        let (time, words) = line.split_once("  ").unwrap();
        assert_is_now(&format!("{time}+02:00"));
        words.to_owned()
    }

    /// The next event as JSON, without its times.
    fn object(&self) -> Value {
        let mut event: Value = serde_json::from_str(&next(&self.printed)).unwrap();
        let fields = event.as_object_mut().unwrap();
        assert_is_now(fields.remove("time").unwrap().as_str().unwrap());
        assert!(fields.remove("t").unwrap().as_f64().unwrap() > 0.0);
        event
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

fn lines_of(pipe: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = channel();
    std::thread::spawn(move || {
        (BufReader::new(pipe).lines().map_while(Result::ok)).try_for_each(|line| sender.send(line))
    });
    lines
}

#[track_caller]
fn next(lines: &Receiver<String>) -> String {
    lines.recv_timeout(Duration::from_secs(60)).unwrap()
}

fn assert_is_now(time: &str) {
    let then: Timestamp = time.parse().unwrap();
    assert!(
        (Timestamp::now().as_second() - then.as_second()).abs() < 600,
        "{time}"
    );
}

#[test]
fn events_are_printed_with_the_time_of_day_through_garbage_and_a_replug() {
    let folder = tempfile::tempdir().unwrap();
    let mut board = Cable::plug_in(folder.path());
    board.far.write_all(b"call 17733 17R3R\r\n").unwrap();
    let listening = Listening::start(folder.path(), &[]);
    listening.says("skipped \"call 17733 17R3R\"");

    board
        .far
        .write_all(b"\xff\x1bselcall 17733 17R3R\r\ntones ctcss 103.5\r\ndtm")
        .unwrap();
    listening.says("skipped \"\\xff\\x1b\"");
    assert_eq!(listening.words(), "selcall 17733  (tones 17R3R)");
    assert_eq!(listening.words(), "tones ctcss 103.5 Hz");

    std::fs::remove_file(folder.path().join("port")).unwrap();
    drop(board);
    listening.says("skipped \"dtm\"");
    listening.says("waiting for it to come back");
    let mut board = Cable::plug_in(folder.path());
    listening.says("listening on port");
    board.far.write_all(b"dtmf 5\r\n").unwrap();
    assert_eq!(listening.words(), "dtmf 5");
}

#[test]
fn json_has_the_fields_of_run_and_the_plan_if_the_unit_is_named() {
    let heard = |flags: &[&str], line: &[u8]| {
        let folder = tempfile::tempdir().unwrap();
        let mut board = Cable::plug_in(folder.path());
        let listening = Listening::start(folder.path(), &[&["--json"], flags].concat());
        board.far.write_all(line).unwrap();
        listening.object()
    };
    let mut call = json!({"kind": "selcall", "code": "17733", "tones": "17R3R"});
    assert_eq!(heard(&[], b"selcall 17733 17R3R\r\n"), call);
    call["plan"] = "ccir".into();
    let flags = ["--unit", "selcall", "--set", "plan=ccir"];
    assert_eq!(heard(&flags, b"selcall 17733 17R3R\r\n"), call);
    (call["plan"], call["unit"]) = ("zvei1".into(), "calls".into());
    let flags = ["--unit", &example_path("desk-logger")];
    assert_eq!(heard(&flags, b"calls selcall 17733 17R3R\r\n"), call);
}

#[test]
fn a_port_that_is_not_there_at_the_start_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    tonegate(folder.path(), "listen gone").fails(2, &["there is no port gone"]);
}
