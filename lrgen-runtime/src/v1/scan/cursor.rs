//! A scanner's place in its text, and its stack of modes.

use super::super::super::error::Place;
use super::super::super::heap::{String, format};
use super::super::super::message;
use super::super::{Error, ErrorKind, Next, Span, Vec};
use super::dfa::{Memo, index};
use super::{Lexicon, Tables, Text};

/// How many times over a scanner may read its text again after rewinding. Repair looks about this many
/// tokens ahead, so ordinary input stays within the limit even with an error at every token.
const MOST_REREADINGS: usize = 256;

/// What `push_mode!`, `pop_mode!` or `switch_mode!` asks for.
#[derive(Clone, Copy)]
pub enum Switch {
    /// Enters a mode, to come back later.
    Push(usize),
    /// Comes back, if there is a mode to come back to.
    Pop,
    /// Replaces the mode.
    To(usize),
}

/// A change that was made to the stack of suspended modes, with what it takes to undo it.
enum Change {
    Pushed,
    Popped((usize, Span)),
}

/// A place that a scanner can come back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    at: usize,
    mode: usize,
    /// How many changes had been logged.
    changes: usize,
}

/// A scanner's place in its text.
pub struct Cursor<'input, X: ?Sized = str> {
    pub(super) text: &'input X,
    pub(super) at: usize,
    pub(super) mode: usize,
    /// How far into the input the text has been read in search of an error's cause.
    diagnosed: usize,
    /// The modes to come back to, each with the span of the text that pushed another mode over it.
    pub(super) suspended: Vec<(usize, Span)>,
    /// The log that [`rewind`](Self::rewind) undoes. It is `None` until the first checkpoint, so that
    /// valid input does not pay for it.
    changes: Option<Vec<Change>>,
    memo: Memo,
    /// How many bytes have had to be read again because of a [`rewind`](Self::rewind).
    reread: usize,
}

impl<'input> Cursor<'input> {
    /// Moves past the longest match, and gives its pattern and span. If the pattern is 0, nothing
    /// matches, and [`Self::no_match`] says why.
    #[inline(always)]
    pub fn advance<L: Lexicon<'input>>(&mut self) -> (usize, Span) {
        let start = self.at;
        let needs_memo = L::TABLES.memo_slots > 0 && start < self.memo.frontier;
        let found = if needs_memo {
            None
        } else {
            L::direct(self.text, start, self.mode)
        };
        let (pattern, end) = match found {
            Some(found) => found,
            None => self.by_tables::<L>(),
        };
        self.at = end;
        (pattern, Span::new(start, end))
    }

    #[inline(never)]
    fn by_tables<L: Lexicon<'input>>(&mut self) -> (usize, usize) {
        L::TABLES.longest(self.text, self.at, self.mode, &mut self.memo)
    }

    /// The text of a match.
    #[inline(always)]
    #[must_use]
    pub fn text(&self, span: Span) -> &'input str {
        &self.text[span.range()]
    }

    /// What comes next where no pattern matches: an unexpected character, an error for a mode that is
    /// still open at the end of input, or else that end.
    #[inline(never)]
    pub fn no_match_of<L: Lexicon<'input>>(&mut self) -> Next<L::Token, L::Failure> {
        let unfinished = self.unfinished(0, L::TABLES, L::UNFINISHED, |state, _| state);
        self.fault_or_end(unfinished)
    }

    /// As [`no_match_of`](Self::no_match_of), where no token has a name for being unfinished.
    #[inline(never)]
    pub fn no_match<T, E>(&mut self) -> Next<T, E> {
        self.fault_or_end(None)
    }

    #[inline]
    fn fault_or_end<T, E>(&mut self, unfinished: Option<(&str, usize)>) -> Next<T, E> {
        let text = self.text;
        let fault = self.unmatched(0, unfinished);
        let fault = fault.or_else(|| self.unclosed(|opener| text[opener.range()].quote()));
        fault.map_or(Next::End(self.at), Next::Fault)
    }
}

impl<'input, X: Text + ?Sized> Cursor<'input, X> {
    #[inline]
    pub(super) const fn new(text: &'input X) -> Self {
        Self {
            text,
            at: 0,
            mode: 0,
            diagnosed: 0,
            suspended: Vec::new(),
            changes: None,
            memo: Memo::new(),
            reread: 0,
        }
    }

