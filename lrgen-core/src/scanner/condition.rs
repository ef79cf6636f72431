//! What a pattern can ask about the text around a place.

use regex_syntax::hir::{Capture, Look};

use crate::define_id;
use crate::diagnostic::Span;

define_id! {
    /// The pattern inside a `(?=…)` or `(?!…)`. Equal ones share a number.
    pub LookaheadId
}

/// A question about a place in the text, which reads nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    /// `\A`.
    TextStart,
    /// `(?m:^)`: at the start of the text, or after `\n`.
    LineStart,
    /// `\z`.
    TextEnd,
    /// `(?m:$)`: at the end of the text, or before `\n`.
    LineEnd,
    /// The text from here on starts with a match of this pattern.
    Ahead(LookaheadId),
}

impl Condition {
    /// `None` for an assertion that patterns cannot make, such as `\b`.
    pub(super) fn of_anchor(anchor: Look) -> Option<Self> {
        match anchor {
            Look::Start => Some(Self::TextStart),
            Look::StartLF => Some(Self::LineStart),
            Look::End => Some(Self::TextEnd),
            Look::EndLF => Some(Self::LineEnd),
            _ => None,
        }
    }
}

/// The opening of a `(?=…)` or `(?!…)`.
///
/// The trees of `regex-syntax` have no node for a lookahead. So it travels through them as a group
/// with a name that no user can write, such as `=120` for a `(?=` at offset 120 of the grammar.
#[derive(Clone, Copy)]
pub(super) struct Opening {
    pub is_negated: bool,
    pub offset: usize,
}

impl Opening {
    pub fn group_name(self) -> String {
        format!("{}{}", if self.is_negated { '!' } else { '=' }, self.offset)
    }

    /// `None` for an ordinary group.
    pub fn of_group(group: &Capture) -> Option<Self> {
        let (sign, offset) = group.name.as_ref()?.split_at_checked(1)?;
        matches!(sign, "=" | "!").then_some(Self {
            is_negated: sign == "!",
            offset: offset.parse().ok()?,
        })
    }

    pub fn span(self) -> Span {
        Span::new(self.offset, self.offset + "(?=".len())
    }
}
