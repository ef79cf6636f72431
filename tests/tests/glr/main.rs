//! Generated GLR parsers.

mod against_bison;
mod against_chart;

use std::rc::Rc;

use lrgen_codegen::Builder;
use lrgen_runtime::{ErrorKind, include_parser};

include_parser!(ambiguous, "glr/ambiguous");
include_parser!(hidden, "glr/hidden");
include_parser!(late, "glr/late");
include_parser!(merged, "glr/merged");
include_parser!(statements, "glr/statements.tree");
include_parser!(typed, "glr/typed");

fn sum(operands: usize) -> String {
    vec!["1"; operands].join("+")
}

#[test]
fn merging_counts_each_tree_once_and_runs_each_shared_action_once() {
    for (operands, trees) in [(5, 14), (11, 16_796), (30, 1_002_242_216_651_368)] {
        let mut sums = 0;
        assert_eq!(merged::parse(&sum(operands), &mut sums), Ok(trees));
        assert_eq!(sums, (operands + 1) * operands * (operands - 1) / 6);
    }
}

#[test]
fn two_hundred_operands_fit_and_a_lower_limit_is_an_error() {
    merged::parse(&sum(200), &mut 0).unwrap();
    let error = ambiguous::parse(&sum(200)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooDeep);
    assert!(
        error.message().ends_with("forest limit is 10000 nodes"),
        "{error}"
    );
}

#[test]
fn hidden_left_recursion_ends() {
    assert_eq!(hidden::parse("xbbb"), Ok(3));
    assert!(
        hidden::parse("xbx")
            .unwrap_err()
            .expected()
            .eq(["\"b\"", "end of input"])
    );
}

#[test]
fn an_ambiguity_has_its_smallest_span_and_both_readings() {
    let error = ambiguous::parse("(1 + (2 + 3 + 4)) + 5 + 6").unwrap_err();
    assert_eq!(
        (error.kind(), error.span().range()),
        (ErrorKind::Ambiguous, 6..15)
    );
    let message = error.message();
    assert!(
        message.contains("`e: e '+' e` over [2 + 3] [+] [4]"),
        "{message}"
    );
    assert!(
        message.contains("`e: e '+' e` over [2] [+] [3 + 4]"),
        "{message}"
    );
}

#[test]
fn a_split_stays_open_for_a_million_tokens_and_only_the_survivors_actions_run() {
    let (alive, mut log) = (Rc::new(()), String::new());
    late::parse(
        &format!("{}?;", "x".repeat(1_000_000)),
        &alive,
        &mut log,
        true,
    )
    .unwrap();
    assert_eq!(log, "b".repeat(1_000_000) + "?");
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn expected_tokens_come_from_all_stacks_and_every_value_is_dropped() {
    let (alive, mut log) = (Rc::new(()), String::new());
    for text in ["x;", "xxx;", "xxx"] {
        let error = late::parse(text, &alive, &mut log, true).unwrap_err();
        assert_eq!(
            Vec::from_iter(error.expected()),
            ["X", "\"!\"", "\"?\""],
            "{text}"
        );
    }
    let mut parser = late::Parser::new();
    for at in 0..3 {
        let token = late::Token::X(late::Unique(Rc::clone(&alive)));
        parser
            .push(token, at..at + 1, &alive, &mut log, true)
            .unwrap();
        assert_eq!((parser.expected().len(), parser.is_complete()), (3, false));
    }
    parser.reset();
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn an_error_in_a_split_recovers_from_one_stack() {
    let (alive, mut log) = (Rc::new(()), String::new());
    let (value, errors) = late::parse_recovering("x!;xxx;x?;", &alive, &mut log, true);
    assert_eq!(
        (value, errors.len(), errors[0].span().start),
        (Some(()), 1, 6)
    );
    assert!(log.starts_with("a!") && log.ends_with("Eb?"), "{log}");
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[test]
fn a_predicate_ends_its_stack_or_the_parse() {
    let (alive, mut log) = (Rc::new(()), String::new());
    for is_new in [true, false] {
        late::parse("#;", &alive, &mut log, is_new).unwrap();
    }
    assert_eq!(log, "NO");
    late::parse("@;", &alive, &mut log, true).unwrap();
    assert_eq!(
        late::parse("@;", &alive, &mut log, false)
            .unwrap_err()
            .kind(),
        ErrorKind::UnexpectedToken
    );
}

#[test]
fn both_kinds_of_tree_hold_the_reading_that_dprec_chooses() {
    let text = "a * b ; a * 1 ;";
    let tree = statements::parse(text).unwrap();
    let readings = tree.root().children().filter_map(|it| it.first_child());
    assert!(
        readings
            .map(|it| it.kind().name())
            .eq(["declaration", "product"])
    );
    assert_eq!(tree.to_string(), text);
    assert!(matches!(
        typed::parse("a*b").unwrap(),
        typed::ast::Statement::Declaration(_)
    ));
}

#[test]
fn a_grammar_with_no_conflict_gets_the_plain_parser() {
    let code = |directive| {
        let grammar = format!("{directive} %% s : 'a' | '(' s ')' ;");
        Builder::new()
            .generate_from("g.y", grammar)
            .unwrap()
            .code()
            .to_owned()
    };
    assert_eq!(code("%glr-parser"), code(""));
}

#[test]
fn what_cannot_be_combined_is_refused() {
    for (rest, words) in [
        ("%define parse.repair %% s : s s | 'a' ;", "cannot repair"),
        ("%hint \"h\" \"\" %% s : s s | 'a' ;", "cannot have hints"),
        (
            "%% s : s s[next] %merge <f> #Two | 'a' #One ;",
            "nodes of a typed tree",
        ),
        (
            "%token <u8> A %% s : A %?{ *$1 > 0 } A ;",
            "a predicate can use only",
        ),
        (
            "%% s : s s %merge <1 +> | 'a' ;",
            "the path of this function",
        ),
    ] {
        let builder = Builder::new().allow_conflicts(true);
        let error = builder
            .generate_from("g.y", format!("%glr-parser {rest}"))
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
}
