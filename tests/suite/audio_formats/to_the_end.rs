//! Recordings are read to their end, whatever their headers say.

use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;

use tonegate_sim::audio::{AudioFile, Source, raw_unless_headed};

use super::{CALL_S, assert_calls, ffmpeg, without_ffmpeg};
use crate::audio_files::folder_with_call;
use crate::support::*;

/// The call, padded to `seconds`, as ffmpeg saves it to a file called `name`.
fn saved(folder: &Path, seconds: f64, options: &str, name: &str) -> Vec<u8> {
    ffmpeg(
        folder,
        &format!("-y -af apad=whole_dur={seconds} {options} {name}"),
    );
    fs::read(folder.join(name)).unwrap()
}

/// Checks the calls in `bytes` from a file and a pipe, with ffmpeg and without. Gives the warnings.
#[track_caller]
fn heard(folder: &Path, bytes: &[u8], starts_s: &[f64], tolerance_s: f64, what: &str) -> String {
    fs::write(folder.join("heard"), bytes).unwrap();
    let times_s = Vec::from_iter(starts_s.iter().map(|start_s| start_s + CALL_S));
    for command in [tonegate, without_ffmpeg] {
        assert_calls(
            &mut command(folder, "run sr680 heard --json"),
            &times_s,
            tolerance_s,
            what,
        );
        let mut piped = command(folder, "run sr680 - --json");
        assert_calls(piped.write_stdin(bytes), &times_s, tolerance_s, what);
    }
    without_ffmpeg(folder, "run sr680 heard --json").says()
}

fn samples_of(mut audio: Box<dyn Source>) -> Vec<f32> {
    let mut samples = Vec::new();
    while audio.read(&mut samples).unwrap() {}
    samples
}

fn samples_in(bytes: &[u8], channel: Option<usize>) -> Vec<f32> {
    let pipe = io::Cursor::new(bytes.to_vec());
    samples_of(Box::new(
        AudioFile::from_pipe(pipe, channel, Box::new(drop)).unwrap(),
    ))
}

fn floats(bytes: &[u8]) -> Vec<f32> {
    Vec::from_iter(
        bytes
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f32::from_le_bytes(bytes)),
    )
}

