//! The two kinds of input that a scanner reads.

use core::ops::{Index, Range};

use super::super::super::boundary::{ceil_boundary, floor_boundary};
use super::super::super::heap::{String, format};

/// How many bytes of a text an error quotes.
const MOST_QUOTED: usize = 32;

/// `str`, whose units are characters, or `[u8]`, whose units are bytes.
pub trait Text: AsRef<[u8]> + Index<Range<usize>, Output = Self> + 'static {
    /// No text.
    const EMPTY: &'static Self;

    /// The number and the end of the unit that starts at `at`, which is before the end.
    fn unit(&self, at: usize) -> (u32, usize);

    /// The last offset between two units that is not after `offset`.
    fn floor(&self, offset: usize) -> usize;

    /// The text, if it is a `str`.
    fn as_str(&self) -> Option<&str> {
        None
    }

    /// The unit at `at` as a message names it.
    fn describe(&self, at: usize) -> String;

    /// The start of the text, in quotes.
    fn quote(&self) -> String {
        let start = &self.as_ref()[..self.floor(MOST_QUOTED)];
        match &*String::from_utf8_lossy(start) {
            "\"" => format!("{:?}", '"'),
            text => format!("{text:?}"),
        }
    }
}

impl Text for str {
    const EMPTY: &'static Self = "";

    #[inline]
    fn unit(&self, at: usize) -> (u32, usize) {
        let c = self[at..].chars().next().unwrap_or(char::MAX);
        (c.into(), at + c.len_utf8())
    }

    #[inline]
    fn floor(&self, offset: usize) -> usize {
        floor_boundary(self, offset)
    }

    fn as_str(&self) -> Option<&str> {
        Some(self)
    }

    fn describe(&self, at: usize) -> String {
        format!(
            "character {:?}",
            self[at..].chars().next().unwrap_or(char::MAX)
        )
    }
}

impl Text for [u8] {
    const EMPTY: &'static Self = &[];

    #[inline]
    fn unit(&self, at: usize) -> (u32, usize) {
        (self[at].into(), at + 1)
    }

    #[inline]
    fn floor(&self, offset: usize) -> usize {
        offset.min(self.len())
    }

    fn describe(&self, at: usize) -> String {
        match self[at] {
            byte if byte.is_ascii() => format!("character {:?}", char::from(byte)),
            byte => format!("byte {byte:#04X}"),
        }
    }
}

/// The end of the character that starts at `at`.
#[inline]
#[must_use]
pub fn after_character(text: &str, at: usize) -> usize {
    ceil_boundary(text, at + 1)
}
