//! `source()` and `Clone`, and the messages of outside scanners. `examples/error-types` has the libraries.

use std::error::Error;
use std::iter::successors;
use std::{fmt, io};

use lrgen_runtime::{BoxError, include_parser};

include_parser!(boxed, "errors/causes/boxed");
include_parser!(string, "errors/causes/string");
include_parser!(borrowed, "errors/causes/borrowed");

/// An error with a message and a cause.
#[derive(Debug)]
struct Layer(&'static str, BoxError);

impl fmt::Display for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Error for Layer {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&*self.1)
    }
}

fn failure() -> Layer {
    Layer("outer", Layer("middle", "inner".into()).into())
}

fn chain(error: &dyn Error) -> String {
    let errors = successors(Some(error), |&error| error.source());
    Vec::from_iter(errors.map(ToString::to_string)).join(" < ")
}

#[test]
fn the_chain_is_whole_wherever_an_action_fails() {
    let mut parser = boxed::Parser::new();
    for text in ["a", "r", "!", "a"] {
        let error = parser.parse(text).unwrap_err();
        assert_eq!(chain(&error), "1:1: outer < middle < inner", "{text}");
    }
    let error = boxed::scan("!").next().unwrap().unwrap_err();
    assert_eq!(chain(&error), "1:1: outer < middle < inner");
    assert!(boxed::parse("").unwrap_err().source().is_none());
}

#[test]
fn a_type_that_can_only_be_printed_still_makes_an_error() {
    assert_eq!(chain(&string::parse("a").unwrap_err()), "1:1: mine");
    let text = String::from("word");
    assert_eq!(chain(&borrowed::parse(&text).unwrap_err()), "1:1: word");
}

#[test]
fn a_clone_has_all_that_the_error_has() {
    for text in ["b", "a", ""] {
        let error = string::parse(text).unwrap_err();
        let clone = error.clone();
        assert_eq!((clone.to_string(), &clone), (error.to_string(), &error));
        assert_eq!(clone.action_error(), error.action_error());
    }
    let error = string::parse_tokens([(Err(failure()), 0..1)]).unwrap_err();
    let clone = error.clone();
    drop(error);
    assert_eq!(clone.scanner_error::<Layer>().unwrap().0, "outer");
}

#[test]
fn a_scanner_gives_its_own_message_through_a_box() {
    let said = |fault: BoxError| chain(&string::parse_tokens([(Err(fault), 0..1)]).unwrap_err());
    assert_eq!(
        said(io::Error::other("disk gone").into()),
        r#"0..1: disk gone, expected "a""#
    );
    assert_eq!(
        said(failure().into()),
        r#"0..1: outer, expected "a" < middle < inner"#
    );

    let only_debug = string::parse_tokens([(Err(Some(1)), 0..1)]).unwrap_err();
    assert_eq!(
        only_debug.message(),
        r#"invalid text (Some(1)), expected "a""#
    );
}
