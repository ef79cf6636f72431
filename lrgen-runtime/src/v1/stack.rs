//! The stack of states, which can be put back as it stood when the lookahead arrived.
//!
//! The top is kept apart from the states beneath it, and popping only lowers `depth`. A reduction of
//! one symbol or more therefore writes nothing. Invariant: while a lookahead waits, only empty
//! reductions have written to `states` since the mark, and `undo` holds what they overwrote.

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
    pub(super) limit: usize,
    /// Where the stack stood when the waiting lookahead arrived.
    pub(super) mark: Position,
    /// An index in `states`, and what it held.
    undo: Slots<(usize, u32), 8>,
    undo_length: usize,
    /// No state below this index has changed since it was last reset. Kept only where a parse may
    /// try many tokens out.
    pub(super) unchanged: usize,
}

impl Stack {
    #[inline]
    pub(super) fn new(limit: usize) -> Self {
        Self {
            states: Slots::new(),
            limit,
            mark: Position::default(),
            undo: Slots::new(),
            undo_length: 0,
            unchanged: 0,
        }
    }

    /// The highest of the lowest `depth` states.
    #[inline(always)]
    pub(super) fn state(&self, depth: usize) -> usize {
        self.states.get(depth - 1) as usize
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
    pub(super) fn push(&mut self, at: &mut Position, watched: bool) -> Result<u32, Full> {
        if at.depth >= self.limit {
            return Err(Full);
        }
        if watched {
            self.unchanged = self.unchanged.min(at.depth);
        }
        let overwritten = self.states.replace(at.depth, at.top as u32);
        at.depth += 1;
        Ok(overwritten)
    }

    /// As [`push`](Self::push), for an empty rule. Only one that a lookahead led to is ever undone.
    #[inline(always)]
    pub(super) fn push_empty(
        &mut self,
        at: &mut Position,
        has_lookahead: bool,
        watched: bool,
    ) -> Result<(), Full> {
        let overwritten = self.push(at, watched)?;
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
        self.unchanged = self.unchanged.min(index);
    }
}
