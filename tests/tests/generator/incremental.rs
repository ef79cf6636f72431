//! Crates under cargo itself, changed step by step. After each step an incremental build must act as
//! a clean one, and a second build must do nothing.
//!
//! So that no crate has to compile lrgen, its `build.rs` runs this test binary, which makes the calls
//! to `Builder` that the crate's file `calls` lists.

use std::collections::BTreeMap;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::time::Duration;
use std::{env, fs, thread};

use lrgen_codegen::{Actions, Builder};
use lrgen_test_support::{Ran, files_in};
use lrgen_tests::scratch::Scratch;

const MANIFEST: &str = r#"
[package]
name = "user"
version = "0.0.0"
edition = "2021"
rust-version = "1.70"
[workspace]
"#;

const BUILD_RS: &str = r#"fn main() {
    println!("cargo:rerun-if-changed=calls");
    let mut script = std::process::Command::new(env!("SCRIPT"));
    script.args(["--exact", "incremental::script", "--nocapture", "--quiet"]);
    assert!(script.env("CALLS", include_str!("calls")).status().unwrap().success());
}"#;

/// The build script. Each line of `CALLS` is one builder, and each word one of its methods.
#[test]
fn script() {
    for line in env::var("CALLS").unwrap_or_default().lines() {
        let (mut builder, mut written) = (Builder::new(), None);
        for word in line.split(' ') {
            match word.split_once('=').unwrap_or((word, "")) {
                ("source_dir", folder) => builder = builder.source_dir(folder),
                ("grammar", path) => builder = builder.grammar(path),
                ("write", name) => written = Some(name),
                ("recognise", _) => builder = builder.actions(Actions::None),
                _ => assert_eq!(word, "default"),
            }
        }
        match written {
            None => builder.build().unwrap(),
            Some(name) => {
                let output = Path::new(&env::var("OUT_DIR").unwrap()).join(format!("{name}.rs"));
                let generated = builder.generate(format!("src/{name}.y")).unwrap();
                generated.write(output).unwrap();
            }
        }
    }
}

struct Crate(Scratch);

impl Crate {
    fn new() -> Self {
        let folder = Scratch::new();
        folder.write("Cargo.toml", MANIFEST);
        folder.write("build.rs", BUILD_RS);
        folder.write("src/lib.rs", "");
        Self(folder)
    }

    fn grammar(&self, path: &str, token: &str) {
        (self.0).write(path, format!("%token {token}\n%%\ns : {token} ;\n"));
    }

    fn calls(&self, lines: &str) {
        self.0.write("calls", lines);
    }

    fn link(&self, path: &str, target: &str) {
        symlink(target, self.0.path(path)).unwrap();
    }

    fn rename(&self, from: &str, to: &str) {
        fs::rename(self.0.path(from), self.0.path(to)).unwrap();
    }

    /// Returns whether cargo found nothing to do.
    fn cargo_check(&self) -> bool {
        let mut cargo = self.0.command(env!("CARGO"));
        cargo.args([
            "check",
            "--offline",
            "--verbose",
            "--color=never",
            "--target-dir=target",
        ]);
        let ran = Ran::of(cargo.env("SCRIPT", env::current_exe().unwrap()), "");
        assert_eq!(ran.code, 0, "{}", ran.stderr);
        ran.stderr.contains("Fresh user")
    }

    /// The parsers that the script writes to an empty folder.
    fn clean_parsers(&self) -> BTreeMap<String, String> {
        let out_dir = Scratch::new();
        let mut script = self.0.command(env::current_exe().unwrap());
        script.args(["--exact", "incremental::script"]);
        script.env("CALLS", self.0.read("calls"));
        Ran::of(script.env("OUT_DIR", out_dir.path("")), "").ok();
        parsers_in(&out_dir.path(""))
    }

    /// Builds, and makes sure that the parsers are these, and are what a clean build gives.
    #[track_caller]
    fn gives(&self, names: &[&str]) {
        // Cargo compares times, and a file system's clock is coarse.
        let tick = || thread::sleep(Duration::from_millis(20));
        tick();
        self.cargo_check();
        let builds = self.0.path("target/debug/build").read_dir().unwrap();
        let mut out_dirs = builds.map(|entry| entry.unwrap().path().join("out"));
        let parsers = parsers_in(&out_dirs.find(|it| it.exists()).unwrap());
        assert_eq!(Vec::from_iter(parsers.keys()), names);
        assert!(parsers == self.clean_parsers(), "a parser is stale");
        assert!(self.cargo_check(), "a second build ran the script again");
        tick();
    }
}

