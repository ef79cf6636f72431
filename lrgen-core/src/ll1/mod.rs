//! LL(1) analysis (Aho, Lam, Sethi and Ullman, section 4.4.3).
//!
//! A rule is *predicted* on the tokens that can start its right side and, if that is nullable, on
//! those that can follow its left side. A grammar is LL(1) if no two rules of one nonterminal are
//! predicted on the same token. Precedence plays no part.

mod conflict;
mod parser;

use std::collections::BTreeMap;

pub use conflict::{Cause, Conflict};
pub use parser::{Parser, Step};

use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, TokenId};
use crate::index::IndexVec;
use crate::sets::{Sets, TokenSet};
use conflict::CauseFinder;

/// The predict sets of a grammar, which are also its LL(1) table.
#[derive(Clone, Debug)]
pub struct Table {
    predict: IndexVec<RuleId, TokenSet>,
    conflicts: Vec<Conflict>,
    /// Whether expanding each nonterminal at the end of input ever stops. Matching `$end` consumes
    /// nothing, so with a rule such as `a: $end a` it would not.
    stops_at_end: IndexVec<NonterminalId, bool>,
}

impl Table {
    /// Computes the table of `grammar`, with its conflicts.
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let predict = |rule: &Rule| {
            let mut tokens = TokenSet::new(grammar.tokens.len());
            if !rule.useless && sets.add_first(&rule.rhs, &mut tokens) {
                tokens.union_with(sets.follow(rule.lhs));
            }
            tokens
        };
        let mut table = Self {
            predict: grammar.rules.iter().map(predict).collect(),
            conflicts: Vec::new(),
            stops_at_end: grammar.deriving(|rule| predict(rule).contains(TokenId::END)),
        };
        let finder = CauseFinder::new(grammar, sets);
        // The caller picks the start symbol, so the rules of `$accept` never compete.
        for nonterminal in grammar.nonterminals.ids().skip(1) {
            for (rules, tokens) in table.shared_cells(grammar, nonterminal) {
                table.conflicts.push(finder.conflict(rules, tokens));
            }
        }
        table
    }

    /// The tokens on which `rule` is predicted; none if it is useless.
    pub fn predict(&self, rule: RuleId) -> &TokenSet {
        &self.predict[rule]
    }

    /// One cell of the table: the rules of `nonterminal` that are predicted on `token`, in order.
    pub fn rules(
        &self,
        grammar: &Grammar,
        nonterminal: NonterminalId,
        token: TokenId,
    ) -> impl Iterator<Item = RuleId> {
        let rules = grammar.nonterminals[nonterminal].rules.iter().copied();
        rules.filter(move |&rule| self.predict[rule].contains(token))
    }

    /// The cells with several rules, by nonterminal. The grammar is LL(1) if there are none.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Each set of rules that shares a cell, with the tokens of all such cells.
    fn shared_cells(
        &self,
        grammar: &Grammar,
        nonterminal: NonterminalId,
    ) -> BTreeMap<Vec<RuleId>, Vec<TokenId>> {
        let mut cells: BTreeMap<TokenId, Vec<RuleId>> = BTreeMap::new();
        if let rules @ [_, _, ..] = grammar.nonterminals[nonterminal].rules.as_slice() {
            for &rule in rules {
                for token in self.predict[rule].iter() {
                    cells.entry(token).or_default().push(rule);
                }
            }
        }
        let mut shared_cells: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (token, rules) in cells.into_iter().filter(|(_, rules)| rules.len() > 1) {
            shared_cells.entry(rules).or_default().push(token);
        }
        shared_cells
    }
}
