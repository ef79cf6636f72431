//! The shortest text that each nonterminal derives, and the shortest text around it (Dijkstra).
//!
//! Rules that need `error` are left out, as no input holds it.
//!
//! Invariant: always expanding by the first of [`Shortest::rules`] ends in tokens alone, and always
//! climbing by the first of [`Shortest::uses`] ends in the start rule. That holds even where rules
//! that add no token form a cycle.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::MAX_EXPANSIONS;
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Size, Symbol, TokenId};
use crate::index::IndexVec;

/// A place where a nonterminal stands in a rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Use {
    pub(super) rule: RuleId,
    pub(super) position: usize,
    /// How many more tokens it puts around the nonterminal than the best use does.
    pub(super) detour: usize,
}

#[derive(Debug)]
pub(super) struct Shortest {
    /// The length of each rule's shortest text, if it has one.
    lengths: IndexVec<RuleId, Option<usize>>,
    rules: IndexVec<NonterminalId, Vec<RuleId>>,
    /// The fewest tokens around each nonterminal in a sentence, if it is in one.
    around: IndexVec<NonterminalId, Option<usize>>,
    uses: IndexVec<NonterminalId, Vec<Use>>,
    start_rule: RuleId,
}

impl Shortest {
    pub(super) fn new(grammar: &Grammar, start_rule: RuleId) -> Self {
        let count = grammar.nonterminals.len();
        let mut shortest = Self {
            lengths: IndexVec::filled(None, grammar.rules.len()),
            rules: IndexVec::filled(Vec::new(), count),
            around: IndexVec::filled(None, count),
            uses: IndexVec::filled(Vec::new(), count),
            start_rule,
        };
        shortest.measure_rules(grammar);
        shortest.measure_uses(grammar);
        shortest
    }

    /// The rules of `lhs` that derive some text, the shortest first.
    pub(super) fn rules(&self, lhs: NonterminalId) -> &[RuleId] {
        &self.rules[lhs]
    }

    /// Where `nonterminal` is used in sentences, the smallest detour first.
    pub(super) fn uses(&self, nonterminal: NonterminalId) -> &[Use] {
        &self.uses[nonterminal]
    }

    /// How many more tokens one of [`Self::rules`] needs than the first does.
    pub(super) fn surplus(&self, grammar: &Grammar, rule: RuleId) -> usize {
        self.lengths[rule].unwrap_or(0) - self.length(grammar.rules[rule].lhs)
    }

    /// The length of the shortest sentence that uses `rule`.
    pub(super) fn sentence_with(&self, grammar: &Grammar, rule: RuleId) -> Option<usize> {
        Some(self.lengths[rule]? + self.around[grammar.rules[rule].lhs]?)
    }

    fn length(&self, nonterminal: NonterminalId) -> usize {
        self.lengths[self.rules[nonterminal][0]].unwrap_or(0)
    }

    fn measure_rules(&mut self, grammar: &Grammar) {
        let own_size = |id, rule: &Rule| {
            let is_other_start = rule.lhs == NonterminalId::ACCEPT && id != self.start_rule;
            let is_left_out = is_other_start || rule.tokens().any(|it| it == TokenId::ERROR);
            let tokens = rule.tokens().filter(|&it| it != TokenId::END).count();
            (!is_left_out).then_some(Size {
                tokens,
                expansions: 1,
            })
        };
        for (rule, size) in grammar.rules_by_size(MAX_EXPANSIONS, own_size) {
            self.lengths[rule] = Some(size.tokens);
            self.rules[grammar.rules[rule].lhs].push(rule);
        }
    }

    fn measure_uses(&mut self, grammar: &Grammar) {
        let mut ready = BinaryHeap::from([Reverse((0, NonterminalId::ACCEPT, None))]);
        while let Some(Reverse((around, lhs, place))) = ready.pop() {
            let is_first = self.around[lhs].is_none();
            let detour = around - *self.around[lhs].get_or_insert(around);
            self.uses[lhs].extend(place.map(|(rule, position)| Use {
                rule,
                position,
                detour,
            }));
            for &rule in self.rules[lhs].iter().filter(|_| is_first) {
                let whole = around + self.lengths[rule].unwrap_or(0);
                for (position, &symbol) in grammar.rules[rule].rhs.iter().enumerate() {
                    if let Symbol::Nonterminal(child) = symbol {
                        let around = whole - self.length(child);
                        ready.push(Reverse((around, child, Some((rule, position)))));
                    }
                }
            }
        }
    }
}
