//! Input that comes in pieces.
//!
//! Each piece is added to a buffer, and the parser runs until the scanner comes to a match that more
//! text could change. That match is tried again later from its start, before its action has run. Text
//! that lies behind it is dropped.
//!
//! Invariant: the buffer never reaches more than the limit past the start of that match. So whether a
//! token is too long does not depend on how the input is cut, and neither does `$rest`.
//!
//! A standalone parser embeds this module only if it uses it.

use core::ops::Deref;
use core::str;

use super::super::super::super::boundary::start_of_character;
use super::super::super::super::heap::{String, ToString, Vec, format};
use super::super::super::super::location::Locator;
use super::super::super::entry::Status;
use super::super::super::{BoxError, Error, ErrorKind, Machine, Next, Semantics, Span, Stop};
use super::super::Text;
use super::{Automaton, Cursor, Request, Scanner};

/// How many bytes are read, or added to the buffer, at a time.
const CHUNK: usize = 1 << 16;
/// Text is dropped only when there is at least this much of it.
const LEAST_DROPPED: usize = 1 << 12;
/// The most bytes of a character. The buffer may pass the limit by this much, so that a token which is
/// as long as the limit can be seen to end.
const CHARACTER: usize = 4;
/// Each byte that is fed pays for reading this many again. Without that bound, feeding a long token
/// byte by byte would take quadratic time.
const REREADINGS: usize = 64;

/// A text that can be gathered from pieces.
pub trait Gathered: Text {
    /// What holds it.
    type Buffer: Default + Deref<Target = Self>;

    /// Adds `piece` to the end.
    fn append(buffer: &mut Self::Buffer, piece: &Self);

    /// Removes the first `length` bytes.
    fn drop_front(buffer: &mut Self::Buffer, length: usize);

    /// The longest start of `bytes` that is a text, and whether more bytes could make a text of the rest.
    fn decode(bytes: &[u8]) -> (&Self, bool);
}

impl Gathered for str {
    type Buffer = String;

    fn append(buffer: &mut String, piece: &str) {
        buffer.push_str(piece);
    }

    fn drop_front(buffer: &mut String, length: usize) {
        buffer.drain(..length);
    }

    fn decode(bytes: &[u8]) -> (&str, bool) {
        match str::from_utf8(bytes) {
            Ok(text) => (text, true),
            Err(error) => {
                let valid = str::from_utf8(&bytes[..error.valid_up_to()]);
                (valid.unwrap_or_default(), error.error_len().is_none())
            }
        }
    }
}

impl Gathered for [u8] {
    type Buffer = Vec<u8>;

    fn append(buffer: &mut Vec<u8>, piece: &[u8]) {
        buffer.extend_from_slice(piece);
    }

    fn drop_front(buffer: &mut Vec<u8>, length: usize) {
        buffer.drain(..length);
    }

    fn decode(bytes: &[u8]) -> (&[u8], bool) {
        (bytes, true)
    }
}

/// What a parser keeps between the pieces of its input.
pub struct Stream<A: Automaton<Text: Gathered>> {
    buffer: <A::Text as Gathered>::Buffer,
    /// It has no text between pieces, as it cannot borrow from the buffer beside it. It is `None`
    /// before the first piece.
    cursor: Option<Cursor<'static, A>>,
    /// How many bytes may still be read again.
    credit: usize,
}

impl<A: Automaton<Text: Gathered>> Default for Stream<A> {
    fn default() -> Self {
        Self {
            buffer: Default::default(),
            cursor: None,
            credit: CHUNK * REREADINGS,
        }
    }
}

type Outcome<A> = Result<(), Error<<A as Semantics>::Failure>>;

/// One call's use of a [`Stream`]. `F` is the scanner's closure, and `R` runs the machine.
pub struct Feeder<'p, A: Automaton<Text: Gathered>, F, R> {
    stream: &'p mut Stream<A>,
    machine: &'p mut Machine<A>,
    serve: F,
    run: R,
}

