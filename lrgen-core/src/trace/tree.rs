//! The parse tree, stored flat so that no depth can overflow the stack.

use std::ops::Range;

use super::{Step, Trace};
use crate::define_id;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use crate::index::IndexVec;

define_id! {
    /// A node of a [`Tree`]. Children are numbered before their parent.
    pub NodeId
}

/// A token, or a nonterminal with what it derives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// The token or nonterminal.
    pub symbol: Symbol,
    /// The rule that made it; `None` for a token.
    pub rule: Option<RuleId>,
    /// The indices of the input's tokens that it covers.
    pub tokens: Range<usize>,
    children: Range<usize>,
}

/// A moment in a walk over a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// Before a node's children.
    Enter {
        /// The node.
        node: NodeId,
        /// Whether no sibling follows it.
        is_last: bool,
    },
    /// After a node's children.
    Leave(NodeId),
}

/// The nodes that a parse completed. If it accepted, they form one tree.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    nodes: IndexVec<NodeId, Node>,
    children: Vec<NodeId>,
    roots: Vec<NodeId>,
    position: usize,
}

impl Tree {
    /// The tree of `trace`, a parse by `grammar`.
    pub fn new(grammar: &Grammar, trace: &Trace) -> Self {
        let mut tree = Self::default();
        // Each predicted rule, with how many roots there are once its right side is complete.
        let mut predicted = Vec::new();
        for &step in &trace.steps {
            match step {
                Step::Shift(token, _) | Step::Match(token) => tree.add_leaf(token),
                Step::Reduce(rule, _) => tree.add_branch(grammar, rule),
                Step::Predict(rule) => {
                    predicted.push((rule, tree.roots.len() + grammar.rules[rule].rhs.len()));
                }
            }
            while let Some(&(rule, _)) = predicted.last().filter(|it| it.1 == tree.roots.len()) {
                predicted.pop();
                tree.add_branch(grammar, rule);
            }
        }
        tree
    }

    /// Every node, each after its children: the order of an LR parser's shifts and reductions.
    pub fn nodes(&self) -> &IndexVec<NodeId, Node> {
        &self.nodes
    }

    /// The nodes with no parent, from left to right.
    pub fn roots(&self) -> &[NodeId] {
        &self.roots
    }

    /// The children of `node`, from left to right.
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        &self.children[self.nodes[node].children.clone()]
    }

    /// Visits every node, depth first and from left to right.
    pub fn walk(&self) -> impl Iterator<Item = Visit> {
        let enter = |(index, &node)| Visit::Enter {
            node,
            is_last: index == 0,
        };
        let mut pending: Vec<Visit> = self.roots.iter().rev().enumerate().map(enter).collect();
        std::iter::from_fn(move || {
            let visit = pending.pop()?;
            if let Visit::Enter { node, .. } = visit {
                pending.push(Visit::Leave(node));
                pending.extend(self.children(node).iter().rev().enumerate().map(enter));
            }
            Some(visit)
        })
    }

    fn add_leaf(&mut self, token: TokenId) {
        let start = self.position;
        self.position += usize::from(token != TokenId::END);
        self.roots.push(self.nodes.push(Node {
            symbol: Symbol::Token(token),
            rule: None,
            tokens: start..self.position,
            children: 0..0,
        }));
    }

    fn add_branch(&mut self, grammar: &Grammar, rule: RuleId) {
        let first_root = self.roots.len() - grammar.rules[rule].rhs.len();
        let first = self.roots.get(first_root);
        let start = first.map_or(self.position, |&child| self.nodes[child].tokens.start);
        let first_child = self.children.len();
        self.children.extend(self.roots.drain(first_root..));
        self.roots.push(self.nodes.push(Node {
            symbol: Symbol::Nonterminal(grammar.rules[rule].lhs),
            rule: Some(rule),
            tokens: start..self.position,
            children: first_child..self.children.len(),
        }));
    }
}
