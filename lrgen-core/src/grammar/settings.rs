//! The declarations of a grammar that are not about its symbols.

use super::{ActionId, Defines, Glr, TokenId, UserCode};
use crate::diagnostic::Span;

/// The language of a grammar's code, as far as the file shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    /// Nothing tells: `$$ = $1 + $3;` is as good in Rust as in C.
    #[default]
    Undecided,
    /// Something in the file only makes sense in Rust.
    Rust,
    /// Another language's name, and the place that gives it away.
    Foreign(&'static str, Span),
}

impl Language {
    /// Whether the code is known not to be Rust.
    pub fn is_foreign(self) -> bool {
        matches!(self, Self::Foreign(..))
    }
}

/// `%expect N` or `%expect-rr N`.
#[derive(Clone, Copy, Debug)]
pub struct Expectation {
    /// How many conflicts.
    pub count: usize,
    /// The whole declaration.
    pub span: Span,
}

/// `%expect` and `%expect-rr`, where they are given.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expected {
    /// `%expect`.
    pub shift_reduce: Option<Expectation>,
    /// `%expect-rr`.
    pub reduce_reduce: Option<Expectation>,
}

/// The conflicts that an alternative or a mid-rule action declares, for all the rules made of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RuleExpectation {
    /// The [`Rule::span`](super::Rule::span) of those rules.
    pub span: Span,
    /// An alternative of nothing but actions has the span of its mid-rule action.
    pub is_mid_rule: bool,
    pub expected: Expected,
}

/// `%hint "text" "example"...`.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Hint {
    /// What a message adds.
    pub text: String,
    /// Wrong inputs for which it is meant.
    pub examples: Vec<(String, Span)>,
}

/// The declarations of a grammar that are not about its symbols.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The conflicts that the whole grammar declares.
    pub expected: Expected,
    /// The conflicts that single rules declare.
    pub(crate) expected_of_rules: Vec<RuleExpectation>,
    /// What the `%define`s choose.
    pub defines: Defines,
    /// Each pair of braces after `%parse-param` or `%param`.
    pub parameters: Vec<UserCode>,
    /// Each pair of braces after `%generics`.
    pub generics: Vec<UserCode>,
    /// Each pair of braces after `%var`.
    #[doc(hidden)]
    pub variables: Vec<UserCode>,
    /// Each `%hint`.
    #[doc(hidden)]
    pub hints: Vec<Hint>,
    /// The names that `%nterm` describes, each with its description.
    pub(crate) descriptions: Vec<(String, String)>,
    /// `%{ %}` and `%code`, in the order in which they are emitted.
    pub prologue: Vec<UserCode>,
    /// What follows the second `%%`.
    pub epilogue: Option<UserCode>,
    /// `%insert TOKEN { value }`: the value of a token that repair makes up.
    pub insertions: Vec<(TokenId, ActionId)>,
    /// What only a GLR parser heeds.
    pub glr: Glr,
    /// Directives that a generated parser cannot honour, such as `%initial-action`, by name.
    pub unsupported: Vec<(String, Span)>,
    /// The first member of a `%union` that is not `name: Type`.
    #[doc(hidden)]
    pub foreign_member: Option<Span>,
    /// The language of the code.
    pub language: Language,
    /// The first `%%`, before which a new declaration can go.
    pub rules_marker: Span,
}
