//! What actions can say, and the Rust that must survive in and around them.

use lrgen_runtime::{ErrorKind, include_parser};
use lrgen_tests::inputs::input;

include_parser!(arena, "parsers/actions/arena");
include_parser!(forms, "parsers/actions/forms");
include_parser!(names, "parsers/actions/names");
include_parser!(
    #[allow(dead_code)]
    prelude,
    "parsers/actions/prelude"
);
include_parser!(
    #[allow(clippy::eq_op, clippy::const_is_empty)]
    quotes,
    "parsers/actions/quotes"
);
include_parser!(tags, "parsers/actions/tags");

pub struct Outer;

#[test]
fn quotes_comments_and_marks_are_rusts() {
    let value = |text| quotes::parse_tokens(input!(quotes, text, N)).unwrap();
    assert_eq!([value("A"), value("B"), value("C")], ["7", "2", "3"]);
    assert_eq!(value("7"), "$1 @1 $$   7$");
    assert_eq!(value("D 4"), "44a\n  bc\n// d");
}

#[test]
fn any_rust_type_is_a_tag() {
    use tags::Token;
    let tokens = [
        Token::M([(1, vec![])].into()),
        Token::I(Box::new([(1, "a"), (2, "b")].into_iter())),
        Token::F(Box::new(|n| n.checked_mul(10))),
        Token::Q(3),
        Token::R([0; 4]),
        Token::H(str::trim),
    ];
    assert_eq!(
        tags::parse_tokens(tokens.map(|token| (token, 0..0))).unwrap(),
        1 + 2 + 30 + 4 + 1
    );
}

#[test]
fn keywords_and_colliding_names_stay_apart() {
    let value = |text| names::parse_tokens(input!(names, text)).unwrap();
    assert_eq!(
        ["Self", "self", "crate", "gen", "EOF Error"].map(value),
        [1, 2, 3, 4, 5]
    );
    use names::Token::*;
    let tokens = [a_b_2, a_b_3, a_b, Plus, Plus_2, LtEq, ElseIf, name];
    assert_eq!((&*format!("{LtEq:?}"), LtEq.name()), ("LtEq", "\"<=\""));
    assert_eq!(
        names::parse_tokens(tokens.map(|token| (token, 0..0))).unwrap(),
        6
    );
    assert_eq!(
        [Self_, r#gen, Plus_2].map(|token| token.name()),
        ["Self", "gen", "'+'"]
    );
}

#[test]
fn the_prologue_may_shadow_the_prelude() {
    assert!(prelude::parse_tokens([(prelude::Token::A, 0..1)]).is_ok());
    assert!(prelude::parse_tokens([(prelude::Token::B(Outer), 0..1)]).is_ok());
}

fn forms(text: &str) -> (Result<String, forms::Error>, Vec<String>) {
    let mut log = Vec::new();
    (
        forms::parse_tokens(input!(forms, text, N), &mut log, 3),
        log,
    )
}

#[test]
fn values_are_assigned_named_and_passed_on() {
    assert_eq!(forms("ASSIGN 4").0.unwrap(), "5");
    assert_eq!(forms("TAIL 4").0.unwrap(), "4!");
    assert_eq!(forms("NAMED 7 2").0.unwrap(), "15");
    assert_eq!(forms("DROP 1 ;").0.unwrap(), "w");
}

#[test]
fn a_mid_rule_action_changes_earlier_values() {
    let (value, log) = forms("MID 1 2 3");
    assert_eq!(
        (value.unwrap().as_str(), log),
        ("11 w! 2 3", vec!["3".to_owned()])
    );
}

#[test]
fn return_gives_the_value_in_an_action_that_can_fail() {
    assert_eq!(forms("EARLY -1").0.unwrap(), "negative");
    assert_eq!(forms("EARLY 9").0.unwrap(), "9");
    let error = forms("EARLY 300").0.unwrap_err();
    assert!(
        error
            .into_action_error()
            .unwrap()
            .is::<std::num::TryFromIntError>()
    );
}

#[test]
fn a_failure_has_its_rules_span() {
    let error = forms("FAIL  1 22  ;").0.unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range()),
        (ErrorKind::Action, 6..10)
    );
    assert_eq!(error.to_string(), "6..10: no");
}

#[test]
fn spans_run_from_the_first_real_token_to_the_last() {
    let (value, log) = forms("SPANS  1  22 ");
    assert_eq!(value.unwrap(), "5..5 10..12 12..12 7..12");
    assert_eq!(log, ["7..8 8..8"]);
}

#[test]
fn parameters_values_and_failures_may_borrow() {
    let (table, mut seen, mut written) = ([("a", 1), ("b", 2)], 0, String::new());
    let mut parse = |name| {
        arena::parse_tokens(
            [(arena::Token::ID(name), 0..1)],
            &table,
            |_| seen += 1,
            &mut written,
        )
    };
    assert_eq!(parse("b").unwrap(), &2);
    assert_eq!(
        parse("c").unwrap_err().action_error(),
        Some(&arena::Refusal::Unknown("c"))
    );
    assert_eq!((seen, written.as_str()), (2, "bc"));
}
