//! `%fallback`: where the value comes from when a keyword is taken for another token.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Matcher, Symbol, TokenId};
use lrgen_core::index::distinct;

use super::Semantics;
use super::function::FunctionId;
use super::scope::Scope;

/// The fallback of `keyword`, if it needs a value that the keyword does not have. The scanner then
/// makes that value from the keyword's text.
pub(crate) fn needing_text(scope: &Scope<'_>, keyword: TokenId) -> Option<TokenId> {
    let fallback = scope.grammar.tokens[keyword].fallback?;
    let wanted = scope.type_of(Symbol::Token(fallback))?;
    (scope.type_of(Symbol::Token(keyword)) != Some(wanted)).then_some(fallback)
}

/// The action that makes the value of `fallback` from a keyword's text: that of its first regular
/// expression, or else that of its first literal.
pub(crate) fn action(semantics: &Semantics<'_>, fallback: TokenId) -> Option<FunctionId> {
    let patterns = semantics.scope.grammar.lexicon.as_ref()?.patterns.entries();
    let own = patterns.filter(|(_, pattern)| pattern.token == Some(fallback));
    let (id, _) = own.min_by_key(|(_, it)| !matches!(it.matcher, Matcher::Regex(_)))?;
    semantics.pattern_actions[id]
}

/// The actions that are run on the text of keywords.
fn actions(semantics: &Semantics<'_>) -> Vec<(TokenId, FunctionId)> {
    let scope = &semantics.scope;
    let fallbacks = distinct(
        scope
            .grammar
            .tokens
            .ids()
            .filter_map(|it| needing_text(scope, it)),
    );
    fallbacks
        .into_iter()
        .filter_map(|it| Some((it, action(semantics, it)?)))
        .collect()
}

/// Whether making a fallback's value needs a `%parse-param` or a `%var`.
pub(crate) fn has_state(semantics: &Semantics<'_>) -> bool {
    actions(semantics)
        .iter()
        .any(|&(_, id)| !semantics.functions[id].body.parameters.is_empty())
}

/// Reports each fallback whose value cannot be made from a keyword's text.
pub(super) fn check(semantics: &Semantics<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let (scope, grammar) = (&semantics.scope, semantics.scope.grammar);
    for (fallback, id) in actions(semantics) {
        let function = &semantics.functions[id];
        if function.steers_scanner() || function.reads_on() {
            let (token, start) = (&grammar.tokens[fallback], function.body.code.start);
            let message = format!(
                "a keyword cannot fall back to `{}` through this action",
                token.name
            );
            let error = Code::FallbackType.error(message).label(
                Span::new(start, start),
                "it uses `$rest` or a macro, but by then the scanner has moved on",
            );
            let wanted = scope.types.text(scope.type_of(Symbol::Token(fallback)));
            diagnostics.push(error.help(format!("give the keywords the type `{wanted}` too")));
        }
    }
    if grammar.lexicon.is_some() {
        return;
    }
    for (id, token) in grammar.tokens.entries() {
        let Some(fallback) = needing_text(scope, id) else {
            continue;
        };
        let wanted = scope.types.text(scope.type_of(Symbol::Token(fallback)));
        let (name, fallback) = (&token.name, &grammar.tokens[fallback].name);
        let message = format!("`{name}` has no value to give its fallback `{fallback}`");
        let error = Code::FallbackType.error(message).label(token.span, "");
        diagnostics.push(error.help(format!("give `{name}` the type `{wanted}` too")));
    }
}
