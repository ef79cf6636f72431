//! How one state's entries are stored. The generator packs these as they are.

use super::{Action, StateId};
use crate::automaton::ItemSetId;
use crate::grammar::{NonterminalId, RuleId, Symbol, TokenId};
use crate::sets::TokenSet;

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
        if let Some(target) = self.shift(token) {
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

    /// The state entered by shifting `token`.
    pub(super) fn shift(&self, token: TokenId) -> Option<StateId> {
        look_up(&self.shifts, token)
    }

    /// The state entered after reducing to `nonterminal`.
    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        look_up(&self.gotos, nonterminal)
    }

    /// The shifts, and then the gotos.
    pub(crate) fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(id, to)| (Symbol::Token(id), to));
        shifts.chain(
            self.gotos
                .iter()
                .map(|&(id, to)| (Symbol::Nonterminal(id), to)),
        )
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
        // Shifts are sorted, and only `$end` comes before `error`, so it is among the first two.
        if (self.shifts.iter().take(2)).any(|&(token, _)| token == TokenId::ERROR) {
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
