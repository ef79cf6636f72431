//! The Rust types of the typed tree, which `#Label`s ask for: their names, fields and boxes.

pub(crate) mod derives;
mod graph;
pub(crate) mod names;
pub(crate) mod nesting;
pub(crate) mod shape;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Content, Grammar, Node, NodeId, TreeTypeId, TypedTree};
use lrgen_core::index::IndexVec;
use rustc_hash::FxHashSet;

use self::derives::Derives;
use self::graph::Graph;
use self::names::{Form, Names};
use self::shape::{Field, Leaves, Shape, Shaper};
use super::types::Types;
use crate::rust::names::{Namespace, snake};

/// The name of the generated module that holds the tree's types.
pub(crate) const MODULE: &str = "ast";

pub(crate) struct AstTypes<'g> {
    pub(crate) tree: &'g TypedTree,
    pub(crate) names: Names,
    pub(crate) derives: Derives,
    pub(crate) fields: IndexVec<NodeId, Vec<Field>>,
    pub(crate) leaves: IndexVec<TreeTypeId, Leaves>,
    /// The pairs `(holder, held)` in which the first type holds the second in a `Box`.
    pub(crate) boxes: FxHashSet<(TreeTypeId, TreeTypeId)>,
}

impl<'g> AstTypes<'g> {
    /// Works out the tree's types, and tells `types` their paths. `None` if the grammar has no labels.
    pub(super) fn new(
        grammar: &'g Grammar,
        types: &mut Types,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let tree = &grammar.typed_tree;
        let derives = Derives::read(grammar.settings.defines.ast_derive.as_ref(), diagnostics);
        tree.types.first()?;
        let names = Names::new(tree, diagnostics);
        let by_name = |(id, (name, _)): (_, &(names::Name, _))| (name.item.clone(), id);
        let mut shaper = Shaper {
            types,
            trees: names.types.entries().map(by_name).collect(),
            diagnostics,
        };
        let fields = (tree.nodes.iter().map(|node| fields(node, &mut shaper))).collect();
        let graph = Graph::new(tree, &fields);
        let ast = Self {
            tree,
            leaves: graph.leaves(),
            boxes: graph.boxes(&names),
            names,
            derives,
            fields,
        };
        diagnostics.extend(derives::impossible(&ast, types));
        let path = |id| {
            let generics = types.generics(&ast.leaves[id]);
            format!("self::{MODULE}::{}{generics}", ast.names.types[id].0.item)
        };
        types.trees = tree.types.ids().map(path).collect();
        Some(ast)
    }

    /// The user's types that one node's struct holds, at any depth.
    pub(crate) fn leaves_of(&self, node: NodeId) -> Leaves {
        let mut leaves = Leaves::new();
        let mut note = |part: &Shape, _| match *part {
            Shape::Leaf(leaf) => _ = leaves.insert(leaf),
            Shape::Tree(tree) => leaves.extend(&self.leaves[tree]),
            _ => {}
        };
        for field in &self.fields[node] {
            field.shape.for_each_part(false, &mut note);
        }
        leaves
    }

    pub(crate) fn form_of(&self, node: NodeId) -> Form {
        self.names.types[self.tree.nodes[node].owner].1
    }

    /// The name of the enum variant that holds a node.
    pub(crate) fn variant(&self, node: NodeId) -> String {
        names::identifier(self.tree.nodes[node].label.as_deref().unwrap_or_default())
    }
}

fn fields(node: &Node, shaper: &mut Shaper<'_>) -> Vec<Field> {
    let mut namespace = Namespace::default();
    namespace.claim("span");
    let field = |field: &lrgen_core::grammar::Field| Field {
        name: namespace.claim(&snake(&field.name)),
        shape: match &field.content {
            Content::Value(it) | Content::Presence(it) | Content::Count(it) => shaper.shape(it),
            Content::Span => Shape::Tuple(Vec::new()),
        },
    };
    node.fields.iter().map(field).collect()
}
