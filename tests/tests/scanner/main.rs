//! Generated scanners, alone and under their parsers.

mod against_naive;
mod against_regex;
mod control;
mod streams;

use lrgen_codegen::pipeline::{Pipeline, Request};
use lrgen_core::source::Sources;
use lrgen_runtime::{ErrorKind, include_parser};
use lrgen_tests::steps::StepCounter;

include_parser!(backing_up, "scanner/backing_up");
include_parser!(keywords, "scanner/keywords");
include_parser!(longest, "scanner/longest");
include_parser!(rows, "scanner/rows");
include_parser!(steered, "scanner/steered");
include_parser!(values, "scanner/values");

#[test]
fn the_longest_match_wins_and_then_the_earlier_pattern() {
    let text = "in into intox pinto <= <";
    let names = Vec::from_iter(longest::scan(text).map(|item| item.unwrap().0.name()));
    assert_eq!(names, ["IN", "IN", "ID", "ID", "OP", "OP"]);
    longest::parse(text).unwrap();
}

#[test]
fn text_that_is_no_token_is_an_error_over_the_whole_character() {
    let error = rows::parse("αβ = 🦀;").unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range()),
        (ErrorKind::BadText, 7..11)
    );
    assert_eq!(
        error.to_string(),
        "1:6: unexpected character '🦀', expected W"
    );
}

#[test]
fn recovery_covers_bad_text_and_unused_tokens() {
    for text in ["a = ? ; b = c ;", "a = ! ; b = c ;"] {
        let (names, errors) = rows::parse_recovering(text);
        let errors = Vec::from_iter(
            errors
                .iter()
                .map(|it| (it.span().start, Vec::from_iter(it.expected()))),
        );
        assert_eq!((names, errors), (Some(vec!["b"]), vec![(4, vec!["W"])]));
    }
}

#[test]
fn a_value_is_the_action_s_or_else_the_text() {
    use values::Token;
    let tokens = Vec::from_iter(values::scan("ab CD 7 ###.").map(|item| item.unwrap().0));
    let (owned, borrowed) = (Token::OWNED("ab".into()), Token::BORROWED("CD".into()));
    assert_eq!(
        tokens,
        [
            owned,
            borrowed,
            Token::BYTE(7),
            Token::BYTE(3),
            Token::UNIT(())
        ]
    );
    assert_eq!(values::parse_sum("1 ## 3").unwrap(), 6);
    assert_eq!(values::parse_recovering_word("CD.").0.unwrap(), "CD");
}

#[test]
fn a_pattern_s_action_fails_with_the_user_s_error_on_every_route() {
    let text = "1\n256 2";
    let alone = values::scan(text).find_map(Result::err).unwrap();
    assert_eq!(alone.location().unwrap().to_string(), "2:1");
    let plugged = values::parse_tokens_sum(values::scan(text)).unwrap_err();
    for error in [alone, plugged, values::parse_sum(text).unwrap_err()] {
        assert_eq!(
            (error.kind(), error.span().range()),
            (ErrorKind::Action, 2..5)
        );
        assert_eq!(error.into_action_error(), Some(values::Refused(2)));
    }
    assert_eq!(values::parse_sum("1   2").unwrap_err().span().range(), 1..4);
}

#[test]
fn a_keyword_falls_back_with_its_own_text() {
    assert_eq!(
        keywords::parse("Select From from SELECT").unwrap(),
        "<From> of <SELECT>"
    );
    assert_eq!(keywords::parse("fRom!").unwrap(), "<fRom>");
    // Here the keyword can come next, and so stays one.
    assert_eq!(keywords::parse("select!").unwrap_err().span().start, 6);
    assert_eq!(
        keywords::parse_tokens(keywords::scan("fRom!")).unwrap(),
        "<FROM>"
    );
}

#[test]
fn actions_change_the_mode_before_the_next_token() {
    let entries = steered::parse("a: b\nraw: c: ?\n#12d: e\n");
    assert_eq!(entries.unwrap(), ["b", " c: ?", "12", "e"]);
}

#[test]
fn an_open_mode_is_an_error_where_it_was_opened_and_is_then_forgotten() {
    let mut parser = steered::Parser::new();
    let error = parser.parse("a: b\nraw: c").unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range()),
        (ErrorKind::UnexpectedEnd, 8..9)
    );
    assert_eq!(error.to_string(), r#"2:4: unclosed ":""#);
    assert_eq!(parser.parse("c: d\n").unwrap(), ["d"]);
}

/// Each unit starts a long pattern that reads on to the end of the text, fails, and has to back up.
#[test]
fn backing_up_takes_linear_time() {
    let counter = StepCounter::new(include_str!("backing_up.y"), "g::scan(text).count()");
    for (unit, items) in [("a", 1), ("é", 1), ("/* ", 2), ("\\\"", 2)] {
        counter.assert_linear(1000, |repeats| {
            (unit.repeat(repeats), (items * repeats).to_string())
        });
    }
}

#[test]
fn what_the_memo_learnt_hides_no_match() {
    for length in 60..140 {
        let text = format!("{0}b {0} {0}b", "a".repeat(length));
        let names = Vec::from_iter(backing_up::scan(&text).map(|item| item.unwrap().0.name()));
        let ended = [vec!["A"; length % 3], vec!["AB"]].concat();
        assert_eq!(names, [ended.clone(), vec!["A"; length], ended].concat());
    }
}

#[test]
fn faults_of_the_scanner_stop_generation() {
    let cases = [
        (
            "%token DIGITS /[0-9]*/\n%%\ns : DIGITS ;",
            "empty-match",
            "[0-9]*",
        ),
        (
            "%token <i32> N /[0-9]+/\n%%\ns : N ;",
            "missing-value",
            "/[0-9]+/",
        ),
        (
            "%token A /a/ {yyabort!()}\n%%\ns : A ;",
            "pattern-action",
            "yyabort!()",
        ),
        (
            "%token A /a/\n%%\ns : A { push_mode!(none) } ;",
            "undefined-mode",
            "(none)",
        ),
        (
            "%{ fn scan() {} %}\n%token A /a/\n%%\ns : A ;",
            "name-clash",
            "scan",
        ),
    ];
    for (grammar, code, place) in cases {
        let sources = Sources::from_text("faulty.y", grammar);
        let outcome = Pipeline::new(sources, Request::default()).generate();
        let found = outcome
            .diagnostics
            .iter()
            .map(|it| (it.code, &grammar[it.labels[0].span.range()]));
        assert_eq!(
            (Vec::from_iter(found), outcome.code),
            (vec![(code, place)], None)
        );
    }
}
