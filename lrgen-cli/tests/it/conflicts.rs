//! The manual's page on conflicts. The messages themselves are recorded in `tests/messages/conflicts`.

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
fn the_manual_quotes_what_is_printed() {
    let manual = Folder::at(repository()).read("docs/conflicts.md");
    for quote in [
        said("check", "dangling_else", 1),
        said("classify", "assign", 0),
    ] {
        assert!(manual.contains(&quote), "docs/conflicts.md lacks:\n{quote}");
    }
}
