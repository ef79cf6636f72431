//! An alternative that is half read. A group's type is worked out from drafts, and only then is it
//! known whether the group is new, and so whether its alternatives are wanted at all.

use crate::diagnostic::Span;
use crate::ebnf::Symbol;
use crate::grammar::{ReferenceKind, Target};
use crate::lower::bind::Bindings;
use crate::syntax::ast::Alternative;

/// An alternative whose symbols are known, but not yet its left side.
pub(super) struct Draft<'f> {
    pub syntax: &'f Alternative<'f>,
    pub rhs: Vec<Symbol>,
    pub mid_rules: Vec<BoundAction>,
    pub action: Option<BoundAction>,
}

/// An action whose references are bound.
pub(super) struct BoundAction {
    pub code: Span,
    pub bindings: Bindings,
    /// How many symbols come before it.
    pub position: usize,
}

impl BoundAction {
    /// The operand that the action is nothing but, as in `{ $2 }`.
    pub fn lone_operand(&self, text: &str) -> Option<usize> {
        let [only] = self.bindings.references[..] else {
            return None;
        };
        let is_whole = text[self.code.range()].trim().len() == only.span.range().len();
        match (only.kind, only.target) {
            (ReferenceKind::Value, Target::Operand(index)) if is_whole => Some(index),
            _ => None,
        }
    }
}

/// What becomes of a term's value. It decides the type of a group that declares none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Dropped,
    /// An action reads it, or it is part of a larger value.
    Read,
    /// It is the value of the rule, or is inside that value under so many options and lists.
    PassedOn {
        wrappers: usize,
    },
}
