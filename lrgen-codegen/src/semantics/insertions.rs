//! `%define parse.repair` and `%insert`, which gives a value to a token that repair makes up.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{ActionId, Grammar, ReferenceKind, Symbol, Target, TokenId};
use lrgen_core::index::IndexVec;

use super::action::body::Owner;
use super::function::{FunctionId, FunctionTable};
use super::scope::Scope;

/// The function of each token that has an `%insert`, if the grammar repairs.
pub(super) fn compile(
    scope: &mut Scope<'_>,
    functions: &mut FunctionTable,
    diagnostics: &mut Vec<Diagnostic>,
) -> IndexVec<TokenId, Option<FunctionId>> {
    let grammar = scope.grammar;
    let mut insertions = IndexVec::filled(None, grammar.tokens.len());
    if !scope.defines().repairs() {
        diagnostics.extend(insertion_without_repair(grammar));
        return insertions;
    }
    for &(token, action) in &grammar.settings.insertions {
        match bad_insertion(scope, token, action) {
            Some(error) => diagnostics.push(error),
            None => {
                insertions[token] =
                    functions.for_token(scope, action, Owner::Insertion, diagnostics)
            }
        }
    }
    insertions
}

/// The error for a grammar that asks for both kinds of recovery.
pub(super) fn repair_with_error_rule(grammar: &Grammar) -> Option<Diagnostic> {
    let define = grammar.settings.defines.repair.filter(|it| it.value)?;
    let error = Symbol::Token(TokenId::ERROR);
    let (_, rule) = (grammar.useful_rules()).find(|(_, rule)| rule.rhs.contains(&error))?;
    let error = Code::RepairWithErrorRule
        .error("a grammar with `error` rules cannot have automatic repair")
        .label(define.span, "repair is switched on here")
        .label(rule.span, "this rule recovers through `error`");
    Some(error.help("remove the `error` rules, or `%define parse.repair`"))
}

/// There is no warning if the grammar itself says `%define parse.repair false`.
fn insertion_without_repair(grammar: &Grammar) -> Option<Diagnostic> {
    let settings = &grammar.settings;
    let &(_, action) = settings.insertions.first()?;
    let place = Span::new(settings.rules_marker.start, settings.rules_marker.start);
    settings.defines.repair.is_none().then(|| {
        Code::IdleInsert
            .warning("`%insert` has no effect without repair")
            .label(grammar.actions[action].code.span, "")
            .suggest("switch repair on", place, "%define parse.repair\n")
    })
}

fn bad_insertion(scope: &Scope<'_>, token: TokenId, action: ActionId) -> Option<Diagnostic> {
    let name = &scope.grammar.tokens[token].name;
    let action = &scope.grammar.actions[action];
    let error = |message: String, span| Code::BadInsert.error(message).label(span, "");
    if token <= TokenId::ERROR {
        let message = format!("`{name}` is never inserted");
        return Some(error(message, action.code.span));
    }
    if scope.type_of(Symbol::Token(token)).is_none() {
        let error = error(format!("`{name}` has no value"), action.code.span);
        return Some(error.help("remove this `%insert`: a token without a value needs none"));
    }
    let text = (action.references.iter())
        .find(|each| (each.kind, each.target) == (ReferenceKind::Value, Target::Text))?;
    Some(error("an inserted token has no text".to_owned(), text.span))
}
