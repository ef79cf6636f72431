//! Automatic repair.

mod against_brute_force;
mod postgres;

use std::rc::Rc;

use expect_test::{Expect, expect};
use lrgen_codegen::Builder;
use lrgen_runtime::{EditKind, Error, ErrorKind, Span, include_parser};
use lrgen_test_support::Ran;
use lrgen_tests::inputs::{named, tokens};
use lrgen_tests::scratch::{Scratch, compile_runtime, repository, run};
use lrgen_tests::steps::StepCounter;

include_parser!(lets, "errors/repair/lets");
include_parser!(nest, "errors/repair/nest");
include_parser!(steered, "errors/repair/steered");

fn check(text: &str, expect: Expect) {
    let (value, errors) = lets::parse_recovering(text);
    let errors: String = errors.iter().map(|error| format!("{error}\n")).collect();
    expect.assert_eq(&format!("{errors}{value:?}\n"));
}

#[test]
fn valid_input_has_no_error() {
    check(
        "let print = 1 + print;",
        expect![[r#"
        Some(["print = (1 + print)"])
    "#]],
    );
}

#[test]
fn each_error_is_reported_with_its_repairs_and_the_first_is_applied() {
    check(
        "let a = 1\nlet b = 2 ) * 3;\nprint (a (;\nprint 1 2",
        expect![[r#"
            2:1: unexpected "let", expected "+", "*" or ";"; fix: insert ";"
            2:11: unexpected ")", expected "+", "*" or ";"; fix: delete ")"
            3:10: unexpected "(", expected "+", "*" or ")"; fix: replace "(" with ")"
            4:9: unexpected number, expected "+", "*" or ";"; fix: replace number with ";"
            Some(["a = 1", "b = (2 * 3)", "print a at 27..38", "print 1 at 39..46"])
        "#]],
    );
}

#[test]
fn repairs_are_data() {
    let errors = lets::parse_recovering("let a + 1;").1;
    let [_, repair] = errors[0].repairs() else {
        panic!("{errors:?}")
    };
    let edits = repair.edits().iter();
    assert_eq!(
        Vec::from_iter(edits.map(|edit| (edit.kind, edit.token, edit.span))),
        [
            (EditKind::Insert, "\"=\"", Span::new(6, 6)),
            (EditKind::Delete, "\"+\"", Span::new(6, 7)),
        ]
    );
}

#[test]
fn the_repair_that_gets_farthest_wins() {
    // Deleting the bracket would do for three tokens too.
    check(
        "print 1 (2 + 3 + 4);",
        expect![[r#"
        1:9: unexpected "(", expected "+", "*" or ";"; fix: insert "+", or insert "*"
        Some(["print (1 + ((2 + 3) + 4)) at 0..20"])
    "#]],
    );
}

#[test]
fn only_a_declared_value_is_invented_and_it_adds_nothing_to_a_span() {
    check(
        "print 1 +     ; print 2     let a = 4;",
        expect![[r#"
            1:15: unexpected ";", expected number, name or "("; fix: insert number
            1:29: unexpected "let", expected "+", "*" or ";"; fix: insert ";"
            Some(["print (1 + 0) at 0..15", "print 2 at 16..23", "a = 4"])
        "#]],
    );
    let errors = lets::parse_recovering("let = 4;").1;
    let mut edits = errors[0].repairs().iter().flat_map(|repair| repair.edits());
    assert!(!edits.any(|edit| edit.token == "name"));
}

#[test]
fn parse_returns_the_first_error_and_repairs_nothing() {
    let error = lets::parse("print 1 print 2").unwrap_err();
    assert_eq!((error.span().start, error.repairs()), (8, &[][..]));
}

#[test]
fn bad_text_and_failed_patterns_are_errors_of_their_own() {
    check(
        "let a = 1 ?é + 2; print ) @; let b 999;",
        expect![[r#"
        1:11: unexpected character '?', expected "+", "*" or ";"; fix: delete invalid text
        1:25: unexpected ")", expected number, name or "("; fix: delete ")"
        1:27: unexpected character '@', expected number, name or "("; fix: replace invalid text with number
        1:36: number too large to fit in target type
        Some(["a = (1 + 2)", "print 0 at 19..29", "b = 0"])
    "#]],
    );
}

#[test]
fn a_keyword_falls_back_in_the_search_too() {
    check(
        "let a print + print;",
        expect![[r#"
        1:7: unexpected "print", expected "="; fix: insert "="
        Some(["a = (print + print)"])
    "#]],
    );
}

#[test]
fn any_number_of_brackets_is_closed() {
    check(
        &format!("print {}1", "(".repeat(500)),
        expect![[r#"
        1:508: unexpected end of input, expected "+", "*" or ")"; fix: insert ")" ")" ")" and 498 more tokens
        Some(["print 1 at 0..507"])
    "#]],
    );
}

#[test]
fn what_was_read_ahead_is_read_again_when_an_action_changes_the_mode() {
    let (value, errors) = steered::parse_recovering("(a raw ( ) ) ?\n(b)");
    assert_eq!(value.unwrap(), ["a", " ( ) ) ?", "b"]);
    assert_eq!(errors.len(), 1);
}

/// In the wrong mode, each `#` starts a token that takes all the rest of the text.
#[test]
fn reading_again_is_bounded() {
    let parse = |lines| {
        let text = "(a raw #\n".repeat(lines);
        let (value, errors) = steered::parse_recovering(&text);
        (value.map(|items| items.len()), errors.len())
    };
    assert_eq!(parse(100), (Some(200), 100));
    let (value, errors) = parse(5000);
    assert!(value.is_none() && errors < 1000, "{errors} errors");
}

/// A word `v` holds a count of `value`, and `?` is a scanner's own error.
fn nest(text: &str) -> (Option<usize>, Vec<Error>) {
    let value = Rc::new(());
    let outcome = nest::parse_tokens_recovering(tokens(text, |word| match word {
        "v" => Ok(nest::Token::VALUE(Rc::clone(&value))),
        "?" => Err("mine"),
        _ => Ok(named(word, nest::Token::from_name)),
    }));
    assert_eq!(Rc::strong_count(&value), 1);
    outcome
}

#[test]
fn where_the_search_fails_tokens_are_skipped_or_symbols_popped() {
    let (value, errors) = nest(&format!("v {} v v .", "! ".repeat(200)));
    assert_eq!((value, errors.len()), (Some(3), 1));
    assert_eq!(errors[0].repairs()[0].edits().len(), 200);

    // No value can be invented for `OPEN`, so it has to go.
    for (text, length) in [("v ( OPEN v ) .", 1), ("v . OPEN", 1)] {
        let (value, errors) = nest(text);
        assert_eq!((value, errors.len()), (Some(length), 1), "{text}");
    }
    let (value, errors) = nest("v OPEN");
    assert_eq!((value, errors.len()), (Some(1), 1));
}

#[test]
fn a_scanners_errors_are_never_lost() {
    let errors = nest("v ! ? ? ! v ? .").1;
    let own = errors
        .iter()
        .filter(|error| error.kind() == ErrorKind::BadText);
    assert_eq!(
        Vec::from_iter(own.map(|error| error.span().start)),
        [4, 6, 12]
    );
}

#[test]
fn an_action_that_throws_an_insertion_away_does_not_loop() {
    assert!(!nest("CLEAR . . .").1.is_empty());
}

/// The list is right-recursive, so it stays on the stack. Each time that the search tried to insert
/// `'.'`, it would reduce the whole list if nothing bounded it.
#[test]
fn errors_over_a_deep_stack_cost_linear_time() {
    let work = r#"let value = std::rc::Rc::new(());
        let token = |name| match name {
            "v" => (g::Token::VALUE(value.clone()), 0..1),
            _ => (g::Token::from_name(name).unwrap(), 0..1),
        };
        let (length, errors) = g::parse_tokens_recovering(text.split(' ').map(token));
        (length, errors.len(), std::rc::Rc::strong_count(&value))"#;
    StepCounter::new(include_str!("nest.y"), work).assert_linear(250, |repeats| {
        let text = "v v v v v v v v v '!' ".repeat(repeats) + "'.'";
        (text, format!("(Some({}), {repeats}, 1)", 9 * repeats))
    });
}

#[test]
fn the_feature_is_asked_for_by_name_and_embedded_only_where_it_is_used() {
    let (scratch, source) = (Scratch::new(), repository().join("tests/tests"));
    let generate = |path: &str, standalone| {
        let generated = Builder::new()
            .standalone(standalone)
            .generate(source.join(path));
        generated.unwrap().code().to_owned()
    };
    assert!(!generate("errors/recovery/cells.y", true).contains("Repair"));

    let main = "mod lets; fn main() { print!(\"{}\", lets::parse_recovering(\"print 1\").1[0]); }";
    scratch.write("lets.rs", generate("errors/repair/lets.y", true));
    assert!(run(&scratch.build_alone(main), "").ends_with("insert \";\""));

    let runtime = compile_runtime(&scratch.path("plain"), &[]);
    scratch.write("lets.rs", generate("errors/repair/lets.y", false));
    let mut rustc = scratch.command("rustc");
    rustc.arg(format!("--extern=lrgen_runtime={}", runtime.display()));
    let refusal = Ran::of(rustc.args(["--edition=2021", "main.rs"]), "").stderr;
    assert!(
        refusal.starts_with("error: `%define parse.repair` needs"),
        "{refusal}"
    );
}
