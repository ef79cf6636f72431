//! What a generated parser computes: the grammar's Rust, checked, and each rule's [`Reduction`].
//!
//! All of it is data. It names no stack and no table, so any back end can turn it into code. Every
//! check that needs no table is made here, and so a back end reports nothing about the user's Rust.

pub(crate) mod action;
pub(crate) mod entries;
pub(crate) mod exports;
pub(crate) mod fallback;
pub(crate) mod function;
pub(crate) mod glr;
mod insertions;
mod patterns;
pub(crate) mod reduction;
mod refusals;
mod rules;
pub(crate) mod scope;
pub(crate) mod syntax_tree;
#[cfg(test)]
mod tests;
pub(crate) mod typed_tree;
pub(crate) mod types;
mod variables;

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::{Grammar, PatternId, RuleId, TokenId};
use lrgen_core::index::IndexVec;
use lrgen_core::source::Sources;

use self::action::steering::first_steering_pattern;
use self::function::{Function, FunctionId, FunctionTable, Functions};
use self::glr::Glr;
use self::reduction::Reduction;
use self::scope::{Scope, Typed};
use self::syntax_tree::Kinds;
use crate::actions::Actions;

/// A grammar's meaning under one choice of [`Actions`].
pub(crate) struct Semantics<'g> {
    pub(crate) scope: Scope<'g>,
    /// The functions that the actions became.
    pub(crate) functions: Functions,
    /// `None` for a rule that is never reduced: a start rule or a useless one.
    pub(crate) reductions: IndexVec<RuleId, Option<Reduction>>,
    /// The action of each of the scanner's patterns.
    pub(crate) pattern_actions: IndexVec<PatternId, Option<FunctionId>>,
    /// The `%insert` action of each token, which gives it a value when repair makes it up.
    pub(crate) insertions: IndexVec<TokenId, Option<FunctionId>>,
    pub(crate) glr: Glr,
    /// The kinds of the syntax tree, under `--actions tree`.
    pub(crate) kinds: Option<Kinds>,
}

impl<'g> Semantics<'g> {
    /// Checks all that a generated parser needs of `grammar`, apart from its scanner and its table.
    ///
    /// Returns `None` if the actions are wanted but are not in Rust. After any other error it still
    /// returns a value, so that later stages can report theirs, but no code may be made from it.
    pub(crate) fn new(
        grammar: &'g Grammar,
        sources: &'g Sources,
        actions: Actions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        diagnostics.extend(refusals::unsupported_directives(grammar));
        match actions {
            Actions::Rust => {
                if let Some(error) = refusals::foreign_actions(grammar) {
                    diagnostics.push(error);
                    return None;
                }
                let semantics = Self::with_rust(grammar, sources, diagnostics);
                refusals::suggest_other_language(grammar, diagnostics);
                Some(semantics)
            }
            Actions::None | Actions::Tree => {
                diagnostics.extend(refusals::ignored_mode_switch(grammar, actions));
                let mut semantics = match first_steering_pattern(grammar) {
                    Some(_) => Self::with_scanner_only(grammar, sources, diagnostics),
                    None => Self::without_rust(grammar, sources, diagnostics),
                };
                diagnostics.extend(refusals::ignored_state(&semantics.scope, actions));
                semantics.kinds = (actions == Actions::Tree).then(|| Kinds::new(&semantics.scope));
                Some(semantics)
            }
        }
    }

    /// Reads the grammar's code as Rust, and reports what is wrong with it. Unlike
    /// [`new`](Self::new), it does not ask whether a parser can be generated.
    pub(crate) fn with_rust(
        grammar: &'g Grammar,
        sources: &'g Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut scope = Scope::typed(grammar, sources, Typed::AllSymbols, diagnostics);
        let mut functions = FunctionTable::new(grammar);
        let mut reductions = rules::compile(&mut scope, &mut functions, diagnostics);
        let glr = glr::compile(&scope, &functions, &mut reductions, diagnostics);
        Self {
            glr,
            ..Self::with_tokens(scope, functions, reductions, diagnostics)
        }
    }

    /// Ignores the actions and types of the rules, but keeps the Rust that makes the tokens.
    fn with_scanner_only(
        grammar: &'g Grammar,
        sources: &'g Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let scope = Scope::typed(grammar, sources, Typed::Tokens, diagnostics);
        let reductions = rules::without_values(grammar);
        Self::with_tokens(scope, FunctionTable::new(grammar), reductions, diagnostics)
    }

    /// Adds the actions that make tokens to those of the rules.
    fn with_tokens(
        mut scope: Scope<'g>,
        mut functions: FunctionTable,
        reductions: IndexVec<RuleId, Option<Reduction>>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let grammar = scope.grammar;
        let pattern_actions = patterns::compile(&mut scope, &mut functions, diagnostics);
        diagnostics.extend(insertions::repair_with_error_rule(grammar));
        let insertions = insertions::compile(&mut scope, &mut functions, diagnostics);
        exports::report_clashes(&scope, diagnostics);
        let semantics = Self {
            scope,
            functions: functions.finish(),
            reductions,
            pattern_actions,
            insertions,
            glr: Glr::default(),
            kinds: None,
        };
        fallback::check(&semantics, diagnostics);
        diagnostics.extend(refusals::borrowing_stream(&semantics.scope));
        diagnostics.extend(refusals::rescanned_effect(&semantics));
        semantics
    }

    /// Ignores all of the grammar's code and types, so that no symbol has a value.
    fn without_rust(
        grammar: &'g Grammar,
        sources: &'g Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        diagnostics.extend(insertions::repair_with_error_rule(grammar));
        let patterns = grammar.lexicon.as_ref().map_or(0, |it| it.patterns.len());
        Self {
            scope: Scope::untyped(grammar, sources),
            functions: Functions::new(),
            reductions: rules::without_values(grammar),
            pattern_actions: IndexVec::filled(None, patterns),
            insertions: IndexVec::filled(None, grammar.tokens.len()),
            glr: Glr::default(),
            kinds: None,
        }
    }

    /// The error for an inner attribute that a file under `include!` has no way to honour.
    pub(crate) fn refusal_to_be_included(&self) -> Option<Diagnostic> {
        refusals::module_attribute(&self.scope)
    }

    /// Whether any reduction uses a span, so that the parser must know the span of each symbol.
    pub(crate) fn needs_spans(&self) -> bool {
        let mut calls = self.reductions.iter().flatten().flat_map(Reduction::calls);
        self.scope.ast.is_some() || calls.any(reduction::Call::needs_spans)
    }

    /// The functions of the patterns' actions.
    pub(crate) fn pattern_functions(&self) -> impl Iterator<Item = &Function> {
        self.pattern_actions
            .iter()
            .flatten()
            .map(|&id| &self.functions[id])
    }

    /// Whether reducing `rule` may change the scanner's mode.
    pub(crate) fn switches_mode(&self, rule: RuleId) -> bool {
        let mut calls = self.reductions[rule].iter().flat_map(Reduction::calls);
        calls.any(|call| !self.functions[call.function].body.mode_calls.is_empty())
    }
}
