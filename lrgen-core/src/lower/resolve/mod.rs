//! Gives every name in the file its meaning, and every symbol what is declared about it.

mod declarations;
mod names;
mod resolver;
mod tokens;
mod uses;

pub(super) use names::Names;
pub(super) use resolver::Resolver;
pub(super) use uses::not_a_token;

use super::budget::Budget;
use super::symbols::Symbols;
use super::tags::Tags;
use crate::diagnostic::Span;
use crate::diagnostic::report::Report;
use crate::grammar::{Defines, DefinitionId};
use crate::syntax::ast::File;

/// A file in whose rules every name is a parameter, is in `names`, or has been reported.
pub(super) struct Resolved<'f> {
    pub file: &'f File<'f>,
    pub tags: Tags<'f>,
    pub names: Names<'f>,
    /// The tokens and the rules without parameters, with their declared types and precedences.
    pub symbols: Symbols,
    pub starts: Vec<(DefinitionId, Span)>,
}

pub(super) fn resolve<'f>(
    file: &'f File<'f>,
    defines: &Defines,
    budget: &mut Budget,
    report: &mut Report,
) -> Resolved<'f> {
    let tags = Tags::new(file, defines);
    let (mut names, mut symbols) = (Names::default(), Symbols::default());
    let mut resolver = Resolver {
        file,
        tags: &tags,
        names: &mut names,
        symbols: &mut symbols,
        budget,
        report,
    };
    resolver.declare_symbols();
    resolver.check_uses();
    let starts = resolver.start_symbols();
    Resolved {
        file,
        tags,
        names,
        symbols,
        starts,
    }
}
