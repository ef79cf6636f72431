//! What a reduction's arm tells the machine to do next.

use super::Tables;

/// How many symbols to pop and where to go, or a reason to stop.
///
/// The tables say the same, but as constants in each arm these let the processor run ahead of the
/// look-ups that chose the arm. Two plain words are returned in registers, as an enum would not be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flow {
    pub(super) length: usize,
    /// A column of the goto table, or the complement of a code.
    pub(super) goto: isize,
}

impl Flow {
    /// The action pushed its value, and left a request in its `Control`.
    pub const REQUEST: Self = Self::via(usize::MAX, 0);
    /// The action gave no value, and its `Control` says why.
    pub const EXIT: Self = Self::via(usize::MAX, 1);

    /// Pops `length` symbols, and looks the goto up in `column`.
    #[inline(always)]
    pub const fn via(length: usize, column: usize) -> Self {
        Self {
            length,
            goto: column as isize,
        }
    }

    /// Pops `length` symbols, and goes to `code` whatever state is uncovered.
    #[inline(always)]
    pub const fn to(length: usize, code: usize) -> Self {
        Self {
            length,
            goto: !(code as isize),
        }
    }

    /// Does what the tables say of `step`.
    #[inline(always)]
    pub fn of<T: Tables>(step: usize) -> Self {
        Self::via(T::length(step), T::column(step))
    }

    #[inline(always)]
    pub(super) fn is_interruption(self) -> bool {
        self.length == usize::MAX
    }
}
