//! The formats of phones and scanners, as ffmpeg writes them.

mod to_the_end;

use std::fs;
use std::path::Path;

use assert_cmd::Command;

use crate::audio_files::folder_with_call;
use crate::support::*;

/// The time at which an SR680 reports the call of [`folder_with_call`] when it reads the WAV file, in seconds.
const CALL_S: f64 = 0.572;

/// Converts `call.wav`, and gives what was written to standard output.
fn ffmpeg(folder: &Path, output: &str) -> Vec<u8> {
    let mut command = Command::new("ffmpeg");
    command
        .current_dir(folder)
        .args(["-nostdin", "-v", "error", "-i", "call.wav"])
        .args(output.split_whitespace());
    command.assert().success().get_output().stdout.clone()
}

fn without_ffmpeg(folder: &Path, arguments: &str) -> Command {
    let mut command = tonegate(folder, arguments);
    command.env("PATH", folder);
    command
}

#[track_caller]
fn assert_calls(command: &mut Command, times_s: &[f64], tolerance_s: f64, what: &str) {
    let events = command.events();
    assert_eq!(events.len(), times_s.len(), "{what}: {events:?}");
    for (event, time_s) in events.iter().zip(times_s) {
        assert_eq!(event["code"], "17733", "{what}");
        let error_s = event["t"].as_f64().unwrap() - time_s;
        assert!(error_s.abs() <= tolerance_s, "{what}: {error_s} s late");
    }
}

#[test]
fn the_built_in_formats_give_the_call_on_time_from_a_file_and_from_a_pipe() {
    let folder = folder_with_call();
    let folder = folder.path();
    for (file, options) in [
        ("aac.m4a", "-c:a aac"),
        ("slow.m4a", "-c:a aac -ar 16000 -ac 2 -movflags +faststart"),
        ("fast.m4a", "-c:a aac -ar 96000 -b:a 192k"),
        ("alac.m4a", "-c:a alac -ar 44100"),
        (
            "video.mp4",
            "-f lavfi -i color=s=16x16:d=0.5 -map 1 -map 0 -c:v mpeg4",
        ),
        ("music.opus", "-c:a libopus -ac 2"),
        (
            "voice.opus",
            "-c:a libopus -ar 16000 -application voip -b:a 24k",
        ),
        ("surround.opus", "-c:a libopus -ac 6"),
        ("plain.aiff", "-ar 22050 -metadata title=odd"),
        ("float.aifc", "-c:a pcm_f32be"),
        ("plain.caf", "-ac 2"),
        ("alac.caf", "-c:a alac"),
        ("rf64.wav", "-rf64 always -c:a pcm_s24le -ac 2"),
    ] {
        ffmpeg(folder, &format!("{options} {file}"));
        let arguments = format!("run sr680 {file} --json");
        assert_calls(
            &mut without_ffmpeg(folder, &arguments),
            &[CALL_S],
            0.004,
            file,
        );
        assert_eq!(without_ffmpeg(folder, &arguments).says(), "", "{file}");
        let mut piped = without_ffmpeg(folder, "run sr680 - --json");
        piped.write_stdin(fs::read(folder.join(file)).unwrap());
        assert_calls(&mut piped, &[CALL_S], 0.004, file);
    }
}

#[test]
fn a_header_that_was_written_to_a_pipe_needs_no_length() {
    let folder = folder_with_call();
    for options in ["-f wav -rf64 always", "-f caf", "-f opus"] {
        let mut piped = tonegate(folder.path(), "run sr680 - --json");
        piped.write_stdin(ffmpeg(folder.path(), &format!("{options} -")));
        assert_calls(&mut piped, &[CALL_S], 0.004, options);
    }
}

#[test]
fn bare_aac_is_one_packet_late_and_is_not_called_cut_short() {
    let folder = folder_with_call();
    ffmpeg(folder.path(), "-af apad=whole_dur=3 bare.aac");
    let mut command = without_ffmpeg(folder.path(), "run sr680 bare.aac --json");
    assert_calls(&mut command, &[CALL_S + 1024.0 / 48e3], 0.004, "bare AAC");
    assert_eq!(command.says(), "");
}

