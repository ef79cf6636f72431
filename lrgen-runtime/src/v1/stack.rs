//! The stack of states, which can be put back as it stood when the lookahead arrived.
//!
//! The top is kept apart from the states beneath it, and popping only lowers `depth`. A reduction of
//! one symbol or more therefore writes nothing. Invariant: since the mark, only empty reductions
//! have written to `states`, and `undo` holds what they overwrote.

use super::Vec;

const FIRST_CAPACITY: usize = 64;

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
    /// Its length is the room made so far, and never above `limit`.
    pub(super) states: Vec<u32>,
    pub(super) limit: usize,
    /// Where the stack stood when the lookahead arrived.
    pub(super) mark: Position,
    undo: Vec<(usize, u32)>,
    /// No state below this index has changed since it was last reset. Kept only where a parse may
    /// try many tokens out.
    pub(super) unchanged: usize,
}

impl Stack {
    pub(super) const fn new(limit: usize) -> Self {
        Self {
            states: Vec::new(),
            limit,
            mark: Position { depth: 0, top: 0 },
            undo: Vec::new(),
            unchanged: 0,
        }
    }

    pub(super) fn set_limit(&mut self, limit: usize, depth: usize) {
        self.limit = limit;
        self.states.truncate(limit.max(depth).max(self.mark.depth));
    }

    #[inline]
    pub(super) fn set_mark(&mut self, at: Position) {
        self.mark = at;
        self.undo.clear();
    }

    /// Moves the top into the stack, and returns the state that it overwrote.
    #[inline]
    pub(super) fn push(&mut self, at: &mut Position, watched: bool) -> Result<u32, Full> {
        if watched {
            self.unchanged = self.unchanged.min(at.depth);
        }
        let overwritten = match self.states.get_mut(at.depth) {
            Some(slot) => core::mem::replace(slot, at.top as u32),
            None => self.grow(*at)?,
        };
        at.depth += 1;
        Ok(overwritten)
    }

    /// As [`push`](Self::push), while the lookahead is not yet shifted.
    #[inline]
    pub(super) fn push_undoably(&mut self, at: &mut Position, watched: bool) -> Result<(), Full> {
        let overwritten = self.push(at, watched)?;
        super::push(&mut self.undo, (at.depth - 1, overwritten));
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, at: Position) -> Result<u32, Full> {
        if at.depth >= self.limit {
            return Err(Full);
        }
        self.states
            .resize((2 * at.depth).max(FIRST_CAPACITY).min(self.limit), 0);
        self.states[at.depth] = at.top as u32;
        Ok(0)
    }

    /// Puts the states back as they were at the mark, until [`redo`](Self::redo).
    pub(super) fn undo(&mut self) {
        for (index, state) in self.undo.iter_mut().rev() {
            core::mem::swap(&mut self.states[*index], state);
            self.unchanged = self.unchanged.min(*index);
        }
    }

    pub(super) fn redo(&mut self) {
        for (index, state) in &mut self.undo {
            core::mem::swap(&mut self.states[*index], state);
            self.unchanged = self.unchanged.min(*index);
        }
    }
}
