//! Compiles and runs programs that a test has just written.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// A folder that is removed with the value.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path
    }

    /// `program`, set to run in this folder.
    pub fn command(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path());
        command
    }

    /// `rustc` or `clippy-driver` on the file `root`, in which `lrgen_runtime` can be used.
    pub fn compiler(&self, compiler: &str, root: &str) -> Command {
        if !self.path("liblrgen_runtime.rlib").exists() {
            let mut runtime = self.command("rustc");
            runtime.args([
                "--edition=2021",
                "--crate-type=rlib",
                "--crate-name=lrgen_runtime",
            ]);
            runtime.args(["--cfg=feature=\"repair\"", "--cfg=feature=\"tree\""]);
            succeed(runtime.arg(repository().join("lrgen-runtime/src/lib.rs")));
        }
        let mut command = self.command(compiler);
        command.args([root, "--extern=lrgen_runtime=liblrgen_runtime.rlib"]);
        command
    }

    /// Compiles `main` with no warning allowed, and returns the program.
    pub fn build(&self, main: &str) -> PathBuf {
        self.write("main.rs", main);
        succeed(
            self.compiler("rustc", "main.rs")
                .args(["--edition=2024", "-Dwarnings"]),
        );
        self.path("main")
    }

    /// As [`build`](Self::build), with nothing of lrgen's in reach.
    pub fn build_alone(&self, main: &str) -> PathBuf {
        self.write("main.rs", main);
        succeed(
            self.command("rustc")
                .args(["--edition=2021", "-Dwarnings", "main.rs"]),
        );
        self.path("main")
    }

    /// One program with all of `parsers`. For each line `INDEX REST` of its input, it calls the macro
    /// that `run` defines as `run!(module, rest)`.
    pub fn build_parsers<'a>(
        &self,
        parsers: impl Iterator<Item = &'a String>,
        run: &str,
    ) -> PathBuf {
        let (mut modules, mut arms) = (String::new(), String::new());
        for (index, code) in parsers.enumerate() {
            self.write(&format!("g{index}.rs"), code);
            modules += &format!("mod g{index};\n");
            arms += &format!("(\"{index}\", rest) => run!(g{index}, rest),\n");
        }
        self.build(&format!(
            "{run}{modules}fn main() {{
                for line in std::io::stdin().lines().map(Result::unwrap) {{
                    match line.split_once(' ').unwrap() {{ {arms} _ => unreachable!() }}
                }}
            }}"
        ))
    }
}

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// The standard output of a command that must succeed.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    stdout_of_success(command, output)
}

/// As [`succeed`], with `input` on standard input.
#[track_caller]
pub fn feed(command: &mut Command, input: &str) -> String {
    let piped = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input.as_bytes()));
        child.wait_with_output().unwrap()
    });
    stdout_of_success(command, output)
}

#[track_caller]
fn stdout_of_success(command: &Command, output: Output) -> String {
    let errors = String::from_utf8_lossy(&output.stderr);
    let shown = &errors[..errors.floor_char_boundary(6000)];
    assert!(
        output.status.success(),
        "{command:?} failed with {}:\n{shown}",
        output.status
    );
    String::from_utf8(output.stdout).unwrap()
}
