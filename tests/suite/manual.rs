//! The manual: its guides' commands, its example of a new unit, and its links.
//!
//! A fenced block whose first line has `title="NAME"` is a file. In a `console` block, a line that starts with
//! `$ ` is a command, and the lines after it are what it prints. A line of `...` stands for any lines,
//! and ` ...` for the rest of a line.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::builds::path_with;
use crate::support::*;

const GUIDES: [&str; 5] = ["sr680", "stornophone", "repeater", "pager", "verilog"];

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each fenced block of a page, as the rest of its first line and its text.
fn blocks(page: &str) -> Vec<(String, String)> {
    let text = fs::read_to_string(project().join(page)).unwrap();
    let fenced = text
        .split("\n```")
        .skip(1)
        .step_by(2)
        .map(|block| block.split_once('\n').unwrap());
    fenced
        .map(|(info, body)| (info.to_owned(), format!("{body}\n")))
        .collect()
}

fn attribute<'a>(info: &'a str, name: &str) -> Option<&'a str> {
    info.split_once(&format!("{name}=\""))?.1.split('"').next()
}

fn is_shown_as(printed: &[&str], shown: &[&str]) -> bool {
    match (shown.split_first(), printed.split_first()) {
        (Some((&"...", rest)), _) => {
            (0..=printed.len()).any(|skipped| is_shown_as(&printed[skipped..], rest))
        }
        (Some((line, rest)), Some((first, others))) => {
            let is_cut_short =
                (line.strip_suffix(" ...")).is_some_and(|start| first.starts_with(start));
            (line == first || is_cut_short) && is_shown_as(others, rest)
        }
        (shown, printed) => shown.is_none() && printed.is_none(),
    }
}

/// Runs the commands of a page that `is_wanted`, with a script in place of the programmer. Returns their number.
fn follow(page: &str, is_wanted: impl Fn(&str) -> bool) -> usize {
    let (folder, tools, mut count) = (
        tempfile::tempdir().unwrap(),
        tempfile::tempdir().unwrap(),
        0,
    );
    let command_folder = Path::new(env!("CARGO_BIN_EXE_tonegate")).parent().unwrap();
    let path = format!(
        "{}:{}",
        command_folder.display(),
        path_with(tools.path(), "iceprog", "test -s top.bin")
    );
    for (info, body) in blocks(page) {
        if let Some(name) = attribute(&info, "title") {
            fs::write(folder.path().join(name), &body).unwrap();
        }
        let session = if info == "console" {
            format!("\n{body}")
        } else {
            String::new()
        };
        for exchange in session
            .split("\n$ ")
            .skip(1)
            .filter(|exchange| is_wanted(exchange))
        {
            let lines = Vec::from_iter(exchange.lines());
            let mut shell = Command::new("sh");
            shell
                .current_dir(&folder)
                .env("PATH", &path)
                .args(["-c", &format!("({}) 2>&1", lines[0])]);
            let output = shell.output().unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            let is_same = is_shown_as(&Vec::from_iter(printed.lines()), &lines[1..]);
            assert!(
                output.status.success() && is_same,
                "{page}: {} printed\n{printed}",
                lines[0]
            );
            count += 1;
        }
    }
    count
}

fn pages_with_commands() -> Vec<String> {
    GUIDES
        .iter()
        .map(|guide| format!("docs/guides/{guide}.md"))
        .chain(["README.md".to_owned()])
        .collect()
}

#[test]
fn the_guides_quick_commands_print_what_they_show() {
    let is_quick = |command: &str| {
        !["build", "pcb", "recode", "flash"]
            .iter()
            .any(|slow| command.starts_with(&format!("tonegate {slow}")))
    };
    for page in pages_with_commands() {
        assert!(follow(&page, is_quick) >= 2, "{page}");
    }
}

#[test]
#[ignore = "slow; `make signoff` runs it"]
fn all_the_guides_commands_print_what_they_show() {
    assert!(
        in_parallel(&pages_with_commands(), |page| follow(page, |_| true))
            .iter()
            .sum::<usize>()
            > 30
    );
}

/// A block with `after="LINE"` goes into its file after the line that starts with those words.
#[test]
#[ignore = "slow; `make signoff` runs it"]
fn the_example_of_a_new_unit_compiles_and_passes_its_test() {
    let work = Path::new(env!("CARGO_TARGET_TMPDIR")).join("new-unit");
    let copy = work.join("project");
    fs::remove_dir_all(&copy).ok();
    let listed = Command::new("git")
        .current_dir(project())
        .arg("ls-files")
        .output()
        .unwrap()
        .stdout;
    for file in String::from_utf8(listed).unwrap().lines() {
        fs::create_dir_all(copy.join(file).parent().unwrap()).unwrap();
        fs::copy(project().join(file), copy.join(file)).unwrap();
    }
    for (info, body) in blocks("docs/internals/adding-a-unit.md") {
        let Some(file) = attribute(&info, "title").map(|name| copy.join(name)) else {
            continue;
        };
        let mut text = body.clone();
        if let Some(anchor) = attribute(&info, "after") {
            text = fs::read_to_string(&file).unwrap();
            let start = text.find(anchor).expect(anchor);
            text.insert_str(start + text[start..].find('\n').unwrap() + 1, &body);
        } else if file.extension().unwrap() == "rs" {
            let (parent, name) = (
                file.with_file_name("mod.rs"),
                file.file_stem().unwrap().display(),
            );
            fs::write(
                &parent,
                format!("{}pub mod {name};\n", fs::read_to_string(&parent).unwrap()),
            )
            .unwrap();
        }
        fs::write(file, text).unwrap();
    }
    let mut cargo = assert_cmd::Command::new(env!("CARGO"));
    cargo
        .current_dir(&copy)
        .env("CARGO_TARGET_DIR", work.join("target"))
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0");
    let printed = cargo
        .args([
            "test",
            "--locked",
            "--test",
            "suite",
            "monitors::tone_burst",
        ])
        .prints();
    assert!(printed.contains(" 1 passed"), "{printed}");
}

fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                pages_under(&path)
            } else {
                vec![path]
            }
        })
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

#[test]
fn every_link_leads_somewhere_and_the_index_has_every_page() {
    let pages = pages_under(&project().join("docs"));
    let index = fs::read_to_string(project().join("docs/README.md")).unwrap();
    for page in pages.iter().chain([&project().join("README.md")]) {
        let text = fs::read_to_string(page).unwrap();
        let prose = String::from_iter(text.split("\n```").step_by(2));
        for link in prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split(')').next().unwrap())
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                page.clone()
            } else {
                page.parent().unwrap().join(file)
            };
            assert!(
                link.contains("://") || target.exists(),
                "{}: {link}",
                page.display()
            );
            let is_its_heading = |line: &str| {
                let words = line
                    .trim_start_matches('#')
                    .trim()
                    .to_lowercase()
                    .replace(' ', "-");
                line.starts_with('#')
                    && words.replace(
                        |mark: char| !mark.is_alphanumeric() && !"-_".contains(mark),
                        "",
                    ) == anchor
            };
            let has_anchor = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(is_its_heading)
            };
            assert!(
                anchor.is_empty() || link.contains("://") || has_anchor(),
                "{}: {link}",
                page.display()
            );
        }
        let name = page
            .strip_prefix(project().join("docs"))
            .unwrap_or(page)
            .display()
            .to_string();
        assert!(
            name.ends_with("README.md") || index.contains(&format!("]({name})")),
            "{name} is not in the index"
        );
    }
}
