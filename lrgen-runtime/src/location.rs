//! Lines and columns.

use core::fmt;

use super::boundary::{floor_boundary, is_continuation};
use super::heap::Vec;

/// A place in a text as editors show it. It prints as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// From 1. A line ends at `\n`, and so also at `\r\n`.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

impl Location {
    /// The place of the byte at `offset` in `text`, or of the text's end if that comes first.
    ///
    /// ```
    /// assert_eq!(lrgen_runtime::Location::of("one\nété", 6).to_string(), "2:2");
    /// ```
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text.as_bytes()[..floor_boundary(text, offset)];
        Self::start(text).after(before).in_visible_column()
    }

    /// The place of the first character. A byte-order mark is given column 0, so that the character
    /// after it is in column 1.
    fn start(text: &str) -> Self {
        let column = usize::from(!text.starts_with('\u{feff}'));
        Self { line: 1, column }
    }

    /// Turns the column 0 of a byte-order mark into 1.
    fn in_visible_column(self) -> Self {
        let column = self.column.max(1);
        Self { column, ..self }
    }

    /// The place after `bytes`, which may start or end inside a character.
    fn after(self, bytes: &[u8]) -> Self {
        let lines = bytes.iter().filter(|&&byte| byte == b'\n').count();
        let last_line = bytes.iter().rev().take_while(|&&byte| byte != b'\n');
        let characters = last_line.filter(|&&byte| !is_continuation(byte)).count();
        Self {
            line: self.line + lines,
            column: characters + if lines == 0 { self.column } else { 1 },
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds the locations of many offsets in one text, in any order, in linear time overall.
///
/// It remembers the location at the end of each block of the text that it has read, and counts on
/// from the last block before the offset.
pub(super) struct Locator {
    block_ends: Vec<Location>,
}

impl Locator {
    const BLOCK_BYTES: usize = 256;

    pub(super) const fn new() -> Self {
        Self {
            block_ends: Vec::new(),
        }
    }

    pub(super) fn locate(&mut self, text: &str, offset: usize) -> Location {
        let before = &text.as_bytes()[..floor_boundary(text, offset)];
        let blocks = before.chunks_exact(Self::BLOCK_BYTES);
        let (count, rest) = (blocks.len(), blocks.remainder());
        let end_of = |blocks: &[Location]| blocks.last().copied().unwrap_or(Location::start(text));
        for block in blocks.skip(self.block_ends.len()) {
            self.block_ends.push(end_of(&self.block_ends).after(block));
        }
        end_of(&self.block_ends[..count])
            .after(rest)
            .in_visible_column()
    }
}
