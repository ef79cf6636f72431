//! Finds the cheapest repairs: CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers" (2020).
//!
//! An insertion or a deletion costs one, and a repair succeeds once three tokens are shifted after
//! it. Invariant: all edits of one cost are tried before any of the next, and no stack is edited
//! twice at one place in the input.
//!
//! There are three departures from the paper:
//!
//! - The search is bounded by a count of steps, not by time, so its results repeat.
//! - When several edits lead to the same stack, only the first is kept, where the paper merges them. So
//!   if any of hundreds of keywords could be inserted as a name, only one of them is suggested.
//! - Repairs that are equally good have a fixed order.

use core::cmp::Reverse;

use super::super::super::heap::BinaryHeap;
use super::super::Vec;
use super::super::grammar::END;
use super::Repairs;
use super::stacks::{Outcome, StackRef, Stacks};

/// How many tokens must be shifted after a repair.
const SHIFTS_TO_SUCCEED: usize = 3;
/// Edits stay within this many tokens of the error, so that the places which the search visits fit
/// the 64 bits of a word.
const MAX_EDIT_INDEX: usize = 64 - SHIFTS_TO_SUCCEED;
/// Repairs are ranked by how far they get within this many tokens.
const RANKING_DISTANCE: usize = 250;
/// How many repairs are ranked.
const MOST_RANKED: usize = 512;
/// What a new node costs in steps.
const NODE_COST: usize = 8;
/// How many symbols may be popped where no repair is found.
const MOST_POPPED: usize = 32;

/// One operation of a repair. Ties between repairs are broken in the order of these variants, so a
/// repair that keeps the user's text is preferred to one that deletes it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Insert(usize),
    Keep,
    Delete,
}

/// Gives the number of the token at an index in the input, where index 0 is the error. It gives `None`
/// for a fault.
pub(super) type Upcoming<'a> = &'a mut dyn FnMut(usize) -> Option<usize>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeId(usize);

const ROOT: NodeId = NodeId(0);

/// A stack and a place in the input, with how they were reached.
#[derive(Clone, Copy)]
struct Node {
    head: StackRef,
    index: usize,
    parent: NodeId,
    op: Op,
}

/// How panic mode goes on where the search finds no repair.
pub(super) struct Resync {
    /// How many symbols to pop first.
    pub(super) pops: usize,
    pub(super) ops: Vec<Op>,
}

pub(super) struct Search<'a, V> {
    pub(super) stacks: Stacks<'a, V>,
    upcoming: Upcoming<'a>,
    insertable: &'a [usize],
    nodes: Vec<Node>,
    /// The nodes that are yet to be edited.
    open: Vec<NodeId>,
    /// The last edit of each repair.
    found: Vec<NodeId>,
}

impl<'a, V: Repairs> Search<'a, V> {
    pub(super) fn new(
        stacks: Stacks<'a, V>,
        upcoming: Upcoming<'a>,
        insertable: &'a [usize],
    ) -> Self {
        Self {
            stacks,
            upcoming,
            insertable,
            nodes: Vec::new(),
            open: Vec::new(),
            found: Vec::new(),
        }
    }

    /// The cheapest repairs that `budget` steps can find, the best first.
    pub(super) fn cheapest(&mut self, budget: usize) -> Vec<Vec<Op>> {
        self.start(self.stacks.base);
        while self.found.is_empty() && !self.open.is_empty() && self.stacks.steps < budget {
            let level = core::mem::take(&mut self.open);
            for &node in &level {
                self.delete(node);
            }
            for &node in &level {
                if self.stacks.steps < budget && self.found.len() < MOST_RANKED {
                    self.insert(node);
                }
            }
        }
        self.found.truncate(MOST_RANKED);
        let best = self.farthest(self.stacks.steps + budget / 4);
        let mut repairs: Vec<_> = best.into_iter().map(|node| self.ops(node)).collect();
        let deletions = |ops: &[Op]| ops.iter().filter(|&&op| op == Op::Delete).count();
        repairs.sort_by(|a, b| (deletions(a), a.len(), a).cmp(&(deletions(b), b.len(), b)));
        repairs
    }

    /// Finds the fewest tokens to skip, and then the fewest symbols to pop, so that three tokens can be
    /// shifted. If the input ends first, `Err` holds the number of tokens that were left in it.
    pub(super) fn skip_and_pop(&mut self) -> Result<Resync, usize> {
        let (heads, mut skips) = (self.popped_stacks(), 0);
        while (self.upcoming)(skips) != Some(END) {
            if let Some(pops) = heads.iter().position(|&head| self.can_resume(head, skips)) {
                let ops = core::iter::repeat_n(Op::Delete, skips).collect();
                return Ok(Resync { pops, ops });
            }
            skips += 1;
        }
        Err(skips)
    }

    /// Finds insertions after which the input can end, and pops as few symbols as it can first.
    pub(super) fn completion(&mut self, budget: usize) -> Option<Resync> {
        let mut heads = self.popped_stacks().into_iter().enumerate();
        heads.find_map(|(pops, head)| {
            let share = if pops == 0 {
                budget
            } else {
                budget / MOST_POPPED
            };
            let ops = self.complete(head, self.stacks.steps + share)?;
            Some(Resync { pops, ops })
        })
    }

