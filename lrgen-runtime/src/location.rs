//! Lines and columns.

use core::fmt;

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
        let before = &text.as_bytes()[..text.floor_char_boundary(offset)];
        Self::start(text).after(before).visible()
    }

    /// A byte-order mark stands before the first column.
    fn start(text: &str) -> Self {
        let column = usize::from(!text.starts_with('\u{feff}'));
        Self { line: 1, column }
    }

    fn visible(self) -> Self {
        let column = self.column.max(1);
        Self { column, ..self }
    }

    /// The place after `bytes`, which may start or end inside a character.
    fn after(self, bytes: &[u8]) -> Self {
        let lines = bytes.iter().filter(|&&byte| byte == b'\n').count();
        let last_line = bytes.iter().rev().take_while(|&&byte| byte != b'\n');
        let characters = last_line.filter(|&&byte| byte & 0xc0 != 0x80).count();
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

/// Keeps the place of every so many bytes, so that errors cost one pass over the text in any order.
pub(super) struct Locator {
    milestones: Vec<Location>,
}

impl Locator {
    const STRIDE: usize = 256;

    pub(super) const fn new() -> Self {
        Self {
            milestones: Vec::new(),
        }
    }

    pub(super) fn locate(&mut self, text: &str, offset: usize) -> Location {
        let offset = text.floor_char_boundary(offset);
        let (strides, rest) = text.as_bytes()[..offset].as_chunks::<{ Self::STRIDE }>();
        for stride in strides.iter().skip(self.milestones.len()) {
            let last = self.milestones.last().copied();
            self.milestones
                .push(last.unwrap_or(Location::start(text)).after(stride));
        }
        let nearest = self.milestones[..strides.len()].last().copied();
        nearest
            .unwrap_or(Location::start(text))
            .after(rest)
            .visible()
    }
}
