//! Turns a derivation into the input with brackets that a diagnostic carries.

use std::ops::Range;

use super::derivation::{Derivation, NodeKind};
use crate::diagnostic::{Bracket, BracketedInput};
use crate::grammar::{Grammar, Symbol};
use crate::wording::Names;

/// The most names in a bracket's label. Of a longer chain, only the two ends are named.
const CHAIN_SHOWN: usize = 3;

/// A nonterminal of the derivation, and the positions of the leaves beneath it.
struct Subtree {
    symbol: Symbol,
    leaves: Range<usize>,
}

impl Derivation {
    /// The leaves, with a bracket for each rule.
    pub fn bracketed(&self, grammar: &Grammar) -> BracketedInput {
        self.bracketed_with(&Names::new(grammar))
    }

    pub(crate) fn bracketed_with(&self, names: &Names) -> BracketedInput {
        let (leaves, subtrees) = self.leaves_and_subtrees(names);
        let mut brackets = Vec::new();
        // Where each bracket around the current one ends.
        let mut ends: Vec<usize> = Vec::new();
        for chain in subtrees.chunk_by(|outer, inner| outer.leaves == inner.leaves) {
            let leaves = chain[0].leaves.clone();
            ends.truncate(ends.partition_point(|&end| end > leaves.start));
            let depth = ends.len();
            ends.push(leaves.end);
            brackets.push(Bracket {
                label: label(names, chain),
                leaves,
                depth,
            });
        }
        BracketedInput { leaves, brackets }
    }

    /// The text of each leaf, and the subtrees in preorder.
    fn leaves_and_subtrees(&self, names: &Names) -> (Vec<String>, Vec<Subtree>) {
        let mut leaves = Vec::new();
        let mut subtrees: Vec<Subtree> = Vec::new();
        // The subtrees that the current node lies in, from the root down.
        let mut open: Vec<usize> = Vec::new();
        for node in self.nodes() {
            for finished in open.drain(node.depth..) {
                subtrees[finished].leaves.end = leaves.len();
            }
            let leaf = match node.kind {
                NodeKind::Rule(rule) if !names.grammar.rules[rule].rhs.is_empty() => None,
                NodeKind::Rule(_) | NodeKind::Empty(_) => Some("ε"),
                NodeKind::Leaf(symbol) => Some(names.symbol(symbol)),
                NodeKind::Dot => Some(BracketedInput::DOT),
            };
            if let (NodeKind::Rule(_) | NodeKind::Empty(_), Some(symbol)) =
                (node.kind, node.symbol(names.grammar))
            {
                open.push(subtrees.len());
                let leaves = leaves.len()..leaves.len();
                subtrees.push(Subtree { symbol, leaves });
            }
            leaves.extend(leaf.map(str::to_owned));
        }
        for finished in open {
            subtrees[finished].leaves.end = leaves.len();
        }
        (leaves, subtrees)
    }
}

/// `expr → term`, for a `chain` of subtrees that cover the same leaves, given from the outside in.
fn label(names: &Names, chain: &[Subtree]) -> String {
    let name = |subtree: &Subtree| names.symbol(subtree.symbol);
    match chain {
        [first, .., last] if chain.len() > CHAIN_SHOWN => {
            format!("{} → … → {}", name(first), name(last))
        }
        _ => Vec::from_iter(chain.iter().map(name)).join(" → "),
    }
}
