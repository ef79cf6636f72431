//! Common mistakes in actions, which rustc would report in terms of the generated code. Only rustc
//! knows the types for sure, so these are warnings.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Action, Reference, ReferenceKind, Target, ValueType};
use syn::{Expr, Stmt};

use super::references::{Substituted, spelling};
use crate::rust::lexed::Lexed;

/// The warning for a `String`, `Vec` or `Box` that is moved twice, as in `f($1, $1)`.
pub(super) fn second_move(action: &Action, lexed: &Lexed) -> Option<Diagnostic> {
    let mut moves: Vec<&Reference> = Vec::new();
    let mut all = (action.references.iter()).filter(|reference| is_moved(action, reference));
    let (first, second) = all.find_map(|reference| {
        let earlier = moves.iter().find(|it| it.target == reference.target);
        let pair = earlier.map(|earlier| (earlier.span, reference));
        moves.push(reference);
        pair
    })?;
    // A branch, a macro or an assignment could make the second use right.
    if lexed.has_punct('!') || lexed.has_punct('=') || lexed.has_word("if") {
        return None;
    }
    let message = format!("`{}` is used after it was moved", spelling(action, second));
    let warning = Code::ValueUsedTwice
        .warning(message)
        .label(second.span, "used again here")
        .label(first, "moved here");
    let end = Span::new(first.end, first.end);
    Some(warning.suggest("clone it the first time", end, ".clone()"))
}

/// Whether `reference` is a whole argument, and of a type that is surely not `Copy`.
fn is_moved(action: &Action, reference: &Reference) -> bool {
    let (ReferenceKind::Value, Target::Operand(index)) = (reference.kind, reference.target) else {
        return false;
    };
    let is_owned = match &action.operands[index].value_type {
        Some(ValueType::Written { code, .. }) => {
            code.text == "String" || code.text.starts_with("Vec<") || code.text.starts_with("Box<")
        }
        other => matches!(other, Some(ValueType::List(_))),
    };
    let (code, start) = (action.code.text.as_str(), action.code.span.start);
    let before = code[..reference.span.start - start].trim_end();
    let after = code[reference.span.end - start..].trim_start();
    is_owned && !action.is_mid_rule && before.ends_with(['(', ',']) && after.starts_with([')', ','])
}

/// The warning for `return Err(..)` in an action whose value is no `Result`. `returns` are the
/// action's `return` keywords in `code`.
pub(super) fn returned_error(
    action: &Action,
    code: &Substituted,
    returns: &[Range<usize>],
) -> Option<Diagnostic> {
    if matches!(&action.value_type, Some(ValueType::Written { code, .. }) if code.text.contains("Result"))
    {
        return None;
    }
    let gives_error =
        |keyword: &&Range<usize>| code.text[keyword.end..].trim_start().starts_with("Err(");
    let keyword = returns.iter().filter(gives_error).find(|keyword| {
        // `return Err(e)?` fails the parse, as it is meant to.
        !after_parentheses(&code.text[keyword.end..]).starts_with('?')
    })?;
    let message = "`return` gives the rule its value, and does not fail the parse";
    let warning = Code::ReturnedError
        .warning(message)
        .label(code.span_of(keyword), "");
    Some(warning.help("to fail, write `Err(error)?`"))
}

/// The warning for an action that needs a value but ends in a statement, as `{ $1.push($2); }`
/// does. In yacc, `$$` would then be `$1`.
pub(super) fn no_result(
    action: &Action,
    code: &Substituted,
    last: Option<&Stmt>,
) -> Option<Diagnostic> {
    let is_unit = matches!(action.value_type.as_ref()?, ValueType::Written { code, .. } if code.text.trim() == "()");
    // Other calls and macros may never return.
    let is_effect = match last? {
        Stmt::Expr(Expr::MethodCall(_) | Expr::Assign(_) | Expr::Binary(_), Some(_)) => true,
        Stmt::Macro(call) => ["print", "println", "eprintln"]
            .iter()
            .any(|name| call.mac.path.is_ident(name)),
        _ => false,
    };
    if is_unit || code.uses.own_value || !is_effect {
        return None;
    }
    let warning = Code::NoResult
        .warning("this action ends without a value")
        .label(action.code.span, "its value is its last expression");
    Some(warning.help(
        "unlike yacc, lrgen does not pass `$1` on after an action: end with `$1` or another value",
    ))
}

/// What follows the first parentheses in `text`.
fn after_parentheses(text: &str) -> &str {
    let mut depth = 0_usize;
    let is_end = |character| {
        depth =
            (depth + usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
        character == ')' && depth == 0
    };
    text.split_once(is_end)
        .map_or("", |(_, rest)| rest.trim_start())
}
