//! LALR(1) by its definition: item sets with the same core become one (Aho, Lam, Sethi and Ullman,
//! algorithm 4.59).
//!
//! Same-core item sets have same-core successors, so transitions need no work. Invariant: a merged
//! reduction's lookaheads are the union of its members'.

use std::sync::Arc;

use super::{Automaton, ItemSetId};
use crate::grammar::Method;
use crate::index::{Id, IndexVec};

/// An automaton with one item set per core, and where each came from.
#[derive(Clone, Debug)]
pub struct Merge {
    /// The merged automaton.
    pub automaton: Automaton,
    members: IndexVec<ItemSetId, Vec<ItemSetId>>,
}

impl Merge {
    /// The item sets of the original that an item set of the merged automaton stands for, in order.
    pub fn members(&self, merged: ItemSetId) -> &[ItemSetId] {
        &self.members[merged]
    }
}

impl Automaton {
    /// Merges the item sets that share a core. Canonical LR(1) and IELR both become LALR.
    ///
    /// ```
    /// use lrgen_core::automaton::{Automaton, StateLimit};
    /// use lrgen_core::{grammar::Method, reader::read, sets::Sets};
    ///
    /// let grammar = read("%token c d %% S : C C ; C : c C | d ;").grammar.unwrap();
    /// let sets = Sets::new(&grammar);
    /// let build = |method| Automaton::build(&grammar, &sets, method, StateLimit::default());
    ///
    /// let merge = build(Method::Canonical)?.merge();
    /// assert_eq!(merge.automaton, build(Method::Lalr)?);
    ///
    /// let members = merge.automaton.item_sets().map(|id| merge.members(id));
    /// let merged = members.filter(|it| it.len() > 1).map(|it| format!("{}+{}", it[0], it[1]));
    /// assert!(merged.eq(["3+6", "4+7", "8+9"]));
    /// # Ok::<(), lrgen_core::automaton::TooManyStates>(())
    /// ```
    pub fn merge(&self) -> Merge {
        let mut members: IndexVec<ItemSetId, Vec<ItemSetId>> =
            IndexVec::filled(Vec::new(), self.cores.len());
        for id in self.item_sets() {
            members[ItemSetId::new(self.core(id).index())].push(id);
        }
        let method = match self.method {
            Method::Canonical | Method::Ielr => Method::Lalr,
            unsplit => unsplit,
        };
        let mut automaton = Self::of_cores(method, Arc::clone(&self.cores));
        for group in &members {
            let mut unions: Vec<_> = self
                .reductions(group[0])
                .map(|(_, tokens)| tokens.clone())
                .collect();
            for &member in &group[1..] {
                for (union, (_, tokens)) in unions.iter_mut().zip(self.reductions(member)) {
                    union.union_with(tokens);
                }
            }
            unions
                .iter()
                .for_each(|tokens| automaton.add_lookahead(tokens));
        }
        Merge { automaton, members }
    }
}
