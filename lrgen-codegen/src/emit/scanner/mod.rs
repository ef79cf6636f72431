//! The generated scanner: the DFA as tables and as code, and the token that each match makes.
//!
//! A *plain* scanner takes the longest match of a `str`, and implements the runtime's `Lexicon`. Any
//! other is *extended*, and implements `Automaton`. So a grammar pays only for what it uses.

mod context;
mod direct;
mod layout;
mod matches;
mod plan;
mod similarity;
mod tables;

use lrgen_core::grammar::Lexicon;
use lrgen_core::scanner::Dfa;
use quote::quote;

use super::output::Output;
use super::parameters::{self, Among};
use super::token::token_type;
use crate::rust::lexed::tokens;
use crate::semantics::Semantics;
use crate::semantics::function::{Function, Input};

/// How many bytes a token of a stream may take with its lookahead, unless the grammar says otherwise.
const DEFAULT_TOKEN_LIMIT: usize = 1 << 20;

/// Whether the scanner needs more than the runtime's plain one does.
pub(crate) fn is_extended(semantics: &Semantics<'_>, dfa: &Dfa) -> bool {
    let defines = semantics.scope.defines();
    let is_plain = |input: &Input| matches!(input, Input::Text | Input::OwnSpan);
    defines.scans_bytes
        || defines.stream.is_some()
        || dfa.has_context()
        || dfa.at_end.iter().any(Option::is_some)
        || !(semantics.pattern_functions()).all(|it| it.signature.inputs.iter().all(is_plain))
}

/// Makes `__Values` a scanner, with `dfa` as the automaton of its patterns.
pub(crate) fn emit(semantics: &Semantics<'_>, dfa: &Dfa, output: &mut Output) {
    let scope = &semantics.scope;
    let lexicon = (scope.grammar.lexicon.as_ref()).expect("a DFA is made from patterns");
    let mut arrays = String::new();
    let (checks, context) = context::emit(dfa);
    let (number, tables) = tables::emit(dfa, checks.as_ref(), &mut arrays);
    let text = scope.text_type();
    let automaton = format!(
        "    type Number = {number};
    const TABLES: &'static __rt::scan::Tables<{number}> = __SCANNER;
    #[inline(always)]
    fn direct(text: &{text}, at: usize, mode: usize) -> __rt::Option<(usize, usize)> {{
        __scan(text, at, mode)
    }}\n"
    );
    let unfinished = unfinished(semantics, dfa);
    let automaton = automaton + unfinished.as_deref().unwrap_or_default();
    match is_extended(semantics, dfa) {
        true => extended(semantics, lexicon, &(automaton + &context), output),
        false => plain(semantics, lexicon, &automaton, unfinished.is_some(), output),
    }
    let body = direct::body(dfa, lexicon, scope.defines().scans_bytes);
    let (number, text) = (tokens(number), tokens(text));
    output.items(quote! {
        #[inline(always)]
        fn __scan(text: &#text, mut at: usize, mode: usize) -> __rt::Option<(usize, usize)> { #body }

        const __SCANNER: &__rt::scan::Tables<#number> = &#tables;
    });
    output.raw(&arrays);
}

/// The constant that names the token which each state is inside, if any state is known to be in one.
fn unfinished(semantics: &Semantics<'_>, dfa: &Dfa) -> Option<String> {
    let names = dfa.unfinished_names(semantics.scope.grammar);
    let names = names
        .entries()
        .filter_map(|(id, name)| Some((tables::number(id), name.as_ref()?)));
    let names = Vec::from_iter(names);
    (!names.is_empty())
        .then(|| format!("    const UNFINISHED: &'static [(usize, &'static str)] = &{names:?};\n"))
}

fn plain(
    semantics: &Semantics<'_>,
    lexicon: &Lexicon,
    automaton: &str,
    has_names: bool,
    output: &mut Output,
) {
    let held = semantics.scope.parser_generics();
    let all = held.with_input().declaration();
    let no_match = if has_names {
        "no_match_of::<Self>"
    } else {
        "no_match"
    };
    let next = matches::next(semantics, lexicon, ["advance::<Self>", no_match]);
    let fall_back = matches::fall_back(semantics).map_or(String::new(), |body| {
        format!(
            "    fn fall_back_from(__text: &'input str, __token: Self::Token, __span: __rt::Span)
        -> __rt::Result<Self::Token, __rt::Error<Self::Failure>>
    {{\n{body}    }}\n"
        )
    });
    output.item(&format!(
        "impl{all} __rt::scan::Lexicon<'input> for __Values{held} {{
{automaton}    #[inline(always)]
    fn next(__cursor: &mut __rt::scan::Cursor<'input>) -> __rt::Next<Self::Token, Self::Failure> {{
{next}    }}
{fall_back}}}\n"
    ));
}

/// The `Automaton`, and the functions `__serve` and `__fall_back`, which take the parameters that the
/// patterns' actions use.
fn extended(semantics: &Semantics<'_>, lexicon: &Lexicon, automaton: &str, output: &mut Output) {
    let scope = &semantics.scope;
    let (held, text) = (scope.parser_generics(), scope.text_type());
    let limit = scope.defines().stream.map_or(String::new(), |_| {
        let limit = scope.defines().token_limit.unwrap_or(DEFAULT_TOKEN_LIMIT);
        format!("    const TOKEN_LIMIT: __rt::Option<usize> = __rt::Some({limit});\n")
    });
    output.item(&format!(
        "impl{} __rt::scan::extended::Automaton for __Values{held} {{
    type Text = {text};\n{automaton}{limit}}}\n",
        held.declaration()
    ));

    let all = scope.action_generics().declaration();
    let (token, failure) = (token_type(scope), scope.failure_text());
    let declarations = parameters::list(scope, Among::Scanned, parameters::internal_declaration);
    let mut fallback = format!("<__Values{held} as __rt::Semantics>::fall_back(__token, __span)");
    if let Some(body) = matches::fall_back(semantics) {
        let (callee, arguments) = fall_back_call(semantics);
        let declarations = if arguments.is_empty() {
            ""
        } else {
            &declarations
        };
        output.item(&format!(
            "fn __fall_back{all}(__text: &'input {text}, __token: {token}, __span: __rt::Span{declarations})
    -> __rt::Result<{token}, __rt::Error<{failure}>>\n{{\n{body}}}\n"
        ));
        fallback = format!("{callee}(__cursor.text(__span), __token, __span{arguments})");
    }
    let queued = match semantics.pattern_functions().any(Function::steers_scanner) {
        true => "        if let __rt::Some(__next) = __cursor.queued() { return __next; }\n",
        false => "",
    };
    let next = matches::next(semantics, lexicon, ["advance", "no_match"]);
    output.item(&format!(
        "#[inline(always)]
fn __serve{all}(
    __cursor: &mut __rt::scan::extended::Cursor<'input, __Values{held}>,
    __request: __rt::scan::extended::Request<{token}>{declarations}
) -> __rt::Next<{token}, {failure}> {{
        if let __rt::scan::extended::Request::FallBack(__token, __span) = __request {{
            return __rt::scan::extended::answer({fallback}, __span);
        }}
{queued}{next}}}\n"
    ));
}

/// The path of an extended scanner's `__fall_back`, and its arguments after the span.
pub(super) fn fall_back_call(semantics: &Semantics<'_>) -> (String, String) {
    let scope = &semantics.scope;
    let arguments = match crate::semantics::fallback::has_state(semantics) {
        true => parameters::list(scope, Among::Scanned, parameters::name),
        false => String::new(),
    };
    (
        format!("__fall_back{}", scope.types.declared.turbofish()),
        arguments,
    )
}
