//! PostgreSQL's grammar and the statements of its regression suite, from the corpus.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use lrgen_codegen::Builder;
use lrgen_test_support::corpus;

use crate::scratch::{Scratch, succeed};

/// Compiles the grammar, after `settings`, as the module `postgres` of the program `main`.
pub fn build(scratch: &Scratch, settings: &str, main: &str) -> PathBuf {
    let grammar = fs::read_to_string(corpus().join("grammars/real/postgres.y")).unwrap();
    let generated = Builder::new().generate_from("postgres.y", format!("{settings}\n{grammar}"));
    scratch.write("postgres.rs", generated.unwrap().code());
    scratch.build(main)
}

/// The valid statements, one a line.
pub fn statements() -> String {
    let archive = corpus().join("inputs/postgres-accepted.tokens.gz");
    succeed(Command::new("gzip").arg("-dc").arg(archive))
}
