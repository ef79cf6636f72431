//! The abstract syntax of a grammar: what the file says, with names unresolved and sugar unexpanded.
//!
//! Code, types and patterns are spans of the text, without the marks around them.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::define_id;
use crate::diagnostic::Span;
use crate::grammar::{Associativity, Settings, UserCode};
use crate::index::IndexVec;
use crate::syntax::host_code::Dialect;
use crate::syntax::literal;

define_id! {
    /// A `%mode` with its braces.
    pub(crate) ModeBlockId
}

pub(crate) struct File<'t> {
    pub text: &'t str,
    pub dialect: Dialect,
    /// Whether the parser reached its end. If a limit stopped it, a name that seems undefined may
    /// be defined further on, so the file is not lowered.
    pub is_whole: bool,
    /// The words in text that an error made unreadable. That text may have declared them, so they
    /// are not reported as undefined.
    pub skipped_words: FxHashSet<&'t str>,
    /// The declarations that name no symbol.
    pub settings: Settings,
    /// Every `%define`, in order.
    pub defines: Vec<Define<'t>>,
    /// The declarations of symbols and patterns, in order, those among the rules included.
    pub declarations: Vec<Declaration<'t>>,
    pub definitions: Vec<Definition<'t>>,
    /// The body of each `%union`.
    pub unions: Vec<Span>,
    /// The names after each `%mode`; none for `%mode *`.
    pub mode_blocks: IndexVec<ModeBlockId, Vec<Word<'t>>>,
    /// Whether a rule takes the precedence of its last token. `%no-default-prec` turns that off.
    pub default_precedence: bool,
}

impl File<'_> {
    /// The first `%define` of this variable.
    pub fn define(&self, name: &str) -> Option<&Define<'_>> {
        self.defines.iter().find(|define| define.name == name)
    }

    pub fn code(&self, span: Span) -> UserCode {
        UserCode {
            text: self.text[span.range()].to_owned(),
            span,
        }
    }
}

/// `%define name value`.
pub(crate) struct Define<'t> {
    /// The variable, in its current spelling.
    pub name: &'t str,
    pub name_span: Span,
    /// The value without its braces or quotes; empty if there is none.
    pub value: UserCode,
    /// The whole declaration.
    pub span: Span,
}

/// An identifier that is not a symbol.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'t> {
    pub text: &'t str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum NameKind {
    Identifier,
    Character,
    String,
}

/// A mention of a symbol.
#[derive(Clone, Debug)]
pub(crate) struct Name<'t> {
    pub kind: NameKind,
    /// The identifier, or the literal's text without quotes or escapes.
    pub text: Cow<'t, str>,
    pub span: Span,
}

impl Name<'_> {
    /// Its text, unless it is a literal.
    pub fn identifier(&self) -> Option<&str> {
        (self.kind == NameKind::Identifier).then_some(&self.text)
    }

    /// Its canonical spelling, which is `'A'` for both `'A'` and `'\x41'`.
    pub fn spelling(&self) -> String {
        match self.kind {
            NameKind::Identifier => self.text.to_string(),
            NameKind::Character => literal::quoted(&self.text, '\''),
            NameKind::String => literal::quoted(&self.text, '"'),
        }
    }
}

pub(crate) enum Declaration<'t> {
    /// One token of a `%token` or `%keywords`.
    Token(TokenDeclaration<'t>),
    /// `%left`, `%right`, `%nonassoc` or `%precedence`.
    Precedence(Associativity, Span, Vec<Declared<'t>>),
    /// One symbol of a `%type`.
    Type(Declared<'t>),
    /// One symbol of a `%nterm`.
    Nonterminal(Declared<'t>),
    /// One symbol of a `%start`.
    Start(Name<'t>),
    /// One symbol of an `%inline` that stands apart from the rule.
    Inline(Name<'t>),
    Skip(PatternSyntax<'t>),
    Fragment(Word<'t>, Span),
    /// `%fallback`: a token, and those that may count as it.
    Fallback(Name<'t>, Vec<Name<'t>>),
    /// `%insert`: a token and its value.
    Insert(Name<'t>, Span),
}

/// A symbol in a declaration, with the tag before it and the number after it.
pub(crate) struct Declared<'t> {
    pub name: Name<'t>,
    pub tag: Option<Span>,
    pub number: Option<usize>,
}

pub(crate) struct TokenDeclaration<'t> {
    pub symbol: Declared<'t>,
    pub alias: Option<Name<'t>>,
    /// It is never empty: a token with no regex has one pattern, which matches its own text.
    pub patterns: Vec<PatternSyntax<'t>>,
}

pub(crate) struct PatternSyntax<'t> {
    pub matcher: MatcherSyntax<'t>,
    pub action: Option<Span>,
    pub switch: Option<Switch<'t>>,
    /// The `%mode` around it.
    pub mode_block: Option<ModeBlockId>,
    pub span: Span,
}

pub(crate) enum MatcherSyntax<'t> {
    Regex(Span),
    /// `<<EOF>>`.
    End,
    /// The text after `%skip`.
    Text(Cow<'t, str>),
    /// The token's alias or name, in any case.
    Keyword,
    /// The token's own text, if it has any.
    Implied,
}

#[derive(Clone, Copy)]
pub(crate) enum Switch<'t> {
    Push(Word<'t>),
    Pop,
    Replace(Word<'t>),
}

/// `name(parameters)[label] -> type : alternatives`.
pub(crate) struct Definition<'t> {
    pub name: Word<'t>,
    pub parameters: Vec<Word<'t>>,
    pub label: Option<Word<'t>>,
    pub value_type: Option<Span>,
    pub is_inline: bool,
    pub alternatives: Vec<Alternative<'t>>,
}

#[derive(Default)]
pub(crate) struct Alternative<'t> {
    /// The symbols and mid-rule actions.
    pub elements: Vec<Element<'t>>,
    /// The final action.
    pub action: Option<ActionSyntax>,
    /// What it makes in the typed tree.
    pub node: Option<NodeLabel<'t>>,
    /// The token after `%prec`, and the whole clause.
    pub precedence: Option<(Name<'t>, Span)>,
    /// Whether part of it could not be read, so that `$2` may not be the second element.
    pub is_damaged: bool,
    /// Its text, without the final action.
    pub span: Span,
}

/// What follows an alternative of the typed tree. The spans take in the `#`.
#[derive(Clone, Copy)]
pub(crate) enum NodeLabel<'t> {
    /// `#Label`.
    Named(Word<'t>),
    /// `#_`.
    PassThrough(Span),
}

impl NodeLabel<'_> {
    pub fn span(self) -> Span {
        match self {
            Self::Named(Word { span, .. }) | Self::PassThrough(span) => span,
        }
    }
}

/// One position of an alternative.
pub(crate) struct Element<'t> {
    pub term: Term<'t>,
    pub label: Option<Word<'t>>,
}

#[derive(Clone, Copy)]
pub(crate) struct ActionSyntax {
    pub code: Span,
    pub tag: Option<Span>,
}

pub(crate) struct Term<'t> {
    pub kind: TermKind<'t>,
    pub span: Span,
}

pub(crate) enum TermKind<'t> {
    Symbol(Name<'t>),
    MidRule(ActionSyntax),
    /// `name(arguments)`.
    Call(Word<'t>, Vec<Term<'t>>),
    /// `<tag>( alternatives )`.
    Group(Option<Span>, Vec<Alternative<'t>>),
    Repeat(Box<Term<'t>>, Repetition),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Repetition {
    /// `?`.
    Optional,
    /// `*`.
    Any,
    /// `+`.
    Many,
}
