//! Values and errors both cross from `logos` to the parser's caller.

use logos_tokens::{Fault, Value, parse};
use lrgen_runtime::ErrorKind;

#[test]
fn tokens_bring_their_values() {
    let settings = parse("host = \"localhost\";\nports = [80, 443,];\nretries = -1;");
    let expected = [
        ("host", Value::Text("localhost")),
        ("ports", Value::List(vec![80, 443])),
        ("retries", Value::Number(-1)),
    ];
    assert_eq!(settings.unwrap(), expected);
}

#[test]
fn a_syntax_error_has_the_span_that_logos_gave() {
    let error = parse("a = 1;\nb = ;").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"2:5: unexpected ";", expected text, number or "[""#
    );
}

#[test]
fn an_error_of_logos_comes_back_as_it_was() {
    let error = parse("a = §;").unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range()),
        (ErrorKind::BadText, 4..6)
    );
    assert_eq!(error.scanner_error(), Some(&Fault::NoToken));
    let error = parse("a = 99999999999999999999;").unwrap_err();
    assert!(matches!(error.scanner_error(), Some(Fault::BadNumber(_))));
}
