//! Lowers the syntax tree to a [`Grammar`]: resolves names, expands sugar and binds references.
//!
//! Lowering goes on after an error in order to find others; what it then returns is not used.

mod actions;
mod groups;
mod inline;
mod lexicon;
mod references;
mod rules;
mod sugar;
mod sweep;
mod symbols;
mod types;
mod uses;

use rustc_hash::FxHashMap;

use super::report::Report;
use super::syntax::File;
use crate::diagnostic::Span;
use crate::grammar::{Grammar, NonterminalId, Symbol};
use sugar::Sugar;
use symbols::Names;

pub(super) fn lower(file: &File, report: &mut Report) -> Grammar {
    let grammar = Grammar {
        settings: file.settings.clone(),
        ..Grammar::default()
    };
    let mut lowering = Lowering {
        file,
        report,
        grammar,
        names: Names::default(),
        union_fields: types::union_fields(file),
        mid_rules: 0,
        sugar: Sugar::default(),
        enclosing: NonterminalId::ACCEPT,
        arguments: Vec::new(),
        size: 0,
        is_over_limit: false,
    };
    lowering.declare_symbols();
    lowering.check_uses();
    lowering.lower_rules();
    lowering.refuse_empty_repetitions();
    lowering.lower_lexicon();
    lowering.inline();
    lowering.grammar
}

struct Lowering<'f> {
    file: &'f File<'f>,
    report: &'f mut Report,
    grammar: Grammar,
    names: Names<'f>,
    /// The type of each field of `%union`.
    union_fields: FxHashMap<&'f str, Span>,
    /// How many mid-rule actions have a nonterminal.
    mid_rules: usize,
    sugar: Sugar<'f>,
    /// The nonterminal whose definition is being lowered.
    enclosing: NonterminalId,
    /// If that is an instance, the symbol that each parameter stands for.
    arguments: Vec<(&'f str, Symbol)>,
    /// The work done so far, in symbols.
    size: usize,
    is_over_limit: bool,
}
