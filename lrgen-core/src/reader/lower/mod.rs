//! Lowers the syntax tree to a [`Grammar`]: resolves names, expands sugar and binds references.
//!
//! Lowering goes on after an error in order to find others; what it then returns is not used.

mod actions;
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

use super::limits::{self, MAX_SYMBOLS};
use super::report::Report;
use super::syntax::File;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Language, NonterminalId, Symbol};
use sugar::Sugar;
use symbols::Names;

pub(super) fn lower(file: &File, report: &mut Report) -> Grammar {
    let mut lowering = Lowering {
        file,
        report,
        grammar: Grammar::new(file.settings.clone()),
        names: Names::default(),
        union_fields: types::union_fields(file),
        mid_rules: 0,
        sugar: Sugar::default(),
        nodes: FxHashMap::default(),
        enclosing: NonterminalId::ACCEPT,
        arguments: Vec::new(),
        size: 0,
        is_over_limit: false,
    };
    lowering.suit_settings_to_language();
    lowering.declare_symbols();
    lowering.check_uses();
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
        let is_foreign = self.is_foreign();
        let settings = &mut self.grammar.settings;
        if is_foreign {
            // It is one more action, and foreign actions never run.
            settings
                .unsupported
                .retain(|(name, _)| name != "%initial-action");
        } else if let Some(define) = settings.define("api.value.type")
            // These two say that each tag is a type, which is so in any case.
            && !["union", "variant"].contains(&define.value.text.as_str())
        {
            let warning = Diagnostic::warning(
                "unknown-define",
                "`api.value.type` has no effect in Rust",
            )
            .label(define.span, "")
            .help("a symbol has a value only if it has a type: write `%token <T>` and `%type <T>`");
            self.report.add(warning);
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
