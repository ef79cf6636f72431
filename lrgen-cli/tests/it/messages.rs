//! Checks every recorded message under `tests/messages`. A recording is a `.txt` file:
//!
//! ```text
//! $ lrgen check empty.y
//! exit status 1
//! --- stderr
//! error: ...
//! ```
//!
//! The command runs in the recording's folder. `UPDATE_EXPECT=1` records the output anew, but never
//! the first two lines, so a faulty grammar cannot come to be accepted by an update.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{fs, panic};

use expect_test::expect_file;
use lrgen_codegen::Builder;
use lrgen_test_support::{files_in, grammars_in};

use crate::support::{Folder, Ran, repository};

fn messages() -> PathBuf {
    repository().join("tests/messages")
}

/// The arguments and the exit status in a recording's first two lines. A grammar that has no
/// recording yet must be refused by `lrgen check`.
fn heading(recording: &Path) -> (String, i32) {
    let Ok(text) = fs::read_to_string(recording) else {
        let name = recording.file_stem().unwrap().display();
        return (format!("check {name}.y"), 1);
    };
    let mut lines = text.lines();
    let mut after = |prefix| {
        let rest = lines.next().and_then(|line| line.strip_prefix(prefix));
        rest.unwrap_or_else(|| panic!("expected a line that starts with `{prefix}`"))
    };
    let arguments = after("$ lrgen ").to_owned();
    (arguments, after("exit status ").parse().unwrap())
}

fn run(recording: &Path, arguments: &str) -> Ran {
    Folder::at(recording.parent().unwrap()).run(arguments)
}

fn check(recording: &Path) {
    let (arguments, status) = heading(recording);
    let ran = run(recording, &arguments);
    assert_eq!(ran.code, status, "{}", ran.stderr);
    let streams = [("stdout", ran.stdout), ("stderr", ran.stderr)].into_iter();
    let output: String = streams
        .filter(|(_, text)| !text.is_empty())
        .map(|(name, text)| format!("--- {name}\n{text}"))
        .collect();
    assert!(!output.is_empty(), "there is no message to record");
    let transcript = format!("$ lrgen {arguments}\nexit status {status}\n{output}");
    expect_file![recording].assert_eq(&transcript);
}

#[test]
fn each_command_prints_what_is_recorded() {
    let cases = files_in(&messages(), &["txt", "y"]).into_iter();
    let recordings = BTreeSet::from_iter(cases.map(|path| path.with_extension("txt")));
    let fails = |recording: &&PathBuf| panic::catch_unwind(|| check(recording)).is_err();
    let failed = Vec::from_iter(recordings.iter().filter(fails));
    assert!(failed.is_empty(), "these failed: {failed:#?}");
}

#[test]
fn a_build_script_gets_the_same_located_messages() {
    let folders = ["rust_code", "typed_tree"].map(|name| messages().join(name));
    for grammar in folders.iter().flat_map(|folder| grammars_in(folder)) {
        let name = grammar.file_name().unwrap();
        let recording = grammar.with_extension("txt");
        let printed = run(&recording, &heading(&recording).0);
        let (status, said) = match Builder::new().generate_from(name, fs::read(&grammar).unwrap()) {
            Ok(generated) => (0, generated.warnings().to_owned()),
            Err(error) => (1, error.to_string()),
        };
        assert!(said.contains(&format!("--> {}:", name.display())), "{said}");
        assert_eq!(
            (status, said.trim_end()),
            (printed.code, printed.stderr.trim_end())
        );
    }
}