    /// A best-first search for insertions that complete the input, which always extends the shallowest
    /// stack. That closes thousands of open brackets quickly, but not always with the fewest tokens.
    fn complete(&mut self, head: StackRef, step_limit: usize) -> Option<Vec<Op>> {
        self.start(head);
        let mut pending = BinaryHeap::new();
        while self.found.is_empty() && self.stacks.steps < step_limit {
            for node in self.open.drain(..) {
                pending.push(Reverse((self.stacks.depth(self.nodes[node.0].head), node)));
            }
            let Reverse((_, lowest)) = pending.pop()?;
            self.insert(lowest);
        }
        self.found.first().map(|&node| self.ops(node))
    }

    /// The machine's stack, and what is left of it after each pop.
    fn popped_stacks(&mut self) -> Vec<StackRef> {
        let heads = core::iter::successors(Some(self.stacks.base), |&head| self.stacks.pop(head));
        heads.take(MOST_POPPED + 1).collect()
    }

    /// Whether enough tokens from `index` on can be shifted for the parse to resume there.
    fn can_resume(&mut self, mut head: StackRef, index: usize) -> bool {
        for index in index..index + SHIFTS_TO_SUCCEED {
            match self.read(head, index) {
                Outcome::Shifted(next) => head = next,
                Outcome::Fits => break,
                Outcome::Refused => return false,
            }
        }
        true
    }

    /// Feeds the token at `index` to a stack. A fault gets an error and a repair of its own, so a repair
    /// that reaches one has succeeded.
    fn read(&mut self, head: StackRef, index: usize) -> Outcome {
        (self.upcoming)(index).map_or(Outcome::Fits, |token| self.stacks.read(head, token))
    }

    fn start(&mut self, head: StackRef) {
        self.nodes.clear();
        self.open.clear();
        self.stacks.forget_visits();
        self.explore(Node {
            head,
            index: 0,
            parent: ROOT,
            op: Op::Keep,
        });
    }

    fn delete(&mut self, parent: NodeId) {
        let Node { head, index, .. } = self.nodes[parent.0];
        if index < MAX_EDIT_INDEX && (self.upcoming)(index) != Some(END) {
            self.explore(Node {
                head,
                index: index + 1,
                parent,
                op: Op::Delete,
            });
        }
    }

    fn insert(&mut self, parent: NodeId) {
        let from = self.nodes[parent.0];
        // Inserting after a deletion gives the same input as inserting before it, which is tried.
        if from.op == Op::Delete || from.index >= MAX_EDIT_INDEX {
            return;
        }
        for &token in self.insertable {
            if let Some(head) = self.stacks.insert(from.head, token) {
                self.explore(Node {
                    head,
                    index: from.index,
                    parent,
                    op: Op::Insert(token),
                });
            }
        }
    }

    /// Adds the node for an edit, unless its stack has been at this place before. Then shifts the
    /// tokens that follow, and records a repair if enough of them fit.
    #[inline]
    fn explore(&mut self, mut node: Node) {
        if !self.stacks.visit(node.head, node.index) {
            return;
        }
        let edit = self.add(node);
        self.open.push(edit);
        let mut parent = edit;
        for shifts in 1..=SHIFTS_TO_SUCCEED {
            node = match self.read(node.head, node.index) {
                Outcome::Refused => return,
                Outcome::Shifted(head) if shifts < SHIFTS_TO_SUCCEED => Node {
                    head,
                    index: node.index + 1,
                    parent,
                    op: Op::Keep,
                },
                Outcome::Shifted(_) | Outcome::Fits => return self.found.push(edit),
            };
            parent = self.add(node);
            if self.stacks.visit(node.head, node.index) {
                self.open.push(parent);
            }
        }
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.stacks.steps += NODE_COST;
        self.nodes.push(node);
        NodeId(self.nodes.len() - 1)
    }

    /// The repairs after which the parse gets farthest. All candidates read the input in lockstep. They
    /// stop once they have the same stack at the same place, because no later token can tell them
    /// apart, and so the input is not read further ahead than is needed.
    fn farthest(&mut self, step_limit: usize) -> Vec<NodeId> {
        let start = |&id: &NodeId| (id, self.nodes[id.0].head, self.nodes[id.0].index);
        let mut candidates: Vec<_> = self.found.iter().map(start).collect();
        let mut survivors = Vec::new();
        for index in 0..RANKING_DISTANCE {
            let agree =
                |pair: &[(_, StackRef, usize)]| (pair[0].1, pair[0].2) == (pair[1].1, pair[1].2);
            if candidates.windows(2).all(agree) || self.stacks.steps > step_limit {
                break;
            }
            let mut is_over = false;
            for &(id, head, next) in &candidates {
                match (next == index).then(|| self.read(head, index)) {
                    None => survivors.push((id, head, next)),
                    Some(Outcome::Shifted(head)) => survivors.push((id, head, next + 1)),
                    Some(Outcome::Fits) => {
                        survivors.push((id, head, next));
                        is_over = true;
                    }
                    Some(Outcome::Refused) => {}
                }
            }
            if survivors.is_empty() {
                break;
            }
            core::mem::swap(&mut candidates, &mut survivors);
            survivors.clear();
            if is_over {
                break;
            }
        }
        candidates.into_iter().map(|(id, ..)| id).collect()
    }

    /// The operations on the path from the root to a node.
    fn ops(&self, mut id: NodeId) -> Vec<Op> {
        let mut ops = Vec::new();
        while id != ROOT {
            ops.push(self.nodes[id.0].op);
            id = self.nodes[id.0].parent;
        }
        ops.reverse();
        ops
    }
}