#[test]
fn apples_tag_gives_the_delay_of_an_m4a_with_no_edit_list() {
    let folder = folder_with_call();
    let room = "x".repeat(80);
    ffmpeg(
        folder.path(),
        &format!("-use_editlist 0 -metadata title={room} a.m4a"),
    );
    // ffmpeg cannot write the `iTunSMPB` tag, so it is patched in over the title, which has the same size.
    let boxed = |kind: &str, body: &[u8]| {
        [
            &(8 + body.len() as u32).to_be_bytes(),
            kind.as_bytes(),
            body,
        ]
        .concat()
    };
    let numbers = format!("\0\0\0\x01\0\0\0\0{:32}", " 00000000 00000400 00000000");
    let parts = [
        boxed("mean", b"\0\0\0\0com.apple.iTunes"),
        boxed("name", b"\0\0\0\0iTunSMPB"),
        boxed("data", numbers.as_bytes()),
    ];
    let tag = boxed("----", &parts.concat());
    let path = folder.path().join("a.m4a");
    let mut bytes = fs::read(&path).unwrap();
    let title = bytes
        .windows(4)
        .rposition(|kind| kind == b"\xa9nam")
        .unwrap()
        - 4;
    bytes[title..][..tag.len()].copy_from_slice(&tag);
    fs::write(path, bytes).unwrap();
    let mut command = without_ffmpeg(folder.path(), "run sr680 a.m4a --json");
    assert_calls(&mut command, &[CALL_S], 0.004, "the tag");
}

#[test]
fn the_links_of_a_chain_may_differ_in_codec_rate_and_channels() {
    let folder = folder_with_call();
    let folder = folder.path();
    let links = [
        "-c:a libvorbis -ar 44100 -q:a 6",
        "-c:a libvorbis -ar 22050 -ac 2 -q:a 6",
        "-c:a libopus",
        "-c:a flac -ar 16000",
    ]
    .map(|options| ffmpeg(folder, &format!("-af apad=whole_dur=3 {options} -f ogg -")));
    fs::write(folder.join("chain.ogg"), links.concat()).unwrap();
    let times_s = [0.0, 3.0, 6.0, 9.0].map(|start_s| start_s + CALL_S);
    let mut command = without_ffmpeg(folder, "run sr680 chain.ogg --json");
    assert_calls(&mut command, &times_s, 0.004, "a file");
    assert_eq!(command.says(), "");
    let mut piped = without_ffmpeg(folder, "run sr680 - --json");
    assert_calls(piped.write_stdin(links.concat()), &times_s, 0.07, "a pipe");
}

#[test]
fn other_formats_go_to_ffmpeg_or_are_named() {
    let folder = folder_with_call();
    let folder = folder.path();
    for (file, options, format) in [
        ("a.webm", "-c:a libopus", "WebM"),
        ("a.au", "", "Sun AU"),
        ("a.wv", "", "WavPack"),
        ("yamaha.wav", "-c:a adpcm_yamaha", "WAV"),
        ("a.nut", "-c:a pcm_s16le", "no audio format"),
    ] {
        ffmpeg(folder, &format!("{options} {file}"));
        let arguments = format!("run sr680 {file} --json");
        assert_calls(&mut tonegate(folder, &arguments), &[CALL_S], 0.004, file);
        let mut piped = tonegate(folder, "run sr680 - --json");
        piped.write_stdin(fs::read(folder.join(file)).unwrap());
        assert_calls(&mut piped, &[CALL_S], 0.004, file);
        without_ffmpeg(folder, &arguments).fails(2, &[format, &format!("ffmpeg -i {file}")]);
    }
    for name in ["-y.au", "pipe:0", "12:30.au"] {
        fs::copy(folder.join("a.au"), folder.join(name)).unwrap();
        let arguments = format!("run sr680 --json -- {name}");
        assert_calls(&mut tonegate(folder, &arguments), &[CALL_S], 0.004, name);
        without_ffmpeg(folder, &arguments).fails(2, &[&format!("ffmpeg -i ./{name}")]);
    }
}

#[test]
fn damaged_files_never_cause_a_panic() {
    use rand::Rng;
    let folder = folder_with_call();
    let (folder, mut random) = (folder.path(), random(1));
    let mut names = Vec::new();
    for file in ["a.m4a", "a.opus", "a.aiff", "a.caf", "-rf64 always a.wav"] {
        ffmpeg(folder, &format!("-ar 8000 {file}"));
        let file = file.rsplit(' ').next().unwrap();
        let good = fs::read(folder.join(file)).unwrap();
        for index in 0..30 {
            let mut bytes = good.clone();
            // Two thirds of the files are damaged near their start or their end, where the headers are.
            let within = [0..100, good.len() - 600..good.len(), 0..good.len()][index % 3].clone();
            (0..3).for_each(|_| bytes[random.gen_range(within.clone())] = random.r#gen());
            if index % 5 == 0 {
                bytes.truncate(random.gen_range(within));
            }
            names.push(format!("{index}{file}"));
            fs::write(folder.join(names.last().unwrap()), bytes).unwrap();
        }
    }
    let mut command = without_ffmpeg(folder, &format!("run dtmf {}", names.join(" ")));
    let said = command.assert().code(2).get_output().stderr.clone();
    let said = String::from_utf8_lossy(&said);
    assert!(!said.contains("panicked"), "{said}");
    assert!(names.iter().all(|name| said.contains(name)), "{said}");
}
