//! Seeded invalid input.

use anyhow::Result;
use fastrand::Rng;
use lrgen_core::grammar::Grammar;
use lrgen_core::interpreter::Interpreter;

use super::{Sentence, lalr_table};

/// `count` of the statements, each made invalid by one insertion, deletion or replacement.
///
/// A new token is drawn from the statements, so that tokens are as common as in real text.
pub fn damaged(grammar: &Grammar, statements: &[Sentence], count: usize) -> Result<Vec<Sentence>> {
    let table = lalr_table(grammar)?;
    let tokens = statements.concat();
    let mut rng = Rng::with_seed(1);
    let attempts = std::iter::repeat_with(|| {
        let mut statement = statements[rng.usize(..statements.len())].clone();
        let token = tokens[rng.usize(..tokens.len())];
        let length = statement.len();
        match rng.u8(..3) {
            1 if length > 0 => drop(statement.remove(rng.usize(..length))),
            2 if length > 0 => statement[rng.usize(..length)] = token,
            _ => statement.insert(rng.usize(..=length), token),
        }
        statement
    });
    let is_invalid = |statement: &Sentence| {
        Interpreter::new(grammar, &table)
            .run(statement)
            .error
            .is_some()
    };
    Ok(attempts.filter(is_invalid).take(count).collect())
}

/// `count` of a sentence's tokens, drawn at random.
pub fn garbage(sentence: &Sentence, count: usize) -> Sentence {
    let mut rng = Rng::with_seed(1);
    (0..count)
        .map(|_| sentence[rng.usize(..sentence.len())])
        .collect()
}
