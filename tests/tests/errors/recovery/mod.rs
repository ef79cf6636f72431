//! Recovery through the `error` token.

mod against_bison;

use lrgen_runtime::{Error, ErrorKind, include_parser};
use lrgen_tests::inputs::{input, named, tokens};
use lrgen_tests::steps::StepCounter;

include_parser!(cells, "errors/recovery/cells");
include_parser!(passing, "errors/recovery/passing");
include_parser!(rows, "errors/recovery/rows");
include_parser!(spellings, "errors/recovery/spellings");
include_parser!(steering, "errors/recovery/steering");

fn offsets(errors: &[Error]) -> Vec<usize> {
    errors.iter().map(|error| error.span().start).collect()
}

#[test]
fn recovery_ends_where_a_merged_state_reduces_the_error_rule() {
    for (text, accepted, offset) in [
        ("W > W ;", true, 2),
        ("< W ; ; >", true, 4),
        ("< W", false, 3),
        (">", false, 0),
    ] {
        let (value, errors) = cells::parse_tokens_recovering(input!(cells, text));
        assert_eq!(
            (value.is_some(), offsets(&errors)),
            (accepted, vec![offset]),
            "{text}"
        );
    }
}

/// The word `?` is text that the scanner refuses.
fn rows(text: &str) -> (Option<Vec<String>>, Vec<Error>) {
    let token = |word: &str| {
        if word == "?" {
            Err(())
        } else {
            Ok(named(word, rows::Token::from_name))
        }
    };
    rows::parse_tokens_recovering(tokens(text, token))
}

#[test]
fn bad_text_and_unused_tokens_recover_like_any_other() {
    for text in ["W = ? ; W = W ;", "W = UNUSED ; W = W ;"] {
        let (value, errors) = rows(text);
        assert_eq!(
            (value.unwrap()[1].as_str(), offsets(&errors)),
            ("row", vec![4]),
            "{text}"
        );
        assert_eq!(Vec::from_iter(errors[0].expected()), ["W"]);
    }
}

/// Bison's span would reach to the end of the refused token, as the page on porting says.
#[test]
fn the_span_of_error_leaves_out_a_refused_token_that_is_kept() {
    assert_eq!(rows("W = W ;   ;").0.unwrap(), ["row", "7..7 for 10..11"]);
    assert_eq!(rows("W =   ;").0.unwrap(), ["0..3 for 6..7"]);
}

#[test]
fn an_error_rule_reads_its_own_error_and_what_it_covers() {
    assert_eq!(
        rows("W = W ; W W = ; ").0.unwrap(),
        ["row", "8..13 for 10..11"]
    );
    assert_eq!(rows("( W : W = W ; W ; )").0.unwrap(), ["2..3 around 2"]);
}

#[test]
fn a_scanners_own_error_is_reported_even_while_quiet() {
    let token = |word: &str| {
        if word == "!" {
            Err("mine")
        } else {
            Ok(named(word, rows::Token::from_name))
        }
    };
    let (value, errors) = rows::parse_tokens_recovering(tokens("W ! ! ;", token));
    assert_eq!((value.is_some(), offsets(&errors)), (true, vec![2, 4]));
    assert_eq!(offsets(&rows("W ? ? ;").1), [2]);
}

#[test]
fn parse_tokens_returns_the_first_error_although_it_could_recover() {
    assert_eq!(
        rows::parse_tokens(input!(rows, "W ; W = W ;"))
            .unwrap_err()
            .span()
            .start,
        2
    );
}

fn steer(text: &str) -> (bool, Vec<Error>, Vec<&'static str>) {
    let mut log = Vec::new();
    let (value, errors) = steering::parse_tokens_recovering(input!(steering, text), &mut log);
    (value.is_some(), errors, log)
}

#[test]
fn the_parser_is_quiet_for_three_tokens_unless_told_otherwise() {
    let (_, errors, log) = steer("! ; W W W");
    assert_eq!(
        (offsets(&errors), log),
        (vec![0], vec!["recovered", "quiet", "loud", "loud"])
    );
    assert_eq!(offsets(&steer("! ; ! ;").1), [0]);
    assert_eq!(offsets(&steer("OK ! ; ! ;").1), [3, 7]);
}

#[test]
fn an_action_can_clear_the_lookahead_raise_an_error_or_abort() {
    let (accepted, errors, log) = steer("CLEAR W W");
    assert_eq!(
        (accepted, offsets(&errors), log),
        (true, vec![6], vec!["loud"])
    );

    let (accepted, errors, _) = steer("RAISE ; OWN ;");
    assert!(accepted);
    assert_eq!(
        Vec::from_iter(errors.iter().map(Error::to_string)),
        ["0..5: syntax error", "8..11: mine"]
    );

    let (accepted, errors, log) = steer("ABORT W");
    assert_eq!(
        (accepted, errors[0].kind(), log.len()),
        (false, ErrorKind::Action, 0)
    );
}

#[test]
fn the_macros_may_be_spelled_as_in_yacc() {
    for (text, accepted, places, expected_log) in [
        ("! ; W", true, vec![0], vec!["recovered", "quiet"]),
        ("OK ! ; W", true, vec![3], vec!["loud"]),
        ("CLEAR W W", true, vec![6], vec!["YYERROR\n", "loud"]),
        ("RAISE ; RAISE", true, vec![0], vec!["recovered"]),
        ("ABORT W", false, vec![0], vec![]),
        ("ACCEPT W", true, vec![], vec![]),
    ] {
        let mut log = Vec::new();
        let (value, errors) = spellings::parse_tokens_recovering(input!(spellings, text), &mut log);
        assert_eq!(
            (value.is_some(), offsets(&errors), log),
            (accepted, places, expected_log),
            "{text}"
        );
    }
}

#[test]
fn recovery_ends_where_yacc_would_go_on_for_ever() {
    let (accepted, errors, _) = steer("LOOP W W");
    assert_eq!((accepted, offsets(&errors)), (false, vec![5]));
    let (accepted, errors, _) = steer("STUCK W W !");
    assert_eq!((accepted, offsets(&errors)[0]), (true, 6));
}

#[test]
fn an_action_cannot_lose_a_scanners_own_error() {
    for text in ["CLEAR ?", "ACCEPT ?"] {
        let token = |word: &str| passing::Token::from_name(word).ok_or("mine");
        let error = passing::parse_tokens(tokens(text, token)).unwrap_err();
        assert_eq!(error.scanner_error(), Some(&"mine"), "{text}");
        let (value, errors) = passing::parse_tokens_recovering(tokens(text, token));
        assert_eq!((value, errors.len()), (Some(()), 1), "{text}");
    }
}

/// The list is right-recursive, so it stays on the stack. To find out whether `'.'` or `KEY` could
/// come next, a parser that remembered nothing would reduce the whole list each time.
#[test]
fn errors_and_fallbacks_over_a_deep_stack_cost_linear_time() {
    let work = "let token = |name| (g::Token::from_name(name).unwrap(), 0..1);
        let (value, errors) = g::parse_tokens_recovering(text.split(' ').map(token));
        (value, errors.len())";
    StepCounter::new(include_str!("deep.y"), work).assert_linear(250, |repeats| {
        let text = "W W W '(' W '!' ')' KEY ".repeat(repeats) + "'.'";
        (text, format!("(Some(()), {repeats})"))
    });
}
