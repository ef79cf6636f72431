//! What a syntax error can say beyond the list of expected tokens, worked out for each state.
//!
//! | Module | Answers |
//! |---|---|
//! | `continuations` | Which token carries the state's construct on, as `")"` does in `(1` |
//! | `brackets` | Which token on the stack waits for a partner |
//! | `constructs` | Which tokens start something that `%nterm` has named |
//!
//! These are facts about single states. The runtime's `guide` puts them together with the stack.

mod brackets;
mod constructs;
mod continuations;
mod delimiters;

pub use brackets::{Bracket, Opening};
pub use constructs::Construct;
pub use continuations::Continuation;

use crate::analysis::Analysis;
use crate::automaton::Item;
use crate::grammar::Grammar;
use crate::index::IndexVec;
use crate::table::StateId;
use brackets::Pairs;
use constructs::Names;
use continuations::Continuations;
use delimiters::Delimiters;

/// The facts about one state.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    /// The token that leads most directly to the end of the state's construct.
    pub continuation: Option<Continuation>,
    /// Only a state that is entered by a token has one.
    pub bracket: Option<Bracket>,
    /// The named constructs that can start here. No token is in two of them.
    pub constructs: Vec<Construct>,
}

/// The facts about each state of `analysis.table`.
pub fn facts(grammar: &Grammar, analysis: &Analysis) -> IndexVec<StateId, Facts> {
    let delimiters = Delimiters::new(grammar);
    let continuations = Continuations::new(grammar, &analysis.sets, &delimiters);
    let pairs = Pairs::new(grammar, &delimiters);
    let mut names = Names::new(grammar, &analysis.sets);
    let facts_of = |row: &crate::table::Row| {
        let kernel = analysis.automaton.kernel(row.item_set);
        let is_after_token = row.accessing_symbol.is_some_and(|it| it.token().is_some());
        let bracket = || {
            let rank = |item: &&Item| continuations.rank(**item);
            pairs.bracket(*kernel.iter().min_by_key(rank)?)
        };
        Facts {
            continuation: continuations.of(kernel, row),
            bracket: is_after_token.then(bracket).flatten(),
            constructs: names.of(kernel, row),
        }
    };
    analysis.table.rows.iter().map(facts_of).collect()
}
