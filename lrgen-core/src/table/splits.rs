//! The entries of a table at which a GLR parser leaves its single stack.
//!
//! Those are the conflicts, and two kinds of reduction that have no rival but need the same care. A
//! predicate may end the stack. A nonterminal that derives itself may get a further derivation after
//! its first, which `%dprec` can only prefer if the first one's action has not run yet.

use super::{Action, StateId, Table};
use crate::digraph;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::index::IndexVec;

/// A state and token, with all that a GLR parser tries there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Split {
    /// Where.
    pub state: StateId,
    /// On which lookahead.
    pub token: TokenId,
    /// Yacc's choice, and then the other reductions from the last rule to the first.
    pub actions: Vec<Action>,
}

/// All the splits of a table. The default has none, as a deterministic parser does.
#[derive(Clone, Debug, Default)]
pub struct Splits {
    /// By state and then token.
    pub all: Vec<Split>,
}

impl Splits {
    /// With `tests_predicates` false, a predicate is an empty rule like any other.
    pub fn new(grammar: &Grammar, table: &Table, tests_predicates: bool) -> Self {
        let mut all = Vec::new();
        for conflict in table.conflicts() {
            let (state, token) = (conflict.state, conflict.token);
            let Some(first) = table
                .action(state, token)
                .filter(|&it| it != Action::Forbid)
            else {
                continue;
            };
            let reductions = conflict.reductions.iter().map(|&it| Action::Reduce(it));
            let others = reductions.rev().filter(|&it| it != first);
            all.push(Split {
                state,
                token,
                actions: [first].into_iter().chain(others).collect(),
            });
        }
        let is_delicate = delicate_rules(grammar, tests_predicates);
        for (state, row) in table.rows.entries() {
            for (rule, tokens) in row.reductions.iter().filter(|it| is_delicate[it.0]) {
                all.extend(tokens.iter().map(|token| Split {
                    state,
                    token,
                    actions: vec![Action::Reduce(*rule)],
                }));
            }
        }
        // Recovery only ever shifts `error`, so that is never a lookahead.
        all.retain(|split| split.token != TokenId::ERROR);
        // The sort is stable, so an entry that is listed twice keeps its conflict.
        all.sort_by_key(|split| (split.state, split.token));
        all.dedup_by_key(|split| (split.state, split.token));
        Self { all }
    }

    /// The indices in [`all`](Self::all) of the splits of `state`.
    pub fn of_state(&self, state: StateId) -> std::ops::Range<usize> {
        let start = self.all.partition_point(|split| split.state < state);
        start..self.all.partition_point(|split| split.state <= state)
    }

    /// The index in [`all`](Self::all) of the split at this entry, if there is one.
    pub fn find(&self, state: StateId, token: TokenId) -> Option<usize> {
        let place = |split: &Split| (split.state, split.token);
        self.all.binary_search_by_key(&(state, token), place).ok()
    }
}

/// Which rules must not be reduced on a single stack; see the module's comment.
fn delicate_rules(grammar: &Grammar, tests_predicates: bool) -> IndexVec<RuleId, bool> {
    let derives_alone = super::loops::derives_alone(grammar, &grammar.nullable(), |_| false);
    let mut is_cyclic = IndexVec::filled(false, grammar.nonterminals.len());
    digraph::for_each_component(&derives_alone, |members| {
        for &member in members {
            is_cyclic[member] = members.len() > 1 || derives_alone[member].contains(&member);
        }
    });
    let is_delicate = |id: RuleId| {
        is_cyclic[grammar.rules[id].lhs] || (tests_predicates && grammar.predicate(id).is_some())
    };
    grammar.rules.ids().map(is_delicate).collect()
}
