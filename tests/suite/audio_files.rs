//! Audio as other programs save it.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::support::*;

/// A folder with `call.wav`: 17733 made by sox, from 0.2 s to the last sample.
pub fn folder_with_call() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let tones = [1060, 1830, 2600, 1270, 2600].map(|hz| format!("synth 0.07 sine {hz} vol 0.4"));
    sox(
        folder.path(),
        &format!("-n -r 48000 -b 16 tones.wav {}", tones.join(" : ")),
    );
    sox(folder.path(), "tones.wav call.wav pad 0.2 0");
    folder
}

#[test]
fn every_format_rate_and_wiring_gives_the_same_event() {
    let folder = folder_with_call();
    for (file, conversion) in [
        ("a.wav", "-r 8000 -b 8 {}"),
        ("b.WAV", "-r 11025 -t wav {}"),
        ("c.wav", "-r 22050 -b 24 {}"),
        ("d.wav", "-r 44100 -b 32 {}"),
        ("e.wav", "-r 192000 -e float {}"),
        ("f.wav", "-r 8000 -e u-law {}"),
        ("g.wav", "-r 8000 -e a-law {}"),
        ("h.flac", "-r 96000 {}"),
        ("i.ogg", "-r 44100 -C 6 {}"),
        ("j.mp3", "-r 44100 -C 192 {}"),
        ("k.wav", "-r 12345 {} dcshift 0.3"),
        ("left.wav", "{} remix 1 0"),
        ("right.wav", "{} remix 0 1"),
        ("opposed.wav", "{} remix 1 1v-1"),
        ("no-extension", "-t flac {}"),
    ] {
        sox(
            folder.path(),
            &format!("call.wav {}", conversion.replace("{}", file)),
        );
        let events = tonegate(folder.path(), &format!("run sr680 {file} --json")).events();
        assert_eq!(events.len(), 1, "{file}");
        assert_eq!(events[0]["code"], "17733", "{file}");
        let encoder_delay_s = if file.ends_with("mp3") { 0.025 } else { 0.0 };
        assert_near(
            events[0]["t"].as_f64().unwrap(),
            0.572 + encoder_delay_s,
            0.004,
        );
    }
}

#[test]
fn a_channel_can_be_chosen() {
    let folder = folder_with_call();
    sox(folder.path(), "call.wav right.wav remix 0 1");
    let run = |channel| {
        tonegate(
            folder.path(),
            &format!("run sr680 right.wav --json --channel {channel}"),
        )
    };
    assert!(run(1).events().is_empty());
    assert_eq!(run(2).fields("code"), ["17733"]);
    run(3).fails(2, &["--channel", "1 to 2"]);
    run(0).fails(2, &["counts from 1"]);
}

#[test]
fn a_live_pipe_gives_its_event_before_the_input_ends() {
    let folder = folder_with_call();
    sox(folder.path(), "call.wav -r 22050 call.raw pad 0 0.3");
    let mut child = Command::new(env!("CARGO_BIN_EXE_tonegate"))
        .args(["run", "sr680", "-", "--rate", "22050"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdin.take().unwrap();
    // An odd size, so that samples straddle the writes.
    for piece in fs::read(folder.path().join("call.raw"))
        .unwrap()
        .chunks(333)
    {
        pipe.write_all(piece).unwrap();
    }
    let (sender, receiver) = std::sync::mpsc::channel();
    let output = BufReader::new(child.stdout.take().unwrap());
    std::thread::spawn(move || sender.send(output.lines().next()));
    let line = receiver.recv_timeout(std::time::Duration::from_secs(120));
    drop(pipe);
    assert!(child.wait().unwrap().success());
    assert!(line.unwrap().unwrap().unwrap().contains("selcall 17733"));
}

#[test]
fn a_file_cut_short_is_decoded_with_a_warning() {
    let folder = folder_with_call();
    sox(folder.path(), "call.wav long.wav pad 0 2");
    let whole = fs::read(folder.path().join("long.wav")).unwrap();
    fs::write(folder.path().join("cut.wav"), &whole[..whole.len() / 2 + 1]).unwrap();
    let output = tonegate(folder.path(), "run sr680 cut.wav").ok().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("17733"));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cut short"));
}

#[test]
fn broken_audio_is_refused_by_name() {
    let folder = folder_with_call();
    let good = fs::read(folder.path().join("call.wav")).unwrap();
    let patched = |offset: usize, bytes: &[u8]| {
        [&good[..offset], bytes, &good[offset + bytes.len()..]].concat()
    };
    for (name, bytes) in [
        ("empty.wav", vec![]),
        ("text.wav", b"this is not audio".repeat(50)),
        ("header.wav", good[..30].to_vec()),
        ("no-data.wav", good[..44].to_vec()),
        ("no-rate.wav", patched(24, &[0; 4])),
        ("fast.wav", patched(24, &[0xff; 4])),
        ("no-channels.wav", patched(22, &[0; 2])),
    ] {
        fs::write(folder.path().join(name), bytes).unwrap();
        tonegate(folder.path(), &format!("run sr680 {name}")).fails(2, &[name]);
    }
    tonegate(folder.path(), "run sr680 missing.wav").fails(2, &["missing.wav", "No such file"]);
    tonegate(folder.path(), "run sr680 .").fails(2, &["folder"]);
    tonegate(folder.path(), "run sr680 -")
        .write_stdin(vec![0; 9000])
        .fails(2, &["--rate"]);
    tonegate(folder.path(), "run sr680 - --rate 0").fails(2, &["sample rate"]);
}

#[test]
fn headers_as_recorders_write_them_give_the_same_event() {
    let folder = folder_with_call();
    let good = fs::read(folder.path().join("call.wav")).unwrap();
    let with_lengths = |length: u32| {
        [
            &good[..4],
            &length.to_le_bytes(),
            &good[8..40],
            &length.to_le_bytes(),
            &good[44..],
        ]
        .concat()
    };
    // The odd length is padded.
    let list = b"LIST\x11\0\0\0INFOISFT\x05\0\0\0radio\0";
    let size = (good.len() + list.len() - 8) as u32;
    let listed = [
        &good[..4],
        &size.to_le_bytes(),
        &good[8..36],
        list,
        &good[36..],
    ]
    .concat();
    let trailed = [&good[..4], &size.to_le_bytes(), &good[8..], list].concat();
    for bytes in [
        listed,
        trailed,
        with_lengths(u32::MAX),
        with_lengths(0),
        with_lengths(0x7fff_f000),
    ] {
        fs::write(folder.path().join("odd.wav"), &bytes).unwrap();
        assert_eq!(
            tonegate(folder.path(), "run selcall odd.wav --json").fields("code"),
            ["17733"]
        );
        assert_eq!(
            tonegate(folder.path(), "run selcall - --json")
                .write_stdin(bytes)
                .fields("code"),
            ["17733"]
        );
    }
}
