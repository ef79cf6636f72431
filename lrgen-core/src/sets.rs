//! Nullable, FIRST and FOLLOW (Aho, Lam, Sethi and Ullman, section 4.4.2), over the useful rules.
//!
//! Each is the least solution of its equations, found in one pass over a relation rather than by
//! repeating until nothing changes.

use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, NonterminalId, Symbol, TokenId};
use crate::index::{IdSet, IndexVec};

/// A set of one grammar's tokens.
pub type TokenSet = IdSet<TokenId>;

/// What each nonterminal can derive, start with, and be followed by.
///
/// ```
/// use lrgen_core::{reader::read, sets::Sets};
///
/// let grammar = read("%% s : a 'x' ; a : 'y' | %empty ;").grammar.unwrap();
/// let (sets, a) = (Sets::new(&grammar), grammar.nonterminal_named("a").unwrap());
/// assert!(sets.first(a).iter().eq(grammar.token_named("'y'")));
/// assert!(sets.follow(a).iter().eq(grammar.token_named("'x'")));
/// ```
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: IndexVec<NonterminalId, bool>,
    first: IndexVec<NonterminalId, TokenSet>,
    follow: IndexVec<NonterminalId, TokenSet>,
}

impl Sets {
    /// Computes the sets of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let mut sets = Self {
            nullable: grammar.nullable(),
            first: IndexVec::new(),
            follow: IndexVec::new(),
        };
        sets.first = sets.solve_first(grammar);
        sets.follow = sets.solve_follow(grammar);
        sets
    }

    /// Whether `symbol` derives the empty string.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// The tokens that can start `nonterminal`.
    pub fn first(&self, nonterminal: NonterminalId) -> &TokenSet {
        &self.first[nonterminal]
    }

    /// The tokens that can come right after `nonterminal`.
    pub fn follow(&self, nonterminal: NonterminalId) -> &TokenSet {
        &self.follow[nonterminal]
    }

    /// Adds the tokens that can start `symbols` to `set`, and tells whether all are nullable.
    pub(crate) fn add_first(&self, symbols: &[Symbol], set: &mut TokenSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Token(token) => set.insert(token),
                Symbol::Nonterminal(nonterminal) => _ = set.union_with(&self.first[nonterminal]),
            }
            self.is_nullable(symbol)
        })
    }

    /// Whether what `symbol` derives can start with `token`.
    pub(crate) fn can_start(&self, symbol: Symbol, token: TokenId) -> bool {
        match symbol {
            Symbol::Token(own) => own == token,
            Symbol::Nonterminal(nonterminal) => self.first[nonterminal].contains(token),
        }
    }

    /// Those of `symbols` that can come first: up to the first that is not nullable.
    pub(crate) fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let last = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        last.map_or(symbols, |last| &symbols[..=last])
    }

    /// For each nonterminal, the nonterminals that can come first in one of its rules.
    pub(crate) fn left_corners(&self, grammar: &Grammar) -> Relation<NonterminalId> {
        let mut corners: Relation<_> = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for (_, rule) in grammar.useful_rules() {
            for &symbol in self.leading(&rule.rhs) {
                if let Symbol::Nonterminal(corner) = symbol {
                    corners[rule.lhs].push(corner);
                }
            }
        }
        corners
    }

    fn solve_first(&self, grammar: &Grammar) -> IndexVec<NonterminalId, TokenSet> {
        let (mut first, mut starts_with) = empty_equations(grammar);
        for (_, rule) in grammar.useful_rules() {
            for &symbol in self.leading(&rule.rhs) {
                match symbol {
                    Symbol::Token(token) => first[rule.lhs].insert(token),
                    Symbol::Nonterminal(nonterminal) => starts_with[rule.lhs].push(nonterminal),
                }
            }
        }
        digraph::close(&starts_with, &mut first);
        first
    }

    fn solve_follow(&self, grammar: &Grammar) -> IndexVec<NonterminalId, TokenSet> {
        let (mut follow, mut ends) = empty_equations(grammar);
        follow[NonterminalId::ACCEPT].insert(TokenId::END);
        for (_, rule) in grammar.useful_rules() {
            for (position, &symbol) in rule.rhs.iter().enumerate() {
                if let Symbol::Nonterminal(nonterminal) = symbol {
                    if self.add_first(&rule.rhs[position + 1..], &mut follow[nonterminal]) {
                        ends[nonterminal].push(rule.lhs);
                    }
                }
            }
        }
        digraph::close(&ends, &mut follow);
        follow
    }
}

fn empty_equations(
    grammar: &Grammar,
) -> (IndexVec<NonterminalId, TokenSet>, Relation<NonterminalId>) {
    let count = grammar.nonterminals.len();
    (
        IndexVec::filled(TokenSet::new(grammar.tokens.len()), count),
        IndexVec::filled(Vec::new(), count),
    )
}
