//! The code that turns a match into a token. It grows with the grammar, so it is built as text.
//!
//! Its variables start with `__`, because the user's parameters are in scope beside them.

use std::fmt::Write;

use lrgen_core::grammar::{Lexicon, Pattern, Symbol, TokenId};
use lrgen_core::sort::sort;

use super::tables::number;
use crate::emit::line_comments::LineComments;
use crate::emit::{functions, macros, parameters, token};
use crate::semantics::function::{Function, FunctionId, Input, Returns};
use crate::semantics::scope::Scope;
use crate::semantics::{Semantics, fallback};

const MATCHED_TEXT: &str = "__cursor.text(__span)";

/// A loop that returns the next token of `__cursor`. `advance` is its method that finds a match, and
/// `no_match` the one that says why there is none.
pub(super) fn next(
    semantics: &Semantics<'_>,
    lexicon: &Lexicon,
    [advance, no_match]: [&str; 2],
) -> String {
    let scope = &semantics.scope;
    let (mut arms, mut comments) = (String::new(), LineComments::new(scope.sources));
    for (id, pattern) in lexicon.patterns.entries() {
        let code = on_match(semantics, pattern, semantics.pattern_actions[id]);
        _ = write!(arms, "                {} => {{ {code} }}", number(id));
        comments.end_line(pattern.span.start, &mut arms);
    }
    format!(
        "        loop {{
            let (__pattern, __span) = __cursor.{advance}();
            let __token = match __pattern {{
{arms}                _ => return __cursor.{no_match}(),
            }};
            return __rt::Next::Token(__token, __span);
        }}\n"
    )
}

/// Changes the mode and makes the token, as `pattern` says.
fn on_match(semantics: &Semantics<'_>, pattern: &Pattern, action: Option<FunctionId>) -> String {
    let (scope, mut code) = (&semantics.scope, String::new());
    let function = action.map(|action| &semantics.functions[action]);
    if scope.defines().stream.is_some() && function.is_some_and(Function::reads_on) {
        code.push_str("if __cursor.waits_for_rest(__span) { return __rt::Next::Pause; } ");
    }
    if let Some(switch) = pattern.switch.map(macros::mode_switch) {
        _ = write!(code, "__cursor.switch({switch}, __span); ");
    }
    if let Some(action) = action.filter(|_| function.is_some_and(Function::steers_scanner)) {
        return code + &steered(semantics, pattern.token, action);
    }
    let value = action.map(|it| value(semantics, it, MATCHED_TEXT, "__rt::Next::Fault"));
    code + &make_token(scope, pattern.token, value, MATCHED_TEXT)
}

/// Runs an action that calls macros, and leaves it to the cursor to say what comes of them.
fn steered(semantics: &Semantics<'_>, token: Option<TokenId>, action: FunctionId) -> String {
    let scope = &semantics.scope;
    let made = match token {
        Some(token) => {
            let value = Some("__value".to_owned());
            format!(
                "__rt::Some({{ {} }})",
                make_token(scope, Some(token), value, "")
            )
        }
        None => "{ let () = __value; __rt::None }".to_owned(),
    };
    let failed = "__rt::Err(__failure) => __rt::Err(__failure)";
    let arms = match semantics.functions[action].signature.returns {
        Returns::Value => format!("__value => __rt::Ok({made})"),
        Returns::Result => format!("__rt::Ok(__value) => __rt::Ok({made}), {failed}"),
        Returns::Exit { .. } => format!(
            "__rt::Ok(__rt::Ok(__value)) => __rt::Ok({made}), __rt::Ok(_) => __rt::Ok(__rt::None), {failed}"
        ),
    };
    format!(
        "__cursor.begin(__span); let __made = match {} {{ {arms} }}; \
         match __cursor.conclude(__made, __span) {{ __rt::Some(__next) => return __next, __rt::None => continue }}",
        call(semantics, action, MATCHED_TEXT)
    )
}

