//! What `lrgen check` says of conflicts, word for word.

use expect_test::expect_file;

use crate::support::{Folder, repository};

/// What `lrgen` says of a textbook grammar, without the spaces that end its lines.
fn said(command: &str, name: &str, code: i32) -> String {
    let ran = Folder::textbook().run(&format!("{command} {name}.y"));
    assert_eq!(ran.code, code, "{}", ran.stderr);
    let text = ran.stdout + &ran.stderr;
    text.trim_end()
        .lines()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

#[test]
fn messages_are_pinned() {
    for (name, code) in [
        ("dangling_else", 1),
        ("ambiguous", 1),
        ("not_lalr", 1),
        ("call_or_index", 1),
        ("palindrome", 1),
        ("merge_changes_language", 0),
    ] {
        expect_file![format!("stored/{name}.check")].assert_eq(&said("check", name, code));
    }
}

#[test]
fn the_manual_quotes_what_is_printed() {
    let manual = Folder::at(repository()).read("docs/conflicts.md");
    for quote in [
        said("check", "dangling_else", 1),
        said("classify", "assign", 0),
    ] {
        assert!(manual.contains(&quote), "docs/conflicts.md lacks:\n{quote}");
    }
}
