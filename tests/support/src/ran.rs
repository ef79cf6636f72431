//! Runs commands, and keeps what they print.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

/// How much of a command's standard error a failed assertion shows.
const SHOWN_BYTES: usize = 6000;

/// What a finished command left.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    /// Its exit status.
    pub code: i32,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

impl Ran {
    /// Runs `command` with `input` on its standard input.
    #[track_caller]
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let spawned = piped.stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        let output = thread::scope(|scope| {
            scope.spawn(move || _ = stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        let stderr = String::from_utf8(output.stderr).unwrap();
        let Some(code) = output.status.code() else {
            panic!("{command:?} ended by {}:\n{stderr}", output.status);
        };
        let stdout = String::from_utf8(output.stdout).unwrap();
        Self {
            code,
            stdout,
            stderr,
        }
    }

    /// The standard output of a command that succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}", self.complaint());
        self.stdout
    }

    /// The standard error of a command that ended with `code` and said `words`.
    #[track_caller]
    pub fn fails(self, code: i32, words: &str) -> String {
        assert_eq!(self.code, code, "{}", self.complaint());
        assert!(self.stderr.contains(words), "{}", self.complaint());
        self.stderr
    }

    fn complaint(&self) -> &str {
        &self.stderr[..self.stderr.floor_char_boundary(SHOWN_BYTES)]
    }
}

/// The standard output of a command that must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    Ran::of(command, "").ok()
}
