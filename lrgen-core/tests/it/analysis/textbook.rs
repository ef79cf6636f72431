//! The worked examples of Aho, Lam, Sethi and Ullman, state numbers included.

use lrgen_core::automaton::{ItemLookaheads, ItemSetId};
use lrgen_core::classify::{Answer, classify};
use lrgen_core::grammar::{Method, TokenId};
use lrgen_core::index::Id;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::table::Action;

use super::Case;

fn cell(action: Option<Action>) -> String {
    match action {
        Some(Action::Shift(target)) => format!("s{target}"),
        Some(Action::Reduce(rule)) => format!("r{rule}"),
        Some(Action::Accept) => "acc".to_owned(),
        Some(Action::Forbid) => "err".to_owned(),
        None => ".".to_owned(),
    }
}

/// Holds a table against a grid, with a column for each of `tokens` and then each nonterminal.
fn assert_table(name: &str, method: Method, tokens: &str, grid: &str) {
    let case = Case::textbook(name);
    let table = case.analyse(method).table;
    let rows = table.rows.iter().map(|row| {
        let actions = case
            .tokens(tokens)
            .into_iter()
            .map(|token| cell(row.action(token)));
        let gotos = case
            .grammar
            .nonterminals
            .ids()
            .skip(1)
            .map(|id| row.goto(id));
        actions
            .chain(gotos.map(|goto| goto.map_or(".".to_owned(), |state| state.to_string())))
            .collect()
    });
    let wanted: Vec<Vec<&str>> = grid
        .trim()
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert_eq!(rows.collect::<Vec<Vec<String>>>(), wanted);
}

#[test]
fn every_method_has_the_expected_states_conflicts_and_verdict() {
    let expected =
        std::fs::read_to_string(lrgen_test_support::textbook().join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = expected
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    assert_eq!(rows.len(), 16);
    for row in &rows[1..] {
        let case = Case::textbook(row[0]);
        let verdicts = classify(&case.grammar).unwrap();
        assert!(
            verdicts
                .iter()
                .map(|verdict| verdict.method)
                .eq(rows[0][1..].iter().copied())
        );
        assert_eq!(verdicts[0].answer.to_string(), row[1], "{}", row[0]);
        for (verdict, wanted) in verdicts[1..].iter().zip(&row[2..]) {
            let table = case.analyse(verdict.method.parse().unwrap()).table;
            let counts = table.conflict_counts();
            let found = format!(
                "{}/{}/{}",
                table.rows.len(),
                counts.shift_reduce,
                counts.reduce_reduce
            );
            assert_eq!(found, *wanted, "{} under {}", row[0], verdict.method);
            assert_eq!(verdict.answer == Answer::Yes, wanted.ends_with("/0/0"));
        }
    }
}

#[test]
fn slr_table_of_expressions() {
    let grid = "
        s5 .  .  s4 .   .   1 2 3
        .  s6 .  .  .   acc . . .
        .  r2 s7 .  r2  r2  . . .
        .  r4 r4 .  r4  r4  . . .
        s5 .  .  s4 .   .   8 2 3
        .  r6 r6 .  r6  r6  . . .
        s5 .  .  s4 .   .   . 9 3
        s5 .  .  s4 .   .   . . 10
        .  s6 .  .  s11 .   . . .
        .  r1 s7 .  r1  r1  . . .
        .  r3 r3 .  r3  r3  . . .
        .  r5 r5 .  r5  r5  . . .";
    assert_table("expr", Method::Slr, "id + * ( ) $end", grid);
}

#[test]
fn slr_trace_of_expressions() {
    let case = Case::textbook("expr");
    let table = case.analyse(Method::Slr).table;
    let (mut parser, mut trace) = (Interpreter::new(&case.grammar, &table), Vec::new());
    for token in case.tokens("id * id + id $end") {
        trace.push(cell(parser.step(token)));
        while trace.last().is_some_and(|last| last.starts_with('r')) {
            trace.push(cell(parser.step(token)));
        }
    }
    assert_eq!(
        trace.join(" "),
        "s5 r6 r4 s7 s5 r6 r3 r2 s6 s5 r6 r4 r1 acc"
    );
}

#[test]
fn canonical_table_of_cc() {
    let grid = "
        s3 s4 .   1 2
        .  .  acc . .
        s6 s7 .   . 5
        s3 s4 .   . 8
        r3 r3 .   . .
        .  .  r1  . .
        s6 s7 .   . 9
        .  .  r3  . .
        r2 r2 .   . .
        .  .  r2  . .";
    assert_table("cc", Method::Canonical, "c d $end", grid);

    let case = Case::textbook("cc");
    let analysis = case.analyse(Method::Canonical);
    let lookaheads = ItemLookaheads::new(&case.grammar, &analysis.sets, &analysis.automaton);
    let of = |state| case.names(lookaheads.kernel(ItemSetId::new(state))[0].iter());
    assert_eq!([of(4), of(7)], ["c d", "$end"]);
}

#[test]
fn merges_of_cc_and_assign() {
    for (name, wanted) in [("cc", "3+6 4+7 8+9"), ("assign", "4+11 5+12 7+13 8+10")] {
        let merge = Case::textbook(name)
            .analyse(Method::Canonical)
            .automaton
            .merge();
        let members = merge.automaton.item_sets().map(|id| merge.members(id));
        let merged = members.filter(|members| members.len() > 1);
        let merged = merged.map(|members| {
            members
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join("+")
        });
        assert_eq!(merged.collect::<Vec<_>>().join(" "), wanted);
    }
}

#[test]
fn lalr_reduces_before_it_finds_the_same_error() {
    let case = Case::textbook("cc");
    let [canonical, lalr] =
        [Method::Canonical, Method::Lalr].map(|method| case.run(&case.analyse(method), "c d"));
    assert_eq!((canonical.reductions.len(), canonical.error), (0, Some(2)));
    assert_eq!(
        (lalr.reductions, lalr.error),
        (vec![Id::new(3), Id::new(2)], Some(2))
    );
}

#[test]
fn conflicts_lie_where_the_book_has_them() {
    for (name, method, state, token) in [
        ("assign", Method::Slr, 2, "="),
        ("dangling_else", Method::Lalr, 4, "e"),
    ] {
        let case = Case::textbook(name);
        let table = case.analyse(method).table;
        let found: Vec<(usize, TokenId)> = table
            .conflicts()
            .iter()
            .map(|it| (it.state.index(), it.token))
            .collect();
        assert_eq!(found, [(state, case.tokens(token)[0])]);
    }
}
