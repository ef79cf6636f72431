//! What resolving a name reads and changes.

use super::names::Names;
use crate::diagnostic::report::Report;
use crate::lower::budget::Budget;
use crate::lower::symbols::Symbols;
use crate::lower::tags::Tags;
use crate::syntax::ast::File;

/// Looks names up, and makes a symbol for each new one.
pub(in crate::lower) struct Resolver<'a, 'f> {
    pub file: &'f File<'f>,
    pub tags: &'a Tags<'f>,
    pub names: &'a mut Names<'f>,
    pub symbols: &'a mut Symbols,
    pub budget: &'a mut Budget,
    pub report: &'a mut Report,
}
