//! The pipeline from a grammar to a table that is fit to use, on one screen.

use crate::automaton::{Automaton, StateLimit};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Method};
use crate::sets::Sets;
use crate::table::Table;

/// Everything that one method makes of a grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// Nullable, FIRST and FOLLOW.
    pub sets: Sets,
    /// The item sets, conflicts and all.
    pub automaton: Automaton,
    /// The resolved table.
    pub table: Table,
}

impl Analysis {
    /// Builds the table by `method`, or else by the grammar's `%define lr.type`, or else by LALR.
    ///
    /// # Errors
    /// If the automaton passes the limit on states. Conflicts are no error here; see [`judge`].
    pub fn new(grammar: &Grammar, method: Option<Method>) -> Result<Self, Box<Diagnostic>> {
        let method = method.or(grammar.settings.method).unwrap_or_default();
        let sets = Sets::new(grammar);
        let automaton = Automaton::build(grammar, &sets, method, StateLimit::of(grammar)?)
            .map_err(|overflow| overflow.diagnostic(grammar))?;
        let table = Table::new(grammar, &automaton);
        Ok(Self {
            sets,
            automaton,
            table,
        })
    }
}

/// How [`judge`] judges.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Makes a conflict that `%expect` does not account for a warning rather than an error.
    pub allow_conflicts: bool,
}

/// Says what is wrong with a table. No parser may be made from it if any diagnostic is an error.
pub fn judge(grammar: &Grammar, analysis: &Analysis, options: &Options) -> Vec<Diagnostic> {
    let table = &analysis.table;
    let mut diagnostics = Vec::new();
    let (counts, settings) = (table.conflict_counts(), &grammar.settings);
    let expected = [settings.expect_shift_reduce, settings.expect_reduce_reduce]
        .map(|e| e.map_or(0, |e| e.count));
    if [counts.shift_reduce, counts.reduce_reduce] != expected {
        let message = format!(
            "{} shift/reduce and {} reduce/reduce conflicts",
            counts.shift_reduce, counts.reduce_reduce
        );
        diagnostics.push(match options.allow_conflicts {
            true => Diagnostic::warning("conflict", message),
            false => Diagnostic::error("conflict", message),
        });
    }
    diagnostics.extend(
        table
            .find_loop(grammar)
            .map(|found| found.diagnostic(grammar)),
    );
    diagnostics
}
