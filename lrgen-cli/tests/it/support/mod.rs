//! Runs `lrgen`, and reads what it prints.

pub mod awkward;
#[cfg(unix)]
pub mod chromium;

use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::process::Command;

use lrgen_test_support::Workdir;
pub use lrgen_test_support::{Ran, repository};
use serde_json::Value;

pub const LRGEN: &str = env!("CARGO_BIN_EXE_lrgen");

/// A grammar with one error, at 3:13, which follows a character of two bytes.
pub const MISSPELT: &str = "%token NUMBER\n%%\ns : /* é */ NUMBRE ;\n";

pub trait Json {
    /// The standard output of a command that succeeded.
    fn json(self) -> Value;
}

impl Json for Ran {
    #[track_caller]
    fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }
}

/// A folder to run `lrgen` in.
pub struct Folder(Workdir);

impl Deref for Folder {
    type Target = Workdir;

    fn deref(&self) -> &Workdir {
        &self.0
    }
}

impl Folder {
    /// An existing one, which no test may write to.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self(Workdir::at(path.into()))
    }

    /// That of the textbook grammars.
    pub fn textbook() -> Self {
        Self::at(lrgen_test_support::textbook())
    }

    /// That of the corpus's real grammars.
    pub fn real() -> Self {
        Self::at(lrgen_test_support::corpus().join("grammars/real"))
    }

    /// A new one that holds `grammar` as `g.y`.
    pub fn with(grammar: impl AsRef<[u8]>) -> Self {
        let folder = Workdir::temporary();
        folder.write("g.y", grammar);
        Self(folder)
    }

    /// `program`, to be run here, with no wishes about colour and with `lrgen` on its path.
    pub fn command(&self, program: &str) -> Command {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let own = Path::new(LRGEN).parent().unwrap().to_owned();
        let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&inherited)));
        let mut command = self.0.command(program);
        command.env("PATH", path.unwrap());
        for name in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "CI"] {
            command.env_remove(name);
        }
        command
    }

    /// Runs `lrgen` with `arguments`, which spaces separate.
    pub fn run(&self, arguments: &str) -> Ran {
        self.feed(arguments, "")
    }

    /// As [`run`](Self::run), with `input` on standard input.
    pub fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Ran {
        Ran::of(
            self.command(LRGEN).args(arguments.split_whitespace()),
            input,
        )
    }

    /// Runs a line of the shell.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Ran {
        Ran::of(self.command("sh").args(["-c", line]), "")
    }
}

/// The cells of the first table in `text`, its header included.
pub fn table(text: &str) -> Vec<Vec<&str>> {
    let lines = text.lines().skip_while(|line| !line.contains('│'));
    let rows = lines.take_while(|line| !line.is_empty());
    let rows = rows.filter(|line| line.contains('│'));
    rows.map(|line| line.split('│').map(str::trim).collect())
        .collect()
}

/// What follows the line `heading` in a text report.
#[track_caller]
pub fn under<'a>(report: &'a str, heading: &str) -> &'a str {
    let found = report.split_once(&format!("\n{heading}\n"));
    found
        .unwrap_or_else(|| panic!("no {heading} in\n{report}"))
        .1
}

/// The lines of one state of a text report.
#[track_caller]
pub fn state(report: &str, number: usize) -> &str {
    let rest = under(report, &format!("State {number}"));
    rest.split("\n\n").next().unwrap()
}
