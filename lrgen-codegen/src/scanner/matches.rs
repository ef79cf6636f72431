//! What becomes of each match: its change of mode, its value and its token.

use std::fmt::Write;
use std::rc::Rc;

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::{Lexicon, Matcher, ModeSwitch, Pattern, Symbol, TokenId};
use lrgen_core::sort::sort;

use super::tables::number;
use crate::actions::{Function, Functions, Input, Returns};
use crate::rust::types::is_primitive;
use crate::scope::Scope;

/// The methods of `Lexicon` that make tokens. They grow with the grammar, and so are text.
pub(crate) struct Matches<'g> {
    pub(super) lexicon: &'g Lexicon,
    pub(super) next: String,
    pub(super) fall_back: String,
}

impl<'g> Matches<'g> {
    /// `None` if the grammar has no scanner.
    pub(crate) fn compile(
        scope: &mut Scope<'g>,
        functions: &mut Functions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let lexicon = scope.grammar.lexicon.as_ref()?;
        let mut action_of = |pattern: &Pattern| match pattern.action {
            Some(action) => functions.get_for_token(scope, action, diagnostics),
            None => {
                diagnostics.extend(needs_action(scope, pattern));
                None
            }
        };
        let actions: Vec<_> = lexicon.patterns.iter().map(&mut action_of).collect();
        Some(Self {
            lexicon,
            next: next(scope, lexicon, &actions),
            fall_back: fall_back(scope, lexicon, &actions),
        })
    }
}

fn needs_action(scope: &Scope<'_>, pattern: &Pattern) -> Option<Diagnostic> {
    let token = pattern.token?;
    let wanted = scope.types.text(scope.type_of(Symbol::Token(token)));
    // These surely cannot be made from text by `From`, and `parse` can make them.
    is_primitive(wanted).then_some(())?;
    let name = &scope.grammar.tokens[token].name;
    let message = format!("this pattern gives `{name}` no value of type `{wanted}`");
    let end = Span::new(pattern.span.end, pattern.span.end);
    let error = Code::MissingValue
        .error(message)
        .label(pattern.span, "with no action, the value is the text")
        .suggest("parse the text", end, " { $text.parse()? }");
    Some(error)
}

fn next(scope: &Scope<'_>, lexicon: &Lexicon, actions: &[Option<Rc<Function>>]) -> String {
    let mut arms = String::new();
    for ((id, pattern), action) in lexicon.patterns.entries().zip(actions) {
        let switch = pattern.switch.map_or(String::new(), |switch| {
            format!("cursor.switch({}, span); ", switch_text(switch))
        });
        let call = (action.as_ref()).map(|it| call(it, "cursor.text(span)", "__rt::Next::Fault"));
        let token = token(scope, pattern.token, call, "cursor.text(span)");
        _ = write!(
            arms,
            "                {} => {{ {switch}{token} }}",
            number(id)
        );
        scope.origin.end_line(pattern.span.start, &mut arms);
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

/// A change of mode as the runtime spells it.
pub(crate) fn switch_text(switch: ModeSwitch) -> String {
    match switch {
        ModeSwitch::Push(mode) => format!("__rt::scan::Switch::Push({mode})"),
        ModeSwitch::Switch(mode) => format!("__rt::scan::Switch::To({mode})"),
        ModeSwitch::Pop => "__rt::scan::Switch::Pop".to_owned(),
    }
}

/// The value of a pattern's action. If that fails, this returns the error in `wrapper`.
fn call(action: &Function, text: &str, wrapper: &str) -> String {
    let argument = |input: &Input| if *input == Input::Text { text } else { "span" };
    let arguments: Vec<&str> = action.inputs.iter().map(argument).collect();
    let call = format!("{}({})", action.name, arguments.join(", "));
    match action.returns {
        Returns::Value => call,
        Returns::Result | Returns::Exit => format!(
            "match {call} {{ __rt::Ok(value) => value, \
             __rt::Err(failure) => return {wrapper}(__rt::scan::fail(failure, span)) }}"
        ),
    }
}

/// The token that is made of `text`, by `call` if it has an action; `continue` for skipped text.
fn token(scope: &Scope<'_>, token: Option<TokenId>, call: Option<String>, text: &str) -> String {
    let variant = token.map_or("continue".to_owned(), |token| variant(scope, token));
    let value_type = token.and_then(|token| scope.type_of(Symbol::Token(token)));
    match (value_type, call) {
        (None, None) => variant,
        (None, Some(call)) => format!("let () = {call}; {variant}"),
        (Some(_), Some(call)) => format!("{variant}({call})"),
        (Some(_), None) if scope.types.text(value_type) == "()" => format!("{variant}(())"),
        (Some(_), None) => format!("{variant}(::core::convert::From::from({text}))"),
    }
}

fn variant(scope: &Scope<'_>, token: TokenId) -> String {
    let name = scope.variants[token].as_deref().unwrap_or_default();
    format!("{}::{name}", scope.token_path())
}

/// The fallback of `keyword`, if its value has to be made from the keyword's text.
fn fallback_from_text(scope: &Scope<'_>, keyword: TokenId) -> Option<TokenId> {
    let fallback = scope.grammar.tokens[keyword].fallback?;
    let wanted = scope.type_of(Symbol::Token(fallback))?;
    (scope.type_of(Symbol::Token(keyword)) != Some(wanted)).then_some(fallback)
}

/// The text that stands in for a keyword's own where only its token is at hand, if the scanner is
/// to make its fallback's value.
pub(crate) fn spelling_for_fallback<'g>(scope: &Scope<'g>, keyword: TokenId) -> Option<&'g str> {
    scope.grammar.lexicon.as_ref()?;
    fallback_from_text(scope, keyword)?;
    let token = &scope.grammar.tokens[keyword];
    let spelling = token.literal.as_ref().or(token.alias.as_ref());
    Some(spelling.unwrap_or(&token.name))
}

fn fall_back(scope: &Scope<'_>, lexicon: &Lexicon, actions: &[Option<Rc<Function>>]) -> String {
    let keywords = scope.grammar.tokens.ids();
    let mut pairs: Vec<_> = keywords
        .filter_map(|keyword| Some((fallback_from_text(scope, keyword)?, keyword)))
        .collect();
    if pairs.is_empty() {
        return String::new();
    }
    sort(&mut pairs);
    let mut arms = String::new();
    for group in pairs.chunk_by(|a, b| a.0 == b.0) {
        let fallback = group[0].0;
        for &(_, keyword) in group {
            _ = writeln!(arms, "            | {} {{ .. }}", variant(scope, keyword));
        }
        let patterns = lexicon.patterns.iter().zip(actions);
        let action = patterns
            .filter(|(pattern, _)| pattern.token == Some(fallback))
            .min_by_key(|(pattern, _)| matches!(pattern.matcher, Matcher::Literal { .. }))
            .and_then(|(_, action)| Some(call(action.as_ref()?, "text", "__rt::Err")));
        let token = token(scope, Some(fallback), action, "text");
        _ = write!(arms, "                => __rt::Ok({token}),");
        let declared = scope.grammar.tokens[fallback].span;
        scope.origin.end_line(declared.start, &mut arms);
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
