//! Takes every stack through one token (Tomita, "Efficient Parsing for Natural Language", 1985).
//!
//! Tomita's algorithm is wrong for empty rules, and takes more than cubic time for long rules. This
//! one departs from it in two ways.
//!
//! - A reduction pops one symbol at a time. Where it comes to a fork, it leaves a suffix there, and a
//!   later reduction by the same rule that comes to the same fork only adds its way to that suffix.
//!   That makes the work cubic, as in BRNGLR (Scott, Johnstone and Economopoulos, 2007).
//! - A node of the current level is *open*: an empty rule may yet give it another edge. So it counts
//!   as a fork, and the suffixes that wait at it are taken down each new edge. That is how Earley's
//!   algorithm completes empty rules, and it works on ordinary LR tables.
//!
//! Invariant: each pair of a suffix and an edge beneath it is walked exactly once, so each derivation
//! is recorded exactly once.
//!
//! The stacks are visited in the order that Bison gives them, which is the order in which `%merge`
//! gets its values. A stack's *rank* is its place in that order.

use super::super::heap::Vec;
use super::graph::{Graph, MOST_ENTRIES, NodeId, PartId};
use super::memo::{Key, Memo};
use super::{Action, Automaton, TooLarge};

/// The rank of a stack that has just split off. It becomes the highest when its turn comes.
const NEW_RANK: u32 = u32::MAX;

/// What became of the stacks on one token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    /// More than one can shift it. [`Stacks::shift`] does that.
    Several,
    /// Just one can shift it, and goes to this state. [`Stacks::survivor`] has that stack.
    One(usize),
    /// The input is a sentence. [`Stacks::survivor`] has the start symbol.
    Accepted,
    /// None can shift it. [`Stacks::survivor`] has one stack as it stood before the token.
    Refused,
}

/// The top of a stack that has just shifted a token.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub(super) node: NodeId,
    edge: PartId,
    rank: u32,
    /// Whether this is the first head with this node.
    is_first: bool,
}

#[derive(Clone, Copy)]
struct Shift {
    from: NodeId,
    state: u32,
    rank: u32,
}

/// A reduction that is under way.
#[derive(Clone, Copy)]
struct Walk {
    step: u32,
    /// It has come down to this node, and has `remaining` more symbols to pop.
    node: NodeId,
    remaining: u32,
    /// The edge at which the present run began, and the suffix after that.
    last: PartId,
    rest: PartId,
    rank: u32,
}

/// All the stacks of a parse that has split.
#[derive(Default)]
pub struct Stacks {
    /// Their nodes, and the derivations of their symbols.
    pub graph: Graph,
    /// By rank.
    pub(super) heads: Vec<Head>,
    /// How many tokens have been shifted since the split.
    level: usize,
    /// The nodes from this index on are open.
    first_open: usize,
    /// For each state, its latest node. An entry may be stale, so it is checked against that node.
    node_of_state: Vec<NodeId>,
    memo: Memo,
    /// A walk from each suffix that starts at an open node.
    waiting: Vec<Walk>,
    walks: Vec<Walk>,
    shifts: Vec<Shift>,
    accepted: Option<NodeId>,
    highest_rank: u32,
    survivor: Vec<PartId>,
    /// Whether the stacks are never to be made one again, so that the forest covers the whole input.
    keeps_all: bool,
}

impl Stacks {
    /// The stacks at the start of an input, for a parse that never gives [`Outcome::One`].
    #[must_use]
    pub fn keeping_all() -> Self {
        let mut stacks = Self {
            keeps_all: true,
            ..Self::default()
        };
        stacks.split(0);
        stacks
    }

    /// Starts afresh from a single stack of `depth` symbols.
    #[inline]
    pub fn split(&mut self, depth: usize) {
        self.graph.reset(depth);
        (self.level, self.highest_rank) = (0, 0);
        let node = NodeId::stacked(depth);
        self.heads.clear();
        self.heads.push(Head {
            node,
            edge: self.graph.newest_edge(node),
            rank: 0,
            is_first: true,
        });
    }

    /// The edges of the stack that the last [`Outcome`] names, from the top down to the first symbol
    /// that was stacked before the split, which is left out.
    #[inline]
    #[must_use]
    pub fn survivor(&self) -> &[PartId] {
        &self.survivor
    }

