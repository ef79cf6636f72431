//! A piece of the user's Rust in the form in which it goes into the generated file.

use std::ops::Range;

use lrgen_core::sort::sort_by_key;

use super::lexed::Lexed;

/// A range of some code, and the text to put in its place.
pub(crate) type Edit = (Range<usize>, String);

/// The user's code after lrgen's edits. It has the same lines as in the grammar, each ending in LF.
pub(crate) struct Snippet {
    pub(crate) text: String,
    /// The offset in the grammar's sources at which the code starts.
    pub(crate) start: usize,
    /// The literals in `text` that span lines, in order.
    literals: Vec<Range<usize>>,
}

impl Snippet {
    /// Applies `edits` to `code`, whose tokens are `lexed`. An edit inside another is ignored.
    pub(crate) fn new(code: &str, start: usize, lexed: &Lexed, mut edits: Vec<Edit>) -> Self {
        // rustc reads CRLF as LF even in a raw string, so this changes no meaning.
        edits.extend(
            code.match_indices("\r\n")
                .map(|(at, _)| (at..at + 1, String::new())),
        );
        sort_by_key(&mut edits, |(range, _)| range.start);
        // Where each edit ends, in `code` and in `text`.
        let (mut text, mut ends, mut copied) = (String::new(), vec![(0, 0)], 0);
        let mut literals = lexed.multi_line_literals(code);
        for (range, replacement) in edits {
            if range.start < copied {
                continue;
            }
            if code[range.clone()].contains('\n') {
                literals.retain(|it| !range.contains(&it.start));
            }
            text.extend([&code[copied..range.start], &replacement]);
            copied = range.end;
            ends.push((copied, text.len()));
        }
        text.push_str(&code[copied..]);
        let moved = |offset: usize| {
            let (old, new) = ends[ends.partition_point(|&(old, _)| old <= offset) - 1];
            new + (offset - old)
        };
        let literals = (literals.into_iter())
            .map(|literal| moved(literal.start)..moved(literal.end))
            .collect();
        Self {
            text,
            start,
            literals,
        }
    }

    /// Whether `offset` in the text lies within a literal that spans lines.
    pub(crate) fn is_in_literal(&self, offset: usize) -> bool {
        let next = self.literals.partition_point(|it| it.end <= offset);
        self.literals.get(next).is_some_and(|it| it.start < offset)
    }
}
