//! The LR automaton: one type, whichever method built it.
//!
//! Every item set has an LR(0) *core*, which holds its items and the symbols that it moves on. The
//! item set adds only where those moves lead and when it reduces, so millions of them stay small.
//!
//! ```
//! use lrgen_core::automaton::{Automaton, ItemLookaheads, StateLimit};
//! use lrgen_core::grammar::{Method, StartId};
//! use lrgen_core::{reader::read, sets::Sets};
//!
//! let grammar = read("%token c d %% S : C C ; C : c C | d ;").grammar.unwrap();
//! let sets = Sets::new(&grammar);
//! let canonical = Automaton::build(&grammar, &sets, Method::Canonical, StateLimit::default())?;
//! assert_eq!(canonical.item_sets().len(), 10);
//!
//! let lookaheads = ItemLookaheads::new(&grammar, &sets, &canonical);
//! let (item, tokens) = &lookaheads.items(canonical.initial(StartId::FIRST))[2];
//! assert_eq!(item.text(&grammar), "C: • c C");
//! assert!(tokens.iter().map(|token| &grammar.tokens[token].name).eq(["c", "d"]));
//! # Ok::<(), lrgen_core::automaton::TooManyStates>(())
//! ```

mod canonical;
mod flow;
mod ielr;
mod item;
mod item_lookaheads;
mod lalr;
mod limit;
mod lr0;
mod merge;
mod pool;
mod slr;

use std::sync::Arc;

pub use item::{Item, closure};
pub use item_lookaheads::ItemLookaheads;
pub use limit::{StateLimit, TooManyStates};
pub use lr0::CoreId;
pub use merge::Merge;

use crate::define_id;
use crate::grammar::{Grammar, Method, RuleId, StartId, Symbol, TokenId};
use crate::index::{Id, IndexVec};
use crate::sets::{Sets, TokenSet};
use lr0::{Core, Cores};
use pool::{SetId, SetPool};

define_id! {
    /// An item set of an [`Automaton`]. A table drops the unreachable ones, so the numbers of its
    /// states may differ from these.
    pub ItemSetId
}

/// Where an item set's data start in the automaton's flat arrays.
#[derive(Clone, Copy, Debug)]
struct ItemSet {
    core: CoreId,
    first_target: usize,
    first_lookahead: usize,
}

/// A collection of item sets with their transitions and lookaheads. Conflicts are still in it.
#[derive(Clone, Debug)]
pub struct Automaton {
    method: Method,
    cores: Arc<Cores>,
    item_sets: IndexVec<ItemSetId, ItemSet>,
    /// For each item set, a target for each of its core's symbols.
    targets: Vec<ItemSetId>,
    /// For each item set, a set for each of its core's reductions.
    lookaheads: Vec<SetId>,
    pool: SetPool,
}

impl Automaton {
    /// Builds the automaton of `grammar` by `method`.
    ///
    /// # Errors
    /// If it would pass `limit`.
    pub fn build(
        grammar: &Grammar,
        sets: &Sets,
        method: Method,
        limit: StateLimit,
    ) -> Result<Self, TooManyStates> {
        let cores = Arc::new(lr0::build(grammar, limit)?);
        Ok(match method {
            Method::Lr0 => slr::reduce_on_anything(grammar, Self::of_cores(method, cores)),
            Method::Slr => slr::reduce_on_follow(grammar, sets, Self::of_cores(method, cores)),
            Method::Lalr => lalr::add_lookaheads(grammar, sets, Self::of_cores(method, cores)),
            Method::Ielr => {
                let lalr = lalr::add_lookaheads(grammar, sets, Self::of_cores(method, cores));
                ielr::build(grammar, sets, lalr, limit)?
            }
            Method::Canonical => canonical::build(grammar, sets, cores, limit)?,
        })
    }

    fn empty(method: Method, cores: Arc<Cores>) -> Self {
        let (item_sets, pool) = (IndexVec::new(), SetPool::default());
        Self {
            method,
            cores,
            item_sets,
            targets: Vec::new(),
            lookaheads: Vec::new(),
            pool,
        }
    }

    /// One item set for each core, with the lookaheads still to come.
    fn of_cores(method: Method, cores: Arc<Cores>) -> Self {
        let mut automaton = Self::empty(method, Arc::clone(&cores));
        for (id, core) in cores.entries() {
            automaton.add_item_set(
                id,
                core.targets
                    .iter()
                    .map(|target| ItemSetId::new(target.index())),
            );
        }
        automaton
    }

    /// Appends an item set, given a target for each symbol of its core.
    fn add_item_set(&mut self, core: CoreId, targets: impl IntoIterator<Item = ItemSetId>) {
        let first_lookahead = (self.item_sets.last()).map_or(0, |last| {
            last.first_lookahead + self.cores[last.core].reductions.len()
        });
        self.item_sets.push(ItemSet {
            core,
            first_target: self.targets.len(),
            first_lookahead,
        });
        self.targets.extend(targets);
    }

