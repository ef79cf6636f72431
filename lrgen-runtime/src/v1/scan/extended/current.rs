//! The match that a pattern's action is run for, and what the action's macros can do to it.

use super::super::super::super::heap::{String, Vec, format};
use super::super::super::Span;
use super::super::{Cursor, Switch, Text};

/// How many tokens may be emitted at one place, together with the matches that take no text there.
/// It is as large as the parser's stack, so that there can be a `DEDENT` for every level on it.
const MOST_WITHOUT_PROGRESS: usize = 1_000_000;

/// A scanner's latest match. `X` is the type of the text, and `T` that of the tokens.
///
/// A method that returns `false` has recorded a fault, and the action must then be left.
pub struct Match<'input, X: ?Sized, T> {
    /// It stands at the end of the match.
    pub(super) place: Cursor<'input, X>,
    /// Where the match starts in the cursor's text.
    pub(super) start: usize,
    /// Where the cursor's text starts in the input. It is 0 unless the input comes in pieces.
    pub(super) base: usize,
    /// What `emit_token!` was given, in order.
    pub(super) emitted: Vec<T>,
    /// What `return_token!` was given.
    pub(super) chosen: Option<T>,
    /// How a macro was misused.
    pub(super) fault: Option<String>,
    /// An offset in the input, and how much has happened there without the scanner moving on.
    pub(super) standstill: (usize, usize),
}

impl<'input, X: Text + ?Sized, T> Match<'input, X, T> {
    /// `$text`.
    #[inline]
    pub fn text(&self) -> &'input X {
        &self.place.text[self.start..self.place.at]
    }

    /// `$rest`.
    #[inline]
    pub fn rest(&self) -> &'input X {
        let text = self.place.text;
        &text[self.place.at..text.as_ref().len()]
    }

    /// `@$`.
    #[inline]
    pub fn span(&self) -> Span {
        Span::new(self.base + self.start, self.base + self.place.at)
    }

    /// `extend_match!`.
    #[inline]
    pub fn extend(&mut self, length: usize) -> bool {
        self.end_after(self.place.at, self.rest(), length, "extend_match")
    }

    /// `shorten_match!`.
    #[inline]
    pub fn shorten(&mut self, length: usize) -> bool {
        self.end_after(self.start, self.text(), length, "shorten_match")
    }

    /// Ends the match after the first `length` bytes of `part`, which starts at `from`.
    #[inline]
    fn end_after(&mut self, from: usize, part: &X, length: usize, name: &str) -> bool {
        if part.floor(length) == length {
            self.place.at = from + length;
            return true;
        }
        self.fault = Some(bad_length(name, length, part.as_ref().len()));
        false
    }

    /// `emit_token!`.
    #[inline]
    pub fn emit(&mut self, token: T) -> bool {
        self.emitted.push(token);
        self.stand_still()
    }

    /// `return_token!`.
    #[inline]
    pub fn choose(&mut self, token: T) {
        self.chosen = Some(token);
    }

    /// `push_mode!`, `pop_mode!` and `switch_mode!`.
    #[inline]
    pub fn switch_mode(&mut self, switch: Switch) {
        self.place.switch(switch, self.span());
    }

    /// Counts one more thing that takes no text. Past the limit the scanner gives up on the rest of
    /// its text, since it would most likely stall again at the next character.
    pub(super) fn stand_still(&mut self) -> bool {
        let (here, (last, count)) = (self.base + self.start, self.standstill);
        let count = if here == last { count + 1 } else { 1 };
        self.standstill = (here, count);
        if count <= MOST_WITHOUT_PROGRESS {
            return true;
        }
        self.fault = Some(format!(
            "the scanner is stuck: it has passed the limit of {MOST_WITHOUT_PROGRESS} emitted tokens \
             and empty matches at one place"
        ));
        self.emitted.clear();
        self.place.at = self.place.text.as_ref().len();
        false
    }
}

#[cold]
fn bad_length(name: &str, length: usize, most: usize) -> String {
    match length > most {
        true => format!("`{name}!({length})` asks for more than the {most} bytes that there are"),
        false => format!("`{name}!({length})` would end the match inside a character"),
    }
}
