//! The macros by which an action steers the parser. Each is defined inside the actions that call it.

use std::ops::Range;

use proc_macro2::TokenTree;

use crate::rust::lexed::{Lexed, is_punct};

pub(super) const CONTROL: &str = "__control";

pub(super) struct Macro {
    pub(super) name: &'static str,
    /// Whether it leaves the action without a value.
    pub(super) exits: bool,
    rules: &'static str,
}

const MACROS: &[Macro] = &[
    Macro {
        name: "yyerrok",
        exits: false,
        rules: "() => { __control.end_quiet() }",
    },
    Macro {
        name: "yyclearin",
        exits: false,
        rules: "() => { __control.clear_lookahead() }",
    },
    Macro {
        name: "yyrecovering",
        exits: false,
        rules: "() => { __control.is_recovering() }",
    },
    Macro {
        name: "yyerror",
        exits: true,
        rules: "($($error:expr)?) => {{ \
            __control.raise(__rt::None$(.or(__rt::Some(::core::convert::From::from($error))))?, __span); \
            return __rt::Ok(__rt::Err(__rt::None)); }}",
    },
    Macro {
        name: "yyabort",
        exits: true,
        rules: "() => {{ __control.abort(__span); return __rt::Ok(__rt::Err(__rt::None)); }}",
    },
    Macro {
        name: "yyaccept",
        exits: true,
        rules: "($($value:expr)?) => {{ let value = __rt::Some(($($value)?)); __control.accept(); \
            return __rt::Ok(__rt::Err(value)); }}",
    },
];

/// yacc's own spellings, each with the call that it stands for.
const YACC_SPELLINGS: &[(&str, &str)] = &[
    ("yyerrok", "yyerrok!()"),
    ("yyclearin", "yyclearin!()"),
    ("YYRECOVERING", "yyrecovering!"),
    ("YYERROR", "yyerror!()"),
    ("YYABORT", "yyabort!()"),
    ("YYACCEPT", "yyaccept!()"),
];

/// A range of an action's code, and the text to put there.
pub(super) type Replacement = (Range<usize>, &'static str);

/// The calls that an action writes as yacc does, such as `YYERROR;`.
pub(super) fn in_yacc_spelling(lexed: &Lexed) -> Vec<Replacement> {
    let is_mark = |index: Option<usize>, mark| {
        (index.and_then(|index| lexed.flat.get(index))).is_some_and(|tree| is_punct(tree, mark))
    };
    let replacement = |(index, tree): (usize, &TokenTree)| {
        let TokenTree::Ident(word) = tree else {
            return None;
        };
        let (_, call) = YACC_SPELLINGS.iter().find(|(name, _)| word == name)?;
        let is_member = is_mark(index.checked_sub(1), '.') || is_mark(index.checked_sub(1), ':');
        (!is_member && !is_mark(Some(index + 1), '!')).then(|| (word.span().byte_range(), *call))
    };
    lexed
        .flat
        .iter()
        .enumerate()
        .filter_map(replacement)
        .collect()
}

/// The macros that an action calls, as they are named or through `replacements`.
pub(super) fn called(lexed: &Lexed, replacements: &[Replacement]) -> Vec<&'static Macro> {
    if replacements.is_empty() && !lexed.has_punct('!') {
        return Vec::new();
    }
    let is_called = |each: &&Macro| {
        lexed.calls(each.name)
            || replacements
                .iter()
                .any(|(_, call)| call.starts_with(each.name))
    };
    MACROS.iter().filter(is_called).collect()
}

impl Macro {
    pub(super) fn definition(&self) -> String {
        format!("macro_rules! {} {{ {} }}", self.name, self.rules)
    }
}
