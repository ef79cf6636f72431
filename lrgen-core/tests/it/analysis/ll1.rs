//! Predict sets, their conflicts, and the predictive parser.

use lrgen_core::grammar::{Method, RuleId, StartId, TokenId};
use lrgen_core::index::Id;
use lrgen_core::interpreter::Interpreter;
use lrgen_core::ll1::{Parser, Step, Table};
use lrgen_core::sets::Sets;

use super::{Case, without_precedence};

fn table(case: &Case) -> Table {
    Table::new(&case.grammar, &Sets::new(&case.grammar))
}

/// The steps taken until `token` is matched or accepted on; `None` for a syntax error.
fn feed(parser: &mut Parser, token: TokenId) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    while let None | Some(Step::Predict(_) | Step::Match(TokenId::END)) = steps.last() {
        steps.push(parser.step(token)?);
    }
    Some(steps)
}

#[test]
fn declarations_are_predicted_and_traced() {
    let case = Case::textbook("declarations");
    let table = table(&case);
    let predict = |rule| case.names(table.predict(RuleId::new(rule)).iter());
    assert_eq!([predict(2), predict(3)], ["INT FLOAT", "$end ident"]);

    let mut parser = Parser::new(&case.grammar, &table, StartId::FIRST).unwrap();
    let steps = case
        .tokens("INT ident $end")
        .into_iter()
        .flat_map(|token| feed(&mut parser, token).unwrap());
    let steps = steps.map(|step| match step {
        Step::Predict(rule) => rule.to_string(),
        Step::Match(token) => case.names([token]),
        Step::Accept => "accept".to_owned(),
    });
    assert_eq!(
        steps.collect::<Vec<_>>().join(" "),
        "1 2 4 INT ident 3 7 accept"
    );
}

#[test]
fn each_conflict_is_blamed_on_its_cause() {
    let rules = |rules: &str| Case::new(format!("%token X Y\n%%\n{rules}"));
    for (case, wanted) in [
        (
            Case::textbook("expr"),
            "left recursion: `E: E '+' T` can start with `E`",
        ),
        (
            Case::textbook("common_prefix"),
            "common prefix: 2 rules of `If` start with `IF X THEN X`",
        ),
        (
            rules("a : o b X | Y ; b : a ; o : %empty ;"),
            "left recursion: `a: o b X` can start with `a`",
        ),
        (
            rules("s : a | X Y ; a : X ;"),
            "common prefix: several rules of `s` can start with `X`",
        ),
        (
            rules("s : a X ; a : X | %empty ;"),
            "FIRST/FOLLOW clash: `a: %empty` can match nothing, and `X` can follow it, but also predicts another rule",
        ),
    ] {
        let table = table(&case);
        assert_eq!(table.conflicts()[0].describe(&case.grammar), wanted);
        assert!(Parser::new(&case.grammar, &table, StartId::FIRST).is_none());
    }
}

#[test]
fn a_rule_that_matches_the_end_for_ever_is_a_syntax_error() {
    let case = Case::new("%token EOF 0 X\n%%\ns : EOF s | X EOF ;");
    let table = table(&case);
    let mut parser = Parser::new(&case.grammar, &table, StartId::FIRST).unwrap();
    assert_eq!(feed(&mut parser.clone(), TokenId::END), None);
    assert!(
        case.tokens("X $end")
            .into_iter()
            .all(|token| feed(&mut parser, token).is_some())
    );
}

#[test]
fn the_predictive_parser_expects_what_the_lr_parser_does() {
    let (mut rng, mut compared) = (fastrand::Rng::with_seed(1), 0);
    for case in Case::random(400, without_precedence()) {
        let (table, canonical) = (table(&case), case.analyse(Method::Canonical).table);
        let Some(mut predictive) = Parser::new(&case.grammar, &table, StartId::FIRST) else {
            continue;
        };
        assert_eq!(canonical.conflicts(), [], "every LL(1) grammar is LR(1)");
        let mut parser = Interpreter::new(&case.grammar, &canonical);
        for _ in 0..20 {
            assert_eq!(predictive.expected(), parser.expected(), "{}", case.text);
            compared += 1;
            let Some(token) = rng
                .choice(parser.expected())
                .filter(|&it| it != TokenId::END)
            else {
                break;
            };
            assert!(parser.feed(token, |_| {}) && feed(&mut predictive, token).is_some());
        }
    }
    assert!(compared > 300);
}
