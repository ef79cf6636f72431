//! A scanner's place in its text, and its stack of modes.

use super::super::super::heap::format;
use super::super::{Error, ErrorKind, Next, Span, Vec};
use super::Lexicon;
use super::dfa::Memo;

/// How many bytes of the text that opened a mode an error quotes.
const MOST_QUOTED: usize = 32;
/// How many times over a scanner may have to read its text again. Repair looks about so many tokens ahead.
const MOST_REREADINGS: usize = 256;

/// A change to the stack of modes.
#[derive(Clone, Copy)]
pub enum Switch {
    /// Enters a mode, to come back later.
    Push(usize),
    /// Comes back, if there is a mode to come back to.
    Pop,
    /// Replaces the mode.
    To(usize),
}

/// A place that a scanner can come back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    at: usize,
    mode: usize,
    changes: usize,
}

/// A scanner's place in its text.
pub struct Cursor<'input> {
    pub(super) text: &'input str,
    at: usize,
    mode: usize,
    /// The modes to come back to, each with the text that left it.
    suspended: Vec<(usize, Span)>,
    /// From the first checkpoint on, what each pop took from `suspended`, and `None` for each push.
    changes: Option<Vec<Option<(usize, Span)>>>,
    memo: Memo,
    /// How many bytes were read in vain before a [`rewind`](Self::rewind).
    reread: usize,
}

impl<'input> Cursor<'input> {
    #[inline]
    pub(super) const fn new(text: &'input str) -> Self {
        Self {
            text,
            at: 0,
            mode: 0,
            suspended: Vec::new(),
            changes: None,
            memo: Memo::new(),
            reread: 0,
        }
    }

    /// Moves past the longest match, and gives its pattern and span. If the pattern is 0, nothing
    /// matches, and [`Self::no_match`] says why.
    #[inline(always)]
    pub fn advance<L: Lexicon<'input>>(&mut self) -> (usize, Span) {
        let start = self.at;
        let heeds_memo = L::TABLES.memo_slots > 0 && start < self.memo.frontier;
        let found = if heeds_memo {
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

    /// Changes the mode for the text at `span`.
    #[inline]
    pub fn switch(&mut self, switch: Switch, span: Span) {
        self.mode = match switch {
            Switch::Push(mode) => {
                self.suspended.push((self.mode, span));
                self.note(None);
                mode
            }
            Switch::Pop => self.resume().map_or(self.mode, |(mode, _)| mode),
            Switch::To(mode) => mode,
        };
    }

    #[inline]
    fn resume(&mut self) -> Option<(usize, Span)> {
        let resumed = self.suspended.pop()?;
        self.note(Some(resumed));
        Some(resumed)
    }

    #[inline]
    fn note(&mut self, change: Option<(usize, Span)>) {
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
        self.reread / MOST_REREADINGS > self.text.len()
    }

    pub(super) fn rewind(&mut self, to: Checkpoint) {
        let farthest = self.at.max(self.memo.frontier);
        self.reread = self.reread.saturating_add(farthest - to.at);
        (self.at, self.mode, self.memo) = (to.at, to.mode, Memo::new());
        let changes = self.changes.get_or_insert_default();
        for change in changes.drain(to.changes..).rev() {
            match change {
                Some(resumed) => self.suspended.push(resumed),
                None => _ = self.suspended.pop(),
            }
        }
    }

    /// The fault or the end of input, where nothing matches.
    #[inline(never)]
    pub fn no_match<T, E>(&mut self) -> Next<T, E> {
        if let Some(c) = self.text[self.at..].chars().next() {
            let span = Span::new(self.at, self.at + c.len_utf8());
            self.at = span.end;
            let summary = format!("unexpected character {c:?}");
            return Next::Fault(Error::new(ErrorKind::BadText, span, summary));
        }
        let Some((_, opener)) = self.resume() else {
            return Next::End(self.at);
        };
        while self.resume().is_some() {}
        let text = self.text(opener);
        let summary = match &text[..text.floor_char_boundary(MOST_QUOTED)] {
            "\"" => format!("unclosed {:?}", '"'),
            text => format!("unclosed {text:?}"),
        };
        Next::Fault(Error::new(ErrorKind::UnexpectedEnd, opener, summary))
    }
}
