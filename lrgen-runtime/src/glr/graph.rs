//! The graph-structured stack and the shared packed forest, in one structure.
//!
//! A *node* is a state that some stack has reached after some number of tokens, its *level*. An
//! *edge* leads from a node to a node beneath it, and stands for the symbol between the two. It also
//! holds the derivations of that symbol, so the edges are the forest's nodes.
//!
//! A rule of `m` symbols can divide a stretch of `n` tokens in about `n^(m-1)` ways, which are too many
//! to list. So a derivation is stored in pieces. A *way* is a run of the rule's symbols, and links to a
//! *suffix*, which holds all the ways to derive the rest of the rule. For `e: e '+' e` on `1+2+3+4`,
//! one way of the whole is `e[1]`, and links to the suffix `'+' e[2+3+4]`. A way ends only where the
//! stack forks, so most derivations are a single way. Edges and suffixes are both called *parts*.
//!
//! The stack from before the split is not copied. Its nodes and edges are named by their depth.
//!
//! Invariant: the oldest way of a part refers only to older parts, so taking the oldest way everywhere
//! gives a finite tree even if the grammar has cycles.

use super::super::heap::Vec;

/// Marks the number of a node or an edge as a depth in the stack from before the split.
const STACKED: u32 = 1 << 31;
/// Marks a part's content as the index of a token.
const TOKEN: u32 = 1 << 31;
/// How many entries an array may have, so that an index leaves room for those marks.
pub(super) const MOST_ENTRIES: usize = 1 << 30;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(pub(super) u32);

/// An edge or a suffix.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct PartId(pub(super) u32);

/// One way to derive a part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WayId(u32);

impl NodeId {
    #[inline]
    pub(super) fn stacked(depth: usize) -> Self {
        Self(STACKED | depth as u32)
    }

    /// Its depth, if it is in the stack from before the split.
    #[inline]
    pub(super) fn depth(self) -> Option<usize> {
        (self.0 >= STACKED).then_some((self.0 & !STACKED) as usize)
    }
}

impl PartId {
    pub(super) const NONE: Self = Self(u32::MAX);

    /// A number below [`Graph::part_count`], unless the part is from before the split.
    #[inline]
    #[must_use]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(super) fn some(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }
}

impl WayId {
    const NONE: Self = Self(TOKEN - 1);
}

/// What a part stands for.
#[derive(Clone, Copy)]
pub enum Content {
    /// The symbol at this index of the stack from before the split.
    Stacked(usize),
    /// The token at this index among those read since the split.
    Token(usize),
    /// A nonterminal or a suffix, with its newest way.
    Derived(WayId),
}

pub(super) struct Node {
    pub(super) state: u32,
    /// Its newest edge.
    pub(super) edge: PartId,
    /// Whether it is known to be the top of more than one stack.
    pub(super) is_above_fork: bool,
}

pub(super) struct Part {
    /// The node at which it starts.
    pub(super) below: NodeId,
    /// For an edge, the state at which it ends.
    pub(super) state: u32,
    /// For an edge, the next older edge of the same node.
    pub(super) older: PartId,
    content: u32,
}

struct Way {
    step: u32,
    /// The last symbol of the run, or none for an empty rule. The others lie beneath it.
    last: PartId,
    /// The suffix that follows the run, or none.
    rest: PartId,
    older: WayId,
}

/// The stacks of a parse that has split, and every derivation of their symbols.
#[derive(Default)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) parts: Vec<Part>,
    ways: Vec<Way>,
    /// How many symbols the stack held when the parse split.
    pub(super) base: usize,
    /// How many ways and token edges there are. This is what the limit counts.
    pub(super) size: usize,
    /// Whether any part has more than one way.
    pub(super) has_choices: bool,
}

impl Graph {
    #[inline]
    pub(super) fn reset(&mut self, base: usize) {
        self.nodes.clear();
        self.parts.clear();
        self.ways.clear();
        (self.base, self.size, self.has_choices) = (base, 0, false);
    }

    /// How many edges and suffixes have been made.
    #[inline]
    #[must_use]
    pub fn part_count(&self) -> usize {
        self.parts.len()
    }

    /// What `part` stands for.
    #[inline]
    #[must_use]
    pub fn content(&self, part: PartId) -> Content {
        match self.parts.get(part.index()) {
            None => Content::Stacked((part.0 & !STACKED) as usize - 1),
            Some(part) if part.content >= TOKEN => Content::Token((part.content & !TOKEN) as usize),
            Some(part) => Content::Derived(WayId(part.content)),
        }
    }

