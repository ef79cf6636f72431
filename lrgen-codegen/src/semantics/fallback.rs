//! `%fallback`: where the value comes from when a keyword is taken for another token.

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Symbol, TokenId};

use super::scope::Scope;

/// The fallback of `keyword`, if it needs a value that the keyword does not have. The scanner then
/// makes that value from the keyword's text.
pub(crate) fn needing_text(scope: &Scope<'_>, keyword: TokenId) -> Option<TokenId> {
    let fallback = scope.grammar.tokens[keyword].fallback?;
    let wanted = scope.type_of(Symbol::Token(fallback))?;
    (scope.type_of(Symbol::Token(keyword)) != Some(wanted)).then_some(fallback)
}

/// Reports each fallback that needs a keyword's text in a grammar that has no scanner.
pub(super) fn check(scope: &Scope<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let grammar = scope.grammar;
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
