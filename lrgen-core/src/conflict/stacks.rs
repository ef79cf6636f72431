//! Walks the table backwards from a conflict, through every state that could lie beneath at once.
//!
//! Isradisaikul and Myers step back to one predecessor at a time. But hundreds of states may hold
//! the same items, and the search would then be repeated for each. So here it steps back to the set
//! of all predecessors.
//!
//! Invariant: from each state of a set, the symbols stepped over so far lead to the conflict.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::shortest::ShortestYields;
use crate::automaton::{Automaton, Item};
use crate::define_id;
use crate::grammar::{Grammar, NonterminalId};
use crate::index::{IndexVec, distinct};
use crate::table::{StateId, Table};

define_id! {
    /// A set of states that is not empty.
    pub(super) StatesId
}

/// Items, each with the states that hold it.
type Parents = Rc<[(Item, StatesId)]>;

/// The best way found from an initial state to a state.
#[derive(Clone, Copy)]
struct Route {
    cost: usize,
    previous: Option<StateId>,
}

pub(super) struct Stacks<'a> {
    automaton: &'a Automaton,
    table: &'a Table,
    routes: IndexVec<StateId, Option<Route>>,
    predecessors: IndexVec<StateId, Vec<StateId>>,
    /// Each set, sorted, and the member with the cheapest route.
    sets: IndexVec<StatesId, (Rc<[StateId]>, StateId)>,
    ids: FxHashMap<Rc<[StateId]>, StatesId>,
    beneath: FxHashMap<StatesId, StatesId>,
    parents: FxHashMap<(StatesId, NonterminalId), Parents>,
    /// The states looked at since [`take_work`](Self::take_work).
    work: usize,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(
        grammar: &Grammar,
        automaton: &'a Automaton,
        table: &'a Table,
        yields: &ShortestYields,
    ) -> Self {
        let mut stacks = Self {
            automaton,
            table,
            routes: IndexVec::filled(None, table.rows.len()),
            predecessors: IndexVec::filled(Vec::new(), table.rows.len()),
            sets: IndexVec::new(),
            ids: FxHashMap::default(),
            beneath: FxHashMap::default(),
            parents: FxHashMap::default(),
            work: 0,
        };
        stacks.find_routes(grammar, yields);
        stacks
    }

    /// Dijkstra's algorithm. The cost of entering a state is the same from everywhere, so the
    /// first route to it is the best.
    fn find_routes(&mut self, grammar: &Grammar, yields: &ShortestYields) {
        let mut queue = BinaryHeap::new();
        for start in grammar.starts.ids().map(|it| self.table.initial(it)) {
            self.routes[start] = Some(Route {
                cost: 0,
                previous: None,
            });
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            for (symbol, target) in self.table.rows[state].transitions() {
                self.predecessors[target].push(state);
                if self.routes[target].is_none() {
                    let (cost, previous) = (cost + yields.weight(symbol), Some(state));
                    self.routes[target] = Some(Route { cost, previous });
                    queue.push(Reverse((cost, target)));
                }
            }
        }
    }

    /// The set of `state` alone; `None` if no initial state leads to it.
    pub(super) fn only(&mut self, state: StateId) -> Option<StatesId> {
        self.routes[state].map(|_| self.intern(vec![state]))
    }

    /// The states that can lie `depth` symbols beneath `states` on the stack. Each of `states` must
    /// have an item with at least that many symbols before its dot.
    pub(super) fn beneath(&mut self, mut states: StatesId, depth: u32) -> StatesId {
        self.work += depth as usize;
        for _ in 0..depth {
            states = self.beneath.get(&states).copied().unwrap_or_else(|| {
                let members = self.sets[states].0.iter();
                let all: Vec<_> = members
                    .flat_map(|&state| &self.predecessors[state])
                    .copied()
                    .collect();
                let beneath = self.intern(all);
                self.beneath.insert(states, beneath);
                beneath
            });
        }
        states
    }

    /// The items with the dot before `lhs` in any of `states`, each with the states that hold it.
    pub(super) fn parents(&mut self, states: StatesId, lhs: NonterminalId) -> Parents {
        if let Some(known) = self.parents.get(&(states, lhs)) {
            return Rc::clone(known);
        }
        let mut holders: BTreeMap<Item, Vec<StateId>> = BTreeMap::new();
        for &state in self.sets[states].0.iter() {
            for item in self.parents_in(state, lhs) {
                holders.entry(item).or_default().push(state);
            }
        }
        let holders = holders.into_iter();
        let parents: Rc<[_]> = holders
            .map(|(item, states)| (item, self.intern(states)))
            .collect();
        self.parents.insert((states, lhs), Rc::clone(&parents));
        parents
    }

    /// The items of `state` with the dot before `lhs`. They are the kernel of its goto on `lhs`,
    /// with each dot moved back.
    pub(super) fn parents_in(
        &self,
        state: StateId,
        lhs: NonterminalId,
    ) -> impl Iterator<Item = Item> + use<'a> {
        let target = self.table.goto(state, lhs);
        let kernel = target.map_or(&[][..], |target| {
            self.automaton.kernel(self.table.item_set(target))
        });
        kernel.iter().map(|item| item.retreated())
    }

    /// The member of `states` that is cheapest to reach.
    pub(super) fn nearest(&self, states: StatesId) -> StateId {
        self.sets[states].1
    }

    /// The weight of the symbols on the cheapest route to `state`.
    pub(super) fn distance(&self, state: StateId) -> usize {
        self.routes[state].map_or(usize::MAX, |route| route.cost)
    }

    /// The cheapest stack with `state` on top, from the bottom up.
    pub(super) fn route(&self, state: StateId) -> Vec<StateId> {
        let previous = |&state: &StateId| self.routes[state]?.previous;
        let mut stack: Vec<_> = std::iter::successors(Some(state), previous).collect();
        stack.reverse();
        stack
    }

    /// How many states were looked at since the last call.
    pub(super) fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    fn intern(&mut self, states: Vec<StateId>) -> StatesId {
        self.work += states.len();
        let states = distinct(states);
        if let Some(&known) = self.ids.get(states.as_slice()) {
            return known;
        }
        let nearest = states
            .iter()
            .copied()
            .min_by_key(|&state| self.distance(state));
        let nearest = nearest.expect("a state with a symbol before a dot has a predecessor");
        let states: Rc<[StateId]> = states.into();
        let id = self.sets.push((Rc::clone(&states), nearest));
        self.ids.insert(states, id);
        id
    }
}
