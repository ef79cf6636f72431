//! PostgreSQL's own grammar on its own regression suite.

use std::fs;

use lrgen_codegen::Builder;
use lrgen_test_support::corpus;

use crate::scratch::{Scratch, feed, succeed};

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
    let generated = Builder::new()
        .generate(corpus().join("grammars/real/postgres.y"))
        .unwrap();
    generated.write(scratch.path("postgres.rs")).unwrap();
    let program = scratch.build(MAIN);

    let accepted = succeed(
        scratch
            .command("gzip")
            .arg("-dc")
            .arg(corpus().join("inputs/postgres-accepted.tokens.gz")),
    );
    let verdicts = feed(&mut scratch.command(&program), &accepted);
    assert_eq!(
        verdicts.lines().filter(|&verdict| verdict == "ok").count(),
        44_752
    );

    let rejected = fs::read_to_string(corpus().join("inputs/postgres-rejected.tsv")).unwrap();
    let (indices, statements): (Vec<&str>, Vec<&str>) = rejected
        .lines()
        .map(|line| line.split_once('\t').unwrap())
        .unzip();
    assert_eq!(indices.len(), 128);
    assert_eq!(
        Vec::from_iter(feed(&mut scratch.command(&program), &statements.join("\n")).lines()),
        indices
    );
}
