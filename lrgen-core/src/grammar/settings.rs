//! The declarations of a grammar that are not about its symbols.

use super::{ActionId, Code, Method, TokenId};
use crate::diagnostic::Span;

/// The language of a grammar's code, as far as the file shows it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Nothing tells: `$$ = $1 + $3;` is as good in Rust as in C.
    #[default]
    Undecided,
    /// Something in the file only makes sense in Rust.
    Rust,
    /// Another language's name, and the place that gives it away.
    Foreign(&'static str, Span),
}

/// `%define name value`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Define {
    /// The variable, in its current spelling.
    pub name: String,
    /// The value without its braces or quotes; empty if there is none.
    pub value: Code,
    /// The whole declaration.
    pub span: Span,
}

impl Define {
    /// The value as a number from 1 to `u32::MAX`.
    pub(crate) fn limit(&self) -> Option<usize> {
        let limit: u32 = self.value.text.trim().replace('_', "").parse().ok()?;
        (limit > 0).then_some(limit as usize)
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

/// The declarations of a grammar that are not about its symbols.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// `%define lr.type`.
    pub method: Option<Method>,
    /// `%define lr.keep-unreachable-state`.
    pub keep_unreachable_states: bool,
    /// The conflicts that the whole grammar declares.
    pub expected: Expected,
    /// The conflicts that single rules declare.
    pub(crate) expected_of_rules: Vec<RuleExpectation>,
    /// Every `%define`, in order.
    pub defines: Vec<Define>,
    /// Each pair of braces after `%parse-param` or `%param`.
    pub parameters: Vec<Code>,
    /// `%{ %}` and `%code`, in the order in which they are emitted.
    pub prologue: Vec<Code>,
    /// What follows the second `%%`.
    pub epilogue: Option<Code>,
    /// `%insert TOKEN { value }`: the value of a token that repair makes up.
    pub insertions: Vec<(TokenId, ActionId)>,
    /// Directives that a generated parser cannot honour, such as `%glr-parser`, by name.
    pub unsupported: Vec<(String, Span)>,
    /// The first member of a `%union` that is not `name: Type`.
    #[doc(hidden)]
    pub foreign_member: Option<Span>,
    /// The language of the code.
    pub language: Language,
    /// The first `%%`, before which a new declaration can go.
    pub rules_marker: Span,
}

impl Settings {
    /// The `%define` of this name.
    pub fn define(&self, name: &str) -> Option<&Define> {
        self.defines.iter().find(|define| define.name == name)
    }

    /// The limit that the `%define` of this name sets. The reader refuses a value that is none.
    pub fn limit(&self, name: &str) -> Option<usize> {
        self.define(name)?.limit()
    }
}
