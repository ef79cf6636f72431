//! What generated scanners share.
//!
//! A scanner has its DFA in two forms. The common paths are generated as code, [`Lexicon::direct`],
//! which is fast and never backs up. Where that code cannot decide, the match is made again from the
//! [`Tables`], which hold the whole DFA.

mod cursor;
mod dfa;
pub mod extended;
mod set;
mod text;

use core::marker::PhantomData;

pub use self::cursor::{Checkpoint, Cursor, Switch};
pub use self::dfa::Tables;
pub use self::set::Set;
pub use self::text::{Text, after_character};
use super::super::location::Locator;
use super::{Error, Next, Semantics, Source, Span};

/// The fault of a pattern's action, in a parser that cannot tell the failure's cause.
#[cold]
pub fn fail<E>(failure: E, span: Span) -> Error<E> {
    Error::of_action(failure, span)
}

/// A grammar's patterns, and the tokens that they make.
pub trait Lexicon<'input>: Semantics {
    /// The integer type of the tables' entries.
    type Number: Copy + Into<u32> + 'static;
    /// The DFA.
    const TABLES: &'static Tables<Self::Number>;

    /// The states that are inside a known kind of token, sorted, each with the name of that kind.
    const UNFINISHED: &'static [(usize, &'static str)] = &[];

    /// The pattern and the end of the longest match from `at`, or `None` to leave it to the tables.
    fn direct(text: &str, at: usize, mode: usize) -> Option<(usize, usize)>;

    /// The next token after any skipped text.
    fn next(cursor: &mut Cursor<'input>) -> Next<Self::Token, Self::Failure>;

    /// Turns the token that `text` matched into its fallback.
    fn fall_back_from(
        _text: &'input str,
        token: Self::Token,
        span: Span,
    ) -> Result<Self::Token, Error<Self::Failure>> {
        Self::fall_back(token, span)
    }
}

/// The tokens of a text, for a parser or as an iterator.
pub struct Scanner<'input, L> {
    cursor: Cursor<'input>,
    locator: Locator,
    lexicon: PhantomData<fn() -> L>,
}

impl<'input, L> Scanner<'input, L> {
    /// A scanner at the start of `text`. It allocates nothing yet.
    #[inline]
    #[must_use]
    pub const fn new(text: &'input str) -> Self {
        Self {
            cursor: Cursor::new(text),
            locator: Locator::new(),
            lexicon: PhantomData,
        }
    }
}

impl<'input, L: Lexicon<'input>> Source<L> for Scanner<'input, L> {
    #[inline(always)]
    fn next(&mut self) -> Next<L::Token, L::Failure> {
        L::next(&mut self.cursor)
    }

    fn text(&self) -> Option<&str> {
        Some(self.cursor.text)
    }

    fn fall_back(&mut self, token: L::Token, span: Span) -> Result<L::Token, Error<L::Failure>> {
        L::fall_back_from(self.cursor.text(span), token, span)
    }

    fn switch_mode(&mut self, switch: Switch, span: Span) {
        self.cursor.switch(switch, span);
    }

    fn checkpoint(&mut self) -> Option<Checkpoint> {
        Some(self.cursor.checkpoint())
    }

    fn rewind(&mut self, to: Checkpoint) {
        self.cursor.rewind(to);
    }

    fn has_reread_too_much(&self) -> bool {
        self.cursor.has_reread_too_much()
    }
}

impl<'input, L: Lexicon<'input>> Iterator for Scanner<'input, L> {
    type Item = Result<(L::Token, Span), Error<L::Failure>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match L::next(&mut self.cursor) {
            Next::Token(token, span) => Some(Ok((token, span))),
            Next::Fault(mut fault) => {
                let text = self.cursor.text.as_bytes();
                fault
                    .details
                    .locate(|offset| Some(self.locator.locate(text, offset)));
                Some(Err(fault))
            }
            Next::End(_) | Next::Pause => None,
        }
    }
}

/// In `parse_tokens(scan(text))`, an error from the generated scanner is wrapped as if it came from an
/// outside scanner. This returns the original error, and leaves any other as it is.
#[cold]
#[must_use]
pub fn unwrap_own<E: 'static>(mut fault: Error<E>) -> Error<E> {
    match fault.details.scanner_error.take().map(|it| it.downcast()) {
        Some(Ok(own)) => return *own,
        Some(Err(foreign)) => fault.details.scanner_error = Some(foreign),
        None => {}
    }
    fault
}
