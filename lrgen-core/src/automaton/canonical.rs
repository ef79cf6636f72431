//! The canonical LR(1) collection (Knuth 1965).
//!
//! An item set is a core and one interned lookahead set per kernel item. Each core's [`Flow`] says
//! how to get the successors' sets by unions alone, so no LR(1) closure is ever taken. Invariant:
//! two item sets of one core differ in some kernel item's lookaheads.

use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::flow::{Flow, FlowFinder, SourceId};
use super::limit::{StateLimit, TooManyStates};
use super::lr0::{CoreId, Cores};
use super::pool::SetId;
use super::{Automaton, ItemSetId};
use crate::grammar::{Grammar, Method, TokenId};
use crate::index::{Id, IndexVec};
use crate::sets::{Sets, TokenSet};

pub(super) fn build(
    grammar: &Grammar,
    sets: &Sets,
    cores: Arc<Cores>,
    limit: StateLimit,
) -> Result<Automaton, TooManyStates> {
    let mut budget = limit.for_item_sets(Method::Canonical);
    let mut automaton = Automaton::empty(Method::Canonical, Arc::clone(&cores));
    let mut finder = FlowFinder::new(grammar, sets, &cores);
    // Each core's flow, and the interned tokens of each of its sources.
    let mut flows: IndexVec<CoreId, Option<(Flow, Vec<SetId>)>> =
        cores.iter().map(|_| None).collect();
    let mut collection = Collection::new(cores.len());
    let end = automaton
        .pool
        .intern(&TokenSet::of(grammar.tokens.len(), [TokenId::END]));
    for start in cores.ids().take(grammar.starts.len()) {
        collection.find_or_add(start, &[end]);
    }

    let (mut values, mut kernel, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    while let Some((core, lookaheads)) = collection.unvisited.pop_front() {
        let pool = &mut automaton.pool;
        let (flow, own_tokens) = flows[core].get_or_insert_with(|| {
            let flow = finder.flow(core);
            let own_tokens = flow.sources.iter().map(|it| pool.intern(&it.tokens));
            let own_tokens = own_tokens.collect();
            (flow, own_tokens)
        });
        values.clear();
        values.extend(flow.sources.iter().zip(&*own_tokens).map(|(source, &own)| {
            let inherited = source.kernel.iter().map(|item| lookaheads[item.index()]);
            inherited.fold(own, |set, other| pool.union(set, other))
        }));
        let value = |source: &SourceId| values[source.index()];

        let known = collection.count;
        targets.resize(flow.successors.len(), ItemSetId::new(0));
        for successor in &flow.successors {
            kernel.clear();
            kernel.extend(successor.kernel.iter().map(value));
            targets[successor.slot] =
                collection.find_or_add(cores[core].targets[successor.slot], &kernel);
        }
        budget.spend(collection.count - known, targets.len() + lookaheads.len())?;
        automaton.add_item_set(core, targets.iter().copied());
        automaton
            .lookaheads
            .extend(flow.reductions.iter().map(value));
    }
    Ok(automaton)
}

/// The item sets met so far.
struct Collection {
    /// A small map for each core stays in cache where one large map would not.
    by_core: IndexVec<CoreId, FxHashMap<Rc<[SetId]>, ItemSetId>>,
    unvisited: VecDeque<(CoreId, Rc<[SetId]>)>,
    count: usize,
}

impl Collection {
    fn new(cores: usize) -> Self {
        Self {
            by_core: IndexVec::filled(FxHashMap::default(), cores),
            unvisited: VecDeque::new(),
            count: 0,
        }
    }

    fn find_or_add(&mut self, core: CoreId, lookaheads: &[SetId]) -> ItemSetId {
        if let Some(&known) = self.by_core[core].get(lookaheads) {
            return known;
        }
        let (id, lookaheads) = (ItemSetId::new(self.count), Rc::<[SetId]>::from(lookaheads));
        self.count += 1;
        self.by_core[core].insert(Rc::clone(&lookaheads), id);
        self.unvisited.push_back((core, lookaheads));
        id
    }
}
