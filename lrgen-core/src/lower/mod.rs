//! Lowers the syntax tree to a [`Grammar`]: resolves names, expands sugar and binds references.
//!
//! Lowering goes on after an error in order to find others; what it then returns is not used.

mod actions;
mod default_type;
pub(crate) mod defines;
mod groups;
mod inline;
mod lexicon;
mod nodes;
mod references;
mod rules;
mod sugar;
mod symbols;
mod tokens;
mod tree_types;
mod types;
mod uses;

use rustc_hash::FxHashMap;

use crate::diagnostic::report::Report;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Defines, Grammar, Language, NonterminalId, Symbol};
use crate::syntax::ast::File;
use crate::syntax::limits::{self, MAX_SYMBOLS};
use sugar::Sugar;
use symbols::Names;

pub(crate) fn lower(file: &File, defines: Defines, report: &mut Report) -> Grammar {
    let union = types::Union::of(file);
    let mut lowering = Lowering {
        file,
        report,
        grammar: Grammar::new(file.settings.clone()),
        names: Names::default(),
        union_fields: union.fields,
        default_type: default_type::default_type(file, &defines),
        mid_rules: 0,
        sugar: Sugar::default(),
        nodes: FxHashMap::default(),
        enclosing: NonterminalId::ACCEPT,
        arguments: Vec::new(),
        size: 0,
        is_over_limit: false,
    };
    lowering.grammar.settings.foreign_member = union.foreign_member;
    lowering.grammar.settings.defines = defines;
    lowering.suit_settings_to_language();
    lowering.declare_symbols();
    lowering.check_uses();
    lowering.declare_default_types();
    lowering.declare_tree_types();
    lowering.lower_rules();
    lowering.check_tree();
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
    /// The type that `api.value.type` names.
    default_type: Option<Span>,
    /// How many mid-rule actions have a nonterminal.
    mid_rules: usize,
    sugar: Sugar<'f>,
    nodes: nodes::KnownNodes<'f>,
    /// The nonterminal whose definition is being lowered.
    enclosing: NonterminalId,
    /// If that is an instance, the symbol that each parameter stands for.
    arguments: Vec<(&'f str, Symbol)>,
    /// The work done so far, in symbols.
    size: usize,
    is_over_limit: bool,
}

impl Lowering<'_> {
    fn is_foreign(&self) -> bool {
        matches!(self.file.settings.language, Language::Foreign(..))
    }

    fn suit_settings_to_language(&mut self) {
        if self.is_foreign() {
            // It is one more action, and foreign actions never run.
            let unsupported = &mut self.grammar.settings.unsupported;
            unsupported.retain(|(name, _)| name != "%initial-action");
        }
    }

    /// Counts `symbols` towards the size of the grammar, and tells whether there was room.
    fn spend(&mut self, symbols: usize, span: Span) -> bool {
        self.size = self.size.saturating_add(symbols);
        if self.size > MAX_SYMBOLS {
            self.exceed(limits::too_many_symbols(span));
        }
        !self.is_over_limit
    }

    /// Reports the first limit that is passed. Nothing expands after it.
    fn exceed(&mut self, error: Diagnostic) {
        if !std::mem::replace(&mut self.is_over_limit, true) {
            self.report.add(error);
        }
    }

    /// Counts a copy of `bytes` of the file, as [`spend`](Self::spend) does symbols.
    fn spend_text(&mut self, bytes: usize, span: Span) -> bool {
        const BYTES_A_SYMBOL: usize = 64;
        self.spend(bytes / BYTES_A_SYMBOL, span)
    }
}
