//! The names of the typed tree's types and of the visitor's methods. It is an error if two are
//! equal.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{NodeId, TreeType, TreeTypeId, TypedTree, lower_case};
use lrgen_core::index::IndexVec;
use rustc_hash::FxHashMap;

use crate::rust::names::{Namespace, camel};

#[derive(Clone)]
pub(crate) struct Name {
    /// The name of the type.
    pub(crate) item: String,
    /// What follows `visit_` and `walk_`.
    pub(crate) method: String,
}

/// What a type of the tree is in Rust.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// It has a variant for each node.
    Enum,
    /// Its only label is its own name, so it is that node's struct.
    Struct,
    /// It has no label, and stands for the type that it passes on.
    Alias,
}

pub(crate) struct Names {
    pub(crate) types: IndexVec<TreeTypeId, (Name, Form)>,
    pub(crate) nodes: IndexVec<NodeId, Name>,
}

impl Names {
    pub(super) fn new(tree: &TypedTree, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut registry = Registry {
            places: FxHashMap::default(),
            diagnostics,
        };
        let types: IndexVec<TreeTypeId, _> = (tree.types.iter())
            .map(|each| {
                (
                    registry.claim(&type_name(each), each.span),
                    form(tree, each),
                )
            })
            .collect();
        let nodes = (tree.nodes.iter())
            .map(|node| match (&types[node.owner], &node.label) {
                ((owner, Form::Enum), Some(label)) => {
                    registry.claim(&format!("{}{label}", owner.item), node.span)
                }
                ((owner, _), _) => owner.clone(),
            })
            .collect();
        Self { types, nodes }
    }

    /// Whether the module `ast` has a type or a trait of this name.
    pub(crate) fn has(&self, name: &str) -> bool {
        let mut all = self.types.iter().map(|it| &it.0).chain(&self.nodes);
        name == "Visitor" || all.any(|it| it.item == name)
    }
}

fn type_name(tree_type: &TreeType) -> String {
    match camel(&tree_type.name) {
        name if name.starts_with(char::is_alphabetic) => name,
        digits => format!("Rule{digits}"),
    }
}

fn form(tree: &TypedTree, tree_type: &TreeType) -> Form {
    match &tree.nodes[tree_type.nodes[0]].label {
        None => Form::Alias,
        Some(label) if tree_type.nodes.len() == 1 && *label == type_name(tree_type) => Form::Struct,
        Some(_) => Form::Enum,
    }
}

/// `name`, or what Rust allows in its place.
pub(super) fn identifier(name: &str) -> String {
    Namespace::default().claim(name)
}

struct Registry<'a> {
    /// Where each type and each method was asked for.
    places: FxHashMap<String, Span>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Registry<'_> {
    fn claim(&mut self, wanted: &str, span: Span) -> Name {
        let (item, method) = (identifier(wanted), lower_case(wanted));
        let [same_item, same_method] = [item.clone(), format!("visit_{method}")]
            .map(|name| Some((self.places.insert(name.clone(), span)?, name)));
        let error = |message| Code::NameClash.error(message).label(span, "");
        if let Some((earlier, name)) = same_item.or(same_method) {
            let error = error(format!("the typed tree would define `{name}` twice"));
            let error = error.label(earlier, "this has that name too");
            self.diagnostics
                .push(error.help("rename a rule or a label"));
        } else if item == "Visitor" {
            let error = error("`Visitor` is the name of the typed tree's trait".to_owned());
            self.diagnostics.push(error.help("rename the rule"));
        }
        Name { item, method }
    }
}
