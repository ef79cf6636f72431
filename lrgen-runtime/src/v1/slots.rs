//! An array that grows to hold any index, and whose first slots need no allocation.

use super::Vec;

/// The first `INLINE` slots lie in the value itself, and the rest on the heap. The test of which part
/// holds an index is the bounds check of the first part, so it adds no instruction.
pub(super) struct Slots<T, const INLINE: usize> {
    inline: [T; INLINE],
    spilled: Vec<T>,
}

impl<T: Copy + Default, const INLINE: usize> Slots<T, INLINE> {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            inline: [T::default(); INLINE],
            spilled: Vec::new(),
        }
    }

    /// What was last put at `index`.
    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> T {
        match self.inline.get(index) {
            Some(&value) => value,
            None => self.spilled[index - INLINE],
        }
    }

    /// Puts `value` at `index`, and returns what was there.
    #[inline(always)]
    pub(super) fn replace(&mut self, index: usize, value: T) -> T {
        if let Some(slot) = self.inline.get_mut(index) {
            return core::mem::replace(slot, value);
        }
        match self.spilled.get_mut(index - INLINE) {
            Some(slot) => core::mem::replace(slot, value),
            None => self.grow(index - INLINE, value),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, spilled_index: usize, value: T) -> T {
        self.spilled
            .resize(2 * spilled_index + INLINE, T::default());
        core::mem::replace(&mut self.spilled[spilled_index], value)
    }
}
