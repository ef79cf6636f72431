//! Lines and columns.

use core::fmt;
use core::ops::Range;

use super::boundary::start_of_character;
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
        Self::start(text.as_bytes()).on_to(text.as_bytes(), 0, offset)
    }

    /// The place of the first character. A byte-order mark is given column 0, so that the character
    /// after it is in column 1.
    pub(super) fn start(text: &[u8]) -> Self {
        let column = usize::from(!text.starts_with("\u{feff}".as_bytes()));
        Self { line: 1, column }
    }

    /// The place of the character at `offset`, given that this is the place at `from`.
    pub(super) fn on_to(self, text: &[u8], from: usize, offset: usize) -> Self {
        let start = start_of_character(text, offset);
        let Self { line, column } = self.after(text, from..start.max(from));
        // A character that started before `from` has been counted already.
        let column = (column - usize::from(start < from)).max(1);
        Self { line, column }
    }

    /// The place after the bytes in `range`, which may start or end inside a character.
    pub(super) fn after(self, text: &[u8], range: Range<usize>) -> Self {
        let lines = count_lines(&text[range.clone()]);
        let last_line = range.rev().take_while(|&at| text[at] != b'\n');
        let characters = last_line
            .filter(|&at| start_of_character(text, at) == at)
            .count();
        Self {
            line: self.line + lines,
            column: characters + if lines == 0 { self.column } else { 1 },
        }
    }
}

/// A stream counts the lines of all its input. Sums that fit in a byte let the compiler compare and
/// add many bytes at once.
fn count_lines(bytes: &[u8]) -> usize {
    let in_chunk = |chunk: &[u8]| {
        chunk
            .iter()
            .fold(0, |sum, &byte| sum + u8::from(byte == b'\n'))
    };
    bytes.chunks(128).map(in_chunk).map(usize::from).sum()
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
pub struct Locator {
    block_ends: Vec<Location>,
}

impl Locator {
    const BLOCK_BYTES: usize = 256;

    pub(super) const fn new() -> Self {
        Self {
            block_ends: Vec::new(),
        }
    }

    pub(super) fn locate(&mut self, text: &[u8], offset: usize) -> Location {
        let count = offset.min(text.len()) / Self::BLOCK_BYTES;
        let end_of = |blocks: &[Location]| blocks.last().copied().unwrap_or(Location::start(text));
        for block in self.block_ends.len()..count {
            let range = block * Self::BLOCK_BYTES..(block + 1) * Self::BLOCK_BYTES;
            self.block_ends
                .push(end_of(&self.block_ends).after(text, range));
        }
        end_of(&self.block_ends[..count]).on_to(text, count * Self::BLOCK_BYTES, offset)
    }
}