    /// The ways to derive `part`, newest first. Only a derived part has any.
    #[inline]
    pub fn ways(&self, part: PartId) -> impl Iterator<Item = WayId> + Clone + '_ {
        let newest = match self.content(part) {
            Content::Derived(way) => Some(way),
            Content::Stacked(_) | Content::Token(_) => None,
        };
        core::iter::successors(newest, |&way| self.older_way(way))
    }

    #[inline]
    pub(super) fn older_way(&self, way: WayId) -> Option<WayId> {
        Some(self.ways[way.0 as usize].older).filter(|&older| older != WayId::NONE)
    }

    /// The state at which an edge ends. It must have been made since the split.
    #[must_use]
    pub fn state(&self, edge: PartId) -> usize {
        self.parts[edge.index()].state as usize
    }

    /// The step that `way` is a piece of.
    #[inline]
    #[must_use]
    pub fn step(&self, way: WayId) -> usize {
        self.ways[way.0 as usize].step as usize
    }

    /// The suffix that follows `way`, unless its run ends the rule.
    #[inline]
    #[must_use]
    pub fn rest(&self, way: WayId) -> Option<PartId> {
        self.ways[way.0 as usize].rest.some()
    }

    /// The edges in the run of a way of `part`, from right to left.
    #[inline]
    pub fn run(&self, part: PartId, way: WayId) -> impl Iterator<Item = PartId> + '_ {
        let start = self.below(part);
        let mut next = self.ways[way.0 as usize].last.some();
        core::iter::from_fn(move || {
            let edge = next?;
            let node = self.below(edge);
            next = (node != start).then(|| self.newest_edge(node));
            Some(edge)
        })
    }

    /// The parts that a way of `part` is made of: the edges of its run, and then its suffix.
    #[inline]
    pub fn pieces(&self, part: PartId, way: WayId) -> impl Iterator<Item = PartId> + '_ {
        self.run(part, way).chain(self.rest(way))
    }

    /// The node at which `part` starts.
    #[inline]
    pub(super) fn below(&self, part: PartId) -> NodeId {
        (self.parts.get(part.index())).map_or(NodeId(part.0.wrapping_sub(1)), |part| part.below)
    }

    /// A stacked node's one edge has the node's own number.
    #[inline]
    pub(super) fn newest_edge(&self, node: NodeId) -> PartId {
        (self.nodes.get(node.0 as usize)).map_or(PartId(node.0), |node| node.edge)
    }

    #[inline]
    pub(super) fn older_edge(&self, edge: PartId) -> Option<PartId> {
        self.parts.get(edge.index())?.older.some()
    }

    /// The edges of `node`, newest first. It must not be the bottom of the stack.
    #[inline]
    pub(super) fn edges(&self, node: NodeId) -> impl Iterator<Item = PartId> + '_ {
        core::iter::successors(Some(self.newest_edge(node)), |&edge| self.older_edge(edge))
    }

    #[inline]
    pub(super) fn add_node(&mut self, state: usize) -> NodeId {
        self.nodes.push(Node {
            state: state as u32,
            edge: PartId::NONE,
            is_above_fork: false,
        });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Adds an edge that has no way yet.
    #[inline]
    pub(super) fn add_edge(&mut self, node: NodeId, below: NodeId) -> PartId {
        let edge = PartId(self.parts.len() as u32);
        let node = &mut self.nodes[node.0 as usize];
        self.parts.push(Part {
            below,
            state: node.state,
            older: core::mem::replace(&mut node.edge, edge),
            content: WayId::NONE.0,
        });
        edge
    }

    #[inline]
    pub(super) fn add_token_edge(&mut self, node: NodeId, below: NodeId, token: usize) -> PartId {
        let edge = self.add_edge(node, below);
        self.parts[edge.index()].content = TOKEN | token as u32;
        self.size += 1;
        edge
    }

    /// Adds a suffix that has no way yet.
    #[inline]
    pub(super) fn add_suffix(&mut self, below: NodeId) -> PartId {
        self.parts.push(Part {
            below,
            state: 0,
            older: PartId::NONE,
            content: WayId::NONE.0,
        });
        PartId(self.parts.len() as u32 - 1)
    }

    #[inline]
    pub(super) fn add_way(&mut self, part: PartId, step: u32, last: PartId, rest: PartId) {
        let newest = &mut self.parts[part.index()].content;
        let older = WayId(core::mem::replace(newest, self.ways.len() as u32));
        self.has_choices |= older != WayId::NONE;
        self.size += 1;
        self.ways.push(Way {
            step,
            last,
            rest,
            older,
        });
    }

    /// For each part, the position at which it ends. Positions count the symbols that were stacked
    /// before the split, and then the tokens.
    #[inline]
    #[must_use]
    pub fn ends(&self) -> Ends {
        let mut end = self.base as u32;
        // Parts are made level by level, and each level starts with the edges of its token.
        let ends = self.parts.iter().map(|part| {
            if part.content >= TOKEN {
                end = self.base as u32 + (part.content & !TOKEN) + 1;
            }
            end
        });
        Ends(ends.collect())
    }

    /// The positions that `part` covers.
    #[inline]
    #[must_use]
    pub fn extent(&self, part: PartId, ends: &Ends) -> core::ops::Range<usize> {
        let end = |part: PartId| {
            ends.0
                .get(part.index())
                .map_or(part.0 & !STACKED, |&end| end)
        };
        end(self.newest_edge(self.below(part))) as usize..end(part) as usize
    }
}

/// What [`Graph::ends`] returns.
#[derive(Default)]
pub struct Ends(Vec<u32>);
