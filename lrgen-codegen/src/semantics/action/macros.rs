//! Finds an action's calls of the macros that control the parser, such as `yyerrok!()`.

use proc_macro2::TokenTree;

use crate::rust::lexed::{Lexed, is_punct};
use crate::rust::snippet::Edit;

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
/// into calls.
pub(super) fn find(lexed: &Lexed) -> (Vec<ControlMacro>, Vec<Edit>) {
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
        let is_member = is_mark(index.checked_sub(1), '.') || is_mark(index.checked_sub(1), ':');
        if !is_member && !is_mark(Some(index + 1), '!') {
            as_in_yacc.push(found);
            edits.push((word.span().byte_range(), call));
        }
    }
    let has_calls = lexed.has_punct('!');
    let is_called =
        |each: &ControlMacro| as_in_yacc.contains(each) || (has_calls && lexed.calls(each.name()));
    let called = ControlMacro::ALL.into_iter().filter(is_called).collect();
    (called, edits)
}
