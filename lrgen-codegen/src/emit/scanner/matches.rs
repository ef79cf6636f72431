//! The methods of the runtime's `Lexicon` that turn a match into a token. They grow with the
//! grammar, so they are built as text.

use std::fmt::Write;

use lrgen_core::grammar::{Lexicon, Matcher, Symbol, TokenId};
use lrgen_core::sort::sort;

use super::tables::number;
use crate::emit::line_comments::LineComments;
use crate::emit::{functions, macros, token};
use crate::semantics::function::{FunctionId, Input, Returns};
use crate::semantics::scope::Scope;
use crate::semantics::{Semantics, fallback};

/// `next`, which changes the mode and makes the token as the matching pattern says.
pub(super) fn next(semantics: &Semantics<'_>, lexicon: &Lexicon) -> String {
    let (scope, text) = (&semantics.scope, "cursor.text(span)");
    let (mut arms, mut comments) = (String::new(), LineComments::new(scope.sources));
    for (id, pattern) in lexicon.patterns.entries() {
        let switch = pattern.switch.map_or(String::new(), |switch| {
            format!("cursor.switch({}, span); ", macros::mode_switch(switch))
        });
        let action = semantics.pattern_actions[id];
        let call = action.map(|action| call(semantics, action, text, "__rt::Next::Fault"));
        let (number, token) = (number(id), make_token(scope, pattern.token, call, text));
        _ = write!(arms, "                {number} => {{ {switch}{token} }}");
        comments.end_line(pattern.span.start, &mut arms);
    }
    format!(
        "    #[inline(always)]
    fn next(cursor: &mut __rt::scan::Cursor<'input>) -> __rt::Next<Self::Token, Self::Failure> {{
        loop {{
            let (pattern, span) = cursor.advance::<Self>();
            let token = match pattern {{
{arms}                _ => return cursor.no_match(),
            }};
            return __rt::Next::Token(token, span);
        }}
    }}\n"
    )
}

/// `fall_back_from`, which makes the value of a keyword's `%fallback` token from the keyword's
/// text. It is empty if no fallback needs that.
pub(super) fn fall_back_from(semantics: &Semantics<'_>, lexicon: &Lexicon) -> String {
    let scope = &semantics.scope;
    let mut pairs: Vec<_> = (scope.grammar.tokens.ids())
        .filter_map(|keyword| Some((fallback::needing_text(scope, keyword)?, keyword)))
        .collect();
    if pairs.is_empty() {
        return String::new();
    }
    sort(&mut pairs);
    let (mut arms, mut comments) = (String::new(), LineComments::new(scope.sources));
    for group in pairs.chunk_by(|a, b| a.0 == b.0) {
        let fallback = group[0].0;
        for &(_, keyword) in group {
            _ = writeln!(arms, "            | {} {{ .. }}", variant(scope, keyword));
        }
        // The fallback's first regular expression makes the value, or else its first literal.
        let call = (lexicon.patterns.entries())
            .filter(|(_, pattern)| pattern.token == Some(fallback))
            .min_by_key(|(_, pattern)| matches!(pattern.matcher, Matcher::Literal { .. }))
            .and_then(|(id, _)| semantics.pattern_actions[id])
            .map(|action| call(semantics, action, "text", "__rt::Err"));
        let token = make_token(scope, Some(fallback), call, "text");
        _ = write!(arms, "                => __rt::Ok({token}),");
        comments.end_line(scope.grammar.tokens[fallback].span.start, &mut arms);
    }
    format!(
        "    fn fall_back_from(text: &'input str, token: Self::Token, span: __rt::Span)
        -> __rt::Result<Self::Token, __rt::Error<Self::Failure>>
    {{
        match token {{
{arms}            other => <Self as __rt::Semantics>::fall_back(other, span),
        }}
    }}\n"
    )
}

/// An expression that runs a pattern's action on `text`. If the action fails, the expression
/// returns from the enclosing function, with the error inside the variant `error_variant`.
fn call(semantics: &Semantics<'_>, action: FunctionId, text: &str, error_variant: &str) -> String {
    let signature = &semantics.functions[action].signature;
    let argument = |input: &Input| if *input == Input::Text { text } else { "span" };
    let arguments: Vec<&str> = signature.inputs.iter().map(argument).collect();
    let call = format!(
        "{}({})",
        functions::callee(&semantics.scope, action),
        arguments.join(", ")
    );
    match signature.returns {
        Returns::Value => call,
        Returns::Result | Returns::Exit { .. } => format!(
            "match {call} {{ __rt::Ok(value) => value, \
             __rt::Err(failure) => return {error_variant}(__rt::action_error::<Self>(failure, span)) }}"
        ),
    }
}

/// The code that makes `token`, with the value of `call` if there is an action, and else of `text`.
/// Skipped text has no token, and its code ends in `continue`.
fn make_token(
    scope: &Scope<'_>,
    token: Option<TokenId>,
    call: Option<String>,
    text: &str,
) -> String {
    let variant = token.map_or("continue".to_owned(), |token| variant(scope, token));
    let value_type = token.and_then(|token| scope.type_of(Symbol::Token(token)));
    match (value_type, call) {
        (None, None) => variant,
        (None, Some(call)) => format!("let () = {call}; {variant}"),
        (Some(_), Some(call)) => format!("{variant}({call})"),
        (Some(id), None) if scope.types.all[id].is_unit() => format!("{variant}(())"),
        (Some(_), None) => format!("{variant}(::core::convert::From::from({text}))"),
    }
}

fn variant(scope: &Scope<'_>, token: TokenId) -> String {
    let name = scope.variants[token].as_deref().unwrap_or_default();
    format!("{}::{name}", token::path(scope))
}
