//! Finds out whether any stack could shift a token, by simulating the reductions that it would cause.
//!
//! This is the algorithm of [`stacks`](super::stacks) without the forest. The nodes that it adds lie
//! apart from the graph, which it only reads. It takes every predicate to hold.

use super::super::heap::{BTreeMap, BTreeSet, Vec};
use super::graph::NodeId;
use super::{Action, Automaton, Stacks};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Node {
    Existing(NodeId),
    /// The simulation's node for this state.
    Added(usize),
}

/// A reduction that has come down to `node`, and has `remaining` more symbols to pop.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Walk {
    node: Node,
    step: usize,
    remaining: usize,
}

#[derive(Default)]
struct Simulation {
    /// For each added node, the nodes beneath it.
    beneath: BTreeMap<usize, BTreeSet<Node>>,
    seen: BTreeSet<Walk>,
    pending: Vec<Walk>,
}

/// Whether `token` would be shifted, or accepted on, by any of `stacks`.
pub fn admits<A: Automaton>(stacks: &Stacks, automaton: &A, token: usize) -> bool {
    let mut simulation = Simulation::default();
    for head in &stacks.heads {
        let state = stacks.state(automaton, head.node);
        if simulation.act(automaton, Node::Existing(head.node), state, token) {
            return true;
        }
    }
    while let Some(walk) = simulation.pending.pop() {
        if !simulation.seen.insert(walk) {
            continue;
        }
        let state = match walk.node {
            Node::Existing(node) => stacks.state(automaton, node),
            Node::Added(state) => state,
        };
        match (walk.remaining, walk.node) {
            (0, below) => {
                let state = automaton.goto(state, walk.step);
                let is_new = simulation.add_edge(state, below);
                if is_new && simulation.act(automaton, Node::Added(state), state, token) {
                    return true;
                }
            }
            (_, Node::Existing(node)) => {
                let graph = &stacks.graph;
                let beneath = graph.edges(node).map(|edge| graph.below(edge));
                (simulation.pending).extend(beneath.map(|it| walk.down(Node::Existing(it))));
            }
            (_, Node::Added(state)) => {
                let beneath = simulation.beneath[&state].iter();
                (simulation.pending).extend(beneath.map(|&it| walk.down(it)));
            }
        }
    }
    false
}

impl Simulation {
    /// Starts the reductions of a new node, and returns whether it can take the token itself.
    fn act<A: Automaton>(&mut self, automaton: &A, node: Node, state: usize, token: usize) -> bool {
        let (mut action, mut next) = match automaton.action(state, token) {
            Action::Conflict(first) => (automaton.choice(first), Some(first + 1)),
            action => (action, None),
        };
        while let Action::Reduce(step) = action {
            let remaining = automaton.length(step);
            self.pending.push(Walk {
                node,
                step,
                remaining,
            });
            action = next.map_or(Action::Error, |index| automaton.choice(index));
            next = next.map(|index| index + 1);
        }
        action != Action::Error
    }

    /// Adds an edge, takes the walks that have passed its node down it, and returns whether the node
    /// is new.
    #[inline]
    fn add_edge(&mut self, state: usize, below: Node) -> bool {
        let beneath = self.beneath.entry(state).or_default();
        let is_new = beneath.is_empty();
        if beneath.insert(below) {
            let first = Walk {
                node: Node::Added(state),
                step: 0,
                remaining: 0,
            };
            let passed = (self.seen.range(first..)).take_while(|walk| walk.node == first.node);
            let unfinished = passed.filter(|walk| walk.remaining > 0);
            self.pending.extend(unfinished.map(|walk| walk.down(below)));
        }
        is_new
    }
}

impl Walk {
    #[inline]
    fn down(self, node: Node) -> Self {
        Self {
            node,
            remaining: self.remaining - 1,
            ..self
        }
    }
}
