//! What a reduction's arm tells the machine to do next.

use super::Tables;

/// How many symbols to pop and where to go, or a reason to stop.
///
/// The tables hold the same numbers. But when each arm returns them as constants, the processor can
/// go on as soon as it has predicted the arm, without waiting for a load from the tables. This is two
/// plain words rather than an enum, so that it is returned in registers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Flow {
    /// How many symbols to pop, or `usize::MAX` for a reason to stop.
    pub(super) length: usize,
    /// If it is not negative, the column of the goto table to look in. Otherwise `!goto` is the code
    /// to go to.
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

    /// Whether this is `REQUEST` or `EXIT`.
    #[inline(always)]
    pub(super) fn is_interruption(self) -> bool {
        self.length == usize::MAX
    }
}
