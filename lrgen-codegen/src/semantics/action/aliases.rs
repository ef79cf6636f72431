//! Lets an action of `many(Item)` name its argument's type as `Item`.
//!
//! The action's function declares `type Item = i64;`. So it is rustc that decides where the word
//! is a type, and a variable, a field or a variant of the same name is left alone.

use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::Action;
use proc_macro2::TokenTree;

use crate::rust::lexed::{Lexed, is_punct, is_word};
use crate::rust::names::is_after_path_separator;
use crate::rust::snippet::Edit;
use crate::semantics::scope::Scope;
use crate::semantics::types::TypeId;

/// Names that keep their meaning in an action, as do those of the prologue and of `%generics`.
const KEPT: &str = "Box Error ErrorKind Option Result Span String Token Vec ast";

/// A parameter of a rule, with its argument's type.
pub(crate) type Alias = (String, TypeId);

/// The aliases that an action needs. An alias cannot use its function's type parameters and has to
/// take its own, so this also returns the edits that pass them, as in `Item::<B>`.
pub(super) fn find(
    action: &Action,
    lexed: &Lexed,
    scope: &mut Scope<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Vec<Alias>, Vec<Edit>) {
    let (mut aliases, mut edits) = (Vec::new(), Vec::new());
    for (name, argument) in &action.parameters {
        let is_use = |&at: &usize| is_word(&lexed.flat[at], name) && may_be_type(&lexed.flat, at);
        let uses = Vec::from_iter((0..lexed.flat.len()).filter(is_use));
        let is_kept = KEPT
            .split(' ')
            .chain(scope.types.declared.names())
            .any(|it| it == name);
        if uses.is_empty() || is_kept || scope.user_declares(name) {
            continue;
        }
        let id = scope.types.resolve(argument, diagnostics);
        // The type is the user's own `Item`, from a glob import.
        if Lexed::new(&scope.types.all[id].text).is_ok_and(|it| it.has_word(name)) {
            continue;
        }
        let arguments = scope.types.generics([&id]).turbofish();
        let ends = uses
            .into_iter()
            .map(|at| lexed.flat[at].span().byte_range().end);
        edits.extend(ends.map(|end| (end..end, arguments.clone())));
        aliases.push((name.clone(), id));
    }
    (aliases, edits)
}

/// Whether the word at `at` may be a type. One in lower case is taken for a variable, unless it is
/// among generic arguments or starts a path.
fn may_be_type(trees: &[TokenTree], at: usize) -> bool {
    let is_before = |mark| at > 0 && is_punct(&trees[at - 1], mark);
    let is_after = |distance: usize, mark| {
        trees
            .get(at + distance)
            .is_some_and(|it| is_punct(it, mark))
    };
    let starts_path = is_after(1, ':') && is_after(2, ':');
    let is_member =
        is_before('.') || is_before('\'') || is_before('$') || is_after_path_separator(trees, at);
    let is_binding = (is_after(1, '=') && (is_before('<') || is_before(',')))
        || (is_after(1, ':') && !starts_path);
    let is_variable = trees[at].to_string().starts_with(char::is_lowercase)
        && !starts_path
        && !(is_before('<') && (is_after(1, '>') || is_after(1, ',')));
    !is_member && !is_binding && !is_variable
}
