//! From byte offsets to lines and columns.

use lrgen_core::diagnostic::Span;

/// Characters are counted ahead in blocks of this size, so that a column costs little on a huge line.
const BLOCK_BYTES: usize = 1024;

/// A place in a text. Both numbers start at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line. Only a line feed ends one.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
}

/// A text, indexed by line.
#[derive(Debug)]
pub struct SourceMap<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    characters_before_block: Vec<usize>,
}

impl<'a> SourceMap<'a> {
    /// Indexes `text`.
    pub fn new(text: &'a str) -> Self {
        let mut line_starts = vec![0];
        line_starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        let mut map = Self {
            text,
            line_starts,
            characters_before_block: vec![0],
        };
        for block in 1..=text.len() / BLOCK_BYTES {
            let before = map.characters_before(block - 1, block * BLOCK_BYTES);
            map.characters_before_block.push(before);
        }
        map
    }

    /// The text.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// Where the byte at `offset` is.
    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let before = |offset| self.characters_before(offset / BLOCK_BYTES, offset);
        let column = before(offset) - before(self.line_starts[line - 1]) + 1;
        Position { line, column }
    }

    /// The nearest span that lies within the text and splits no character. The end of a text is on
    /// its last line, not after that line's break.
    pub(super) fn clamp(&self, span: Span) -> Span {
        let text = self.text.strip_suffix('\n').unwrap_or(self.text);
        let text = text.strip_suffix('\r').unwrap_or(text);
        let start = text.floor_char_boundary(span.start);
        Span::new(start, text.ceil_char_boundary(span.end.max(start)))
    }

    /// The line that holds `offset`, with its line break.
    pub(super) fn line_at(&self, offset: usize) -> Span {
        let next = self.line_starts.partition_point(|&start| start <= offset);
        let end = self.line_starts.get(next).copied();
        Span::new(self.line_starts[next - 1], end.unwrap_or(self.text.len()))
    }

    /// The characters before `offset`, counted on from the start of `block`.
    fn characters_before(&self, block: usize, offset: usize) -> usize {
        let [start, end] =
            [block * BLOCK_BYTES, offset].map(|at| self.text.floor_char_boundary(at));
        self.characters_before_block[block] + self.text[start..end].chars().count()
    }
}