fn parsers_in(folder: &Path) -> BTreeMap<String, String> {
    let entry = |file: std::path::PathBuf| {
        let name = file.strip_prefix(folder).unwrap().with_extension("");
        (
            name.display().to_string(),
            fs::read_to_string(file).unwrap(),
        )
    };
    files_in(folder, &["rs"]).into_iter().map(entry).collect()
}

#[test]
fn grammars_are_added_edited_moved_and_linked() {
    let user = Crate::new();
    user.calls("default");
    user.grammar("src/a.y", "A");
    user.gives(&["a"]);
    user.grammar("src/sub/b.y", "B");
    user.grammar("src/a.y", "EDITED");
    user.gives(&["a", "sub/b"]);
    user.rename("src/sub/b.y", "src/a.y");
    user.gives(&["a"]);

    user.grammar("shared/q.y", "Q");
    user.link("src/db", "../shared");
    user.gives(&["a", "db/q"]);
    user.grammar("shared/q.y", "EDITED");
    user.link("shared/again", ".");
    user.link("shared/back", "../src");
    user.gives(&["a", "db/q"]);
    user.grammar("shared/r.y", "R");
    user.gives(&["a", "db/q", "db/r"]);
    user.link("src/up", "..");
    user.gives(&["a", "db/q", "db/r"]);
    fs::remove_file(user.0.path("src/db")).unwrap();
    user.gives(&["a"]);
}

#[test]
fn included_files_are_watched_and_get_no_parser() {
    let user = Crate::new();
    user.calls("default");
    user.grammar("src/part.y", "P");
    user.gives(&["part"]);
    let includes = "%include \"part.y\"\n%include \"../shared/tokens.y\"";
    (user.0).write("src/a.y", format!("{includes}\n%%\na : s A ;\n"));
    user.0.write("shared/tokens.y", "%token A");
    user.gives(&["a"]);
    user.0.write("shared/tokens.y", "%token <u8> A");
    user.gives(&["a"]);
}

#[test]
fn the_script_changes_its_calls() {
    let user = Crate::new();
    for (path, token) in [("src/a.y", "A"), ("src/b.y", "B"), ("other/a.y", "C")] {
        user.grammar(path, token);
    }
    for (calls, names) in [
        (
            "grammar=src/a.y\ngrammar=src/b.y recognise",
            &["a", "b"][..],
        ),
        ("grammar=src/b.y", &["b"]),
        ("source_dir=other", &["a"]),
        ("write=a\ngrammar=src/b.y", &["a", "b"]),
        ("write=b", &["b"]),
    ] {
        user.calls(calls);
        user.gives(names);
    }
}

#[test]
fn the_source_folder_may_hold_cargos_output() {
    let user = Crate::new();
    user.calls("source_dir=.");
    user.grammar("top.y", "A");
    user.gives(&["top"]);
    user.grammar("target/package/copy.y", "A");
    user.grammar("src/inner.y", "B");
    user.gives(&["src/inner", "top"]);
    user.grammar("top.y", "EDITED");
    user.gives(&["src/inner", "top"]);
    user.grammar("new/more.y", "C");
    user.0
        .write("src/lib.rs", "// This would include the new parser.");
    user.gives(&["new/more", "src/inner", "top"]);
}

#[test]
fn the_spelling_of_a_path_does_not_move_its_parser() {
    let user = Crate::new();
    for path in ["src/db/g.y", "src/g.y", "gr/h.y"] {
        user.grammar(path, "A");
    }
    user.link("alias", "src");
    let absolute = format!("grammar={}", user.0.path("src/db/g.y").display());
    for (calls, names) in [
        (
            "grammar=src/db/g.y grammar=src/db/../db/./g.y",
            &["db/g"][..],
        ),
        ("grammar=src/../gr/h.y", &["h"]),
        ("grammar=src/db/../../gr/h.y grammar=gr/h.y", &["h"]),
        // These are also written under the name alone, by which crates include them.
        ("grammar=./src/db/g.y", &["db/g", "g"]),
        ("grammar=alias/db/g.y", &["db/g", "g"]),
        ("source_dir=./src/ grammar=src/db/g.y", &["db/g", "g"]),
        (&absolute, &["db/g", "g"]),
    ] {
        user.calls(calls);
        assert_eq!(
            Vec::from_iter(user.clean_parsers().keys()),
            names,
            "{calls}"
        );
    }
    user.grammar("src/g.y", "OWNER");
    user.calls("grammar=./src/db/g.y grammar=src/g.y");
    assert!(user.clean_parsers()["g"].contains("OWNER"));
}
