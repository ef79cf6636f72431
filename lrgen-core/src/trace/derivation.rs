//! The sentential forms that lead from a tree's root to its leaves.
//!
//! A form is kept as two stacks that meet where it is being rewritten, so a step costs only the
//! length of its rule.

use std::ops::Range;

use super::{NodeId, Tree};
use crate::grammar::{RuleId, Symbol};

/// Which nonterminal each step rewrites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first, as an LL parser predicts.
    Leftmost,
    /// The last: an LR parser's reductions, in reverse.
    Rightmost,
}

/// One sentential form, which can move on to the next.
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    tree: &'a Tree,
    order: Order,
    /// The tokens that are final: those left of the rewriting in a leftmost derivation, and those
    /// right of it in a rightmost one. The nearest to the rewriting is last.
    done: Vec<NodeId>,
    /// The other symbols. The next one to look at is last.
    pending: Vec<NodeId>,
}

impl<'a> Derivation<'a> {
    /// The form that holds the roots of `tree`.
    pub fn new(tree: &'a Tree, order: Order) -> Self {
        let mut derivation = Self {
            tree,
            order,
            done: Vec::new(),
            pending: Vec::new(),
        };
        derivation.push(tree.roots());
        derivation
    }

    /// Rewrites a nonterminal. Returns the rule, and where its right side now stands, which in a
    /// rightmost derivation is the handle. `None` if only tokens are left.
    pub fn advance(&mut self) -> Option<(RuleId, Range<usize>)> {
        loop {
            let node = self.pending.pop()?;
            let Some(rule) = self.tree.nodes()[node].rule else {
                self.done.push(node);
                continue;
            };
            let start = match self.order {
                Order::Leftmost => self.done.len(),
                Order::Rightmost => self.pending.len(),
            };
            let children = self.tree.children(node);
            self.push(children);
            return Some((rule, start..start + children.len()));
        }
    }

    /// How many symbols the form has.
    pub fn length(&self) -> usize {
        self.done.len() + self.pending.len()
    }

    /// The symbol at `index`, counted from the left.
    ///
    /// # Panics
    /// If the form is not that long.
    pub fn symbol(&self, index: usize) -> Symbol {
        let (left, right) = match self.order {
            Order::Leftmost => (&self.done, &self.pending),
            Order::Rightmost => (&self.pending, &self.done),
        };
        let node = (left.get(index)).unwrap_or_else(|| &right[self.length() - 1 - index]);
        self.tree.nodes()[*node].symbol
    }

    fn push(&mut self, nodes: &[NodeId]) {
        match self.order {
            Order::Leftmost => self.pending.extend(nodes.iter().rev()),
            Order::Rightmost => self.pending.extend(nodes),
        }
    }
}
