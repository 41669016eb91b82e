//! Running the `tonegate` command, and sox as an outside source of audio files.

use std::path::Path;

use assert_cmd::Command;
use serde_json::Value;

/// The command, to run in `folder`. `arguments` are separated by spaces.
pub fn tonegate(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tonegate"));
    command
        .current_dir(folder)
        .args(arguments.split_whitespace());
    command
}

pub fn sox(folder: &Path, arguments: &str) {
    let mut command = Command::new("sox");
    command
        .current_dir(folder)
        .arg("-R")
        .args(arguments.split_whitespace())
        .assert()
        .success();
}

/// Checks on the outcome of a run of the command.
pub trait Outcome {
    /// Checks for success, and returns the standard output.
    fn prints(&mut self) -> String;

    /// Checks for success, and returns the messages.
    fn says(&mut self) -> String;

    /// Checks the exit code, and that the one message names each of `causes`.
    fn fails(&mut self, code: i32, causes: &[&str]);

    /// The events of a run with `--json`.
    fn events(&mut self) -> Vec<Value> {
        self.prints()
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// One field of each event.
    fn fields(&mut self, name: &str) -> Vec<String> {
        self.events()
            .iter()
            .map(|event| event[name].as_str().unwrap().to_owned())
            .collect()
    }
}

impl Outcome for Command {
    #[track_caller]
    fn prints(&mut self) -> String {
        String::from_utf8(self.assert().success().get_output().stdout.clone()).unwrap()
    }

    #[track_caller]
    fn says(&mut self) -> String {
        String::from_utf8(self.assert().success().get_output().stderr.clone()).unwrap()
    }

    #[track_caller]
    fn fails(&mut self, code: i32, causes: &[&str]) {
        let assert = self.assert().code(code);
        let message = String::from_utf8_lossy(&assert.get_output().stderr);
        assert_eq!(message.matches("error:").count(), 1, "{message}");
        assert!(!message.contains("panicked"), "{message}");
        for cause in causes {
            assert!(message.contains(cause), "`{cause}` is not in: {message}");
        }
    }
}
