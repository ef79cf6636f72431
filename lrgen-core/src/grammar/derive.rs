//! What nonterminals derive: anything at all, and the smallest thing (Knuth, "A generalization of
//! Dijkstra's algorithm", 1977).
//!
//! Both searches count, for each rule, the nonterminals of its right side that are not settled yet.
//! Invariant: a rule is looked at once, when that count reaches 0.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Grammar, NonterminalId, Rule, RuleId};
use crate::index::IndexVec;

/// How large a derivation is. Fewer tokens make it smaller, and then fewer expansions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Size {
    pub tokens: usize,
    pub expansions: usize,
}

impl Size {
    fn grow(&mut self, part: Self) {
        self.tokens = self.tokens.saturating_add(part.tokens);
        self.expansions = self.expansions.saturating_add(part.expansions);
    }
}

/// The rules that wait for nonterminals to be settled.
struct Waiting {
    unsettled: IndexVec<RuleId, usize>,
    /// For each nonterminal that is not settled, a rule for each use of it.
    users: IndexVec<NonterminalId, Vec<RuleId>>,
}

impl Waiting {
    fn new(grammar: &Grammar) -> Self {
        Self {
            unsettled: IndexVec::filled(0, grammar.rules.len()),
            users: IndexVec::filled(Vec::new(), grammar.nonterminals.len()),
        }
    }

    /// Adds a rule, and tells whether it has nothing to wait for.
    fn add(&mut self, id: RuleId, rule: &Rule) -> bool {
        for nonterminal in rule.nonterminals() {
            self.users[nonterminal].push(id);
            self.unsettled[id] += 1;
        }
        self.unsettled[id] == 0
    }

    /// Each use of `nonterminal`, and whether its rule then waits no more. None the second time.
    fn settle(&mut self, nonterminal: NonterminalId) -> impl Iterator<Item = (RuleId, bool)> {
        let users = std::mem::take(&mut self.users[nonterminal]);
        users.into_iter().map(|user| {
            self.unsettled[user] -= 1;
            (user, self.unsettled[user] == 0)
        })
    }
}

impl Grammar {
    /// The nonterminals that derive some string by `allowed` rules alone.
    pub(crate) fn deriving(
        &self,
        allowed: impl Fn(&Rule) -> bool,
    ) -> IndexVec<NonterminalId, bool> {
        let (mut waiting, mut ready) = (Waiting::new(self), Vec::new());
        for (id, rule) in self.rules.entries() {
            if allowed(rule) && waiting.add(id, rule) {
                ready.push(rule.lhs);
            }
        }
        let mut derives = IndexVec::filled(false, self.nonterminals.len());
        while let Some(nonterminal) = ready.pop() {
            derives[nonterminal] = true;
            for (user, is_ready) in waiting.settle(nonterminal) {
                if is_ready {
                    ready.push(self.rules[user].lhs);
                }
            }
        }
        derives
    }

    /// The nonterminals that derive the empty string.
    pub(crate) fn nullable(&self) -> IndexVec<NonterminalId, bool> {
        self.deriving(|rule| !rule.useless && rule.tokens().next().is_none())
    }

    /// The useful rules that derive some string, each with its smallest derivation, smallest first.
    ///
    /// `own_size` is what a rule adds beside its nonterminals; `None` leaves it out. So does a
    /// derivation with more than `most` tokens or expansions.
    pub(crate) fn rules_by_size(
        &self,
        most: usize,
        own_size: impl Fn(RuleId, &Rule) -> Option<Size>,
    ) -> Vec<(RuleId, Size)> {
        let (mut waiting, mut ready) = (Waiting::new(self), BinaryHeap::new());
        let mut sizes = IndexVec::filled(Size::default(), self.rules.len());
        for (id, rule) in self.useful_rules() {
            if let Some(size) = own_size(id, rule) {
                sizes[id] = size;
                ready.extend(waiting.add(id, rule).then_some(Reverse((size, id))));
            }
        }
        let mut found = Vec::new();
        while let Some(Reverse((size, id))) = ready.pop() {
            if size.tokens.max(size.expansions) > most {
                continue;
            }
            found.push((id, size));
            for (user, is_ready) in waiting.settle(self.rules[id].lhs) {
                sizes[user].grow(size);
                ready.extend(is_ready.then_some(Reverse((sizes[user], user))));
            }
        }
        found
    }
}
