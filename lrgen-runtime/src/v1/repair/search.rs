//! Finds the cheapest repairs: CPCT+, from Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers" (2020).
//!
//! An insertion or a deletion costs one, and a repair succeeds once three tokens are shifted after
//! it. Invariant: all edits of one cost are tried before any of the next, and no stack is edited
//! twice at one place in the input.
//!
//! Departures: the bound is on steps, not time; edits that reach the same stack are dropped rather
//! than merged, which keeps one of hundreds of interchangeable keywords; ties have a fixed order.

use core::cmp::Reverse;

use super::super::super::heap::BinaryHeap;
use super::super::Vec;
use super::super::grammar::END;
use super::Repairs;
use super::stacks::{Fed, Head, Stacks};

/// How many tokens must be shifted after a repair.
const SHIFTS: usize = 3;
/// Edits stay within so many tokens of the error.
const REACH: usize = 64 - SHIFTS;
/// Repairs are ranked by how far they get within so many tokens.
const HORIZON: usize = 250;
/// How many repairs are ranked.
const MOST_RANKED: usize = 512;
/// What a new node costs in steps.
const NODE_COST: usize = 8;
/// How many symbols may be popped where no repair is found.
const MOST_POPPED: usize = 32;

/// The order is that of ties: the user's text is kept if it can be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Insert(usize),
    Keep,
    Delete,
}

/// The token at an index from the error on; `None` for a fault, which is an error of its own.
pub(super) type Upcoming<'a> = &'a mut dyn FnMut(usize) -> Option<usize>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct NodeId(usize);

const ROOT: NodeId = NodeId(0);

/// A stack and a place in the input, with how they were reached.
#[derive(Clone, Copy)]
struct Node {
    head: Head,
    index: usize,
    parent: NodeId,
    op: Op,
}

/// How to go on where no cheapest repair is found.
pub(super) struct Detour {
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

    /// Skips to the first token from which three can be shifted, once some symbols are popped. If
    /// the input ends first, the error is how many tokens are left.
    pub(super) fn foothold(&mut self) -> Result<Detour, usize> {
        let (heads, mut skips) = (self.popped_heads(), 0);
        while (self.upcoming)(skips) != Some(END) {
            if let Some(pops) = heads.iter().position(|&head| self.goes_on(head, skips)) {
                let ops = core::iter::repeat_n(Op::Delete, skips).collect();
                return Ok(Detour { pops, ops });
            }
            skips += 1;
        }
        Err(skips)
    }

    /// Insertions after which the input can end, with as few symbols popped as can be.
    pub(super) fn completion(&mut self, budget: usize) -> Option<Detour> {
        let mut heads = self.popped_heads().into_iter().enumerate();
        heads.find_map(|(pops, head)| {
            let share = if pops == 0 {
                budget
            } else {
                budget / MOST_POPPED
            };
            let ops = self.complete(head, self.stacks.steps + share)?;
            Some(Detour { pops, ops })
        })
    }

    /// The lowest stack is always tried first, which closes thousands of brackets, though not always
    /// by the fewest tokens.
    fn complete(&mut self, head: Head, deadline: usize) -> Option<Vec<Op>> {
        self.start(head);
        let mut pending = BinaryHeap::new();
        while self.found.is_empty() && self.stacks.steps < deadline {
            for node in self.open.drain(..) {
                pending.push(Reverse((self.stacks.depth(self.nodes[node.0].head), node)));
            }
            let Reverse((_, lowest)) = pending.pop()?;
            self.insert(lowest);
        }
        self.found.first().map(|&node| self.ops(node))
    }

    /// The machine's stack, and what is left of it after each pop.
    fn popped_heads(&mut self) -> Vec<Head> {
        let heads = core::iter::successors(Some(self.stacks.base), |&head| self.stacks.pop(head));
        heads.take(MOST_POPPED + 1).collect()
    }

    fn goes_on(&mut self, mut head: Head, index: usize) -> bool {
        for index in index..index + SHIFTS {
            match self.read(head, index) {
                Fed::Shifted(next) => head = next,
                Fed::Passed => break,
                Fed::Refused => return false,
            }
        }
        true
    }

    /// Nothing can be known beyond a fault, so to reach one is as good as to accept.
    fn read(&mut self, head: Head, index: usize) -> Fed {
        (self.upcoming)(index).map_or(Fed::Passed, |token| self.stacks.read(head, token))
    }

    fn start(&mut self, head: Head) {
        self.nodes.clear();
        self.open.clear();
        self.stacks.forget_visits();
        self.edit(Node {
            head,
            index: 0,
            parent: ROOT,
            op: Op::Keep,
        });
    }

    fn delete(&mut self, parent: NodeId) {
        let Node { head, index, .. } = self.nodes[parent.0];
        if index < REACH && (self.upcoming)(index) != Some(END) {
            self.edit(Node {
                head,
                index: index + 1,
                parent,
                op: Op::Delete,
            });
        }
    }

    fn insert(&mut self, parent: NodeId) {
        let from = self.nodes[parent.0];
        // To insert after a deletion is the same as to insert before it.
        if from.op == Op::Delete || from.index >= REACH {
            return;
        }
        for &token in self.insertable {
            if let Some(head) = self.stacks.insert(from.head, token) {
                self.edit(Node {
                    head,
                    index: from.index,
                    parent,
                    op: Op::Insert(token),
                });
            }
        }
    }

    /// Takes an edit up if it is new, and shifts as far as it leads.
    #[inline]
    fn edit(&mut self, mut node: Node) {
        if !self.stacks.visit(node.head, node.index) {
            return;
        }
        let edit = self.add(node);
        self.open.push(edit);
        let mut parent = edit;
        for shifts in 1..=SHIFTS {
            node = match self.read(node.head, node.index) {
                Fed::Refused => return,
                Fed::Shifted(head) if shifts < SHIFTS => Node {
                    head,
                    index: node.index + 1,
                    parent,
                    op: Op::Keep,
                },
                Fed::Shifted(_) | Fed::Passed => return self.found.push(edit),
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

    /// The repairs after which the parse gets farthest. They run side by side, and only until they
    /// agree, so that the input is read no further ahead than it must be.
    fn farthest(&mut self, deadline: usize) -> Vec<NodeId> {
        let start = |&id: &NodeId| (id, self.nodes[id.0].head, self.nodes[id.0].index);
        let mut runners: Vec<_> = self.found.iter().map(start).collect();
        let mut survivors = Vec::new();
        for index in 0..HORIZON {
            let agree =
                |pair: &[(_, Head, usize)]| (pair[0].1, pair[0].2) == (pair[1].1, pair[1].2);
            if runners.windows(2).all(agree) || self.stacks.steps > deadline {
                break;
            }
            let mut is_over = false;
            for &(id, head, next) in &runners {
                match (next == index).then(|| self.read(head, index)) {
                    None => survivors.push((id, head, next)),
                    Some(Fed::Shifted(head)) => survivors.push((id, head, next + 1)),
                    Some(Fed::Passed) => {
                        survivors.push((id, head, next));
                        is_over = true;
                    }
                    Some(Fed::Refused) => {}
                }
            }
            if survivors.is_empty() {
                break;
            }
            core::mem::swap(&mut runners, &mut survivors);
            survivors.clear();
            if is_over {
                break;
            }
        }
        runners.into_iter().map(|(id, ..)| id).collect()
    }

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
