use expect_test::expect;
use lrgen_core::check::{Analysis, Options, judge};

use super::*;

fn find(text: &str, word: &str) -> Span {
    let start = text.find(word).unwrap();
    Span::new(start, start + word.len())
}

fn file(path: &str, text: &str) -> Sources {
    Sources::verbatim(path, text.to_owned())
}

fn plain(diagnostic: Diagnostic, text: &str) -> String {
    render(&[diagnostic], &file("g.y", text), false)
}

#[test]
fn every_part_of_a_diagnostic_is_drawn() {
    let text = "%token Oops\r\n%%\r\n\r\n\r\ns :\t/* 語é */ A | oops ;\r\n";
    let warning = Diagnostic::warning("some-name", "`oops` is odd")
        .label(find(text, "oops"), "here")
        .label(find(text, "Oops"), "much like this")
        .note("a tree:\ns\n├─ A\n└─ oops")
        .help("think again")
        .suggest("use the token", find(text, "oops"), "Oops")
        .suggest("declare it", Span::new(13, 13), "%token oops\n");
    expect![[r#"
        warning[some-name]: `oops` is odd
         --> g.y:5:18
          |
        1 | %token Oops
          |        ---- much like this
        ...
        5 | s :    /* 語é */ A | oops ;
          |                      ^^^^ here
          |
          = note: a tree:
                  s
                  ├─ A
                  └─ oops
          = help: think again
        help: use the token
          |
        5 - s :    /* 語é */ A | oops ;
        5 + s :    /* 語é */ A | Oops ;
          |
        help: declare it
          |
        2 + %token oops
          |

    "#]]
    .assert_eq(&plain(warning, text));
}

#[test]
fn a_diagnostic_with_no_label_names_the_file() {
    let error = Diagnostic::error("empty", "the file is empty").help("write a rule");
    expect![[r#"
        error: the file is empty
         --> g.y
          = help: write a rule

    "#]]
    .assert_eq(&plain(error, ""));
}

#[test]
fn a_huge_line_is_cut_and_keeps_its_column() {
    let text = format!("\n{0} oops {0}\nnext", "é".repeat(500_000));
    let error = Diagnostic::error("code", "odd")
        .label(find(&text, "oops"), "here")
        .label(find(&text, "next"), "and here");
    expect![[r#"
        error: odd
         --> g.y:2:500002
          |
        2 | éééééééééééééééééééééééééééééé oops éééééééééééééééééééééééééééé
          |                                ^^^^ here
          |
         ::: g.y:3:1
          |
        3 | next
          | ---- and here

    "#]]
    .assert_eq(&plain(error, &text));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let nasty = "\x1b[2J\u{9b}\x07\r\u{202e}x";
    let error = Diagnostic::error("code", nasty)
        .label(Span::new(1, 3), nasty)
        .note(nasty)
        .help(nasty)
        .suggest(nasty, Span::new(1, 2), nasty);
    let output = render(&[error], &file(nasty, nasty), false);
    let is_harmful = |c: char| c.is_control() && c != '\n' || c == '\u{202e}';
    assert!(!output.contains(is_harmful), "{output:?}");
}

#[test]
fn any_span_is_drawn_at_its_position() {
    let mut random = fastrand::Rng::with_seed(1);
    let (long, wide) = ("x語".repeat(300), "語\ty ".repeat(40));
    let pieces = [
        "a", "  ", "\n", "\r\n", "\r", "\t", "語", "\u{301}", "\u{200d}", "\0", &long, &wide,
    ];
    for _ in 0..2000 {
        let text: String = (0..random.usize(..12))
            .map(|_| random.choice(pieces).unwrap())
            .collect();
        let mut offset = || random.usize(..text.len() + 3);
        let [first, second, third] = [(); 3].map(|()| Span::new(offset(), offset()));
        let error = Diagnostic::error("code", "odd")
            .label(first, "first")
            .label(second, "second")
            .suggest("edit", third, ["", "a", "語\n"][random.usize(..3)]);
        let map = file("g.y", &text);
        let before = &text[..map.clamp(first).start];
        let line = before.split('\n').count();
        let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
        assert_eq!(map.position(before.len()), Position { line, column });
        let output = plain(error, &text);
        let place = format!("--> g.y:{line}:{column}\n");
        assert!(output.contains(&place), "{text:?} {first:?}\n{output}");
    }
}

#[test]
fn the_empty_lines_of_a_note_hold_no_spaces() {
    let error = [Diagnostic::error("a", "b")
        .note("one\n\ntwo\n")
        .note("three")];
    for colour in [false, true] {
        let drawing = render(&error, &file("g.y", ""), colour);
        assert!(
            drawing.contains("one\n\n") && drawing.contains("two\n\n"),
            "{drawing:?}"
        );
    }
}

/// The first error that `judge` finds in a grammar, in the terminal's words.
fn first_conflict(text: &str) -> Diagnostic {
    let grammar = lrgen_core::reader::read(text).grammar.unwrap();
    let analysis = Analysis::new(&grammar, None).unwrap();
    let found = judge(&grammar, &analysis, &Options::default());
    let conflict = found.iter().find(|it| it.is_error()).unwrap();
    conflict.presented(&Terminal)
}

#[test]
fn a_wide_derivation_is_drawn_as_an_outline() {
    let [long, other] = ["L".repeat(50), "M".repeat(50)];
    let error = first_conflict(&format!(
        "%token {long} {other}\n%%\ns : {long} s | {long} s {other} t | t ; t : '.' ;"
    ));
    let outline = format!("  s:\n  │ {long}\n  │ s:\n  │ │ {long} s •\n  │ {other} t\n");
    assert!(error.notes[0].ends_with(&outline), "{}", error.notes[0]);
}

#[test]
fn advice_on_a_method_names_its_flag() {
    let error = first_conflict(
        "%% s : 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e' ; x : 'c' ; y : 'c' ;",
    );
    let removes = "`--lr ielr` removes these conflicts, with no change to the rules";
    assert_eq!(error.helps[0], removes);
    assert_eq!(error.suggestions[0].message, "to use ielr without the flag");
}