    /// Makes every reduction that `token` calls for. `holds` is asked before each empty step, and
    /// can end that stack.
    ///
    /// # Errors
    /// If the graph would grow past `limit`.
    #[inline]
    pub fn reduce<A: Automaton>(
        &mut self,
        automaton: &A,
        token: usize,
        limit: usize,
        mut holds: impl FnMut(usize) -> bool,
    ) -> Result<Outcome, TooLarge> {
        let limit = limit.min(MOST_ENTRIES);
        (self.first_open, self.accepted) = (self.graph.nodes.len(), None);
        self.memo.clear();
        self.waiting.clear();
        self.walks.clear();
        self.shifts.clear();
        for index in 0..self.heads.len() {
            let head = self.heads[index];
            let state = self.state(automaton, head.node);
            self.act(automaton, automaton.action(state, token), head);
            while let Some(mut walk) = self.walks.pop() {
                if self.graph.size >= limit {
                    return Err(TooLarge);
                }
                if walk.last == PartId::NONE && !holds(walk.step as usize) {
                    continue;
                }
                walk.rank = self.rank(walk.rank);
                self.walk(automaton, token, walk);
            }
        }
        match self.graph.size > limit {
            true => Err(TooLarge),
            false => Ok(self.outcome()),
        }
    }

    /// Shifts the token on every stack that can, after [`Outcome::Several`].
    #[inline]
    pub fn shift(&mut self) {
        if !self.shifts.is_sorted_by_key(|shift| shift.rank) {
            self.shifts.sort_by_key(|shift| shift.rank);
        }
        self.first_open = self.graph.nodes.len();
        self.heads.clear();
        for index in 0..self.shifts.len() {
            let Shift { from, state, rank } = self.shifts[index];
            let known = self.open_node(state as usize);
            let node = known.unwrap_or_else(|| self.add_node(state as usize));
            self.heads.push(Head {
                node,
                edge: self.graph.add_token_edge(node, from, self.level),
                rank,
                is_first: known.is_none(),
            });
        }
        self.level += 1;
    }

    #[inline]
    pub(super) fn state<A: Automaton>(&self, automaton: &A, node: NodeId) -> usize {
        match self.graph.nodes.get(node.0 as usize) {
            Some(node) => node.state as usize,
            None => automaton.stacked(node.depth().unwrap_or(0)),
        }
    }

    #[inline]
    fn rank(&mut self, rank: u32) -> u32 {
        if rank != NEW_RANK {
            return rank;
        }
        self.highest_rank += 1;
        self.highest_rank
    }

    /// Schedules what `action` means for a new edge.
    #[inline(always)]
    fn act<A: Automaton>(&mut self, automaton: &A, action: Action, head: Head) {
        match action {
            Action::Conflict(first) => self.act_on_each(automaton, first, head),
            action => self.act_on_one(automaton, action, head),
        }
    }

    fn act_on_each<A: Automaton>(&mut self, automaton: &A, first: usize, mut head: Head) {
        let choices = (first..).map(|index| automaton.choice(index));
        for action in choices.take_while(|&action| action != Action::Error) {
            self.act_on_one(automaton, action, head);
            head.rank = NEW_RANK;
        }
    }

    /// What does not pop the edge is done only for a node's first edge.
    #[inline(always)]
    fn act_on_one<A: Automaton>(&mut self, automaton: &A, action: Action, head: Head) {
        let Head { node, rank, .. } = head;
        match action {
            Action::Shift(state) if head.is_first => self.shifts.push(Shift {
                from: node,
                state: state as u32,
                rank,
            }),
            Action::Reduce(step) => {
                let walk = Walk {
                    step: step as u32,
                    node,
                    remaining: automaton.length(step) as u32,
                    last: PartId::NONE,
                    rest: PartId::NONE,
                    rank,
                };
                if walk.remaining > 0 {
                    self.walks.push(walk.down(&self.graph, head.edge));
                } else if head.is_first {
                    self.walks.push(walk);
                }
            }
            Action::Accept => self.accepted = Some(node),
            Action::Shift(_) | Action::Error | Action::Conflict(_) => {}
        }
    }

    /// Pops until the rule is complete or the stack forks.
    #[inline(always)]
    fn walk<A: Automaton>(&mut self, automaton: &A, token: usize, mut walk: Walk) {
        while walk.remaining > 0 {
            let edge = self.graph.newest_edge(walk.node);
            if self.is_open(walk.node) || self.graph.older_edge(edge).is_some() {
                return self.fork(walk);
            }
            (walk.node, walk.remaining) = (self.graph.below(edge), walk.remaining - 1);
        }
        let state = automaton.goto(self.state(automaton, walk.node), walk.step as usize);
        let action = automaton.action(state, token);
        if action == Action::Error {
            return;
        }
        let known = self.open_node(state);
        let (node, edge) = match known {
            Some(node) => (node, self.further_edge(node, walk)),
            None => {
                let node = self.add_node(state);
                let edge = self.graph.add_edge(node, walk.node);
                self.graph.add_way(edge, walk.step, walk.last, walk.rest);
                (node, Some(edge))
            }
        };
        if let Some(edge) = edge {
            let head = Head {
                node,
                edge,
                rank: walk.rank,
                is_first: known.is_none(),
            };
            self.act(automaton, action, head);
        }
    }

