//! What all commands share: arguments, exit status, streams, help and completions.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::{Folder, LRGEN, MISSPELT};

const COMMANDS: [&str; 6] = [
    "generate",
    "check",
    "report",
    "classify",
    "parse",
    "sentences",
];

#[test]
fn a_faulty_grammar_gives_1_and_nothing_on_standard_output() {
    for (grammar, words) in [(MISSPELT.as_bytes(), "g.y:3:13"), (b"\0\x01\x02", "binary")] {
        let folder = Folder::with(grammar);
        for command in COMMANDS {
            let ran = folder.run(&format!("{command} g.y"));
            assert_eq!(ran.stdout, "");
            assert!(!ran.fails(1, words).contains('\x1b'));
        }
        assert_eq!(folder.names(), ["g.y"]);
    }
}

#[test]
fn misuse_gives_2() {
    for (arguments, words) in [
        ("", "Usage:"),
        ("check", "<GRAMMAR>"),
        ("-v", "<GRAMMAR>"),
        ("chek", "'check'"),
        ("chek expr.y", "'check'"),
        ("reprot expr.y --format json", "'report'"),
        ("check expr.y --lr lalr2", "possible values: lr0, slr"),
        ("report expr.y --ll1 --lr slr", "cannot be used with"),
        ("report expr.y --ll1 --format dot", "no automaton"),
        ("report expr.y --state 1", "only with `--format dot`"),
        (
            "parse expr.y --show trace --format json",
            "only with `--show tree`",
        ),
        ("generate expr.y --check -o -", "needs a file"),
        ("sentences expr.y --count many", "invalid value"),
    ] {
        Folder::textbook().run(arguments).fails(2, words);
    }
}

#[test]
fn a_grammar_may_have_any_name() {
    let folder = Folder::with("");
    for (name, arguments) in [("bare", "bare"), ("-x.y", "-- -x.y"), ("check", "./check")] {
        folder.write(name, "%%\ns : 'a' ;");
        folder.run(arguments).ok();
    }
    assert!(
        ["bare.rs", "-x.rs", "check.rs"]
            .iter()
            .all(|it| folder.path(it).exists())
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Folder::textbook().command(LRGEN);
    command.args(["sentences", "expr.y", "--count", "1000000000"]);
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut first_line = String::new();
    BufReader::new(child.stdout.take().unwrap())
        .read_line(&mut first_line)
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(first_line.contains("id"));
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn every_help_has_examples_and_their_options_exist() {
    let folder = Folder::textbook();
    for command in COMMANDS.into_iter().chain(["", "completions"]) {
        let help = folder.run(&format!("{command} --help")).ok();
        let (options, examples) = help.split_once("Examples:\n").unwrap();
        assert!(examples.contains(&format!("lrgen {command}")));
        let own = examples
            .lines()
            .filter_map(|line| line.split_once(&format!("lrgen {command}")));
        let words = own.flat_map(|(_, rest)| rest.split('|').next().unwrap().split(' '));
        for option in words.filter(|word| word.starts_with('-')) {
            assert!(options.contains(option), "{command} {option}");
        }
    }
    assert_eq!(
        folder.run("--version").ok(),
        format!("lrgen {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn completions_know_commands_and_values() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::textbook().run(&format!("completions {shell}")).ok();
        assert!(
            script.contains("sentences") && script.contains("ielr"),
            "{shell}"
        );
    }
}
