//! What the end user reads: messages, places and carets.

use expect_test::expect;
use lrgen_runtime::{Error, Location, include_parser};
use lrgen_tests::steps::StepCounter;
use unicode_width::UnicodeWidthStr;

include_parser!(lines, "errors/rendering/lines");

fn rendered(text: &str) -> String {
    lines::parse(text).unwrap_err().render(text)
}

#[test]
fn a_long_list_is_shortened_in_the_message_alone() {
    let error = lines::parse("@ ;").unwrap_err();
    expect![[r#"1:3: unexpected ";", expected "+", "-", "*", "/", "%", "^" or one of 6 more"#]]
        .assert_eq(&error.to_string());
    assert_eq!(error.expected().len(), 12);
}

#[test]
fn carets_stand_under_the_span_whatever_comes_before_it() {
    let prefixes = [
        "語語 ｗ 한",
        "e\u{301}\u{302}",
        "สวัสดี नमस्ते",
        "⚽✅🦀🀄",
        "a\u{200b}b\u{a0}",
        "\t\t-\t",
    ];
    for prefix in prefixes {
        let shown = rendered(&format!("ok;\r\n'{prefix}' 語 ;\r\nok;"));
        let [_, line, carets] = Vec::from_iter(shown.lines())[..] else {
            panic!("{shown}")
        };
        let before = line.strip_suffix("語 ;").unwrap();
        assert_eq!(carets.split_at(before.width()).1, "^^", "{shown}");
        assert!(!shown.contains(['\t', '\r']));
    }
}

#[test]
fn line_ends_and_control_characters_are_not_shown() {
    let texts = [
        "ok;\r\n@\r\nok;",
        "\u{feff}ok ok;",
        "'\u{1b}[2J\u{202e}' 'a\r\nb';",
        "ok;\nok\r\n\r\n",
        "ok",
    ];
    expect![[r#"
        2:3: unexpected line break, expected "+", "-", "*", "/", "%", "^" or one of 6 more
        2 | @
          |  ^
        1:4: unexpected name, expected line break or ";"
        1 | ok ok;
          |    ^^
        1:9: unexpected string, expected ";"
        1 | '�[2J�' 'a
          |         ^^
        4:1: unexpected end of input, expected line break or ";"
        2 | ok
        4 |
          | ^
        1:3: unexpected end of input, expected line break or ";"
        1 | ok
          |   ^"#]]
    .assert_eq(&texts.map(rendered).join("\n"));
}

#[test]
fn a_long_line_is_cut_around_the_span() {
    let text = format!("{0}ok '{1}';{0}", "é;".repeat(500), "x".repeat(500));
    expect![[r#"
        1:1004: unexpected string, expected line break or ";"
        1 | ...;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;ok 'xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx...
          |                                                                ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^"#]].assert_eq(&rendered(&text));
    expect![[r#"
        1:4: unexpected name, expected line break or ";"
        1 | ok ok;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é;é...
          |    ^^"#]]
    .assert_eq(&rendered(&format!("ok ok;{}", "é;".repeat(500))));
}

#[test]
fn a_span_outside_the_text_is_shown_at_its_end() {
    let error = lines::parse("ok; ok; ok ok").unwrap_err();
    for text in ["", "語語語語", "a\n"] {
        assert!(error.render(text).ends_with('^'));
    }
}

#[test]
fn errors_of_outside_tokens_are_located_together() {
    let text = "é é;\n".repeat(300);
    let tokens = lines::scan(&text).map(Result::unwrap);
    let mut errors = lines::parse_tokens_recovering(tokens).1;
    assert!(errors[0].to_string().starts_with("3..5: "));
    errors.reverse();
    Error::locate_all(&mut errors, &text);
    let places = (1..=300)
        .rev()
        .map(|line| Some(Location { line, column: 3 }));
    assert!(errors.iter().map(Error::location).eq(places));
}

/// All errors are on one long line, so neither locating nor showing one may read the line from its
/// start. Each `!` raises an error that starts at the first byte, so they come out of order too.
#[test]
fn many_errors_on_one_line_are_located_and_shown_in_linear_time() {
    let work = "let errors = g::parse_recovering(text).1;
        (errors.len(), errors.iter().all(|error| error.render(text).len() < 500))";
    StepCounter::new(include_str!("lines.y"), work).assert_linear(50, |repeats| {
        let statements = format!("ok ok{};!;", " ".repeat(200)).repeat(repeats);
        (
            format!("ok;{statements}"),
            format!("({}, true)", 2 * repeats),
        )
    });
}
