//! The stack of states.
//!
//! The top state is kept apart from those beneath it, in a [`Position`], and popping only lowers its
//! `depth`. So only shifts and empty rules write to the array, and other reductions write nothing.
//!
//! That makes exact expected tokens cheap. By the time that an error is found, the parser may have
//! reduced on the wrong token, and the tokens that were valid are those of the stack before these
//! reductions. That stack is the *mark*, and undoing the few empty rules restores it.
//!
//! Invariant: while a lookahead waits, only empty rules have written to `states` since the mark, and
//! `undo` holds what they overwrote.

use super::Span;
use super::slots::Slots;

/// A stack's height and the code on top.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    /// How many states lie beneath the top.
    pub(super) depth: usize,
    pub(super) top: usize,
}

/// The stack would pass its limit.
pub(super) struct Full;

pub(super) struct Stack {
    states: Slots<u32, 64>,
    /// For each symbol that is a token, the low bits of its span, if the grammar has brackets. Unlike
    /// the spans that actions see, these cost nothing in a reduction.
    /// It has as many inline slots as `states`, so that one test of the index serves both.
    token_spans: Slots<(u32, u32), 64>,
    pub(super) limit: usize,
    /// Where the stack stood when the waiting lookahead arrived.
    pub(super) mark: Position,
    /// For each empty rule since the mark, the index in `states` that it wrote to, and what was there.
    undo: Slots<(usize, u32), 8>,
    undo_length: usize,
    /// No state below this index has changed since the probe last reset it. A push updates it only if
    /// it is told to track changes, so that a parser that seldom probes does not pay for it.
    pub(super) unchanged_below: usize,
}

impl Stack {
    #[inline]
    pub(super) fn new(limit: usize) -> Self {
        Self {
            states: Slots::new(),
            token_spans: Slots::new(),
            limit,
            mark: Position::default(),
            undo: Slots::new(),
            undo_length: 0,
            unchanged_below: 0,
        }
    }

    /// The state right beneath the top of a stack of this `depth`.
    #[inline(always)]
    pub(super) fn state(&self, depth: usize) -> usize {
        self.states.get(depth - 1) as usize
    }

    /// The code that was on top when the stack, which now stands `at`, had `depth` symbols.
    #[inline(always)]
    pub(super) fn code_at(&self, at: Position, depth: usize) -> usize {
        if depth == at.depth {
            at.top
        } else {
            self.state(depth + 1)
        }
    }

    /// Notes the span of the token that is the symbol at `index`.
    #[inline(always)]
    pub(super) fn set_token_span(&mut self, index: usize, span: Span) {
        self.token_spans
            .replace(index, (span.start as u32, span.end as u32));
    }

    pub(super) fn token_span(&self, index: usize) -> Span {
        let (start, end) = self.token_spans.get(index);
        Span::new(start as usize, end as usize)
    }

    /// The stack without its top.
    #[inline]
    pub(super) fn beneath(&self, at: Position) -> Position {
        Position {
            depth: at.depth - 1,
            top: self.state(at.depth),
        }
    }

    #[inline]
    pub(super) fn set_mark(&mut self, at: Position) {
        (self.mark, self.undo_length) = (at, 0);
    }

    /// Moves the top into the stack, and returns the state that it overwrote.
    #[inline(always)]
    pub(super) fn push(&mut self, at: &mut Position, tracks_changes: bool) -> Result<u32, Full> {
        if at.depth >= self.limit {
            return Err(Full);
        }
        if tracks_changes {
            self.unchanged_below = self.unchanged_below.min(at.depth);
        }
        let overwritten = self.states.replace(at.depth, at.top as u32);
        at.depth += 1;
        Ok(overwritten)
    }

    /// As [`push`](Self::push), for an empty rule. If a lookahead is waiting, it may prove to be an
    /// error, so the overwritten state is saved for [`undo`](Self::undo).
    #[inline(always)]
    pub(super) fn push_empty(
        &mut self,
        at: &mut Position,
        has_lookahead: bool,
        tracks_changes: bool,
    ) -> Result<(), Full> {
        let overwritten = self.push(at, tracks_changes)?;
        if has_lookahead {
            let entry = self.undo_length;
            self.undo_length += 1;
            self.undo.replace(entry, (at.depth - 1, overwritten));
        }
        Ok(())
    }

    /// Puts the states back as they were at the mark, until [`redo`](Self::redo).
    pub(super) fn undo(&mut self) {
        (0..self.undo_length).rev().for_each(|at| self.swap(at));
    }

    pub(super) fn redo(&mut self) {
        (0..self.undo_length).for_each(|at| self.swap(at));
    }

    fn swap(&mut self, entry: usize) {
        let (index, state) = self.undo.get(entry);
        let other = self.states.replace(index, state);
        self.undo.replace(entry, (index, other));
        self.unchanged_below = self.unchanged_below.min(index);
    }
}
