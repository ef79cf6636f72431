//! The text of a pattern, as the parser of regular expressions is given it.

use std::ops::Range;

use regex_syntax::ast;

use crate::diagnostic::Span;
use crate::grammar::UserCode;

/// A pattern or fragment with LF for each CRLF, so that one written over several lines matches the
/// same text whichever line ends its file has.
pub(super) struct PatternText {
    pub text: String,
    /// Where the whole pattern stands in the file.
    pub span: Span,
    /// The offset in `text` of each LF that had a CR before it.
    shortened_breaks: Vec<usize>,
}

impl PatternText {
    pub fn new(code: &UserCode) -> Self {
        let breaks = code.text.match_indices("\r\n").enumerate();
        Self {
            text: code.text.replace("\r\n", "\n"),
            span: code.span,
            shortened_breaks: breaks.map(|(removed, (at, _))| at - removed).collect(),
        }
    }

    /// Where a part of `text` stands in the file.
    pub fn locate(&self, part: &ast::Span) -> Span {
        self.locate_range(part.start.offset..part.end.offset)
    }

    /// As [`locate`](Self::locate), for a range of bytes.
    pub fn locate_range(&self, part: Range<usize>) -> Span {
        let in_file = |offset: usize| {
            let removed = self.shortened_breaks.partition_point(|&at| at < offset);
            self.span.start + offset + removed
        };
        Span::new(in_file(part.start), in_file(part.end))
    }
}
