//! The actions of the scanner's patterns.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Pattern, PatternId, Symbol};
use lrgen_core::index::IndexVec;

use super::action::body::Owner;
use super::function::{FunctionId, FunctionTable};
use super::scope::Scope;
use super::types::Builtin;

/// The function of each pattern that has an action.
pub(super) fn compile(
    scope: &mut Scope<'_>,
    functions: &mut FunctionTable,
    diagnostics: &mut Vec<Diagnostic>,
) -> IndexVec<PatternId, Option<FunctionId>> {
    let patterns = scope.grammar.lexicon.iter().flat_map(|it| &it.patterns);
    let function = |pattern: &Pattern| match pattern.action {
        Some(action) => functions.for_token(scope, action, Owner::Pattern, diagnostics),
        None => {
            diagnostics.extend(missing_action(scope, pattern));
            None
        }
    };
    patterns.map(function).collect()
}

/// Without an action, a token's value is made from its text by `From`. That is sure to fail for a
/// number, a `bool` or a `char`, so those get an error here, and other types are left to rustc.
fn missing_action(scope: &Scope<'_>, pattern: &Pattern) -> Option<Diagnostic> {
    let token = pattern.token?;
    let wanted = &scope.types.all[scope.type_of(Symbol::Token(token))?];
    if wanted.builtin != Some(Builtin::Scalar) {
        return None;
    }
    let (name, wanted) = (&scope.grammar.tokens[token].name, &wanted.text);
    let message = format!("this pattern gives `{name}` no value of type `{wanted}`");
    let end = Span::new(pattern.span.end, pattern.span.end);
    let error = Code::MissingValue
        .error(message)
        .label(pattern.span, "with no action, the value is the text");
    let action = match scope.defines().scans_bytes {
        true => " { core::str::from_utf8($text)?.parse()? }",
        false => " { $text.parse()? }",
    };
    Some(error.suggest("parse the text", end, action))
}
