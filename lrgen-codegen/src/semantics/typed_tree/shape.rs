//! The type of a field, taken apart to show where it holds other nodes. A visitor needs that to
//! reach them, and a constructor to box them.

use std::collections::BTreeSet;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{TreeTypeId, UserCode, ValueType};
use rustc_hash::FxHashMap;

use crate::rust::names::is_word_part;
use crate::semantics::types::{TypeId, Types};

/// The user's types that a type of the tree holds, at any depth. They decide which lifetimes and
/// which traits it has.
pub(crate) type Leaves = BTreeSet<TypeId>;

/// A field of a node's struct.
pub(crate) struct Field {
    pub(crate) name: String,
    /// The shape of its symbol's value.
    pub(crate) shape: Shape,
}

/// `Option<Vec<ast::Expr>>` has the shape `Option(List(Tree))`. The reader limits how deeply shapes
/// nest.
pub(crate) enum Shape {
    /// A type of the user's, with no node in it.
    Leaf(TypeId),
    Tree(TreeTypeId),
    Option(Box<Shape>),
    List(Box<Shape>),
    Tuple(Vec<Shape>),
}

impl Shape {
    /// Calls `visit(part, is_listed)` on each `Leaf` and `Tree` in it, where `is_listed` says
    /// whether the part is inside a `Vec`.
    pub(crate) fn for_each_part(&self, is_listed: bool, visit: &mut impl FnMut(&Self, bool)) {
        match self {
            Self::Leaf(_) | Self::Tree(_) => visit(self, is_listed),
            Self::Option(inner) => inner.for_each_part(is_listed, visit),
            Self::List(inner) => inner.for_each_part(true, visit),
            Self::Tuple(parts) => parts
                .iter()
                .for_each(|it| it.for_each_part(is_listed, visit)),
        }
    }

    /// The number of values in each of its tuples.
    pub(crate) fn tuple_widths(&self) -> Vec<usize> {
        match self {
            Self::Leaf(_) | Self::Tree(_) => Vec::new(),
            Self::Option(inner) | Self::List(inner) => inner.tuple_widths(),
            Self::Tuple(parts) => (parts.iter().flat_map(Self::tuple_widths))
                .chain([parts.len()])
                .collect(),
        }
    }

    /// Whether it holds a tree for which `test(tree, is_listed)` holds.
    pub(crate) fn any_tree(&self, test: impl Fn(TreeTypeId, bool) -> bool) -> bool {
        let mut found = false;
        self.for_each_part(false, &mut |part, is_listed| {
            found |= matches!(*part, Self::Tree(tree) if test(tree, is_listed));
        });
        found
    }
}

pub(super) struct Shaper<'a> {
    pub(super) types: &'a mut Types,
    /// The tree's types, by their names in Rust.
    pub(super) trees: FxHashMap<String, TreeTypeId>,
    pub(super) diagnostics: &'a mut Vec<Diagnostic>,
}

impl Shaper<'_> {
    pub(super) fn shape(&mut self, value_type: &ValueType) -> Shape {
        match value_type {
            ValueType::Tree { tree, .. } => Shape::Tree(*tree),
            ValueType::Option(inner) => Shape::Option(Box::new(self.shape(inner))),
            ValueType::List(inner) => Shape::List(Box::new(self.shape(inner))),
            ValueType::Tuple(parts) => {
                Shape::Tuple(parts.iter().map(|it| self.shape(it)).collect())
            }
            ValueType::Written { code, parameters } => self.written(&code.text, code, parameters),
        }
    }

    /// The shape of `text`, which is part of the written type `whole`.
    fn written(
        &mut self,
        text: &str,
        whole: &UserCode,
        parameters: &[(String, ValueType)],
    ) -> Shape {
        let text = text.trim();
        if let Some((_, argument)) = parameters.iter().find(|(name, _)| name == text) {
            return self.shape(argument);
        }
        let has_word = |word: &str| text.split(is_not_of_path).any(|it| it == word);
        let parameters: Vec<_> =
            (parameters.iter().filter(|it| has_word(&it.0)).cloned()).collect();
        let holds_nodes = text
            .split(is_not_of_path)
            .any(|path| path.starts_with("ast::"))
            || parameters.iter().any(|it| !it.1.trees().is_empty());
        if !holds_nodes {
            let (text, span) = (text.to_owned(), whole.span);
            let code = UserCode { text, span };
            let leaf = ValueType::Written { code, parameters };
            return Shape::Leaf(self.types.resolve(&leaf, self.diagnostics));
        }
        let inside = |open: &str, close: char| text.strip_prefix(open)?.strip_suffix(close);
        let name = text
            .strip_prefix("ast::")
            .and_then(|it| it.split('<').next());
        if let Some(&tree) = name.and_then(|name| self.trees.get(name.trim())) {
            Shape::Tree(tree)
        } else if let Some(inner) = inside("Option<", '>') {
            Shape::Option(Box::new(self.written(inner, whole, &parameters)))
        } else if let Some(inner) = inside("Vec<", '>') {
            Shape::List(Box::new(self.written(inner, whole, &parameters)))
        } else if let Some(inner) = inside("(", ')').filter(|inner| inner.contains(',')) {
            let parts = split_at_commas(inner).filter(|part| !part.trim().is_empty());
            Shape::Tuple(
                parts
                    .map(|it| self.written(it, whole, &parameters))
                    .collect(),
            )
        } else {
            self.refuse(text, whole);
            Shape::Tuple(Vec::new())
        }
    }

    fn refuse(&mut self, text: &str, whole: &UserCode) {
        let text = text.replace("\r\n", "\n");
        let message = format!("the typed tree cannot reach the nodes in `{text}`");
        let error = Code::OpaqueField
            .error(message)
            .label(whole.span, "a node has a field of this type")
            .help("hold nodes only in `Option`, `Vec` and tuples; lrgen adds each `Box`");
        if !self.diagnostics.contains(&error) {
            self.diagnostics.push(error);
        }
    }
}

fn is_not_of_path(character: char) -> bool {
    !(is_word_part(character) || character == ':')
}

/// The parts of a list of types.
fn split_at_commas(list: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut previous) = (0_usize, ' ');
    list.split(move |character| {
        match (std::mem::replace(&mut previous, character), character) {
            (_, '<' | '(' | '[') => depth += 1,
            ('-', '>') => {}
            (_, '>' | ')' | ']') => depth = depth.saturating_sub(1),
            _ => {}
        }
        character == ',' && depth == 0
    })
}
