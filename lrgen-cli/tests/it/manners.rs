//! Exit codes, streams, colour, progress, help and completions.

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::support::{Folder, LRGEN, Ran};

const COMMANDS: [&str; 6] = [
    "generate",
    "check",
    "report",
    "classify",
    "parse",
    "sentences",
];
const MISSPELT: &str = "%token NUMBER\n%%\ns : /* é */ NUMBRE ;\n";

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
fn check_is_silent_about_a_good_grammar_and_strict_about_conflicts() {
    let folder = Folder::textbook();
    let good = folder.run("check assign.y");
    assert_eq!((good.code, &*good.stdout, &*good.stderr), (0, "", ""));
    folder.run("check assign.y --lr slr").fails(1, "conflict");
    folder
        .run("check assign.y --lr slr --allow-conflicts")
        .fails(0, "warning[conflict]");
}

#[test]
fn warnings_can_be_allowed_or_denied_by_name() {
    let folder = Folder::with("%token A SPARE\n%%\ns : A ;");
    for command in ["check g.y", "generate g.y -o -"] {
        let with = |flags: &str| folder.run(&format!("{command} {flags}"));
        with("").fails(0, "warning[unused-token]");
        for flags in [
            "--allow unused-token",
            "--deny warnings --allow unused-token",
        ] {
            assert_eq!(with(flags).fails(0, ""), "");
        }
        for flags in [
            "--deny warnings",
            "--deny unused-token --allow unused-token",
        ] {
            assert_eq!(with(flags).stdout, "");
            with(flags).fails(1, "`unused-token` is denied");
        }
        with("--deny unused-tokens").fails(2, "a similar value exists: 'unused-token'");
    }
}

#[test]
fn costly_explanations_are_given_on_request() {
    let folder = Folder::with("%expect 1\n%%\ns : 'i' s | 'i' s 'e' s | 'a' ;");
    assert_eq!(folder.run("check g.y").fails(0, ""), "");
    folder
        .run("check g.y --explain-all")
        .fails(0, "warning[expected-conflict]");

    let (name, grammar) = ("merging-changes-language", "merge_changes_language.y");
    let run = |arguments: String| Folder::textbook().run(&arguments);
    run(format!("check {grammar}")).fails(0, name);
    assert!(
        !run(format!("generate {grammar} -o -"))
            .fails(0, "")
            .contains(name)
    );
    run(format!("generate {grammar} -o - --deny {name}")).fails(1, name);
}

#[test]
fn check_reads_rust_actions_and_patterns_too() {
    let typed = "%token <Vec<u8>> A\n%%\ns -> Vec<u8> : A { let x = ; $1 } ;";
    Folder::with(typed).run("check g.y").fails(1, "g.y:3:");
    Folder::with("%token A /(/\n%%\ns : A ;")
        .run("check g.y")
        .fails(1, "g.y:1:");
    let in_c = "%{\n#include <stdio.h>\n%}\n%%\ns : 'a' { int *p = 0; printf(\"%d\", *p); } ;";
    Folder::with(in_c).run("check g.y").ok();
}

#[test]
fn editors_get_one_json_object_a_line() {
    let ran = Folder::with(MISSPELT).run("check g.y --message-format json");
    assert_eq!(ran.stdout, "");
    let lines = ran.fails(1, "NUMBRE");
    let mut objects = lines
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let error = objects
        .find(|object| object["severity"] == "error")
        .unwrap();
    assert_eq!(error["code"], "undefined-symbol");
    let place = json!({
        "file": "g.y", "start": 30, "end": 36,
        "line": 3, "column": 13, "end_line": 3, "end_column": 19,
    });
    assert_eq!(error["suggestions"][0]["span"], place);
    assert_eq!(error["suggestions"][0]["replacement"], "NUMBER");
    assert_eq!(
        (&error["spans"][0]["start"], &error["spans"][0]["primary"]),
        (&json!(30), &json!(true))
    );
}

#[test]
fn a_suggestion_can_be_applied_to_the_bytes_of_the_file() {
    for (mark, line_end) in [
        ("", "\r\n"),
        ("\u{feff}", "\n"),
        ("\u{feff}", "\r\n"),
        ("", "\r"),
    ] {
        let file = mark.to_owned() + &MISSPELT.replace('\n', line_end);
        let ran = Folder::with(&file).run("check g.y --message-format json --allow warnings");
        let error: Value = serde_json::from_str(&ran.fails(1, "NUMBRE")).unwrap();
        let place = &error["suggestions"][0]["span"];
        let [start, end] = ["start", "end"].map(|it| place[it].as_u64().unwrap() as usize);
        assert_eq!(&file[start..end], "NUMBRE", "{file:?}");
        assert_eq!([&place["line"], &place["column"]], [3, 13]);
    }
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

/// `line` of the shell, on a terminal of its own.
fn on_a_terminal(folder: &Folder, line: &str) -> Command {
    let mut command = folder.command("script");
    command
        .env("TERM", "xterm")
        .args(["--quiet", "--return", "--command", line, "/dev/null"]);
    command
}

#[test]
#[ignore = "needs script, from util-linux"]
fn colour_is_only_for_a_terminal_that_wants_it() {
    let folder = Folder::with(MISSPELT);
    for (line, has_colour) in [
        ("lrgen check g.y", true),
        ("lrgen check none.y", true),
        ("NO_COLOR=1 lrgen check g.y", false),
        ("NO_COLOR=1 lrgen check", false),
        ("TERM=dumb lrgen check g.y", false),
        ("lrgen check g.y --message-format json", false),
        ("lrgen check g.y 2>&1 | cat", false),
    ] {
        let shown = Ran::of(&mut on_a_terminal(&folder, line), "").stdout;
        assert!(shown.contains("error"), "{line}: {shown}");
        assert_eq!(shown.contains('\x1b'), has_colour, "{line}: {shown:?}");
    }
}

#[test]
#[cfg(unix)]
#[ignore = "needs script, from util-linux"]
fn long_work_shows_a_bar_and_clears_it() {
    // Writing to a named pipe takes until someone reads it, which this test does once it sees the bar.
    let folder = Folder::with("%%\ns : 'a' ;");
    folder.shell("mkfifo pipe").ok();
    let mut command = on_a_terminal(&folder, "timeout --foreground 60 lrgen report g.y -o pipe");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut screen, mut shown) = (BufReader::new(child.stdout.take().unwrap()), Vec::new());
    while !String::from_utf8_lossy(&shown).contains("writing,") {
        assert_ne!(
            screen.read_until(b',', &mut shown).unwrap(),
            0,
            "no bar appeared"
        );
    }
    assert!(folder.read("pipe").contains("State 0"));
    screen.read_to_end(&mut shown).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(
        shown.ends_with(b"\x1b[2K"),
        "{:?}",
        String::from_utf8_lossy(&shown)
    );
}
