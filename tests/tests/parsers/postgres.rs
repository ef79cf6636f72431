//! PostgreSQL's own grammar on its own regression suite.

use std::fs;

use lrgen_test_support::corpus;
use lrgen_tests::postgres::{build, statements};
use lrgen_tests::scratch::{Scratch, run};

/// Prints `ok` or the index of the refused token for each line of token names.
const MAIN: &str = r#"
mod postgres;
fn main() {
    let mut known = std::collections::HashMap::new();
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let token = |name: &str| *known.entry(name.to_owned()).or_insert_with(|| postgres::Token::from_name(name).unwrap());
        match postgres::parse_tokens(line.split_whitespace().map(token).zip((0..).map(|at| at..at + 1))) {
            Ok(()) => println!("ok"),
            Err(error) => println!("{}", error.span().start),
        }
    }
}
"#;

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn every_statement_is_decided_as_bison_decides_it() {
    let scratch = Scratch::new();
    let program = build(&scratch, "", MAIN);
    let verdicts = run(&program, &statements());
    assert_eq!(verdicts.lines().filter(|&it| it == "ok").count(), 44_752);

    let rejected = fs::read_to_string(corpus().join("inputs/postgres-rejected.tsv")).unwrap();
    let rejected = rejected.lines().map(|line| line.split_once('\t').unwrap());
    let (indices, statements): (Vec<&str>, Vec<&str>) = rejected.unzip();
    assert_eq!(indices.len(), 128);
    let verdicts = run(&program, &statements.join("\n"));
    assert_eq!(Vec::from_iter(verdicts.lines()), indices);
}
