//! Errors and warnings as data. Rendering them is the caller's job.

mod bracketed;
mod code;
mod detail;
pub(crate) mod report;

use std::fmt;
use std::ops::Range;

#[doc(hidden)]
pub use bracketed::{Bracket, BracketedInput};
#[doc(hidden)]
pub use code::Code;
#[doc(hidden)]
pub use detail::{ActionExample, Benefit, Detail, Presenter, Slot};

/// A range of bytes in the grammar's decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// The byte after the last.
    pub end: usize,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    /// The smallest span that holds both.
    #[must_use]
    pub fn to(self, other: Self) -> Self {
        Self::new(self.start.min(other.start), self.end.max(other.end))
    }

    /// The empty span at its start, for an insertion.
    #[must_use]
    pub const fn before(self) -> Self {
        Self::new(self.start, self.start)
    }

    /// The empty span at its end, for an insertion.
    #[must_use]
    pub const fn after(self) -> Self {
        Self::new(self.end, self.end)
    }

    /// The span as a range, to slice text with.
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// Whether a diagnostic stops generation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The grammar cannot be used.
    Error,
    /// The grammar can be used, but probably does not say what was meant.
    Warning,
}

/// A place in the grammar, and what to say about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// Where.
    pub span: Span,
    /// Shown beside the carets; may be empty.
    pub message: String,
}

/// An edit that would mend the fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What the edit does.
    pub message: String,
    /// The text to replace; empty for an insertion.
    pub span: Span,
    /// The new text.
    pub replacement: String,
    /// Which of its diagnostic's fixes the edit is part of, from 0. The edits of one fix are made
    /// together. Different fixes are alternatives.
    #[doc(hidden)]
    pub fix: usize,
}

/// One fault in a grammar. Its [`code`](Self::code) is for programs; its wording may change.
///
/// ```
/// let text = "%% s : 'a' oops ;";
/// let error = &lrgen_core::reader::read(text).diagnostics[0];
/// assert_eq!((error.code, &text[error.labels[0].span.range()]), ("undefined-symbol", "oops"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops generation.
    pub severity: Severity,
    /// A stable name in kebab case, by which a warning is allowed or denied.
    pub code: &'static str,
    /// One line that states the fault.
    pub message: String,
    /// The places involved. The first is the primary one.
    pub labels: Vec<Label>,
    /// Background. A note may span lines, which are shown as they are.
    pub notes: Vec<String>,
    /// What to do next.
    pub helps: Vec<String>,
    /// Edits that would mend it.
    pub suggestions: Vec<Suggestion>,
    /// The data behind those notes, helps and suggestions that a front end may word in its own way.
    #[doc(hidden)]
    pub details: Vec<(Slot, Detail)>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            code,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            helps: Vec::new(),
            suggestions: Vec::new(),
            details: Vec::new(),
        }
    }

    /// A warning with no place yet.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(code, message)
        }
    }

    /// Adds a place. The first one added is the primary one.
    #[must_use]
    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label {
            span,
            message: message.into(),
        });
        self
    }

    /// Adds background.
    #[must_use]
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds what to do next.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.helps.push(help.into());
        self
    }

    /// Adds an edit that would mend the fault.
    #[must_use]
    pub fn suggest(
        mut self,
        message: impl Into<String>,
        span: Span,
        replacement: impl Into<String>,
    ) -> Self {
        self.suggestions.push(Suggestion {
            message: message.into(),
            span,
            replacement: replacement.into(),
            fix: self.suggestions.last().map_or(0, |last| last.fix + 1),
        });
        self
    }

    /// Adds an edit that must be made together with the one added last.
    #[doc(hidden)]
    #[must_use]
    pub fn suggest_also(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.suggestions.push(Suggestion {
            message: "and also".to_owned(),
            span,
            replacement: replacement.into(),
            fix: self.suggestions.last().map_or(0, |last| last.fix),
        });
        self
    }

    /// Whether it is of this kind.
    #[doc(hidden)]
    pub fn is(&self, code: Code) -> bool {
        self.code == code.name()
    }

    /// Whether it stops generation.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Prints the message alone, since the places mean nothing without the grammar's text.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Whether any of `diagnostics` stops generation.
pub fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
