//! Scanners that do more than take the longest match of a `str`: those with context, bytes, streams
//! or `<<EOF>>`, and those whose actions have state or steer the scanner.
//!
//! A plain scanner is a trait's method, which can see nothing but its cursor. An extended one is a
//! closure, so it can borrow the `%parse-param`s and `%var`s of the call that it serves.
//!
//! A standalone parser embeds this module only if it uses it.

mod current;
mod cursor;
mod search;
pub mod stream;
mod window;

use core::fmt::Display;

pub use self::current::Match;
pub use self::cursor::Cursor;
pub use self::search::{Check, Condition, Context};
use super::super::super::heap::String;
use super::super::super::location::{Location, Locator};
use super::super::{Error, Next, Semantics, Source, Span};
use super::{Checkpoint, Switch, Tables, Text};

/// A grammar's automaton. States and patterns are numbered from 1.
pub trait Automaton: Semantics {
    /// What it reads.
    type Text: Text + ?Sized;
    /// The integer type of the tables' entries.
    type Number: Copy + Into<u32> + 'static;
    /// The DFA.
    const TABLES: &'static Tables<Self::Number>;
    /// Its anchors and lookaheads, if it has any.
    const CONTEXT: Option<&'static Context> = None;
    /// For each mode, its `<<EOF>>` pattern or 0. It may be empty if no mode has one.
    const AT_END: &'static [usize] = &[];
    /// As [`Lexicon::UNFINISHED`](super::Lexicon::UNFINISHED).
    const UNFINISHED: &'static [(usize, &'static str)] = &[];
    /// If the input can come in pieces, how many bytes a token and its lookahead may take.
    const TOKEN_LIMIT: Option<usize> = None;

    /// The pattern and the end of the longest match from `at`, or `None` to leave it to the tables.
    fn direct(text: &Self::Text, at: usize, mode: usize) -> Option<(usize, usize)>;
}

/// What a scanner's closure is asked for.
pub enum Request<T> {
    /// The next token after any skipped text.
    Next,
    /// The `%fallback` of this token, which is the last one.
    FallBack(T, Span),
}

/// The tokens of a text, for a parser or as an iterator. `F` is the generated closure.
pub struct Scanner<'input, A: Automaton, F> {
    cursor: Cursor<'input, A>,
    locator: Locator,
    serve: F,
}

impl<'input, A: Automaton, F> Scanner<'input, A, F>
where
    F: FnMut(&mut Cursor<'input, A>, Request<A::Token>) -> Next<A::Token, A::Failure>,
{
    /// A scanner at the start of `text`. It allocates nothing yet.
    #[inline]
    pub fn new(text: &'input A::Text, serve: F) -> Self {
        Self {
            cursor: Cursor::new(text),
            locator: Locator::new(),
            serve,
        }
    }
}

impl<'input, A: Automaton, F> Source<A> for Scanner<'input, A, F>
where
    F: FnMut(&mut Cursor<'input, A>, Request<A::Token>) -> Next<A::Token, A::Failure>,
{
    #[inline(always)]
    fn next(&mut self) -> Next<A::Token, A::Failure> {
        (self.serve)(&mut self.cursor, Request::Next)
    }

    fn text(&self) -> Option<&str> {
        let is_whole = self.cursor.current.base == 0;
        self.cursor.input().as_str().filter(|_| is_whole)
    }

    fn locate(&self, offset: usize, locator: &mut Locator) -> Option<Location> {
        self.cursor.locate(offset, locator)
    }

    fn fall_back(&mut self, token: A::Token, span: Span) -> Result<A::Token, Error<A::Failure>> {
        fallen_back((self.serve)(
            &mut self.cursor,
            Request::FallBack(token, span),
        ))
    }

    fn switch_mode(&mut self, switch: Switch, span: Span) {
        self.cursor.switch(switch, span);
    }

    fn checkpoint(&mut self) -> Option<Checkpoint> {
        Some(self.cursor.current.place.checkpoint())
    }

    fn rewind(&mut self, to: Checkpoint) {
        self.cursor.current.place.rewind(to);
    }

    fn has_reread_too_much(&self) -> bool {
        self.cursor.current.place.has_reread_too_much()
    }
}

impl<'input, A: Automaton, F> Iterator for Scanner<'input, A, F>
where
    F: FnMut(&mut Cursor<'input, A>, Request<A::Token>) -> Next<A::Token, A::Failure>,
{
    type Item = Result<(A::Token, Span), Error<A::Failure>>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        match Source::next(self) {
            Next::Token(token, span) => Some(Ok((token, span))),
            Next::Fault(mut fault) => {
                fault
                    .details
                    .locate(|offset| self.cursor.locate(offset, &mut self.locator));
                Some(Err(fault))
            }
            Next::End(_) | Next::Pause => None,
        }
    }
}

/// The answer to [`Request::FallBack`].
#[inline]
pub fn answer<T, E>(fallback: Result<T, Error<E>>, span: Span) -> Next<T, E> {
    fallback.map_or_else(Next::Fault, |token| Next::Token(token, span))
}

fn fallen_back<T, E>(answer: Next<T, E>) -> Result<T, Error<E>> {
    match answer {
        Next::Token(token, _) => Ok(token),
        Next::Fault(fault) => Err(fault),
        Next::End(_) | Next::Pause => super::super::out_of_step(),
    }
}

/// Tokens from outside, for a grammar whose `%fallback` runs an action that has state. The closure
/// `F` makes the fallback, since it can see that state.
pub struct WithFallback<'s, S, F>(pub &'s mut S, pub F);

impl<V: Semantics, S: Source<V>, F> Source<V> for WithFallback<'_, S, F>
where
    F: FnMut(V::Token, Span) -> Result<V::Token, Error<V::Failure>>,
{
    const WATCHED: bool = S::WATCHED;

    #[inline]
    fn next(&mut self) -> Next<V::Token, V::Failure> {
        self.0.next()
    }

    fn fall_back(&mut self, token: V::Token, span: Span) -> Result<V::Token, Error<V::Failure>> {
        (self.1)(token, span)
    }
}

impl<E: Display> Error<E> {
    /// As [`render`](Self::render), for the input of a grammar with `%define scanner.input bytes`.
    /// Each byte that is not part of a character in UTF-8 is shown as `�`.
    pub fn render_bytes(&self, input: &[u8]) -> String {
        // A control character is drawn as `�` too, and it takes one byte, so every span still fits.
        let mut text = String::with_capacity(input.len());
        for chunk in input.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '\x1a'));
        }
        self.render(&text)
    }
}
