//! From a grammar to its table in one step. Users find this as `check::Analysis`.

use crate::automaton::{Automaton, CoreId, StateLimit};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Method};
use crate::sets::Sets;
use crate::table::{StateId, Table};

/// Everything that one method makes of a grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// Nullable, FIRST and FOLLOW.
    pub sets: Sets,
    /// The item sets, before any conflict is resolved.
    pub automaton: Automaton,
    /// The resolved table.
    pub table: Table,
}

impl Analysis {
    /// Builds the table by `method`, or else by the grammar's `%define lr.type`, or else by LALR.
    ///
    /// # Errors
    /// If the automaton passes the limit on states.
    /// Conflicts are no error here; see [`judge`](crate::check::judge).
    pub fn new(grammar: &Grammar, method: Option<Method>) -> Result<Self, Diagnostic> {
        let method = method.unwrap_or(grammar.settings.defines.method());
        let sets = Sets::new(grammar);
        let automaton = Automaton::build(grammar, &sets, method, StateLimit::of(grammar))
            .map_err(|overflow| overflow.diagnostic(grammar))?;
        Ok(Self::of_automaton(grammar, sets, automaton))
    }

    pub(crate) fn of_automaton(grammar: &Grammar, sets: Sets, automaton: Automaton) -> Self {
        let table = Table::new(grammar, &automaton);
        Self {
            sets,
            automaton,
            table,
        }
    }

    /// The LR(0) core of `state`. Cores are numbered alike under every method, so this is how the
    /// states of two tables of one grammar are matched.
    pub(crate) fn core(&self, state: StateId) -> CoreId {
        self.automaton.core(self.table.item_set(state))
    }
}