    /// The same place and modes in another text.
    pub(super) fn over<'other>(self, text: &'other X) -> Cursor<'other, X> {
        Cursor {
            at: self.at,
            mode: self.mode,
            diagnosed: self.diagnosed,
            suspended: self.suspended,
            ..Cursor::new(text)
        }
    }

    /// Changes the mode for the text at `span`.
    #[inline]
    pub fn switch(&mut self, switch: Switch, span: Span) {
        self.mode = match switch {
            Switch::Push(mode) => {
                self.suspended.push((self.mode, span));
                self.log(Change::Pushed);
                mode
            }
            Switch::Pop => self.pop_mode().map_or(self.mode, |(mode, _)| mode),
            Switch::To(mode) => mode,
        };
    }

    #[inline]
    fn pop_mode(&mut self) -> Option<(usize, Span)> {
        let resumed = self.suspended.pop()?;
        self.log(Change::Popped(resumed));
        Some(resumed)
    }

    #[inline]
    fn log(&mut self, change: Change) {
        if let Some(changes) = &mut self.changes {
            changes.push(change);
        }
    }

    pub(super) fn checkpoint(&mut self) -> Checkpoint {
        Checkpoint {
            at: self.at,
            mode: self.mode,
            changes: self.changes.get_or_insert_default().len(),
        }
    }

    pub(super) fn has_reread_too_much(&self) -> bool {
        self.reread / MOST_REREADINGS > self.text.as_ref().len()
    }

    pub(super) fn rewind(&mut self, to: Checkpoint) {
        let farthest = self.at.max(self.memo.frontier);
        self.reread = self.reread.saturating_add(farthest - to.at);
        (self.at, self.mode, self.memo) = (to.at, to.mode, Memo::new());
        let changes = self.changes.get_or_insert_default();
        for change in changes.drain(to.changes..).rev() {
            match change {
                Change::Popped(resumed) => self.suspended.push(resumed),
                Change::Pushed => _ = self.suspended.pop(),
            }
        }
    }

    /// If the text at which no pattern matches begins as a token that `names` has, that name and the
    /// position at which it goes wrong. `base` is where the text starts in the input.
    pub(super) fn unfinished<N: Copy + Into<u32>>(
        &mut self,
        base: usize,
        tables: &Tables<N>,
        names: &[(usize, &'static str)],
        mut after_tests: impl FnMut(usize, usize) -> usize,
    ) -> Option<(&'static str, usize)> {
        // No text is read twice for this, which keeps a run of errors linear.
        if names.is_empty() || base + self.at < self.diagnosed {
            return None;
        }
        let (mut state, mut at) = (index(tables.starts[self.mode]), self.at);
        while at < self.text.as_ref().len() {
            state = after_tests(state, at);
            let (class, end) = tables.class(self.text, at);
            match tables.next(&tables.states[state], class) {
                0 => break,
                next => (state, at) = (next, end),
            }
        }
        self.diagnosed = base + at;
        let found = names.binary_search_by_key(&state, |it| it.0).ok();
        found
            .filter(|_| at > self.at)
            .map(|found| (names[found].1, at))
    }

    /// Passes over the character at which no pattern matches, and gives its error. It is `None` at the
    /// end of the text.
    pub(super) fn unmatched<E>(
        &mut self,
        base: usize,
        unfinished: Option<(&str, usize)>,
    ) -> Option<Error<E>> {
        let (text, start) = (self.text, self.at);
        text.as_ref().get(start)?;
        self.at = text.unit(start).1;
        let span_at = |at: usize| Span::new(base + at, base + text.unit(at).1);
        let Some((name, at)) = unfinished else {
            let summary = format!("unexpected {}", text.describe(start));
            return Some(Error::new(ErrorKind::BadText, span_at(start), summary));
        };
        let wrong =
            Some(at).filter(|&at| !matches!(text.as_ref().get(at), None | Some(b'\n' | b'\r')));
        let summary = message::unfinished(name, wrong.map(|at| text.describe(at)).as_deref());
        let mut error = Error::new(ErrorKind::BadText, span_at(start), summary);
        error.details.dead_end = wrong.map(|at| Place::new(span_at(at)));
        error.details.listed = Some(Vec::new());
        Some(error)
    }

    /// Leaves all pushed modes, and gives the error for the innermost. `quote` gives the text at a span.
    pub(super) fn unclosed<E>(&mut self, quote: impl FnOnce(Span) -> String) -> Option<Error<E>> {
        let (_, opener) = self.pop_mode()?;
        while self.pop_mode().is_some() {}
        let summary = format!("unclosed {}", quote(opener));
        let mut error = Error::new(ErrorKind::UnexpectedEnd, opener, summary);
        // The tokens that the parser expects would not close the mode.
        (error.details.opener, error.details.listed) = (Some(Place::new(opener)), Some(Vec::new()));
        Some(error)
    }
}
