//! The generated module as its callers meet it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc;

use expect_test::expect;
use lrgen_runtime::{ErrorKind, include_parser};
use lrgen_tests::inputs::{input, named, tokens};

include_parser!(elided, "parsers/api/elided");
include_parser!(ends, "parsers/api/ends");
include_parser!(keywords, "parsers/api/keywords");
include_parser!(nonassoc, "parsers/api/nonassoc");
include_parser!(nonassoc_alone, "parsers/api/nonassoc_alone");
include_parser!(outside, "parsers/api/outside");
include_parser!(owned, "parsers/api/owned");
include_parser!(sums, "parsers/api/sums");
include_parser!(traced, "parsers/api/traced");

fn sums_error(text: &str) -> sums::Error {
    sums::parse_tokens(input!(sums, text, NUM), &mut Vec::new()).unwrap_err()
}

#[test]
fn an_error_says_what_could_have_come() {
    let error = sums_error("1 + ) ;");
    assert_eq!(
        (error.kind(), error.found()),
        (ErrorKind::UnexpectedToken, Some("\")\""))
    );
    assert_eq!(
        error.to_string(),
        r#"4..5: unexpected ")", expected number or "(""#
    );
    assert_eq!(
        sums_error("1 ;\n( 2").locate("1 ;\n( 2").to_string(),
        r#"2:4: unexpected end of input, expected "+" or ")""#
    );
    assert_eq!(sums_error("( 2").kind(), ErrorKind::UnexpectedEnd);
    assert_eq!(
        sums_error("UNUSED").message(),
        r#"unexpected UNUSED, expected number, "(" or end of input"#
    );
}

#[test]
fn nonassoc_is_kept_out_of_the_expected_tokens() {
    for (text, offset) in [("N ~ N ~ N", 6), ("N ~ N + N ~ N", 10), ("N ~ N N", 6)] {
        let error = nonassoc::parse_tokens(input!(nonassoc, text)).unwrap_err();
        assert_eq!(error.span().start, offset, "{text}");
        assert_eq!(
            Vec::from_iter(error.expected()),
            ["\"+\"", "end of input"],
            "{text}"
        );
    }
    assert_eq!(
        nonassoc::parse_tokens(input!(nonassoc, "N ~ N + N")).unwrap(),
        "(N~(N+N))"
    );
    let error = nonassoc_alone::parse_tokens(input!(nonassoc_alone, "N ~ N ~ N")).unwrap_err();
    assert_eq!(Vec::from_iter(error.expected()), ["end of input"]);
}

#[test]
fn a_pushed_line_is_answered_without_the_next_token() {
    let (mut parser, mut lines) = (sums::Parser::new(), Vec::new());
    let mut complete = vec![parser.is_complete()];
    for (token, span) in input!(sums, "1 + 2 ;", NUM) {
        parser.push(token, span, &mut lines).unwrap();
        complete.push(parser.is_complete());
    }
    assert_eq!(
        (lines.as_slice(), complete),
        ([3].as_slice(), vec![true, false, false, false, true])
    );
    assert_eq!(
        Vec::from_iter(parser.expected()),
        ["number", "\"(\"", "end of input"]
    );
    parser.finish(&mut lines).unwrap();
}

#[test]
fn a_push_parser_repeats_its_error_until_it_is_finished() {
    let (mut parser, mut lines) = (sums::Parser::new(), Vec::new());
    parser.push(sums::Token::NUM(1), 0..1, &mut lines).unwrap();
    let first = parser
        .push(sums::Token::NUM(2), 2..3, &mut lines)
        .unwrap_err()
        .to_string();
    assert_eq!(
        parser
            .push(sums::Token::Semicolon, 4..5, &mut lines)
            .unwrap_err()
            .to_string(),
        first
    );
    assert_eq!(Vec::from_iter(parser.expected()), ["\"+\"", "\";\""]);
    assert_eq!(parser.finish(&mut lines).unwrap_err().to_string(), first);

    parser.push(sums::Token::LParen, 0..1, &mut lines).unwrap();
    assert_eq!(parser.finish(&mut lines).unwrap_err().span().range(), 1..1);
    parser
        .parse_tokens(input!(sums, "5 ;", NUM), &mut lines)
        .unwrap();
    assert_eq!(lines, [5]);
}

#[test]
fn deep_input_meets_the_stack_limit() {
    let open = (0..).map(|index| (sums::Token::LParen, index..index + 1));
    let error = sums::parse_tokens(open, &mut Vec::new()).unwrap_err();
    assert_eq!(
        (error.kind(), error.span().start),
        (ErrorKind::TooDeep, 999_999)
    );

    let mut parser = sums::Parser::new();
    parser
        .parse_tokens(input!(sums, "( ( 1 ) ) ;", NUM), &mut Vec::new())
        .unwrap();
    parser.set_stack_limit(4);
    let error = parser
        .parse_tokens(input!(sums, "( ( 1 ) ) ;", NUM), &mut Vec::new())
        .unwrap_err();
    assert_eq!(
        error.message(),
        "nested too deeply: the parser's stack limit is 4 entries"
    );
}

