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
#[non_exhaustive]
pub struct Merge {
    /// The merged automaton.
    pub automaton: Automaton,
    /// For each of its item sets, those of the original that it stands for, in order.
    pub members: IndexVec<ItemSetId, Vec<ItemSetId>>,
}

impl Automaton {
    /// Merges the item sets that share a core. Canonical LR(1) and IELR both become LALR.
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
