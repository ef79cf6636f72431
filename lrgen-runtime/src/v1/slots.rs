//! An array without an end, whose first slots need no allocation.

use super::Vec;

/// The test for a near slot stands where a bounds check would, so it costs nothing more.
pub(super) struct Slots<T, const NEAR: usize> {
    near: [T; NEAR],
    far: Vec<T>,
}

impl<T: Copy + Default, const NEAR: usize> Slots<T, NEAR> {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            near: [T::default(); NEAR],
            far: Vec::new(),
        }
    }

    /// What was last put at `index`.
    #[inline(always)]
    pub(super) fn get(&self, index: usize) -> T {
        match self.near.get(index) {
            Some(&value) => value,
            None => self.far[index - NEAR],
        }
    }

    /// Puts `value` at `index`, and returns what was there.
    #[inline(always)]
    pub(super) fn replace(&mut self, index: usize, value: T) -> T {
        if let Some(slot) = self.near.get_mut(index) {
            return core::mem::replace(slot, value);
        }
        match self.far.get_mut(index - NEAR) {
            Some(slot) => core::mem::replace(slot, value),
            None => self.grow(index - NEAR, value),
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, far_index: usize, value: T) -> T {
        self.far.resize(2 * far_index + NEAR, T::default());
        core::mem::replace(&mut self.far[far_index], value)
    }
}
