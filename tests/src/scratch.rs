//! Compiles and runs programs that a test has just written.

use std::fmt::{Display, Write};
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;

use lrgen_test_support::{Ran, Workdir};
pub use lrgen_test_support::{repository, succeed};

const RUNTIME_LIBRARY: &str = "liblrgen_runtime.rlib";
const EVERY_FEATURE: &[&str] = &[r#"--cfg=feature="repair""#, r#"--cfg=feature="tree""#];
const CHECK_LIBRARY: [&str; 3] = ["--crate-type=lib", "--emit=metadata", "-Dwarnings"];

/// The runtime with every feature, compiled with `flags`. The first test that needs it compiles it,
/// into a folder named after a hash of its source and flags, where all test binaries find it.
pub fn shared_runtime(flags: &[&str]) -> PathBuf {
    static COMPILING: Mutex<()> = Mutex::new(());
    let _one_thread_at_a_time = COMPILING.lock();
    let mut hasher = DefaultHasher::new();
    (lrgen_runtime::source::FILES, flags).hash(&mut hasher);
    let folder = Path::new(env!("OUT_DIR")).join(format!("runtime-{:x}", hasher.finish()));
    let library = folder.join(RUNTIME_LIBRARY);
    if !library.exists() {
        // The library appears by a rename, so that no other process sees half of it.
        let unfinished = folder.join(std::process::id().to_string());
        let flags = [flags, EVERY_FEATURE].concat();
        fs::rename(compile_runtime(&unfinished, &flags), &library).unwrap();
    }
    library
}

/// Compiles the runtime into `folder` with these flags of rustc, and returns the library.
pub fn compile_runtime(folder: &Path, flags: &[&str]) -> PathBuf {
    let mut rustc = Command::new("rustc");
    rustc.args([
        "--edition=2021",
        "--crate-type=rlib",
        "--crate-name=lrgen_runtime",
    ]);
    rustc.args(flags).arg("--out-dir").arg(folder);
    succeed(rustc.arg(repository().join("lrgen-runtime/src/lib.rs")));
    folder.join(RUNTIME_LIBRARY)
}

/// A folder that is removed with the value.
pub struct Scratch(Workdir);

impl Deref for Scratch {
    type Target = Workdir;

    fn deref(&self) -> &Workdir {
        &self.0
    }
}

impl Default for Scratch {
    fn default() -> Self {
        Self::new()
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self(Workdir::temporary())
    }

    /// `rustc` or `clippy-driver` on the file `root`, in which `lrgen_runtime` can be used.
    pub fn compiler(&self, compiler: &str, root: &str) -> Command {
        let mut command = self.command(compiler);
        command.arg(root);
        let runtime = shared_runtime(&[]);
        command.arg(format!("--extern=lrgen_runtime={}", runtime.display()));
        command
    }

    /// Pedantic clippy on the library `root`, with no warning allowed.
    pub fn clippy(&self, root: &str, edition: &str) -> Command {
        let mut command = self.compiler("clippy-driver", root);
        command
            .args(CHECK_LIBRARY)
            .args(["--edition", edition, "-Wclippy::pedantic"]);
        command
    }

    /// Makes sure that each of `modules`, a name and its code, compiles with no warning. Returns
    /// how many there are.
    pub fn check_modules(&self, modules: impl Iterator<Item = (String, String)>) -> usize {
        let mut root = String::new();
        for (name, code) in modules {
            self.write(&format!("{name}.rs"), code);
            _ = writeln!(root, "pub mod {name};");
        }
        self.write("lib.rs", &root);
        let mut rustc = self.compiler("rustc", "lib.rs");
        succeed(rustc.args(CHECK_LIBRARY).arg("--edition=2024"));
        root.lines().count()
    }

    /// Compiles `main` with no warning allowed, and returns the program.
    pub fn build(&self, main: &str) -> PathBuf {
        self.write("main.rs", main);
        let mut rustc = self.compiler("rustc", "main.rs");
        succeed(rustc.args(["--edition=2024", "-Dwarnings"]));
        self.path("main")
    }

    /// As [`build`](Self::build), with nothing of lrgen's in reach.
    pub fn build_alone(&self, main: &str) -> PathBuf {
        self.write("main.rs", main);
        let mut rustc = self.command("rustc");
        succeed(rustc.args(["--edition=2021", "-Dwarnings", "main.rs"]));
        self.path("main")
    }

    /// One program with all of `parsers`. For each line `INDEX REST` of its input, it calls the macro
    /// that `run` defines as `run!(module, rest)`, which must print one line.
    pub fn build_parsers<'a>(&self, parsers: impl Iterator<Item = &'a str>, run: &str) -> PathBuf {
        let (mut modules, mut arms) = (String::new(), String::new());
        for (index, code) in parsers.enumerate() {
            self.write(&format!("g{index}.rs"), code);
            _ = writeln!(modules, "mod g{index};");
            _ = writeln!(arms, "(\"{index}\", rest) => run!(g{index}, rest),");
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

/// What `program` prints when it is given `input`.
#[track_caller]
pub fn run(program: &Path, input: &str) -> String {
    Ran::of(&mut Command::new(program), input).ok()
}

/// The line that a program of [several parsers](Scratch::build_parsers) prints for each index and input.
#[track_caller]
pub fn answers(program: &Path, inputs: impl Iterator<Item = (usize, impl Display)>) -> Vec<String> {
    let lines = Vec::from_iter(inputs.map(|(index, input)| format!("{index} {input}\n")));
    let answers = Vec::from_iter(run(program, &lines.concat()).lines().map(str::to_owned));
    assert_eq!(answers.len(), lines.len());
    answers
}
