//! The graph of which of the tree's types hold which. It decides their leaves and their boxes.

use lrgen_core::grammar::{NodeId, TreeTypeId, TypedTree};
use lrgen_core::index::IndexVec;
use lrgen_core::sort::sort_by_key;
use rustc_hash::FxHashSet;

use super::names::{Form, Names};
use super::shape::{Field, Leaves, Shape};
use crate::semantics::types::TypeId;

type Edges = IndexVec<TreeTypeId, Vec<TreeTypeId>>;

pub(super) struct Graph {
    /// The types that each type holds outside any `Vec`. Their size is part of its own.
    embeds: Edges,
    /// The types that hold each type.
    holders: Edges,
    /// Each type with each leaf that its own fields mention.
    own_leaves: Vec<(TreeTypeId, TypeId)>,
}

impl Graph {
    pub(super) fn new(tree: &TypedTree, fields: &IndexVec<NodeId, Vec<Field>>) -> Self {
        let no_edges = || IndexVec::filled(Vec::new(), tree.types.len());
        let (mut embeds, mut holders, mut own_leaves) = (no_edges(), no_edges(), Vec::new());
        for (node, fields) in tree.nodes.iter().zip(fields) {
            let mut note = |part: &Shape, is_listed: bool| match *part {
                Shape::Tree(held) => {
                    embeds[node.owner].extend((!is_listed).then_some(held));
                    holders[held].push(node.owner);
                }
                Shape::Leaf(leaf) => own_leaves.push((node.owner, leaf)),
                _ => {}
            };
            for field in fields {
                field.shape.for_each_part(false, &mut note);
            }
        }
        Self {
            embeds,
            holders,
            own_leaves,
        }
    }

    pub(super) fn leaves(&self) -> IndexVec<TreeTypeId, Leaves> {
        let mut leaves = IndexVec::filled(Leaves::new(), self.holders.len());
        let mut pending = self.own_leaves.clone();
        while let Some((tree, leaf)) = pending.pop() {
            if leaves[tree].insert(leaf) {
                pending.extend(self.holders[tree].iter().map(|&holder| (holder, leaf)));
            }
        }
        leaves
    }

    /// The pairs `(holder, held)` that need a `Box`, since no type can contain itself. They are the
    /// back edges of a depth-first search. Every cycle has one, and each closes a cycle that has no
    /// other, so no box is needless.
    pub(super) fn boxes(&self, names: &Names) -> FxHashSet<(TreeTypeId, TreeTypeId)> {
        let mut boxes = FxHashSet::default();
        let mut is_seen = IndexVec::filled(false, self.embeds.len());
        let mut is_open = is_seen.clone();
        // Aliases come last, since `Option<Box<T>>` is better than `Box<Option<T>>`.
        let mut roots: Vec<TreeTypeId> = self.embeds.ids().collect();
        sort_by_key(&mut roots, |&tree| names.types[tree].1 == Form::Alias);
        for root in roots {
            let mut path = Vec::from_iter((!is_seen[root]).then_some((root, 0)));
            while let Some((holder, edge)) = path.pop() {
                let next = self.embeds[holder].get(edge);
                (is_seen[holder], is_open[holder]) = (true, next.is_some());
                let Some(&held) = next else { continue };
                path.push((holder, edge + 1));
                if is_open[held] {
                    boxes.insert((holder, held));
                } else if !is_seen[held] {
                    path.push((held, 0));
                }
            }
        }
        boxes
    }
}
