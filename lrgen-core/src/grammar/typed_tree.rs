//! The types that `#Label` and `#_` ask for.

use super::ValueType;
use crate::define_id;
use crate::diagnostic::Span;
use crate::index::IndexVec;

define_id! {
    /// A type of the typed tree.
    pub TreeTypeId
}
define_id! {
    /// One way to make a value of a [`TreeType`].
    pub NodeId
}

/// The types of a grammar's typed tree; empty if no alternative has a label.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TypedTree {
    /// In the order of their first rules.
    pub types: IndexVec<TreeTypeId, TreeType>,
    /// In the order of their first alternatives.
    pub nodes: IndexVec<NodeId, Node>,
}

/// The type that some nonterminals share, because `#_` passes one on as another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeType {
    /// The name of the first of them.
    pub name: String,
    /// Its definition.
    pub span: Span,
    /// Never empty: one for each label, or one without a label.
    pub nodes: Vec<NodeId>,
}

/// What the alternatives with one label make.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    /// Its type.
    pub owner: TreeTypeId,
    /// The label without its `#`. With none, the type is another name for that of the only field.
    pub label: Option<String>,
    /// The first such label, or `#_`.
    pub span: Span,
    /// Its first alternative, as a rule in yacc's notation.
    pub text: String,
    /// In the order of its first alternative.
    pub fields: Vec<Field>,
}

/// A symbol that a node keeps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Field {
    /// The name in brackets, or else the symbol's own in lower case.
    pub name: String,
    /// What is kept of it.
    pub content: Content,
    /// The symbol.
    pub span: Span,
}

/// What a [`Field`] keeps of its symbol.
#[derive(Clone, Debug)]
pub enum Content {
    /// Its value.
    Value(ValueType),
    /// Whether an option of this type, which holds no value, is filled.
    Presence(ValueType),
    /// The length of a list of this type, which holds no value.
    Count(ValueType),
    /// The span of a symbol that has no value.
    Span,
}

/// How one alternative makes its node.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Construction {
    /// What it makes.
    pub node: NodeId,
    /// For each field, the index of its symbol in the alternative as written.
    pub sources: Vec<usize>,
}

impl Content {
    /// The types of the typed tree that it holds.
    pub(crate) fn trees(&self) -> Vec<TreeTypeId> {
        match self {
            Self::Value(value_type) => value_type.trees(),
            Self::Presence(_) | Self::Count(_) | Self::Span => Vec::new(),
        }
    }
}

/// The field's type as a message shows it.
impl std::fmt::Display for Content {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Value(value_type) => value_type.fmt(f),
            Self::Presence(_) => f.write_str("bool"),
            Self::Count(_) => f.write_str("usize"),
            Self::Span => f.write_str("Span"),
        }
    }
}

/// A name as fields and methods spell it: `NUM` as `num`, and `ArgList` as `arg_list`.
pub fn lower_case(name: &str) -> String {
    let (mut lower, mut follows_small) = (String::new(), false);
    for letter in name.chars() {
        lower.extend((follows_small && letter.is_uppercase()).then_some('_'));
        lower.extend(letter.to_lowercase());
        follows_small = letter.is_lowercase();
    }
    lower
}
