//! The resolved ACTION and GOTO table: at most one action for each state and token.

mod build;
mod loops;
mod resolve;

pub use loops::ReductionLoop;
pub use resolve::{Outcome, Reason};
pub(crate) use resolve::{Verdict, resolve};

use crate::automaton::ItemSetId;
use crate::define_id;
use crate::grammar::{NonterminalId, RuleId, Symbol, TokenId};
use crate::id_set::TokenSet;
use crate::index::IndexVec;

define_id! {
    /// A state of a [`Table`]. State `n` is the initial one of the grammar's start symbol `n`.
    pub StateId
}

/// What the parser does in a state on a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// Consumes the token and enters a state.
    Shift(StateId),
    /// Replaces a rule's right side by its left side.
    Reduce(RuleId),
    /// The input is a sentence.
    Accept,
    /// A syntax error that `%nonassoc` put there; no default reduction may cover it.
    Forbid,
}

/// One state's entries.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The item set that the state was made from.
    pub item_set: ItemSetId,
    /// The symbol that leads into the state; `None` for an initial one.
    pub accessing_symbol: Option<Symbol>,
    /// Sorted by token.
    pub shifts: Vec<(TokenId, StateId)>,
    /// Sorted by rule. The sets are disjoint and not empty.
    pub reductions: Vec<(RuleId, TokenSet)>,
    /// Whether it accepts on `$end`.
    pub accepts: bool,
    /// The tokens that `%nonassoc` forbids, sorted.
    pub forbidden: Vec<TokenId>,
    /// Sorted by nonterminal.
    pub gotos: Vec<(NonterminalId, StateId)>,
}

impl Row {
    /// The action on `token`; `None` is a syntax error.
    pub fn action(&self, token: TokenId) -> Option<Action> {
        if let Some(target) = look_up(&self.shifts, token) {
            Some(Action::Shift(target))
        } else if let Some((rule, _)) = self
            .reductions
            .iter()
            .find(|(_, tokens)| tokens.contains(token))
        {
            Some(Action::Reduce(*rule))
        } else if self.accepts && token == TokenId::END {
            Some(Action::Accept)
        } else {
            self.forbidden.contains(&token).then_some(Action::Forbid)
        }
    }

    /// Every action, sorted by token.
    pub fn actions(&self) -> Vec<(TokenId, Action)> {
        let mut actions: Vec<_> = self
            .shifts
            .iter()
            .map(|&(token, target)| (token, Action::Shift(target)))
            .collect();
        for (rule, tokens) in &self.reductions {
            actions.extend(tokens.iter().map(|token| (token, Action::Reduce(*rule))));
        }
        actions.extend(self.accepts.then_some((TokenId::END, Action::Accept)));
        actions.extend(self.forbidden.iter().map(|&token| (token, Action::Forbid)));
        actions.sort_by_key(|&(token, _)| token);
        actions
    }

    /// The state entered after reducing to `nonterminal`.
    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        look_up(&self.gotos, nonterminal)
    }

    /// The rule to reduce by, if that is all that the state can do.
    pub fn only_reduction(&self) -> Option<RuleId> {
        let is_alone = self.shifts.is_empty() && self.forbidden.is_empty() && !self.accepts;
        match self.reductions.as_slice() {
            [(rule, _)] if is_alone => Some(*rule),
            _ => None,
        }
    }

    /// The rule that Bison would reduce by on a token with no action: the one with the most
    /// lookaheads, the earliest on a tie, and none if the state shifts `error`.
    pub fn default_reduction(&self) -> Option<RuleId> {
        if look_up(&self.shifts, TokenId::ERROR).is_some() {
            return None;
        }
        self.reductions
            .iter()
            .rev()
            .max_by_key(|(_, tokens)| tokens.len())
            .map(|(rule, _)| *rule)
    }
}

fn look_up<K: Ord + Copy>(entries: &[(K, StateId)], key: K) -> Option<StateId> {
    entries
        .binary_search_by_key(&key, |&(key, _)| key)
        .ok()
        .map(|found| entries[found].1)
}

/// A state and token with more than one action left after precedence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Where.
    pub state: StateId,
    /// On which lookahead.
    pub token: TokenId,
    /// Whether shifting, or accepting, is among the actions.
    pub shifts: bool,
    /// The rules that could be reduced, in order.
    pub reductions: Vec<RuleId>,
}

/// A shift/reduce conflict that precedence settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settlement {
    /// Where.
    pub state: StateId,
    /// The token that could be shifted.
    pub token: TokenId,
    /// The rule that could be reduced.
    pub rule: RuleId,
    /// Why it went the way it did; [`Reason::outcome`] tells which way.
    pub reason: Reason,
}

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each state and token with a shift and a reduction.
    pub shift_reduce: usize,
    /// One for each reduction after the first, in each state on each token.
    pub reduce_reduce: usize,
}

impl ConflictCounts {
    /// Counts some of a table's conflicts.
    pub fn of(conflicts: &[Conflict]) -> Self {
        Self {
            shift_reduce: conflicts.iter().filter(|conflict| conflict.shifts).count(),
            reduce_reduce: conflicts
                .iter()
                .map(|conflict| conflict.reductions.len() - 1)
                .sum(),
        }
    }
}

/// An automaton with its conflicts resolved and its unreachable states dropped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Table {
    /// The entries, with no default reductions.
    pub rows: IndexVec<StateId, Row>,
    /// What precedence left open, by state and then token. `rows` has yacc's choice for each.
    pub conflicts: Vec<Conflict>,
    /// What precedence settled, by state and then token.
    pub settlements: Vec<Settlement>,
    states: IndexVec<ItemSetId, Option<StateId>>,
}

impl Table {
    /// The state made from an item set, unless it was dropped.
    pub fn state_of(&self, item_set: ItemSetId) -> Option<StateId> {
        self.states[item_set]
    }

    /// How many conflicts are left.
    pub fn conflict_counts(&self) -> ConflictCounts {
        ConflictCounts::of(&self.conflicts)
    }
}
