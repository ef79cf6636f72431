//! Builds a grammar's canonical LR(1) collection, merges it, and fails unless the result is the
//! automaton of the fast LALR route.

use std::error::Error;

use lrgen_core::automaton::{Automaton, StateLimit};
use lrgen_core::grammar::Method;
use lrgen_core::sets::Sets;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("usage: lrgen-merge GRAMMAR")?;
    let reading = lrgen_core::reader::read(&std::fs::read_to_string(path)?);
    let grammar = reading.grammar.ok_or("the grammar has errors")?;
    let sets = Sets::new(&grammar);
    let build = |method| Automaton::build(&grammar, &sets, method, StateLimit::new(10_000_000));
    if build(Method::Canonical)?.merge().automaton != build(Method::Lalr)? {
        return Err("the two routes differ".into());
    }
    Ok(())
}
