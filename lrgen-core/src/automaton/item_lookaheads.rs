//! The lookaheads of every item. A table needs only those of completed items, but reports show all.
//!
//! Lookaheads are propagated from kernel to kernel (Aho, Lam, Sethi and Ullman, algorithm 4.63).
//! Invariant: an item's set is the union of its sets in the canonical states that its item set
//! stands for, so for LALR, IELR and canonical LR(1) a completed item's set is its reduction's.

use super::flow::{Flow, FlowFinder, KernelIndex};
use super::{Automaton, CoreId, Item, ItemSetId, closure};
use crate::define_id;
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, TokenId};
use crate::index::{Id, IndexVec};
use crate::sets::{Sets, TokenSet};

define_id! {
    /// A kernel item in one item set.
    KernelItemId
}

/// The LR(1) lookaheads of all the items of an automaton.
#[derive(Debug)]
pub struct ItemLookaheads<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    flows: IndexVec<CoreId, Flow>,
    first_item: IndexVec<ItemSetId, KernelItemId>,
    tokens: IndexVec<KernelItemId, TokenSet>,
}

impl<'a> ItemLookaheads<'a> {
    /// Computes them for `automaton`, which was built from `grammar`.
    pub fn new(grammar: &'a Grammar, sets: &Sets, automaton: &'a Automaton) -> Self {
        let mut finder = FlowFinder::new(grammar, sets, &automaton.cores);
        let flows: IndexVec<CoreId, Flow> = automaton
            .cores
            .ids()
            .map(|core| finder.flow(core))
            .collect();
        let mut first_item: IndexVec<ItemSetId, KernelItemId> = IndexVec::new();
        let mut tokens: IndexVec<KernelItemId, TokenSet> = IndexVec::new();
        for id in automaton.item_sets() {
            first_item.push(tokens.next_id());
            let end = (id.index() < grammar.starts.len()).then_some(TokenId::END);
            for _ in automaton.kernel(id) {
                tokens.push(TokenSet::of(grammar.tokens.len(), end));
            }
        }

        let mut inherits: Relation<KernelItemId> = IndexVec::filled(Vec::new(), tokens.len());
        for id in automaton.item_sets() {
            let flow = &flows[automaton.core(id)];
            for successor in &flow.successors {
                let first = first_item[automaton.targets_of(id)[successor.slot]];
                for (offset, &source) in successor.kernel.iter().enumerate() {
                    let (item, source) = (
                        KernelItemId::new(first.index() + offset),
                        &flow.sources[source],
                    );
                    tokens[item].union_with(&source.tokens);
                    let giver = |index: &KernelIndex| {
                        KernelItemId::new(first_item[id].index() + index.index())
                    };
                    inherits[item].extend(source.kernel.iter().map(giver));
                }
            }
        }
        digraph::close(&inherits, &mut tokens);
        Self {
            grammar,
            automaton,
            flows,
            first_item,
            tokens,
        }
    }

    /// The lookaheads of each kernel item, in the kernel's order.
    pub fn kernel(&self, id: ItemSetId) -> &[TokenSet] {
        let all: &[TokenSet] = &self.tokens;
        &all[self.first_item[id].index()..][..self.automaton.kernel(id).len()]
    }

    /// The kernel items and then the closure items, each with its lookaheads.
    pub fn items(&self, id: ItemSetId) -> Vec<(Item, TokenSet)> {
        let (flow, kernel) = (&self.flows[self.automaton.core(id)], self.kernel(id));
        let items = closure(self.grammar, self.automaton.kernel(id));
        let lookaheads = flow.items.iter().map(|&source| {
            let source = &flow.sources[source];
            let mut tokens = source.tokens.clone();
            source
                .kernel
                .iter()
                .for_each(|item| _ = tokens.union_with(&kernel[item.index()]));
            tokens
        });
        items.into_iter().zip(lookaheads).collect()
    }
}