#[test]
fn an_mp3_of_varying_rate_with_no_header_gives_every_call() {
    let folder = folder_with_call();
    let folder = folder.path();
    // Noise at the start makes the first frames large, so a length that is estimated from them is too short.
    sox(
        folder,
        "-n -r 48000 -b 16 noise.wav synth 1 whitenoise vol 0.3 pad 0 0.5",
    );
    sox(folder, "call.wav ten.wav pad 0 1.45 repeat 9");
    sox(folder, "noise.wav ten.wav call.wav");
    let bytes = ffmpeg(folder, "-q:a 2 -f mp3 -");
    let starts_s = Vec::from_iter((0..10).map(|call| 1.5 + 2.0 * f64::from(call) + 1105.0 / 48e3));
    assert_eq!(heard(folder, &bytes, &starts_s, 0.004, "VBR"), "");
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn joined_files_give_every_call_on_time() {
    let folder = folder_with_call();
    let folder = folder.path();
    for (name, options, seconds) in [
        ("a.mp3", "-b:a 128k -write_id3v1 1 -metadata title=a", 2.0),
        ("a.flac", "", 2.0),
        ("a.ogg", "-q:a 6", 0.75),
        ("a.ogg", "-q:a 6", 2.3),
        ("a.opus", "", 0.75),
        ("a.oga", "-c:a flac", 0.75),
        ("a.wav", "", 2.0),
        ("a.aiff", "", 2.0),
        ("a.caf", "", 2.0),
    ] {
        let starts_s = [0.0, seconds, 2.0 * seconds];
        let unlike = ["-ar 48000", "-ar 24000 -ac 2", "-ar 48000"]
            .map(|layout| saved(folder, seconds, &format!("{options} {layout}"), name));
        for bytes in [unlike.concat(), unlike[0].repeat(3)] {
            assert_eq!(heard(folder, &bytes, &starts_s, 0.004, name), "", "{name}");
        }
    }
}

#[test]
fn a_file_with_no_length_may_be_joined_to_any_other() {
    let folder = folder_with_call();
    let folder = folder.path();
    let piped = |format| ffmpeg(folder, &format!("-af apad=whole_dur=2 -f {format} -"));
    let tag = [&b"TAG"[..], &[0; 125]].concat();
    let mp3 = saved(folder, 2.0, "-b:a 128k", "a.mp3");
    let bytes = [
        piped("wav"),
        piped("aiff"),
        piped("wav"),
        mp3.clone(),
        piped("flac"),
        tag,
        piped("flac"),
    ];
    let starts_s = [0.0, 2.0, 4.0, 6.0, 8.0, 10.0];
    heard(folder, &bytes.concat(), &starts_s, 0.004, "a mixture");
    let bare = ffmpeg(
        folder,
        "-af apad=whole_dur=2 -b:a 128k -id3v2_version 0 -f mp3 -",
    );
    let starts_s = [0.0, 2.0 + 1105.0 / 48e3];
    assert_eq!(
        heard(folder, &[mp3, bare].concat(), &starts_s, 0.004, "bare MP3"),
        ""
    );
}

#[test]
fn audio_beyond_the_length_in_a_header_is_heard() {
    let folder = folder_with_call();
    let folder = folder.path();
    sox(folder, "call.wav three.wav pad 0 9.45 repeat 2 trim 0 22");
    for (name, options) in [
        ("wav", ""),
        ("wav", "-e u-law"),
        ("wav", "-e ima-adpcm"),
        ("aiff", ""),
    ] {
        sox(folder, &format!("three.wav {options} long.{name}"));
        sox(
            folder,
            &format!("three.wav {options} short.{name} trim 0 2"),
        );
        let [mut bytes, short] =
            ["long", "short"].map(|file| fs::read(folder.join(format!("{file}.{name}"))).unwrap());
        let is_audio = |mark: &[u8]| mark == b"data" || mark == b"SSND";
        let header_bytes = short.windows(4).position(is_audio).unwrap() + 8;
        bytes[..header_bytes].copy_from_slice(&short[..header_bytes]);
        let said = heard(folder, &bytes, &[0.0, 10.0, 20.0], 0.004, options);
        assert!(
            said.contains("more than its header says") && said.contains("22.0"),
            "{said}"
        );
    }
}

#[test]
fn the_chunks_after_the_audio_of_a_wav_are_not_played() {
    let folder = folder_with_call();
    // An odd number of bytes, which is padded.
    sox(folder.path(), "call.wav -b 8 odd.wav trim 0 1001s");
    let plain = fs::read(folder.path().join("odd.wav")).unwrap();
    let list = &b"LIST\x11\0\0\0INFOISFT\x05\0\0\0radio\0"[..];
    let id3 = &b"id3 \x0a\0\0\0ID3\x03\0\0\0\0\0\0"[..];
    let mut counted = [&plain[..], b"mine\x04\0\0\0abcd", list].concat();
    let size = counted.len() as u32 - 8;
    counted[4..8].copy_from_slice(&size.to_le_bytes());
    let mut endless = [&plain[..44 + 1001], list, id3].concat();
    endless[40..44].fill(0xff);
    for bytes in [
        counted,
        endless,
        [&plain[..], id3, list].concat(),
        [&plain[..44 + 1001], list].concat(),
        [&plain[..], b"TAG", &[b' '; 125]].concat(),
    ] {
        assert_eq!(samples_in(&bytes, None).len(), 1001);
    }
}

#[test]
fn what_is_left_out_is_measured() {
    let folder = folder_with_call();
    let folder = folder.path();
    let mp3 = saved(folder, 2.0, "-b:a 128k", "a.mp3");
    let said = heard(
        folder,
        &[&mp3[..], &[7; 5000], &mp3].concat(),
        &[0.0, 2.0],
        0.004,
        "junk",
    );
    assert!(said.contains(" 5000 bytes"), "{said}");
    let m4a = saved(folder, 2.0, "", "a.m4a");
    let said = heard(folder, &m4a.repeat(2), &[0.0], 0.004, "m4a");
    assert!(said.contains(&format!(" {} bytes", m4a.len())), "{said}");
    sox(
        folder,
        "-n -r 48000 -b 16 noise.wav synth 4 whitenoise vol 0.01",
    );
    sox(folder, "noise.wav call.wav late.wav pad 0 0.5");
    for name in ["a.flac", "a.ogg"] {
        sox(folder, &format!("late.wav -C 6 {name}"));
        let mut bytes = fs::read(folder.join(name)).unwrap();
        let middle = bytes.len() / 2;
        bytes[middle..][..20].fill(0x55);
        let said = heard(folder, &bytes, &[4.0], 0.025, name);
        assert!(said.contains(" s of damaged packets"), "{name}: {said}");
    }
}

#[test]
fn a_header_outranks_the_rate_that_was_given() {
    let folder = folder_with_call();
    let folder = folder.path();
    for name in ["a.wav", "a.flac", "a.mp3", "a.ogg", "a.m4a", "a.au"] {
        let bytes = saved(folder, 1.0, "-ar 44100 -b:a 128k", name);
        let mut wrong = tonegate(folder, "run sr680 - --json --rate 48000");
        assert_calls(wrong.write_stdin(bytes.clone()), &[CALL_S], 0.004, name);
        assert!(wrong.says().contains("44100 Hz"), "{name}");
        let mut right = tonegate(folder, "run sr680 - --json --rate 44100");
        assert_eq!(right.write_stdin(bytes).says(), "", "{name}");
    }
}

#[test]
fn raw_audio_that_starts_like_a_frame_stays_raw() {
    let folder = folder_with_call();
    let raw = ffmpeg(folder.path(), "-f s16le -");
    for start in [
        &b"\xff\xfb\x90\0"[..],
        b"\xff\xf1\x50\x80\x10\0",
        b"\x0b\x77",
        b"ID3\0",
        b"\0\0\x01\xba",
    ] {
        let bytes = [start, &raw].concat();
        let count = bytes.len() / 2;
        let audio = raw_unless_headed(io::Cursor::new(bytes), 48_000, None, Box::new(drop));
        assert_eq!(samples_of(audio.unwrap()).len(), count, "{start:?}");
    }
}

#[test]
fn the_last_of_many_channels_is_heard() {
    let folder = folder_with_call();
    let folder = folder.path();
    for (channels, name) in [
        (27, "a.wav"),
        (32, "a.wav"),
        (64, "a.wav"),
        (32, "a.aiff"),
        (32, "a.caf"),
        (64, "a.au"),
    ] {
        sox(
            folder,
            &format!("call.wav {name} remix {}1", "0 ".repeat(channels - 1)),
        );
        if name != "a.au" {
            let bytes = fs::read(folder.join(name)).unwrap();
            assert_eq!(heard(folder, &bytes, &[0.0], 0.004, name), "");
        }
        let arguments = format!("run sr680 {name} --json --channel {channels}");
        assert_calls(&mut tonegate(folder, &arguments), &[CALL_S], 0.004, name);
    }
}

#[test]
fn every_plain_coding_gives_the_samples_that_ffmpeg_decodes() {
    let folder = folder_with_call();
    let folder = folder.path();
    // With three channels, a WAV file gets a `WAVE_FORMAT_EXTENSIBLE` header.
    sox(folder, "call.wav three.wav remix 0 0 1");
    for (extension, codecs) in [
        ("wav", "u8 s16le s24le s32le f32le f64le mulaw alaw"),
        (
            "aiff",
            "u8 s8 s16be s16le s24be s32be f32be f64be mulaw alaw",
        ),
        ("caf", "s8 s16be s16le s24le s32be f32le f64be mulaw alaw"),
    ] {
        for codec in codecs.split(' ') {
            let name = format!("{codec}.{extension}");
            ffmpeg(
                folder,
                &format!("-i three.wav -map 1 -c:a pcm_{codec} {name}"),
            );
            let expected = ffmpeg(folder, &format!("-i {name} -map 1 -f f32le -"));
            let expected = Vec::from_iter(floats(&expected).into_iter().skip(2).step_by(3));
            let audio = AudioFile::open(&folder.join(&name), Some(3), Box::new(drop)).unwrap();
            assert!(samples_of(Box::new(audio)) == expected, "{name}");
            let mut command = without_ffmpeg(folder, &format!("run sr680 {name} --json"));
            assert_calls(&mut command, &[CALL_S], 0.004, &name);
        }
    }
    for codec in ["adpcm_ms", "adpcm_ima_wav"] {
        let bytes = saved(folder, 1.0, &format!("-ac 2 -c:a {codec}"), "a.wav");
        assert_eq!(heard(folder, &bytes, &[0.0], 0.004, codec), "");
    }
}

#[test]
fn mp2_and_surround_aac_go_to_ffmpeg_and_are_not_called_cut_short() {
    let folder = folder_with_call();
    let folder = folder.path();
    for (name, options) in [
        ("a.mp2", ""),
        ("b.mp2", "-b:a 128k"),
        ("a.m4a", "-ac 6"),
        ("a.aac", "-ac 6"),
    ] {
        let bytes = saved(folder, 2.0, options, name);
        let arguments = format!("run sr680 {name} --json");
        let mut piped = tonegate(folder, "run sr680 - --json");
        for command in [&mut tonegate(folder, &arguments), piped.write_stdin(bytes)] {
            assert_calls(command, &[CALL_S], 0.025, name);
            assert_eq!(command.says(), "", "{name}");
        }
        let mut alone = without_ffmpeg(folder, &arguments);
        alone.fails(2, &["install ffmpeg"]);
        let said = String::from_utf8(alone.output().unwrap().stderr).unwrap();
        assert!(!said.contains("cut short"), "{said}");
    }
}

#[test]
fn a_wav_on_a_stalled_pipe_gives_every_frame_that_has_come() {
    let folder = folder_with_call();
    let bytes = fs::read(folder.path().join("call.wav")).unwrap();
    let (reader, mut writer) = io::pipe().unwrap();
    // The header, 1500 frames and half of the next.
    writer.write_all(&bytes[..44 + 3001]).unwrap();
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut audio = AudioFile::from_pipe(reader, None, Box::new(drop)).unwrap();
        let mut samples = Vec::new();
        while samples.len() < 1500 && audio.read(&mut samples).unwrap() {}
        sender.send(samples.len())
    });
    assert_eq!(receiver.recv_timeout(Duration::from_secs(30)), Ok(1500));
}
