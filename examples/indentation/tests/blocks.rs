//! The scanner against Python's own, and what Python lacks.

use std::fs;
use std::process::Command;

use indentation::{Token, parse, scan};
use lrgen_test_support::succeed;

#[test]
#[ignore = "needs python3"]
fn indents_and_dedents_are_those_of_pythons_tokenize() {
    // Isolated mode keeps the script's folder off the path of modules.
    let listing = succeed(Command::new("python3").args(["-I", "tests/layout.py"]));
    for (path, expected) in listing.lines().map(|line| line.split_once('\t').unwrap()) {
        let text = fs::read_to_string(path).unwrap();
        let line_ends = Vec::from_iter(text.match_indices('\n').map(|it| it.0));
        let marks = scan(&text)
            .map(|item| item.expect(path))
            .filter(|it| matches!(it.0, Token::INDENT | Token::DEDENT));
        let line = |offset| 1 + line_ends.partition_point(|&end| end < offset);
        let found = marks.map(|(token, span)| format!("{}@{} ", token.name(), line(span.start)));
        assert_eq!(String::from_iter(found), expected, "{path}");
        parse(&text).expect(path);
    }
    let files = listing.lines().count();
    println!("{files} files, {} tokens", listing.matches('@').count());
    assert!(files > 100);
}

#[test]
fn neither_brackets_nor_heredocs_affect_the_blocks() {
    let text = "a:\n  b(1,\n0, <<~END\n(x\n END\nEND\n)\n  c\nd";
    let lines = parse(text).unwrap();
    assert_eq!((lines.len(), lines[0].block.len()), (2, 2));
    assert_eq!(lines[0].block[0].heredocs, ["(x\n END\n"]);
}

#[test]
fn errors_have_their_lines() {
    for (text, message) in [
        (
            "a\n    b\n  c\n",
            "3:1: this indentation matches no outer level",
        ),
        ("a\nb <<~END\n", "2:3: no line `END` ends this heredoc"),
    ] {
        assert_eq!(parse(text).unwrap_err().to_string(), message);
    }
}