#[test]
fn every_value_is_dropped_once_on_every_path() {
    let (counter, deep) = (Rc::new(()), "( V ".repeat(40));
    let token = |word: &str| match word {
        "V" => owned::Token::V(owned::Counted(Rc::clone(&counter))),
        _ => named(word, owned::Token::from_name),
    };
    let cases = [
        ("V ( V V ) V", Some(3)),
        ("V ( V V", None),
        ("V ( V V [ V V V ; V ) V", Some(3)),
        ("V ( V [ V FAIL V", None),
        ("V [ V RAISE V ; V", Some(2)),
        ("V ( V [ V ACCEPT V", Some(1)),
        ("V ( V [ V PANIC V", None),
        (&deep, None),
    ];
    let mut parser = owned::Parser::new();
    for (text, length) in cases {
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            parser.parse_tokens_recovering(tokens(text, token)).0
        }));
        if outcome.is_err() {
            assert_eq!(
                parser.push(token("V"), 0..1).unwrap_err().message(),
                "an action panicked"
            );
            parser.reset();
        }
        let value = outcome.ok().flatten();
        assert_eq!(value.as_ref().map(Vec::len), length, "{text}");
        assert_eq!(
            Rc::strong_count(&counter) - 1,
            length.unwrap_or(0),
            "{text}"
        );
    }
}

pub enum Lexeme<'a> {
    Word(&'a str),
    Comma,
    Stray,
}

#[test]
fn outside_scanners_plug_in_as_they_are() {
    let pair = || [Lexeme::Word("a"), Lexeme::Comma, Lexeme::Word("b")].into_iter();
    assert_eq!(
        outside::parse_tokens(pair().map(|token| (Ok::<_, ()>(token), 0..1))).unwrap(),
        "ba"
    );
    assert_eq!(
        outside::parse_tokens(pair().map(|token| Ok::<_, String>((0, token, 1)))).unwrap(),
        "ba"
    );

    let error = outside::parse_tokens([Ok((Lexeme::Word("a"), 0..1)), Err(7_u8)]).unwrap_err();
    assert_eq!(
        (error.kind(), error.scanner_error()),
        (ErrorKind::BadText, Some(&7_u8))
    );
    assert_eq!(error.to_string(), r#"1..1: invalid text (7), expected ",""#);
    let error = outside::parse_tokens([(Lexeme::Stray, 0..1)]).unwrap_err();
    assert_eq!(error.message(), "unexpected invalid token, expected Word");
}

#[test]
fn tokens_have_the_traits_of_their_values() {
    let token = sums::Token::NUM(1);
    assert_eq!(
        [token, token].map(|copy| format!("{copy:?}")),
        ["NUM(1)"; 2]
    );
    assert_ne!(token, sums::Token::NUM(2));
    assert_eq!(sums::Token::from_name("'+'"), Some(sums::Token::Plus));
    assert_eq!(sums::Token::from_name("NUM"), None);
}

#[test]
fn a_rule_may_shift_the_end_of_input() {
    assert_eq!(ends::parse_tokens(input!(ends, "W ; W")).unwrap(), 2);
    assert_eq!(
        ends::parse_tokens(input!(ends, "W W"))
            .unwrap_err()
            .message(),
        r#"unexpected W, expected ";" or end of file"#
    );
}

#[test]
fn a_keyword_falls_back_where_it_cannot_come() {
    assert_eq!(
        keywords::parse_tokens(input!(keywords, "SELECT FROM , SELECT FROM FROM")).unwrap(),
        2
    );
    let error = keywords::parse_tokens(input!(keywords, "SELECT ID SELECT")).unwrap_err();
    assert_eq!(error.found(), Some("SELECT"));
}

#[test]
fn a_trace_shows_the_textbooks_steps() {
    let (sender, receiver) = mpsc::channel();
    let mut parser = traced::Parser::new();
    parser.trace(move |event| sender.send(format!("{event}\n")).unwrap());
    parser.parse_tokens(input!(traced, "id * id")).unwrap();
    expect![[r#"
        read id at 0..2
        shift id, go to state 5
        reduce by rule 6 (F: id), go to state 3
        reduce by rule 4 (T: F), go to state 2
        read "*" at 3..4
        shift "*", go to state 7
        read id at 5..7
        shift id, go to state 5
        reduce by rule 6 (F: id), go to state 10
        reduce by rule 3 (T: T '*' F), go to state 2
        read end of input at 7..7
        reduce by rule 2 (E: T), go to state 1
        accept
    "#]]
    .assert_eq(&receiver.try_iter().collect::<String>());
}

#[test]
fn an_elided_lifetime_is_the_inputs() {
    let text = String::from("ab cd");
    assert_eq!(elided::parse(&text), Ok(vec![("ab", "CD".into())]));
}

#[test]
fn errors_compare_by_what_they_say() {
    let error = |text| elided::parse(text).unwrap_err();
    assert_eq!(error("ab"), error("cd"));
    assert_ne!(error("ab"), error("abc"));
    assert_ne!(error("ab 1"), error("ab 2"));
}
