//! The macros by which an action steers the parser. Each is defined inside the actions that call it.

use crate::rust::lexed::Lexed;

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

/// The macros that an action calls.
pub(super) fn called(lexed: &Lexed) -> Vec<&'static Macro> {
    if !lexed.has_punct('!') {
        return Vec::new();
    }
    MACROS
        .iter()
        .filter(|each| lexed.calls(each.name))
        .collect()
}

impl Macro {
    pub(super) fn definition(&self) -> String {
        format!("macro_rules! {} {{ {} }}", self.name, self.rules)
    }
}
