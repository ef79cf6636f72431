//! What rules compute: types, actions, and the values that sugar builds around them.

use std::fmt;
use std::ops::Range;

use super::{Construction, TreeTypeId};
use crate::define_id;
use crate::diagnostic::Span;

define_id! {
    /// An action. Each instance of a parameterised rule has its own, since the types differ.
    pub ActionId
}

/// Code in the host language, exactly as it stands in the file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UserCode {
    /// The code, without the braces or other marks around it.
    pub text: String,
    /// Where `text` stands.
    pub span: Span,
}

/// The type of a symbol's value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ValueType {
    /// A tag, a `%union` field's type, or what follows `->`.
    Written {
        /// The type.
        code: UserCode,
        /// In an instance of a parameterised rule, the type that each parameter's name stands for.
        parameters: Vec<(String, ValueType)>,
    },
    /// The value of `x?`.
    Option(Box<ValueType>),
    /// The value of a list.
    List(Box<ValueType>),
    /// Several values; with none, what sugar holds for a symbol that has no value.
    Tuple(Vec<ValueType>),
    /// A type of the typed tree.
    Tree {
        /// Which.
        tree: TreeTypeId,
        /// The nonterminal after which it is named.
        name: String,
        /// That nonterminal's definition.
        span: Span,
    },
}

/// How a rule computes its value from its right side.
///
/// Inlining nests these, so one rule may run several actions. Each position is read at most once.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// What is computed.
    pub computation: Computation,
    /// The positions of the right side that it covers, and so its span.
    pub covers: Range<usize>,
}

/// One step of a [`Value`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Computation {
    /// The value of the symbol at this position, from 0; the unit value if it has none.
    Symbol(usize),
    /// Runs an action on one value for each of its operands.
    ///
    /// For a mid-rule action, positions count in the rule's context, not its empty right side.
    Action(ActionId, Vec<Value>),
    /// Computes all in order and keeps the one at this index; with `None`, the unit value.
    Keep(Option<usize>, Vec<Value>),
    /// A tuple of values.
    Tuple(Vec<Value>),
    /// An option, filled or empty.
    Option(Option<Box<Value>>),
    /// A list of no or one element.
    List(Option<Box<Value>>),
    /// A list and the element to put at its end.
    Append(Box<Value>, Box<Value>),
    /// Computes the symbols of an alternative in order, and makes a node of the typed tree of them.
    Node(Construction, Vec<Value>),
}

/// A symbol as an action sees it: `$1` is the first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Operand {
    /// The symbol as written.
    pub name: String,
    /// The type of its value.
    pub value_type: Option<ValueType>,
    /// Where it is written.
    pub span: Span,
}

/// Whether a reference starts with `$` or `@`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReferenceKind {
    /// `$`.
    Value,
    /// `@`.
    Span,
}

/// What a reference names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// `$$`, `@$`, or the left side by name. In a pattern's action, `@$` is the token's span.
    Own,
    /// The operand at this index, from 0.
    Operand(usize),
    /// `$text` in a pattern's action.
    Text,
    /// `$rest` in a pattern's action.
    Rest,
    /// `$0` or `$-1`, which only other languages allow.
    Outside,
    /// A name that no symbol of the rule has, such as a variable of `macro_rules!`.
    Unknown,
}

/// A `$` or `@` in an action, outside its strings and comments.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Reference {
    /// The whole reference, any `<tag>` included.
    pub span: Span,
    /// Value or span.
    pub kind: ReferenceKind,
    /// What it names.
    pub target: Target,
}

/// The code in a pair of braces, with what it can refer to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Action {
    /// The code inside the braces.
    pub code: UserCode,
    /// Its references, in order.
    pub references: Vec<Reference>,
    /// The symbols before it in its alternative.
    pub operands: Vec<Operand>,
    /// In an instance of a parameterised rule, the parameters that it mentions, with their types.
    pub parameters: Vec<(String, ValueType)>,
    /// Whether symbols follow it, so that it only borrows its operands.
    pub is_mid_rule: bool,
    /// The symbol whose value it computes, as written.
    pub owner: String,
    /// The type of that value.
    pub value_type: Option<ValueType>,
}

impl ValueType {
    /// Where the type, or the first type inside it, is written.
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::Written { code, .. } => Some(code.span),
            Self::Option(inner) | Self::List(inner) => inner.span(),
            Self::Tuple(parts) => parts.iter().find_map(Self::span),
            Self::Tree { span, .. } => Some(*span),
        }
    }

    /// The types of the typed tree that it mentions.
    pub fn trees(&self) -> Vec<TreeTypeId> {
        match self {
            Self::Written { parameters, .. } => {
                parameters.iter().flat_map(|it| it.1.trees()).collect()
            }
            Self::Option(inner) | Self::List(inner) => inner.trees(),
            Self::Tuple(parts) => parts.iter().flat_map(Self::trees).collect(),
            Self::Tree { tree, .. } => vec![*tree],
        }
    }
}

/// The type as a message shows it, with parameters replaced.
impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Written { code, parameters } => {
                let is_separator = |it: char| !unicode_ident::is_xid_continue(it);
                let text = code.text.replace("\r\n", "\n");
                let mut rest = text.as_str();
                for piece in text.split_inclusive(is_separator) {
                    let word = piece.trim_end_matches(is_separator);
                    rest = &rest[piece.len()..];
                    // The first `Item` of `Iterator<Item = Item>` is no type.
                    let is_type =
                        !(piece.ends_with('=') || (piece.ends_with(' ') && rest.starts_with('=')));
                    match parameters.iter().find(|(name, _)| is_type && name == word) {
                        Some((_, argument)) => write!(f, "{argument}{}", &piece[word.len()..])?,
                        None => f.write_str(piece)?,
                    }
                }
                Ok(())
            }
            Self::Tree { name, .. } => write!(f, "#{name}"),
            Self::Option(inner) => write!(f, "Option<{inner}>"),
            Self::List(inner) => write!(f, "Vec<{inner}>"),
            Self::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(Self::to_string).collect();
                write!(f, "({})", parts.join(", "))
            }
        }
    }
}
