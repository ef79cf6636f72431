//! Runs `lrgen`, and reads what it prints.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;

use serde_json::Value;
use tempfile::TempDir;

pub const LRGEN: &str = env!("CARGO_BIN_EXE_lrgen");

/// What a finished command left.
#[derive(Debug, PartialEq, Eq)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    /// Runs `command` with `input` on its standard input.
    pub fn of(command: &mut Command, input: &[u8]) -> Self {
        let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let spawned = piped.stderr(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = thread::scope(|scope| {
            scope.spawn(move || _ = stdin.write_all(input));
            child.wait_with_output().unwrap()
        });
        Self {
            code: output.status.code().expect("no signal ended it"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The standard output of a command that succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.code, 0, "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// The standard error of a command that ended with `code` and said `words`.
    #[track_caller]
    pub fn fails(self, code: i32, words: &str) -> String {
        assert_eq!(self.code, code, "{}", self.stderr);
        assert!(self.stderr.contains(words), "{}", self.stderr);
        self.stderr
    }
}

/// A folder to run `lrgen` in.
pub struct Folder {
    path: PathBuf,
    _temporary: Option<TempDir>,
}

impl Folder {
    /// An existing one, which no test may write to.
    pub fn at(path: PathBuf) -> Self {
        Self {
            path,
            _temporary: None,
        }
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
        let temporary = TempDir::new().unwrap();
        let folder = Self {
            path: temporary.path().to_owned(),
            _temporary: Some(temporary),
        };
        folder.write("g.y", grammar);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in it, sorted.
    pub fn names(&self) -> Vec<String> {
        let entries = self.path.read_dir().unwrap();
        let mut names =
            Vec::from_iter(entries.map(|it| it.unwrap().file_name().display().to_string()));
        names.sort();
        names
    }

    /// `program`, to be run here, with no wishes about colour and with `lrgen` on its path.
    pub fn command(&self, program: &str) -> Command {
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let own = Path::new(LRGEN).parent().unwrap().to_owned();
        let path = std::env::join_paths([own].into_iter().chain(std::env::split_paths(&inherited)));
        let mut command = Command::new(program);
        command.current_dir(&self.path).env("PATH", path.unwrap());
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
            input.as_ref(),
        )
    }

    /// Runs a line of the shell.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Ran {
        Ran::of(self.command("sh").args(["-c", line]), b"")
    }
}

/// The root of the repository.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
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
