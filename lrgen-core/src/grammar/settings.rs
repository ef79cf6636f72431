//! The declarations of a grammar that are not about its symbols.

use std::fmt;
use std::str::FromStr;

use super::{ActionId, Code, TokenId};
use crate::diagnostic::{Diagnostic, Span};

/// A way to build the automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): reduce whatever comes next.
    Lr0,
    /// SLR(1): reduce on FOLLOW sets.
    Slr,
    /// LALR(1): canonical LR(1) with same-core states merged.
    #[default]
    Lalr,
    /// IELR(1): acts as canonical LR(1), at about LALR's size.
    Ielr,
    /// Canonical LR(1).
    Canonical,
}

impl Method {
    /// Every method, from the weakest to the strongest.
    pub const ALL: &[Self] = &[
        Self::Lr0,
        Self::Slr,
        Self::Lalr,
        Self::Ielr,
        Self::Canonical,
    ];

    /// The name that `--lr` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Canonical => "canonical",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = String;

    /// Takes the names of `--lr`, and Bison's `canonical-lr`.
    fn from_str(name: &str) -> Result<Self, String> {
        let name = if name == "canonical-lr" {
            "canonical"
        } else {
            name
        };
        let known = Self::ALL
            .iter()
            .copied()
            .find(|method| method.name() == name);
        known.ok_or_else(|| format!("`{name}` is not one of lr0, slr, lalr, ielr and canonical"))
    }
}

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

    /// The number that the `%define` of this name gives, if there is one.
    pub(crate) fn number(&self, name: &str) -> Result<Option<usize>, Box<Diagnostic>> {
        let number = |define: &Define| {
            define.value.text.trim().parse().map_err(|_| {
                let error = Diagnostic::error("invalid-define", format!("`{name}` takes a number"));
                Box::new(error.label(define.span, ""))
            })
        };
        self.define(name).map(number).transpose()
    }
}
