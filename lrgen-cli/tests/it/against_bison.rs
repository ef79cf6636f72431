//! lrgen's tables against Bison's, entry by entry, through the corpus's `against-bison`.

use std::path::{Path, PathBuf};
use std::process::Command;

use lrgen_test_support::{RandomGrammar, Shape, Workdir, corpus, grammars_in, textbook};

use crate::support::{Folder, LRGEN, Ran};

fn assert_same(method: &str, grammars: &[PathBuf]) {
    let mut command = Command::new(corpus().join("tools/against-bison"));
    command
        .args(["--lrgen", LRGEN, "--lr", method])
        .args(grammars);
    // Bison writes its report before it has m4 write a parser, which takes half its time.
    command
        .env("M4", "true")
        .env("PYTHONDONTWRITEBYTECODE", "1");
    let Ran { stdout, stderr, .. } = Ran::of(&mut command, "");
    let faults: Vec<&str> = stdout
        .lines()
        .filter(|it| !it.starts_with("same"))
        .collect();
    assert_eq!(
        faults,
        [format!("{} passed, 0 failed", grammars.len())],
        "{stderr}"
    );
}

/// The grammars beneath `folder`, of which there must be `count`.
fn all_in(folder: &Path, count: usize) -> Vec<PathBuf> {
    let grammars = grammars_in(folder);
    assert_eq!(grammars.len(), count, "{}", folder.display());
    grammars
}

fn textbook_and(real: &[&str]) -> Vec<PathBuf> {
    let real = real.iter().map(|name| Folder::real().path(name));
    all_in(&textbook(), 15).into_iter().chain(real).collect()
}

fn assert_same_on_random_grammars(method: &str) {
    let folder = Workdir::temporary();
    let shape = Shape {
        error_chance: 0.05,
        ..Shape::default()
    };
    let grammars = (0..500).map(|seed| {
        let grammar = RandomGrammar::new(seed, &shape).to_string();
        folder.write(&format!("seed-{seed}.y"), grammar)
    });
    assert_same(method, &grammars.collect::<Vec<_>>());
}

#[test]
#[ignore = "needs Bison and LRGEN_CORPUS"]
fn lalr_on_textbook_and_real_grammars() {
    assert_same("lalr", &textbook_and(&[]));
    assert_same("lalr", &all_in(&corpus().join("grammars/real"), 16));
}

#[test]
#[ignore = "needs Bison and LRGEN_CORPUS"]
fn canonical_on_textbook_and_real_grammars() {
    assert_same(
        "canonical",
        &textbook_and(&["c11.y", "pascal.y", "jq.y", "awk.y"]),
    );
}

#[test]
#[ignore = "needs Bison and LRGEN_CORPUS"]
fn ielr_on_textbook_and_real_grammars() {
    assert_same("ielr", &textbook_and(&["awk.y", "c11.y", "jq.y"]));
}

#[test]
#[ignore = "needs Bison and LRGEN_CORPUS"]
fn lalr_on_random_grammars() {
    assert_same_on_random_grammars("lalr");
}

#[test]
#[ignore = "needs Bison and LRGEN_CORPUS"]
fn canonical_on_random_grammars() {
    assert_same_on_random_grammars("canonical");
}

#[test]
#[ignore = "needs Bison and LRGEN_CORPUS"]
fn ielr_on_random_grammars() {
    assert_same_on_random_grammars("ielr");
}

#[test]
#[ignore = "needs Bison, with Debian's examples, and LRGEN_CORPUS"]
fn lalr_on_bisons_own_examples() {
    assert_same(
        "lalr",
        &all_in(Path::new("/usr/share/doc/bison/examples"), 16),
    );
}