impl<A: Automaton<Text: Gathered>> Stream<A> {
    /// Whether the parser's input is this stream, and not tokens that were pushed. An empty input
    /// counts as a stream, so that its `<<EOF>>` pattern matches.
    #[must_use]
    pub fn is_the_input_of(&self, machine: &Machine<A>) -> bool {
        self.cursor.is_some() || matches!(machine.status, Status::Fresh)
    }

    /// Joins it to the parser.
    pub fn feeder<'p, F, R>(
        &'p mut self,
        machine: &'p mut Machine<A>,
        serve: F,
        run: R,
    ) -> Feeder<'p, A, F, R>
    where
        F: FnMut(&mut Cursor<'_, A>, Request<A::Token>) -> Next<A::Token, A::Failure>,
        R: FnMut(&mut Machine<A>, &mut Scanner<'_, A, &mut F>) -> Stop,
    {
        Feeder {
            stream: self,
            machine,
            serve,
            run,
        }
    }

    /// Where the next match starts in the buffer.
    fn position(&self) -> usize {
        self.cursor.as_ref().map_or(0, |it| it.current.place.at)
    }

    /// How many bytes of the buffer have yet to be made into tokens.
    fn pending(&self) -> usize {
        self.buffer.as_ref().len() - self.position()
    }
}

impl<A: Automaton<Text: Gathered>, F, R> Feeder<'_, A, F, R>
where
    F: FnMut(&mut Cursor<'_, A>, Request<A::Token>) -> Next<A::Token, A::Failure>,
    R: FnMut(&mut Machine<A>, &mut Scanner<'_, A, &mut F>) -> Stop,
{
    /// Takes the next piece.
    pub fn feed(&mut self, mut piece: &A::Text) -> Outcome<A> {
        let limit = A::TOKEN_LIMIT.unwrap_or(0);
        while let Status::Fresh | Status::Waiting = self.machine.status {
            let room = limit.saturating_add(CHARACTER) - self.stream.pending();
            let (taken, length) = (piece.floor(room.min(CHUNK)), piece.as_ref().len());
            A::Text::append(&mut self.stream.buffer, &piece[0..taken]);
            piece = &piece[taken..length];

            let stream = &mut *self.stream;
            let credit = stream.credit.saturating_add(taken * REREADINGS);
            let reread = stream.pending() - taken;
            stream.credit = credit;
            if credit >= reread || stream.pending() > limit {
                stream.credit = credit.saturating_sub(reread);
                self.resume(false)?;
            }
            if matches!(self.machine.status, Status::Waiting) && self.stream.pending() > limit {
                let summary = format!("a token and its lookahead pass the limit of {limit} bytes");
                let start = self.stream.position();
                let span = start..start + self.stream.pending();
                return Err(self.fail(span, |span| Error::new(ErrorKind::BadText, span, summary)));
            }
            if taken == length {
                return Ok(());
            }
        }
        // The parse is over, and this repeats how it ended.
        self.resume(false)
    }

    /// Takes the end of input. The parser is then ready for a new one.
    pub fn finish<Output>(
        mut self,
        finish: impl FnOnce(&mut A) -> Output,
    ) -> Result<Output, Error<A::Failure>> {
        let result = self.resume(true).map(|()| finish(&mut self.machine.values));
        self.machine.reset();
        *self.stream = Stream::default();
        result
    }

    /// Parses all that `read` gives. It fills some of a buffer and returns how much, or 0 at the end.
    pub fn parse<Output>(
        mut self,
        mut read: impl FnMut(&mut [u8]) -> Result<usize, BoxError>,
        finish: impl FnOnce(&mut A) -> Output,
    ) -> Result<Output, Error<A::Failure>> {
        let fed = self.feed_all(&mut read);
        let finished = self.finish(finish);
        fed.and(finished)
    }

    fn feed_all(
        &mut self,
        read: &mut dyn FnMut(&mut [u8]) -> Result<usize, BoxError>,
    ) -> Outcome<A> {
        // The bytes of a character that the last read cut short stay at the front.
        let (mut bytes, mut kept) = (Vec::from_iter(core::iter::repeat_n(0, CHUNK)), 0);
        loop {
            let count = match read(&mut bytes[kept..]) {
                Ok(count) => count,
                Err(failure) => return self.fail_at_end(Some(failure)),
            };
            let (piece, may_go_on) = A::Text::decode(&bytes[..kept + count]);
            self.feed(piece)?;
            let used = piece.as_ref().len();
            bytes.copy_within(used..kept + count, 0);
            kept = kept + count - used;
            if !may_go_on || (count == 0 && kept > 0) {
                return self.fail_at_end(None);
            }
            if count == 0 || matches!(self.machine.status, Status::Accepted) {
                return Ok(());
            }
        }
    }

    /// Ends the parse where the text stops, because reading failed or else gave no UTF-8. An error in
    /// the text so far comes first.
    fn fail_at_end(&mut self, failure: Option<BoxError>) -> Outcome<A> {
        self.resume(false)?;
        if matches!(self.machine.status, Status::Accepted) {
            return Ok(());
        }
        let end = self.stream.buffer.as_ref().len();
        Err(self.fail(end..end, |span| match failure {
            Some(failure) => Error::of_reader(failure, span),
            None => Error::new(ErrorKind::BadText, span, "invalid UTF-8".to_string()),
        }))
    }

    /// Ends the parse with an error at `range` of the buffer.
    fn fail(
        &mut self,
        range: core::ops::Range<usize>,
        error: impl FnOnce(Span) -> Error<A::Failure>,
    ) -> Error<A::Failure> {
        let cursor = self.stream.cursor.take();
        let cursor = cursor
            .unwrap_or_else(|| Cursor::new(A::Text::EMPTY))
            .over(&self.stream.buffer);
        let base = cursor.current.base;
        let mut error = error(Span::new(base + range.start, base + range.end));
        error
            .details
            .locate(|offset| cursor.locate(offset, &mut Locator::new()));
        self.machine.status = Status::Failed(error.clone_without_value());
        self.stream.cursor = Some(cursor.over(A::Text::EMPTY));
        error
    }

    /// Runs the parser over the buffer, and then drops what it has passed.
    fn resume(&mut self, is_last: bool) -> Outcome<A> {
        let Stream { buffer, cursor, .. } = &mut *self.stream;
        let parked = cursor.take().unwrap_or_else(|| Cursor::new(A::Text::EMPTY));
        let mut scanner = Scanner {
            cursor: parked.over(buffer),
            locator: Locator::new(),
            serve: &mut self.serve,
        };
        scanner.cursor.window.is_last = is_last;
        let outcome = self.machine.resume(&mut scanner, &mut self.run);
        let parked = cursor.insert(scanner.cursor.over(A::Text::EMPTY));
        drop_passed(buffer, parked, self.machine);
        outcome
    }
}

/// Drops the text behind the cursor, if that is at least half of the buffer. A few bytes are kept, so
/// that `\A` and `(?m:^)` can see what came before, and so that a character's bytes stay together.
fn drop_passed<A: Automaton<Text: Gathered>>(
    buffer: &mut <A::Text as Gathered>::Buffer,
    cursor: &mut Cursor<'static, A>,
    machine: &Machine<A>,
) {
    let (current, bytes) = (&mut cursor.current, (**buffer).as_ref());
    let at = current.place.at;
    if at < LEAST_DROPPED.max(bytes.len() - at) {
        return;
    }
    let length = start_of_character(bytes, at - CHARACTER);
    let symbols = machine
        .context
        .spans
        .0
        .iter()
        .copied()
        .chain([machine.lookahead.span]);
    let openers = current.place.suspended.iter().map(|&(_, opener)| opener);
    cursor
        .window
        .pass((&**buffer, current.base, length), symbols, openers);
    A::Text::drop_front(buffer, length);
    (current.place.at, current.base) = (at - length, current.base + length);
}
