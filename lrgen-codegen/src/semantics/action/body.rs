//! Checks an action's code, and finds out what it does besides computing a value.

use lrgen_core::diagnostic::{Code, Diagnostic, Span};
use lrgen_core::grammar::Action;
use proc_macro2::TokenTree;
use syn::parse::ParseStream;

use super::aliases::{self, Alias};
use super::lints;
use super::macros::{self, ControlMacro};
use super::modes::{self, ModeCall};
use super::references::{OWN_VALUE, Substituted, Uses};
use super::returns::EarlyExits;
use super::steering::{self, MatchMacro};
use crate::rust::attributes::{InnerAttribute, Purpose};
use crate::rust::bindings::uses_free;
use crate::rust::exits::Exits;
use crate::rust::lexed::{Lexed, SyntaxError, is_any_word, is_punct, is_word};
use crate::rust::names::is_word_part;
use crate::rust::parameters::ParameterId;
use crate::rust::snippet::Snippet;
use crate::semantics::scope::Scope;

/// Macros that are known to define no item.
const PLAIN_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "eprintln",
    "format",
    "matches",
    "panic",
    "print",
    "println",
    "todo",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

/// What an action belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    Rule,
    Pattern,
    Insertion,
}

/// An action's code as Rust.
pub(crate) struct Body {
    pub(crate) code: Snippet,
    pub(crate) uses: Uses,
    /// What stands in the brackets of its inner attributes, which `code` lacks.
    pub(crate) attributes: Vec<String>,
    /// The parameters of its rule that it names as types.
    pub(crate) aliases: Vec<Alias>,
    /// Its own versions of the prologue's macros that return from it.
    pub(crate) macro_copies: Vec<Snippet>,
    /// Whether it can fail the parse, as by `?`.
    pub(crate) may_fail: bool,
    pub(crate) macros: Vec<ControlMacro>,
    pub(crate) match_macros: Vec<MatchMacro>,
    pub(crate) mode_calls: Vec<ModeCall>,
    /// The `%parse-param`s and `%var`s that it takes.
    pub(crate) parameters: Vec<ParameterId>,
    /// Its first `yyaccept!` that is given no value.
    pub(crate) bare_accept: Option<Span>,
    /// Whether it may define a `static` or a type, which an equal action must not share.
    pub(crate) has_identity: bool,
    /// Whether it has a `return`.
    pub(crate) has_return: bool,
    /// Whether it has a `break` to [`LABEL`](super::returns::LABEL).
    pub(crate) is_labelled: bool,
    /// Whether its last expression is `$$`.
    pub(crate) ends_in_own_value: bool,
}

