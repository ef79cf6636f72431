//! Lines and columns.

use core::fmt;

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
        Locator::new().locate(text, offset)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds each place from the one before, so that many errors cost one pass over the text.
pub(super) struct Locator {
    offset: usize,
    location: Location,
}

impl Locator {
    pub(super) const fn new() -> Self {
        Self {
            offset: 0,
            location: Location { line: 1, column: 1 },
        }
    }

    pub(super) fn locate(&mut self, text: &str, offset: usize) -> Location {
        let offset = text.floor_char_boundary(offset);
        let between = &text[offset.min(self.offset)..offset.max(self.offset)];
        let lines = between.bytes().filter(|&byte| byte == b'\n').count();
        let Location { line, column } = self.location;
        self.location = match (offset >= self.offset, lines) {
            (true, 0) => Location {
                line,
                column: column + between.chars().count(),
            },
            (false, 0) => Location {
                line,
                column: column - between.chars().count(),
            },
            (forward, _) => Location {
                line: if forward { line + lines } else { line - lines },
                column: text[line_start(text, offset)..offset].chars().count() + 1,
            },
        };
        self.offset = offset;
        self.location
    }
}

pub(super) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}
