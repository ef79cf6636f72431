//! The token that carries a state's construct on.
//!
//! A state's construct is the kernel item that starts deepest in the stack. In this state it is the
//! first, so the token is `')'`:
//!
//! ```text
//! e: '(' e • ')'
//! e: e • '+' e
//! ```
//!
//! Of items that start equally deep, the one with the fewest tokens still to come is taken, so `end`
//! wins over `else`. A left-recursive item never counts, since it only extends what is complete.

use std::cmp::Reverse;

use super::delimiters::Delimiters;
use crate::automaton::Item;
use crate::grammar::{Grammar, NonterminalId, Size, Symbol, TokenId};
use crate::index::IndexVec;
use crate::sets::Sets;
use crate::table::{Action, Row};

/// A token that a state shifts as the next part of a construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Continuation {
    /// The token.
    pub token: TokenId,
    /// How many symbols of the construct are on the stack.
    pub passed: usize,
}

pub(super) struct Continuations<'a> {
    grammar: &'a Grammar,
    /// The fewest tokens that each nonterminal derives.
    lengths: IndexVec<NonterminalId, usize>,
    /// The token to ask for where a nonterminal has to come, if one stands out.
    leads: IndexVec<NonterminalId, Option<TokenId>>,
}

impl<'a> Continuations<'a> {
    pub(super) fn new(grammar: &'a Grammar, sets: &Sets, delimiters: &Delimiters) -> Self {
        let mut lengths = IndexVec::filled(usize::MAX, grammar.nonterminals.len());
        let sizes = grammar.rules_by_size(usize::MAX, |_, rule| {
            Some(Size {
                tokens: rule.tokens().count(),
                expansions: 0,
            })
        });
        for (rule, size) in sizes.into_iter().rev() {
            lengths[grammar.rules[rule].lhs] = size.tokens;
        }
        // `rest: "end" | "else" block "end"` leads with the token that it always ends in.
        let lead = |id: NonterminalId| {
            let (symbol, first) = (Symbol::Nonterminal(id), sets.first(id));
            let last = delimiters.last_token(symbol);
            let only = || first.iter().next().filter(|_| first.len() == 1);
            let token = last.filter(|&last| first.contains(last)).or_else(only);
            token.filter(|_| !sets.is_nullable(symbol))
        };
        Self {
            grammar,
            lengths,
            leads: grammar.nonterminals.ids().map(lead).collect(),
        }
    }

    /// The item with the least rank is the state's construct.
    pub(super) fn rank(&self, item: Item) -> (Reverse<usize>, usize) {
        let lengths = item.rest(self.grammar).iter().map(|&symbol| match symbol {
            Symbol::Token(_) => 1,
            Symbol::Nonterminal(nonterminal) => self.lengths[nonterminal],
        });
        (Reverse(item.dot()), lengths.fold(0, usize::saturating_add))
    }

    pub(super) fn of(&self, kernel: &[Item], row: &Row) -> Option<Continuation> {
        let candidates = kernel.iter().filter_map(|&item| {
            let token = match item.next_symbol(self.grammar)? {
                Symbol::Token(token) => token,
                Symbol::Nonterminal(nonterminal) => self.leads[nonterminal]?,
            };
            let rule = &self.grammar.rules[item.rule()];
            let extends = item.dot() == 1 && rule.rhs[0] == Symbol::Nonterminal(rule.lhs);
            let is_shifted = || matches!(row.action(token), Some(Action::Shift(_)));
            (item.dot() > 0 && !extends && token != TokenId::ERROR && is_shifted())
                .then_some((item, token))
        });
        let (item, token) = candidates.min_by_key(|&(item, _)| self.rank(item))?;
        let passed = item.dot();
        Some(Continuation { token, passed })
    }
}
