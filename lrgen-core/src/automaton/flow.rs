//! How lookaheads pass through one core, from its kernel items to its other items and its successors.
//!
//! A core is closed once, with a placeholder for the lookaheads of each kernel item, as Pottier and
//! Régis-Gianas do in Menhir. That gives each item a [`Source`]. Take the kernel item `s: • a b`, where
//! `b` is `'x'` or empty. The items of `a` always have the lookahead `'x'`, and they also inherit
//! whatever lookaheads the kernel item has.
//!
//! Invariant: in any LR(1) item set with this core, an item's lookaheads are its source's own tokens
//! and the lookaheads of its source's kernel items.

use rustc_hash::FxHashMap;

use super::item::{Closer, Item};
use super::lr0::{CoreId, Cores};
use crate::define_id;
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::index::{Id, IdSet, IndexVec};
use crate::sets::{Sets, TokenSet};
use crate::sort::sort;

define_id! {
    /// An item's position in its kernel.
    pub(super) KernelIndex
}
define_id! {
    /// A source within one [`Flow`].
    pub(super) SourceId
}

/// Where an item's lookaheads come from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Source {
    /// Lookaheads that the item has in every item set with this core.
    pub(super) tokens: TokenSet,
    /// The kernel items whose lookaheads it inherits.
    pub(super) kernel: Vec<KernelIndex>,
}

/// One transition out of a core.
#[derive(Debug)]
pub(super) struct Successor {
    /// The transition's slot in the core.
    pub(super) slot: usize,
    /// For each kernel item of the target, the source of its lookaheads.
    pub(super) kernel: Vec<SourceId>,
}

/// The source of every lookahead set in one core and in the kernels of its successors.
#[derive(Debug)]
pub(super) struct Flow {
    /// The sources of the items, without duplicates.
    pub(super) sources: IndexVec<SourceId, Source>,
    /// In the order in which textbooks number them.
    pub(super) successors: Vec<Successor>,
    /// For each of the core's reductions.
    pub(super) reductions: Vec<SourceId>,
    /// For each item of the closure, in the order found.
    pub(super) items: Vec<SourceId>,
}

/// The source that the closure items of each nonterminal share.
pub(super) struct ClosureSources {
    sources: IndexVec<SourceId, Source>,
    /// Sorted.
    by_lhs: Vec<(NonterminalId, SourceId)>,
}

impl ClosureSources {
    pub(super) fn of(&self, lhs: NonterminalId) -> &Source {
        let found = self.by_lhs.binary_search_by_key(&lhs, |&(lhs, _)| lhs);
        &self.sources[self.by_lhs[found.expect("the closure has its items")].1]
    }
}

/// Makes the [`Flow`] of one core after another.
pub(super) struct FlowFinder<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    cores: &'a Cores,
    closer: Closer<'a>,
}

impl<'a> FlowFinder<'a> {
    pub(super) fn new(grammar: &'a Grammar, sets: &'a Sets, cores: &'a Cores) -> Self {
        Self {
            grammar,
            sets,
            cores,
            closer: Closer::new(grammar),
        }
    }

    /// Only the sources of a core's closure items, which costs much less than its whole flow.
    pub(super) fn closure_sources(&mut self, id: CoreId) -> ClosureSources {
        let kernel = &self.cores[id].kernel;
        let items = self.closer.close(kernel);
        let (sources, item_sources) = solve(self.grammar, self.sets, items, kernel.len());
        let lhs = |item: &Item| self.grammar.rules[item.rule].lhs;
        let closure = items.iter().map(lhs).zip(item_sources).skip(kernel.len());
        let mut by_lhs: Vec<_> = closure.collect();
        by_lhs.dedup();
        sort(&mut by_lhs);
        ClosureSources { sources, by_lhs }
    }