impl Body {
    /// `None` if the action has an error.
    pub(crate) fn new(
        action: &Action,
        owner: Owner,
        scope: &mut Scope<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let code = Substituted::new(action, diagnostics)?;
        let mut refuse = |error: SyntaxError| {
            diagnostics.push(error.diagnostic_at("this action", code.span_of(&error.range)));
        };
        let lexed = Lexed::new(&code.text).map_err(&mut refuse).ok()?;
        let statements = lexed.parse(&code.text, statements);
        let statements = statements.transpose().map_err(refuse).ok()?;
        let mode_calls =
            (scope.grammar.lexicon.as_ref()).map_or(Ok(Vec::new()), |it| modes::find(&lexed, it));
        let refuse_mode = |SyntaxError { message, range }| {
            let error = Code::UndefinedMode.error(message);
            diagnostics.push(error.label(code.span_of(&range), ""));
        };
        let mode_calls = mode_calls.map_err(refuse_mode).ok()?;
        let exits = Exits::of(&lexed, &scope.prologue.macros);
        let match_macros = match owner {
            Owner::Pattern => steering::find(&lexed, scope),
            Owner::Rule | Owner::Insertion => Vec::new(),
        };
        diagnostics.extend(macros::nested_exit(&exits, &match_macros, &code));
        let exits = EarlyExits::new(action, exits, &scope.prologue);
        let last = statements.as_ref().and_then(|all| all.last());
        diagnostics.extend(lints::second_move(action, &lexed));
        diagnostics.extend(lints::returned_error(action, &code, &exits.keywords()));
        diagnostics.extend(lints::no_result(action, &code, last));

        let (macros, mut edits) = macros::find(&lexed, scope);
        let may_exit = !match_macros.is_empty() || macros.iter().any(|it| it.exits());
        let is_labelled = exits.has_return() && (exits.may_fail || may_exit);
        let mut macro_copies = Vec::new();
        if is_labelled {
            diagnostics.extend(exits.unclear_return(&code));
            edits.extend(exits.breaks());
            macro_copies = exits.macro_copies(&scope.prologue);
        }
        let (aliases, alias_edits) = aliases::find(action, &lexed, scope, diagnostics);
        edits.extend(alias_edits);
        let inner = InnerAttribute::leading(&Vec::from_iter(lexed.stream.clone()));
        edits.extend(inner.iter().map(|it| it.removal(&code.text)));
        let attributes = inner.into_iter().filter(|it| it.purpose != Purpose::Note);
        let is_taken = |name: &str| match owner {
            Owner::Rule => mentions(&code.text, name),
            // Taking a parameter adds an argument to `scan`, so here a look-alike must not count.
            Owner::Pattern => !scope.user_declares(name) && uses_free(&lexed.stream, name),
            Owner::Insertion => false,
        };
        let taken = scope
            .parameters
            .entries()
            .filter(|(_, it)| is_taken(&it.name));
        Some(Self {
            parameters: taken.map(|(id, _)| id).collect(),
            code: Snippet::new(&code.text, action.code.span.start, &lexed, edits),
            attributes: attributes.map(|it| it.content).collect(),
            aliases,
            macro_copies,
            may_fail: exits.may_fail,
            bare_accept: macros::bare_accept(&lexed).map(|it| code.span_of(&it)),
            uses: code.uses,
            has_identity: has_identity(&lexed),
            has_return: exits.has_return(),
            macros,
            match_macros,
            mode_calls,
            is_labelled,
            ends_in_own_value: last.is_some_and(is_own_value),
        })
    }

    /// Whether it calls a macro that controls the parser or the scanner.
    pub(crate) fn needs_control(&self) -> bool {
        !(self.macros.is_empty() && self.match_macros.is_empty() && self.mode_calls.is_empty())
    }

    /// Whether a macro may leave it before it has a value.
    pub(crate) fn may_exit(&self) -> bool {
        !self.match_macros.is_empty() || self.macros.iter().any(|each| each.exits())
    }

    /// Whether the user's code is empty, or ends in `;` or `}`.
    pub(crate) fn ends_in_statement(&self) -> bool {
        let last = self.code.text.trim_end().chars().last();
        last.is_none_or(|last| matches!(last, ';' | '}'))
    }
}

/// Whether `code` has the word `variable`. A format string such as `"{depth}"` can use a variable
/// too, so this searches the text and not the tokens.
pub(crate) fn mentions(code: &str, variable: &str) -> bool {
    let word = variable.trim_start_matches("r#");
    code.match_indices(word).any(|(at, _)| {
        !code[..at].ends_with(is_word_part) && !code[at + word.len()..].starts_with(is_word_part)
    })
}

fn is_own_value(last: &syn::Stmt) -> bool {
    matches!(last, syn::Stmt::Expr(syn::Expr::Path(it), None) if it.path.is_ident(OWN_VALUE))
}

fn statements(input: ParseStream<'_>) -> syn::Result<Vec<syn::Stmt>> {
    syn::Attribute::parse_inner(input)?;
    syn::Block::parse_within(input)
}

fn has_identity(lexed: &Lexed) -> bool {
    let flat = &lexed.flat;
    let is_static =
        |at: usize| is_word(&flat[at], "static") && (at == 0 || !is_punct(&flat[at - 1], '\''));
    let may_define = |at: usize| match &flat[at..] {
        [name @ TokenTree::Ident(_), bang, TokenTree::Group(_), ..] if is_punct(bang, '!') => {
            !is_any_word(name, PLAIN_MACROS)
        }
        [word, ..] => is_static(at) || is_any_word(word, &["enum", "struct", "union"]),
        [] => false,
    };
    (0..flat.len()).any(may_define)
}
