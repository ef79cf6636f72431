//! Repair on PostgreSQL's own grammar and statements.

use lrgen_tests::postgres::{build, statements};
use lrgen_tests::scratch::{Scratch, run};

const STATEMENTS: usize = 1000;

/// For each line of token names that is no statement, prints whether the parse reached its end, how
/// many errors it found, and whether each has a repair.
const MAIN: &str = r#"
mod postgres;
fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let tokens = line.split_whitespace().map(|name| postgres::Token::from_name(name).unwrap());
        let (value, errors) = postgres::parse_tokens_recovering(tokens.zip((0..).map(|at| at..at + 1)));
        if !errors.is_empty() {
            let is_repaired = errors.iter().all(|error| !error.repairs().is_empty());
            println!("{} {}", value.is_some() && is_repaired, errors.len());
        }
    }
}
"#;

/// Statements with one token inserted, removed or replaced. Some are still valid.
fn damage(statements: &str, count: usize) -> String {
    let random = &mut fastrand::Rng::with_seed(4);
    let (lines, words) = (
        Vec::from_iter(statements.lines()),
        Vec::from_iter(statements.split_whitespace()),
    );
    let damaged = |_| {
        let mut tokens = Vec::from_iter(random.choice(&lines).unwrap().split_whitespace());
        lrgen_tests::inputs::damage(&mut tokens, *random.choice(&words).unwrap(), random);
        tokens.join(" ") + "\n"
    };
    (0..count).map(damaged).collect()
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn nearly_every_damaged_statement_is_repaired() {
    let scratch = Scratch::new();
    let program = build(&scratch, "%define parse.repair", MAIN);
    let printed = run(&program, &damage(&statements(), STATEMENTS * 5 / 4));
    let outcomes = Vec::from_iter(printed.lines().take(STATEMENTS));
    assert_eq!(outcomes.len(), STATEMENTS);
    let count = |wanted: fn(&str) -> bool| outcomes.iter().filter(|line| wanted(line)).count();
    let (repaired, at_once) = (
        count(|line| line.starts_with("true")),
        count(|line| line == "true 1"),
    );
    assert!(
        repaired >= 980 && at_once >= 900,
        "{repaired} repaired, {at_once} with one error"
    );
}
