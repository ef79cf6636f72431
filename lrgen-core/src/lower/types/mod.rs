//! Infers the types that the file does not declare. The types of sugar and of an action's operands
//! are made from those of named symbols, so these must be final before any rule is looked at.

mod default_type;
mod tree_types;

use super::budget::Budget;
use super::resolve::Resolved;
use crate::diagnostic::report::Report;
use crate::grammar::{TreeType, TreeTypeId};
use crate::index::IndexVec;

/// A file in which every token, rule and parameterised rule has its final type, or has no value.
pub(super) struct Typed<'f> {
    pub resolved: Resolved<'f>,
    /// The types of the typed tree, with no nodes yet.
    pub tree_types: IndexVec<TreeTypeId, TreeType>,
}

pub(super) fn infer<'f>(
    mut resolved: Resolved<'f>,
    budget: &mut Budget,
    report: &mut Report,
) -> Typed<'f> {
    default_type::assign(&mut resolved, budget, report);
    let tree_types = tree_types::assign(&mut resolved, report);
    Typed {
        resolved,
        tree_types,
    }
}