    pub(super) fn flow(&mut self, id: CoreId) -> Flow {
        let core = &self.cores[id];
        let items = self.closer.close(&core.kernel);
        let (sources, item_sources) = solve(self.grammar, self.sets, items, core.kernel.len());
        let source_of: FxHashMap<Item, SourceId> = items
            .iter()
            .copied()
            .zip(item_sources.iter().copied())
            .collect();

        let mut successors = Vec::with_capacity(core.symbols.len());
        let mut seen = vec![false; core.symbols.len()];
        for symbol in items
            .iter()
            .filter_map(|item| item.next_symbol(self.grammar))
        {
            let slot = core
                .slot_of(symbol)
                .expect("an item's next symbol has a transition");
            if !std::mem::replace(&mut seen[slot], true) {
                let kernel = self.cores[core.targets[slot]].kernel.iter();
                let kernel = kernel.map(|item| source_of[&item.retreated()]).collect();
                successors.push(Successor { slot, kernel });
            }
        }
        let completed = |&rule| source_of[&Item::end_of(self.grammar, rule)];
        let reductions = core.reductions.iter().map(completed).collect();
        Flow {
            sources,
            successors,
            reductions,
            items: item_sources,
        }
    }
}

define_id! {
    /// A kernel item, or all the closure items of one nonterminal, which share their lookaheads.
    Node
}

/// Finds the sources of a closure whose first `kernel_len` items are its kernel. Returns the
/// distinct sources, and which of them each item has.
fn solve(
    grammar: &Grammar,
    sets: &Sets,
    items: &[Item],
    kernel_len: usize,
) -> (IndexVec<SourceId, Source>, Vec<SourceId>) {
    let mut node_of: FxHashMap<NonterminalId, Node> = FxHashMap::default();
    let mut item_nodes: Vec<Node> = (0..kernel_len).map(Node::new).collect();
    for item in &items[kernel_len..] {
        let fresh = Node::new(kernel_len + node_of.len());
        item_nodes.push(*node_of.entry(grammar.rules[item.rule].lhs).or_insert(fresh));
    }
    let count = kernel_len + node_of.len();
    let mut tokens: IndexVec<Node, _> =
        IndexVec::filled(TokenSet::new(grammar.tokens.len()), count);
    let own = |node: usize| {
        IdSet::of(
            kernel_len,
            (node < kernel_len).then(|| KernelIndex::new(node)),
        )
    };
    let mut kernels: IndexVec<Node, _> = (0..count).map(own).collect();
    let mut inherits: Relation<Node> = IndexVec::filled(Vec::new(), count);
    for (item, &node) in items.iter().zip(&item_nodes) {
        if let [Symbol::Nonterminal(next), rest @ ..] = item.rest(grammar) {
            if sets.add_first(rest, &mut tokens[node_of[next]]) {
                inherits[node_of[next]].push(node);
            }
        }
    }
    digraph::close(&inherits, &mut tokens);
    digraph::close(&inherits, &mut kernels);

    let (sources, node_sources) = distinct_sources(tokens, &kernels);
    let item_sources = item_nodes.iter().map(|&node| node_sources[node]);
    (sources, item_sources.collect())
}

/// Pairs each node's `tokens` and `kernels` into a source. Returns the distinct sources, and which
/// of them each node has.
fn distinct_sources(
    tokens: IndexVec<Node, TokenSet>,
    kernels: &IndexVec<Node, IdSet<KernelIndex>>,
) -> (IndexVec<SourceId, Source>, IndexVec<Node, SourceId>) {
    let (mut sources, mut node_sources) = (IndexVec::new(), IndexVec::new());
    let mut known: FxHashMap<Source, SourceId> = FxHashMap::default();
    for (tokens, kernel) in tokens.into_vec().into_iter().zip(kernels) {
        let kernel = kernel.iter().collect();
        let entry = known.entry(Source { tokens, kernel });
        node_sources.push(*entry.or_insert_with_key(|source| sources.push(source.clone())));
    }
    (sources, node_sources)
}