    /// Adds the way of a complete `walk` to an edge of `node`, and returns that edge if it is new.
    #[inline]
    fn further_edge(&mut self, node: NodeId, walk: Walk) -> Option<PartId> {
        let state = self.graph.nodes[node.0 as usize].state;
        let key = |below| Key {
            below,
            label: state,
            before: 0,
        };
        // Most nodes get one edge only, so the first is not in the memo until a second may come.
        let newest = self.graph.newest_edge(node);
        if self.graph.older_edge(newest).is_none() {
            *self.memo.entry(key(self.graph.below(newest))) = newest;
        }
        let entry = self.memo.entry(key(walk.node));
        let is_new = *entry == PartId::NONE;
        if is_new {
            *entry = self.graph.add_edge(node, walk.node);
            let waiting = self.waiting.iter().filter(|it| it.node == node);
            (self.walks).extend(waiting.map(|it| it.down(&self.graph, *entry)));
        }
        self.graph.add_way(*entry, walk.step, walk.last, walk.rest);
        is_new.then_some(*entry)
    }

    /// Adds the way of `walk` to the suffix at its node. A new suffix goes on down every edge.
    #[inline]
    fn fork(&mut self, walk: Walk) {
        let is_open = self.is_open(walk.node);
        let entry = self.memo.entry(Key {
            below: walk.node,
            label: walk.step,
            before: walk.remaining,
        });
        if *entry == PartId::NONE {
            *entry = self.graph.add_suffix(walk.node);
            let onward = Walk {
                rest: *entry,
                ..walk
            };
            let edges = self.graph.edges(walk.node);
            (self.walks).extend(edges.map(|edge| onward.down(&self.graph, edge)));
            if is_open {
                self.waiting.push(onward);
            }
        }
        self.graph.add_way(*entry, walk.step, walk.last, walk.rest);
    }

    #[inline]
    fn is_open(&self, node: NodeId) -> bool {
        (self.first_open..self.graph.nodes.len()).contains(&(node.0 as usize))
    }

    #[inline]
    fn open_node(&self, state: usize) -> Option<NodeId> {
        let node = *self.node_of_state.get(state)?;
        let has_state = || self.graph.nodes[node.0 as usize].state as usize == state;
        (self.is_open(node) && has_state()).then_some(node)
    }

    #[inline(always)]
    fn add_node(&mut self, state: usize) -> NodeId {
        if state >= self.node_of_state.len() {
            self.node_of_state.resize(state + 1, NodeId::default());
        }
        let node = self.graph.add_node(state);
        self.node_of_state[state] = node;
        node
    }

    #[inline]
    fn outcome(&mut self) -> Outcome {
        match (self.accepted, self.shifts.as_slice()) {
            (Some(node), _) => {
                self.keep_any_stack(node);
                Outcome::Accepted
            }
            (None, []) => {
                self.keep_any_stack(self.heads[self.heads.len() - 1].node);
                Outcome::Refused
            }
            (None, &[Shift { from, state, .. }]) => {
                match !self.keeps_all && self.keep_only_stack(from) {
                    true => Outcome::One(state as usize),
                    false => Outcome::Several,
                }
            }
            (None, _) => Outcome::Several,
        }
    }

    /// Makes the newest stack under `node` the survivor.
    #[inline]
    fn keep_any_stack(&mut self, mut node: NodeId) {
        self.survivor.clear();
        while node.depth().is_none() {
            // Empty rules can make the graph cyclic, but a node's first edge leads to an older node.
            let leads_down = |&edge: &PartId| {
                let below = self.graph.below(edge);
                below.depth().is_some() || below < node
            };
            let Some(edge) = self.graph.edges(node).find(leads_down) else {
                return;
            };
            self.survivor.push(edge);
            node = self.graph.below(edge);
        }
    }

    /// Makes the stack under `top` the survivor, unless there are several.
    #[inline]
    fn keep_only_stack(&mut self, top: NodeId) -> bool {
        self.survivor.clear();
        let mut id = top;
        while let Some(node) = self.graph.nodes.get(id.0 as usize) {
            if node.is_above_fork || self.graph.older_edge(node.edge).is_some() {
                // The nodes on the way are marked, so that no later search passes them again.
                let mut above = top;
                for &edge in &self.survivor {
                    self.graph.nodes[above.0 as usize].is_above_fork = true;
                    above = self.graph.below(edge);
                }
                return false;
            }
            self.survivor.push(node.edge);
            id = self.graph.below(node.edge);
        }
        true
    }
}

impl Walk {
    /// The walk that starts a new run by popping `edge`.
    #[inline]
    fn down(self, graph: &Graph, edge: PartId) -> Self {
        Self {
            node: graph.below(edge),
            remaining: self.remaining - 1,
            last: edge,
            ..self
        }
    }
}
