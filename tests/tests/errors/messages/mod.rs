//! What a syntax error says beyond the token at fault.

use lrgen_codegen::Builder;
use lrgen_runtime::{ErrorKind, include_parser};

include_parser!(operators, "errors/messages/operators");
include_parser!(statements, "errors/messages/statements");

#[test]
fn a_list_that_is_cut_starts_with_the_missing_token() {
    for (text, missing, opener) in [
        ("(1", "\")\"", 0..1),
        ("[(1), 2 + 3", "\"]\"", 0..1),
        ("(begin [1] )", "\"end\"", 1..6),
    ] {
        let error = operators::parse(text).unwrap_err();
        assert!(
            error.message().contains(&format!("expected {missing}, ")),
            "{error}"
        );
        assert_eq!(error.opened_at().unwrap().range(), opener, "{text}");
        assert_eq!(error.expected().next(), Some("\"+\""));
    }
}

#[test]
fn both_places_are_drawn() {
    let text = "1 +\n(2\n* 3";
    let drawn = operators::parse(text).unwrap_err().render(text);
    assert!(
        drawn.ends_with("3 | * 3\n  |    ^\n2:1: this is still open\n2 | (2\n  | ^"),
        "{drawn}"
    );
}

#[test]
fn nothing_is_open_if_all_is_closed_or_the_closer_would_not_help() {
    for text in ["(1) 2", "(1))", "(1 + + 2)"] {
        assert_eq!(
            operators::parse(text).unwrap_err().opened_at(),
            None,
            "{text}"
        );
    }
}

#[test]
fn tokens_from_outside_have_an_opener_too() {
    let error = operators::parse_tokens(operators::scan(" ((1)")).unwrap_err();
    assert_eq!(error.opened_at().unwrap().range(), 1..2);
}

#[test]
fn an_unfinished_token_is_named_and_blamed_where_it_goes_wrong() {
    for (text, message) in [
        ("1 + \"abc", "1:5: unfinished string"),
        ("1 + \"abc\n\"", "1:5: unfinished string"),
        ("1 + \"a\\qb\"", "1:8: unexpected character 'q' in string"),
        ("1 + {- a", "1:5: unfinished comment"),
    ] {
        let error = operators::parse(text).unwrap_err();
        assert_eq!(error.to_string(), message);
        assert_eq!(
            (error.kind(), error.span().range()),
            (ErrorKind::BadText, 4..5)
        );
    }
    let text = "\"a\\qb\"";
    let drawn = operators::parse(text).unwrap_err().render(text);
    assert!(
        drawn.ends_with("  |    ^\n1:1: it starts here\n1 | \"a\\qb\"\n  | ^"),
        "{drawn}"
    );
}

#[test]
fn a_named_construct_stands_for_the_tokens_that_start_it() {
    for text in ["print ;", "print 1 + ;", "let x = -;"] {
        let error = statements::parse(text).unwrap_err();
        assert_eq!(error.message(), "unexpected \";\", expected expression");
        assert_eq!(error.expected().len(), 4);
    }
}

#[test]
fn a_hint_holds_wherever_its_situation_arises() {
    let hint = |text| statements::parse(text).unwrap_err().hint();
    for text in ["let y = a + (b) let", "{ print -2 }", "print 1; let z = 3"] {
        assert_eq!(hint(text), Some("a statement ends with `;`"), "{text}");
    }
    assert_eq!(hint("{ let y (2);"), Some("assign with `=`"));
    assert_eq!([hint("print (1 let"), hint("let = 1;")], [None, None]);

    let (_, errors) = statements::parse_recovering("let x 1; print 1; print 2 print 3;");
    assert!(errors[0].to_string().ends_with("; hint: assign with `=`"));
    assert_eq!(errors[1].hint(), Some("a statement ends with `;`"));
}

#[test]
fn a_faulty_hint_is_a_located_error() {
    for (hints, words) in [
        (r#"%hint "h" "A B""#, "has no syntax error"),
        (
            r#"%hint "h" "A A" %hint "i" "A A B""#,
            "two hints are for one situation",
        ),
        (r#"%hint "h" "A C""#, "not made of the grammar's tokens"),
        (r#"%hint "h""#, "a wrong input in quotes"),
    ] {
        let grammar = format!("%token A B\n{hints}\n%%\ns : A B ;");
        let error = Builder::new()
            .generate_from("g.y", grammar)
            .unwrap_err()
            .to_string();
        assert!(
            error.contains(words) && error.contains("--> g.y:"),
            "{error}"
        );
    }
}
