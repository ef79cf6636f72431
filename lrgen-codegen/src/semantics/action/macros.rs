//! Finds an action's calls of the macros that control the parser, such as `yyerrok!()`.

use std::ops::Range;

use lrgen_core::diagnostic::{Code, Diagnostic};
use proc_macro2::TokenTree;

use super::references::Substituted;
use super::steering::MatchMacro;
use crate::rust::exits::Exits;
use crate::rust::lexed::{Lexed, is_punct, is_word};
use crate::rust::names::is_after_path_separator;
use crate::rust::snippet::Edit;
use crate::semantics::scope::Scope;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ControlMacro {
    ErrOk,
    ClearIn,
    Recovering,
    Error,
    Abort,
    Accept,
}

impl ControlMacro {
    const ALL: [Self; 6] = [
        Self::ErrOk,
        Self::ClearIn,
        Self::Recovering,
        Self::Error,
        Self::Abort,
        Self::Accept,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::ErrOk => "yyerrok",
            Self::ClearIn => "yyclearin",
            Self::Recovering => "yyrecovering",
            Self::Error => "yyerror",
            Self::Abort => "yyabort",
            Self::Accept => "yyaccept",
        }
    }

    /// Whether it leaves the action before that has a value.
    pub(super) fn exits(self) -> bool {
        match self {
            Self::ErrOk | Self::ClearIn | Self::Recovering => false,
            Self::Error | Self::Abort | Self::Accept => true,
        }
    }

    /// The word that yacc has for it, and the Rust that takes that word's place.
    fn yacc_spelling(self) -> (&'static str, &'static str) {
        match self {
            Self::ErrOk => ("yyerrok", "yyerrok!()"),
            Self::ClearIn => ("yyclearin", "yyclearin!()"),
            Self::Recovering => ("YYRECOVERING", "yyrecovering!"),
            Self::Error => ("YYERROR", "yyerror!()"),
            Self::Abort => ("YYABORT", "yyabort!()"),
            Self::Accept => ("YYACCEPT", "yyaccept!()"),
        }
    }
}

/// The macros that an action calls, and the edits that turn yacc's spellings, such as `YYERROR;`,
/// into calls. A word that the user's items declare keeps their meaning.
pub(super) fn find(lexed: &Lexed, scope: &Scope<'_>) -> (Vec<ControlMacro>, Vec<Edit>) {
    let is_mark = |index: Option<usize>, mark| {
        (index.and_then(|index| lexed.flat.get(index))).is_some_and(|tree| is_punct(tree, mark))
    };
    let (mut as_in_yacc, mut edits) = (Vec::new(), Vec::new());
    let spellings = ControlMacro::ALL.map(|each| (each, each.yacc_spelling()));
    for (index, tree) in lexed.flat.iter().enumerate() {
        let TokenTree::Ident(word) = tree else {
            continue;
        };
        let Some(&(found, (_, call))) = spellings.iter().find(|(_, (name, _))| word == name) else {
            continue;
        };
        let is_member = is_after_path_separator(&lexed.flat, index)
            || (is_mark(index.checked_sub(1), '.') && !is_mark(index.checked_sub(2), '.'));
        if !is_member && !is_called_at(lexed, index) && !scope.user_declares(&word.to_string()) {
            as_in_yacc.push(found);
            edits.push((word.span().byte_range(), call.to_owned()));
        }
    }
    let has_calls = lexed.has_punct('!');
    let is_called =
        |each: &ControlMacro| as_in_yacc.contains(each) || (has_calls && lexed.calls(each.name()));
    let called = ControlMacro::ALL.into_iter().filter(is_called).collect();
    (called, edits)
}

fn is_called_at(lexed: &Lexed, at: usize) -> bool {
    matches!(&lexed.flat[at + 1..], [bang, TokenTree::Group(_), ..] if is_punct(bang, '!'))
}

/// The first `YYACCEPT`, or `yyaccept!()` with nothing in its brackets.
pub(super) fn bare_accept(lexed: &Lexed) -> Option<Range<usize>> {
    let (name, (word, _)) = (
        ControlMacro::Accept.name(),
        ControlMacro::Accept.yacc_spelling(),
    );
    let is_bare = |&at: &usize| match &lexed.flat[at..] {
        [first, _, TokenTree::Group(value), ..] if is_word(first, name) => {
            value.stream().is_empty()
        }
        _ => is_word(&lexed.flat[at], word),
    };
    let at = (0..lexed.flat.len()).find(is_bare)?;
    Some(lexed.flat[at].span().byte_range())
}

/// The error for a macro that should leave the action, but stands where it could only leave a closure.
pub(super) fn nested_exit(
    exits: &Exits,
    match_macros: &[MatchMacro],
    code: &Substituted,
) -> Option<Diagnostic> {
    let leaving = || ControlMacro::ALL.into_iter().filter(|it| it.exits());
    let name = exits.nested_names.iter().find(|&name| {
        leaving().any(|it| name == it.name() || name == it.yacc_spelling().0)
            || match_macros.iter().any(|it| name == it.name())
    })?;
    let error = Code::ReturnedError
        .error(format!("`{name}` cannot leave the action from here"))
        .label(
            code.span_of(&name.span().byte_range()),
            "this is in a closure, an `async` block or a function",
        );
    Some(error.help("return a value from there, and test it in the action itself"))
}
