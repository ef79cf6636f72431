//! The longest match by the tables. Only they back up, so only they need the memo that keeps scanning
//! linear (Reps, "Maximal-munch tokenization in linear time", 1998).

use super::super::Vec;

/// The memo knows one position in each block of so many bytes: the first between two characters.
const BLOCK: usize = 32;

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
    /// Where each class leads.
    pub rows: &'static [N],
    /// A row, the one class that does not follow it, where that leads, a pattern, a memo slot.
    pub states: &'static [[N; 5]],
    /// The first state in each mode.
    pub starts: &'static [N],
    /// How many states can read on without bound and accept nothing.
    pub memo_slots: usize,
}

#[inline(always)]
fn index(number: impl Into<u32>) -> usize {
    number.into() as usize
}

impl<N: Copy + Into<u32>> Tables<N> {
    /// The class and the end of the character at `at`, which is beyond ASCII.
    #[must_use]
    pub fn wide_class(&self, text: &str, at: usize) -> (usize, usize) {
        let c = text[at..].chars().next().unwrap_or(char::MAX);
        let later = self.wide_firsts.partition_point(|&first| first <= c.into());
        (index(self.wide_classes[later - 1]), at + c.len_utf8())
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
        let bytes = text.as_bytes();
        let mut state = &self.states[index(self.starts[mode])];
        let (mut at, mut longest) = (start, (0, start));
        while let Some(&byte) = bytes.get(at) {
            let (class, end) = match self.ascii.get(usize::from(byte)) {
                Some(&class) => (index(class), at + 1),
                None => self.wide_class(text, at),
            };
            let [row, exception, excepted, ..] = *state;
            let usual = self.rows[index(row) * self.classes + class];
            let next = if class == index(exception) {
                excepted
            } else {
                usual
            };
            if index(next) == 0 {
                break;
            }
            state = &self.states[index(next)];
            let ([.., pattern, slot], from) = (state.map(index), at);
            at = end;
            if pattern != 0 {
                longest = (pattern, at);
            } else if self.memo_slots > 0
                && from / BLOCK != at / BLOCK
                && slot != 0
                && memo.visit(start, at, slot - 1, self.memo_slots)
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

/// The states in which earlier matches entered each block. No later match starts before an earlier
/// one ends, so what it meets here is known to lead to no match.
pub(super) struct Memo {
    /// How far the tables have read. A match that starts short of it must heed the memo.
    pub(super) frontier: usize,
    first_block: usize,
    /// The last block with a bit.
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

    /// Notes that the match from `start` is in the state `slot` at `at`. Was another here before?
    #[inline(never)]
    fn visit(&mut self, start: usize, at: usize, slot: usize, slots: usize) -> bool {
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