    /// Sets the lookaheads of the first reduction that has none yet. Callers go through the item
    /// sets in order, and through the reductions of each by rule.
    fn add_lookahead(&mut self, tokens: &TokenSet) {
        self.lookaheads.push(self.pool.intern(tokens));
    }

    fn core_of(&self, id: ItemSetId) -> &Core {
        &self.cores[self.item_sets[id].core]
    }

    fn targets_of(&self, id: ItemSetId) -> &[ItemSetId] {
        &self.targets[self.item_sets[id].first_target..][..self.core_of(id).symbols.len()]
    }

    /// The method that built it.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Every item set, in order.
    pub fn item_sets(&self) -> impl ExactSizeIterator<Item = ItemSetId> + Clone + use<> {
        self.item_sets.ids()
    }

    /// The item set in which a parse of `start` begins.
    pub fn initial(&self, start: StartId) -> ItemSetId {
        ItemSetId::new(start.index())
    }

    /// The LR(0) core of an item set. Under LR(0), SLR and LALR it has the item set's own number.
    pub fn core(&self, id: ItemSetId) -> CoreId {
        self.item_sets[id].core
    }

    /// The kernel items, in the order found.
    pub fn kernel(&self, id: ItemSetId) -> &[Item] {
        &self.core_of(id).kernel
    }

    /// The symbol that every transition into an item set is on; `None` for an initial one.
    pub fn accessing_symbol(&self, id: ItemSetId) -> Option<Symbol> {
        self.core_of(id).accessing_symbol
    }

    /// Whether the item set holds `$accept: start •`, and so accepts on `$end`.
    pub fn accepts(&self, id: ItemSetId) -> bool {
        self.core_of(id).accepts
    }

    /// The transitions, sorted by symbol.
    pub fn transitions(
        &self,
        id: ItemSetId,
    ) -> impl DoubleEndedIterator<Item = (Symbol, ItemSetId)> + Clone {
        self.core_of(id)
            .symbols
            .iter()
            .copied()
            .zip(self.targets_of(id).iter().copied())
    }

    /// Where `symbol` leads from an item set.
    pub fn successor(&self, id: ItemSetId, symbol: Symbol) -> Option<ItemSetId> {
        Some(self.targets_of(id)[self.core_of(id).slot_of(symbol)?])
    }

    /// The rules that an item set can reduce, in order, each with its lookaheads. Accepting is not
    /// among them.
    pub fn reductions(
        &self,
        id: ItemSetId,
    ) -> impl ExactSizeIterator<Item = (RuleId, &TokenSet)> + Clone {
        let lookaheads = &self.lookaheads[self.item_sets[id].first_lookahead..];
        self.core_of(id)
            .reductions
            .iter()
            .zip(lookaheads)
            .map(|(&rule, &set)| (rule, &self.pool[set]))
    }

    /// The rules that an item set can reduce on `token`, in order.
    pub(crate) fn reductions_on(
        &self,
        id: ItemSetId,
        token: TokenId,
    ) -> impl Iterator<Item = RuleId> {
        let reductions = self.reductions(id);
        reductions.filter_map(move |(rule, tokens)| tokens.contains(token).then_some(rule))
    }

    /// The tokens that have several actions in an item set, in order, and whether each is shifted.
    /// Accepting counts as a shift.
    pub(crate) fn contested_tokens(&self, id: ItemSetId) -> Vec<(TokenId, bool)> {
        let core = self.core_of(id);
        let shifts = core.first_goto_slot > 0 || core.accepts;
        if core.reductions.len() + usize::from(shifts) < 2 {
            return Vec::new();
        }
        let mut contested = self.pool[self.lookaheads[self.item_sets[id].first_lookahead]].clone();
        contested.clear();
        let mut shifted = contested.clone();
        if self.accepts(id) {
            shifted.insert(TokenId::END);
        }
        for (symbol, _) in self.transitions(id) {
            if let Symbol::Token(token) = symbol {
                shifted.insert(token);
            }
        }
        let mut claimed = shifted.clone();
        for (_, tokens) in self.reductions(id) {
            let mut overlap = tokens.clone();
            overlap.intersect_with(&claimed);
            contested.union_with(&overlap);
            claimed.union_with(tokens);
        }
        contested
            .iter()
            .map(|token| (token, shifted.contains(token)))
            .collect()
    }
}

/// Automata are equal if their item sets, transitions and lookaheads are, numbers included.
impl PartialEq for Automaton {
    fn eq(&self, other: &Self) -> bool {
        self.item_sets.len() == other.item_sets.len()
            && self.item_sets().all(|id| {
                self.kernel(id) == other.kernel(id)
                    && self.transitions(id).eq(other.transitions(id))
                    && self.reductions(id).eq(other.reductions(id))
            })
    }
}

impl Eq for Automaton {}