/// A `match` that turns `__token` into its `%fallback`, and makes that token's value from `__text`.
/// `None` if no fallback needs the text.
pub(super) fn fall_back(semantics: &Semantics<'_>) -> Option<String> {
    let scope = &semantics.scope;
    let mut pairs: Vec<_> = (scope.grammar.tokens.ids())
        .filter_map(|keyword| Some((fallback::needing_text(scope, keyword)?, keyword)))
        .collect();
    sort(&mut pairs);
    let (mut arms, mut comments) = (String::new(), LineComments::new(scope.sources));
    for group in pairs.chunk_by(|a, b| a.0 == b.0) {
        let fallback = group[0].0;
        for &(_, keyword) in group {
            _ = writeln!(arms, "            | {} {{ .. }}", variant(scope, keyword));
        }
        let value = fallback::action(semantics, fallback)
            .map(|action| value(semantics, action, "__text", "__rt::Err"));
        let token = make_token(scope, Some(fallback), value, "__text");
        _ = write!(arms, "                => __rt::Ok({token}),");
        comments.end_line(scope.grammar.tokens[fallback].span.start, &mut arms);
    }
    let held = scope.parser_generics();
    (!arms.is_empty()).then(|| {
        format!(
            "        match __token {{
{arms}            __other => <__Values{held} as __rt::Semantics>::fall_back(__other, __span),
        }}\n"
        )
    })
}

/// The call of a pattern's action on `text`.
fn call(semantics: &Semantics<'_>, action: FunctionId, text: &str) -> String {
    let scope = &semantics.scope;
    let argument = |input: &Input| match *input {
        Input::Text => text.to_owned(),
        Input::Rest => "__cursor.current.rest()".to_owned(),
        Input::Match => "&mut __cursor.current".to_owned(),
        Input::Parameter(id) => parameters::action_argument(&scope.parameters[id]),
        _ => "__span".to_owned(),
    };
    let arguments = Vec::from_iter(
        semantics.functions[action]
            .signature
            .inputs
            .iter()
            .map(argument),
    );
    format!(
        "{}({})",
        functions::callee(scope, action),
        arguments.join(", ")
    )
}

/// An expression that runs a pattern's action on `text`. If the action fails, the expression
/// returns from the enclosing function, with the error inside the variant `error_variant`.
fn value(semantics: &Semantics<'_>, action: FunctionId, text: &str, error_variant: &str) -> String {
    let (call, held) = (
        call(semantics, action, text),
        semantics.scope.parser_generics(),
    );
    match semantics.functions[action].signature.returns {
        Returns::Value => call,
        Returns::Result | Returns::Exit { .. } => format!(
            "match {call} {{ __rt::Ok(__value) => __value, \
             __rt::Err(__failure) => return {error_variant}(__rt::action_error::<__Values{held}>(__failure, __span)) }}"
        ),
    }
}

/// The code that makes `token`, with `value` if there is an action, and else with `text`.
/// Skipped text has no token, and its code ends in `continue`.
fn make_token(
    scope: &Scope<'_>,
    token: Option<TokenId>,
    value: Option<String>,
    text: &str,
) -> String {
    let variant = token.map_or("continue".to_owned(), |token| variant(scope, token));
    let value_type = token.and_then(|token| scope.type_of(Symbol::Token(token)));
    match (value_type, value) {
        (None, None) => variant,
        (None, Some(value)) => format!("let () = {value}; {variant}"),
        (Some(_), Some(value)) => format!("{variant}({value})"),
        (Some(id), None) if scope.types.all[id].is_unit() => format!("{variant}(())"),
        (Some(_), None) => format!("{variant}(::core::convert::From::from({text}))"),
    }
}

fn variant(scope: &Scope<'_>, token: TokenId) -> String {
    let name = scope.variants[token].as_deref().unwrap_or_default();
    format!("{}::{name}", token::path(scope))
}
