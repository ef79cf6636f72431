//! The constructs that `%nterm expr "expression"` has named, and the tokens that start them in a state.
//!
//! A token is given the outermost name that can start with it. So a number is the start of a
//! statement where a statement can come, and of an expression after `=`.
//!
//! An operand has the name of what it is a layer of. With these rules, `1 +` lacks an expression,
//! although only a `term` can come:
//!
//! ```text
//! expr: expr '+' term | term ;
//! term: NUM | '(' expr ')' ;
//! ```

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automaton::Item;
use crate::grammar::{Grammar, NonterminalId, Symbol, TokenId};
use crate::index::IndexVec;
use crate::sets::{Sets, TokenSet};
use crate::table::Row;

/// A named construct that can start in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Construct {
    /// The nonterminal that has the name.
    pub nonterminal: NonterminalId,
    /// The tokens that the state shifts as its start, in order.
    pub tokens: Vec<TokenId>,
}

pub(super) struct Names<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    /// For each nonterminal, the nearest named one that derives it by unit rules alone.
    wholes: FxHashMap<NonterminalId, NonterminalId>,
    /// For each named nonterminal, those that have it somewhere inside them.
    containers: FxHashMap<NonterminalId, FxHashSet<NonterminalId>>,
    /// For each nonterminal that was asked about, the outermost named ones that it can start with.
    corners: FxHashMap<NonterminalId, Rc<[NonterminalId]>>,
}

impl<'a> Names<'a> {
    pub(super) fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        let named = (grammar.nonterminals.entries()).filter(|(_, it)| it.description.is_some());
        let named = Vec::from_iter(named.map(|(id, _)| id));
        Self {
            grammar,
            sets,
            wholes: wholes(grammar, &named),
            containers: containers(grammar, &named),
            corners: FxHashMap::default(),
        }
    }

    pub(super) fn of(&mut self, kernel: &[Item], row: &Row) -> Vec<Construct> {
        if self.wholes.is_empty() {
            return Vec::new();
        }
        let mut starts: Vec<(NonterminalId, TokenSet)> = Vec::new();
        for &item in kernel {
            if let Some(Symbol::Nonterminal(next)) = item.next_symbol(self.grammar) {
                let lhs = self.grammar.rules[item.rule()].lhs;
                match self.whole_of_operand(lhs, next) {
                    Some(whole) => starts.push((whole, self.sets.first(next).clone())),
                    None => {
                        let corners = self.corners(next);
                        starts.extend(corners.iter().map(|&it| (it, self.sets.first(it).clone())));
                    }
                }
            }
        }
        starts.sort_by_key(|(_, first)| std::cmp::Reverse(first.len()));
        starts.extend(kernel.iter().filter_map(|&item| self.barely_begun(item)));

        let mut free = Vec::from_iter(row.shifts.iter().map(|&(token, _)| token));
        free.retain(|&token| token > TokenId::ERROR);
        let construct = |(nonterminal, first): (NonterminalId, TokenSet)| {
            let tokens: Vec<_>;
            (tokens, free) = free.iter().partition(|&&token| first.contains(token));
            (!tokens.is_empty()).then_some(Construct {
                nonterminal,
                tokens,
            })
        };
        starts.into_iter().filter_map(construct).collect()
    }

    /// The named nonterminal of which `operand` is a layer, where it stands in a rule of `lhs`.
    fn whole_of_operand(
        &self,
        lhs: NonterminalId,
        operand: NonterminalId,
    ) -> Option<NonterminalId> {
        let whole = *self.wholes.get(&operand)?;
        let is_layer = self.wholes.get(&lhs) == Some(&whole)
            && self.containers[&whole].contains(&operand)
            && 2 * self.sets.first(operand).len() > self.sets.first(whole).len();
        is_layer.then_some(whole)
    }

    /// A construct whose first symbols may be empty has its first token shifted in a later state, such
    /// as that of `statement: attributes • "let" NAME`.
    fn barely_begun(&self, item: Item) -> Option<(NonterminalId, TokenSet)> {
        let (lhs, passed) = (
            self.grammar.rules[item.rule()].lhs,
            item.passed(self.grammar),
        );
        let whole = *self.wholes.get(&lhs)?;
        let is_prefix =
            |&symbol: &Symbol| self.sets.is_nullable(symbol) && symbol != Symbol::Nonterminal(lhs);
        passed.iter().all(is_prefix).then(|| {
            let mut first = TokenSet::new(self.grammar.tokens.len());
            self.sets.add_first(item.rest(self.grammar), &mut first);
            (whole, first)
        })
    }

    fn corners(&mut self, nonterminal: NonterminalId) -> Rc<[NonterminalId]> {
        let grammar = self.grammar;
        let search = || {
            let (mut named, mut seen) = (Vec::new(), FxHashSet::from_iter([nonterminal]));
            let mut pending = VecDeque::from([nonterminal]);
            while let Some(id) = pending.pop_front() {
                if grammar.nonterminals[id].description.is_some() {
                    named.push(id);
                    continue;
                }
                let rules = grammar.nonterminals[id].rules.iter();
                let firsts = rules.filter_map(|&it| grammar.rules[it].rhs.first()?.nonterminal());
                pending.extend(firsts.filter(|&first| seen.insert(first)));
            }
            named.into()
        };
        Rc::clone(self.corners.entry(nonterminal).or_insert_with(search))
    }
}

fn wholes(grammar: &Grammar, named: &[NonterminalId]) -> FxHashMap<NonterminalId, NonterminalId> {
    let mut wholes = FxHashMap::from_iter(named.iter().map(|&id| (id, id)));
    let mut pending = VecDeque::from_iter(named.iter().map(|&id| (id, id)));
    while let Some((part, whole)) = pending.pop_front() {
        for &rule in &grammar.nonterminals[part].rules {
            if let [Symbol::Nonterminal(layer)] = grammar.rules[rule].rhs[..] {
                wholes.entry(layer).or_insert_with(|| {
                    pending.push_back((layer, whole));
                    whole
                });
            }
        }
    }
    wholes
}

fn containers(
    grammar: &Grammar,
    named: &[NonterminalId],
) -> FxHashMap<NonterminalId, FxHashSet<NonterminalId>> {
    if named.is_empty() {
        return FxHashMap::default();
    }
    let mut users: IndexVec<NonterminalId, Vec<_>> =
        IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for (_, rule) in grammar.useful_rules() {
        rule.nonterminals().for_each(|it| users[it].push(rule.lhs));
    }
    let search = |&id: &NonterminalId| {
        let (mut found, mut pending) = (FxHashSet::default(), vec![id]);
        while let Some(inner) = pending.pop() {
            pending.extend(users[inner].iter().filter(|&&user| found.insert(user)));
        }
        (id, found)
    };
    named.iter().map(search).collect()
}
