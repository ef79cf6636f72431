//! The shortest things that a nonterminal derives, to keep examples small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::derivation::Expansion;
use crate::automaton::Item;
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Size, Symbol, TokenId};
use crate::index::IndexVec;
use crate::sets::Sets;

/// No input holds `error`, so it counts as a long text, to be avoided.
const ERROR_LENGTH: usize = 1000;
/// The most symbols that spelling out one text may visit.
const MAX_SYMBOLS_VISITED: usize = 100_000;
/// A symbol's text adds at most this much to its weight, however long it is.
const MAX_WEIGHED_LENGTH: usize = 30;

/// The shortest text of each nonterminal.
pub(super) struct ShortestYields {
    /// Its length, and the rule that starts it; `None` if the nonterminal is useless.
    best: IndexVec<NonterminalId, Option<(usize, RuleId)>>,
}

impl ShortestYields {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let own_size = |_, rule: &Rule| {
            let tokens = rule.tokens().map(token_length).sum();
            Some(Size {
                tokens,
                expansions: 0,
            })
        };
        let mut best = IndexVec::filled(None, grammar.nonterminals.len());
        for (rule, size) in grammar.rules_by_size(usize::MAX, own_size) {
            best[grammar.rules[rule].lhs].get_or_insert((size.tokens, rule));
        }
        Self { best }
    }

    /// What it costs to have `symbol` in an example: once for itself, and once for each token.
    pub(super) fn weight(&self, symbol: Symbol) -> usize {
        let length = match symbol {
            Symbol::Token(token) => token_length(token),
            Symbol::Nonterminal(id) => self.best[id].map_or(usize::MAX, |(length, _)| length),
        };
        1 + length.min(MAX_WEIGHED_LENGTH)
    }

    /// The shortest text of `symbols`, without `$end`; `None` if it is huge or needs `error`.
    pub(super) fn text(&self, grammar: &Grammar, symbols: &[Symbol]) -> Option<Vec<TokenId>> {
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        let mut tokens = Vec::new();
        for _ in 0..MAX_SYMBOLS_VISITED {
            match pending.pop() {
                None => return Some(tokens),
                Some(Symbol::Token(TokenId::ERROR)) => return None,
                Some(Symbol::Token(TokenId::END)) => {}
                Some(Symbol::Token(token)) => tokens.push(token),
                Some(Symbol::Nonterminal(id)) => match self.best[id]? {
                    (0, _) => {}
                    (_, rule) => pending.extend(grammar.rules[rule].rhs.iter().rev()),
                },
            }
        }
        None
    }
}

fn token_length(token: TokenId) -> usize {
    if token == TokenId::ERROR {
        ERROR_LENGTH
    } else {
        1
    }
}

/// The expansions, in preorder, of a smallest derivation of `symbol` that starts with `token`.
///
/// # Panics
/// If there is none.
pub(super) fn starting_with(
    grammar: &Grammar,
    sets: &Sets,
    symbol: Symbol,
    token: TokenId,
) -> Vec<Expansion> {
    // For each symbol that can come first, the item that puts it there.
    let mut reached: FxHashMap<Symbol, Option<Item>> = FxHashMap::default();
    let mut queue = BinaryHeap::from([Reverse((0, symbol, None))]);
    while !reached.contains_key(&Symbol::Token(token)) {
        let Reverse((cost, first, item)) =
            queue.pop().expect("the symbol can start with the token");
        if reached.contains_key(&first) {
            continue;
        }
        reached.insert(first, item);
        let Symbol::Nonterminal(lhs) = first else {
            continue;
        };
        for &rule in &grammar.nonterminals[lhs].rules {
            let rhs = &grammar.rules[rule].rhs;
            for (dot, &next) in (0..).zip(sets.leading(rhs)) {
                if sets.can_start(next, token) {
                    queue.push(Reverse((cost + rhs.len(), next, Some(Item { rule, dot }))));
                }
            }
        }
    }
    let outer = |item: &Item| reached[&Symbol::Nonterminal(grammar.rules[item.rule].lhs)];
    let chain: Vec<Item> = std::iter::successors(reached[&Symbol::Token(token)], outer).collect();
    let mut expansions = Vec::new();
    for item in chain.iter().rev() {
        expansions.push(Expansion::Expanded(item.rule));
        expansions.extend((0..item.dot).map(|_| Expansion::Empty));
    }
    let leaves = 1 + chain
        .iter()
        .map(|item| item.rest(grammar).len() - 1)
        .sum::<usize>();
    expansions.extend((0..leaves).map(|_| Expansion::Leaf));
    expansions
}
