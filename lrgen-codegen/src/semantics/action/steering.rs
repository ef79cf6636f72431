//! The macros by which a pattern's action changes its match or the tokens that come of it.

use lrgen_core::diagnostic::Span;
use lrgen_core::grammar::Grammar;
use proc_macro2::TokenTree;

use super::modes::ModeMacro;
use crate::rust::lexed::{Lexed, is_word};
use crate::semantics::scope::Scope;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatchMacro {
    Extend,
    Shorten,
    Skip,
    Emit,
    Return,
}

impl MatchMacro {
    const ALL: [Self; 5] = [
        Self::Extend,
        Self::Shorten,
        Self::Skip,
        Self::Emit,
        Self::Return,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Extend => "extend_match",
            Self::Shorten => "shorten_match",
            Self::Skip => "skip_match",
            Self::Emit => "emit_token",
            Self::Return => "return_token",
        }
    }
}

/// The macros that a pattern's action calls. A name that the user defines or imports keeps its meaning.
pub(super) fn find(lexed: &Lexed, scope: &Scope<'_>) -> Vec<MatchMacro> {
    let is_users = |name: &str| {
        let defines = |it: &[TokenTree]| is_word(&it[0], "macro_rules") && is_word(&it[2], name);
        scope.user_declares(name)
            || scope.prologue.macros.iter().any(|it| it.name == name)
            || lexed.flat.windows(3).any(defines)
    };
    let is_called = |each: &MatchMacro| lexed.calls(each.name()) && !is_users(each.name());
    MatchMacro::ALL.into_iter().filter(is_called).collect()
}

/// The first action of a pattern that calls a macro to steer the scanner. Such a grammar's tokens
/// cannot be found without running its Rust.
pub fn first_steering_pattern(grammar: &Grammar) -> Option<Span> {
    let names = MatchMacro::ALL.map(MatchMacro::name).into_iter();
    let names = names.chain(ModeMacro::ALL.map(ModeMacro::name));
    let is_ours = |name: &&str| {
        !grammar
            .settings
            .prologue
            .iter()
            .any(|it| it.text.contains(name))
    };
    let names = Vec::from_iter(names.filter(is_ours));
    let steers = |text: &str| {
        names
            .iter()
            .any(|name| text.contains(name) && Lexed::new(text).is_ok_and(|it| it.calls(name)))
    };
    let actions = grammar
        .lexicon
        .as_ref()?
        .patterns
        .iter()
        .filter_map(|it| it.action);
    let mut codes = actions.map(|id| &grammar.actions[id].code);
    Some(codes.find(|code| steers(&code.text))?.span)
}
