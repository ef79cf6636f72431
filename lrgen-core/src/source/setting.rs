//! A `%define` that comes from outside the grammar's files.

use crate::diagnostic::Span;

/// What messages call the place of a [`Setting`].
pub(super) const PLACE: &str = "<options>";

/// A variable of `%define` with its value, as a command line or a build script gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    /// `name` or `name=value`, on one line. The value may stand in braces or quotes.
    pub text: String,
    /// Whether it overrides the grammar's own `%define`. If not, the two must agree.
    pub is_forced: bool,
}

impl Setting {
    /// One that the grammar must not contradict.
    pub fn new(text: &str) -> Self {
        Self {
            text: text.replace(char::is_control, " "),
            is_forced: false,
        }
    }

    /// One that overrides the grammar.
    pub fn forced(text: &str) -> Self {
        Self {
            is_forced: true,
            ..Self::new(text)
        }
    }

    /// The places of the name and of the bare value, if the text stands at `start`.
    pub(crate) fn parts(&self, start: usize) -> (Span, Span) {
        let (name, value) = self.text.split_once('=').unwrap_or((&self.text, ""));
        let inside = |(open, close)| value.strip_prefix(open)?.strip_suffix(close);
        let enclosed = [('{', '}'), ('"', '"')].into_iter().find_map(inside);
        let end = start + self.text.len() - usize::from(enclosed.is_some());
        let value = enclosed.unwrap_or(value).trim_start();
        let value_start = end - value.len();
        (
            Span::new(start, start + name.len()),
            Span::new(value_start, value_start + value.trim_end().len()),
        )
    }
}
