//! The longest match by the tables, with the memo that keeps scanning linear (Reps, "Maximal-munch
//! tokenization in linear time", 1998).
//!
//! With the patterns `a` and `a*b`, each match in `aaaa...` reads to the end of the text in search of a
//! `b`, and then backs up. That takes quadratic time. The memo records the states and positions that
//! such a failed search went through, so that a later search stops when it comes to one of them.
//!
//! Reps records every position. To save memory, only one in each block of the text is recorded here.

use super::super::Vec;
use super::Text;

/// The length of a block in bytes. The memo records the first character boundary in each block.
pub(super) const BLOCK: usize = 32;

/// The DFA. States, patterns and memo slots are numbered from 1, and 0 stands for none.
pub struct Tables<N: 'static> {
    /// The class of each ASCII character.
    pub ascii: &'static [N; 128],
    /// The first character of each run beyond ASCII, in order.
    pub wide_firsts: &'static [u32],
    /// The class of each such run.
    pub wide_classes: &'static [N],
    /// How many classes there are, and so the length of a row.
    pub classes: usize,
    /// The transitions, row after row: for each class, the state that it leads to.
    pub rows: &'static [N],
    /// For each state: its row, an exceptional class, the state that this class leads to, the pattern
    /// that it accepts, and its memo slot. The exception lets states share a row if they differ in just
    /// one class, as those along a keyword do.
    pub states: &'static [[N; 5]],
    /// The first state in each mode.
    pub starts: &'static [N],
    /// How many states have a memo slot. They are those that can read on without bound and accept
    /// nothing on the way.
    pub memo_slots: usize,
}

#[inline(always)]
pub(super) fn index(number: impl Into<u32>) -> usize {
    number.into() as usize
}

impl<N: Copy + Into<u32>> Tables<N> {
    /// The class and the end of the character at `at`, which is beyond ASCII.
    #[must_use]
    pub fn wide_class(&self, text: &str, at: usize) -> (usize, usize) {
        self.wide_class_in(text, at)
    }

    /// As [`wide_class`](Self::wide_class), for a character or a byte.
    #[must_use]
    pub fn wide_class_in<X: Text + ?Sized>(&self, text: &X, at: usize) -> (usize, usize) {
        let (unit, end) = text.unit(at);
        let later = self.wide_firsts.partition_point(|&first| first <= unit);
        (index(self.wide_classes[later - 1]), end)
    }

    /// The class and the end of the character or byte at `at`.
    #[inline(always)]
    pub(super) fn class<X: Text + ?Sized>(&self, text: &X, at: usize) -> (usize, usize) {
        match self.ascii.get(usize::from(text.as_ref()[at])) {
            Some(&class) => (index(class), at + 1),
            None => self.wide_class_in(text, at),
        }
    }

    /// The number of the state that `class` leads to from `state`, or 0.
    #[inline(always)]
    pub(super) fn next(&self, state: &[N; 5], class: usize) -> usize {
        let [row, exception, exception_target, ..] = *state;
        let usual = self.rows[index(row) * self.classes + class];
        index(if class == index(exception) {
            exception_target
        } else {
            usual
        })
    }

    /// The pattern and the end of the longest match, or 0 and `start`.
    #[inline(always)]
    pub(super) fn longest(
        &self,
        text: &str,
        start: usize,
        mode: usize,
        memo: &mut Memo,
    ) -> (usize, usize) {
        let mut state = &self.states[index(self.starts[mode])];
        let (mut at, mut longest) = (start, (0, start));
        while at < text.len() {
            let (class, end) = self.class(text, at);
            let next = self.next(state, class);
            if next == 0 {
                break;
            }
            state = &self.states[next];
            let ([.., pattern, slot], from) = (state.map(index), at);
            at = end;
            if pattern != 0 {
                longest = (pattern, at);
            } else if self.memo_slots > 0
                && from / BLOCK != at / BLOCK
                && slot != 0
                && memo.was_visited(start, at, slot - 1, self.memo_slots)
            {
                break;
            }
        }
        if self.memo_slots > 0 {
            memo.frontier = memo.frontier.max(at);
        }
        longest
    }
}

/// The states in which earlier searches entered each block, as one bit for each block and memo slot.
///
/// A search starts where the last match ended. So any record that it meets was made beyond the end of
/// that match, by a search that found nothing from there on. This one would find nothing either.
pub(super) struct Memo {
    /// How far the tables have read. A match that starts before this must use the tables, because the
    /// direct code knows nothing of the memo.
    pub(super) frontier: usize,
    /// The block at which `bits` starts.
    first_block: usize,
    /// The last block that has a bit set.
    last_block: usize,
    bits: Vec<u64>,
}

impl Memo {
    pub(super) const fn new() -> Self {
        Self {
            frontier: 0,
            first_block: 0,
            last_block: 0,
            bits: Vec::new(),
        }
    }

    /// Records that the search from `start` has reached `at` in the state with this `slot`. Returns
    /// whether an earlier search did the same.
    #[inline(never)]
    fn was_visited(&mut self, start: usize, at: usize, slot: usize, slots: usize) -> bool {
        // Every record lies behind this search, so none can be met again.
        if start / BLOCK >= self.last_block {
            self.bits.clear();
            self.first_block = start / BLOCK;
        }
        self.last_block = self.last_block.max(at / BLOCK);
        let words = slots.div_ceil(64);
        let word = (at / BLOCK - self.first_block) * words + slot / 64;
        if word >= self.bits.len() {
            self.bits.resize(word + 1, 0);
        }
        let before = self.bits[word];
        self.bits[word] |= 1 << (slot % 64);
        self.bits[word] == before
    }
}
