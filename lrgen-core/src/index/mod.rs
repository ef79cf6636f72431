//! Typed indices, and the vectors and sets that only the right kind of index can open.

mod set;

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

pub use set::IdSet;

/// A position in an [`IndexVec`]. Each kind is numbered from 0, and prints as its number.
pub trait Id: Copy {
    /// The identifier at `index`.
    ///
    /// # Panics
    /// If `index` needs more than 32 bits, which the limits on grammars and states rule out.
    fn new(index: usize) -> Self;

    /// The position that this identifier names.
    fn index(self) -> usize;
}

/// Declares a new kind of index. It prints as its number.
#[doc(hidden)]
#[macro_export]
macro_rules! define_id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $crate::index::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                assert!(index <= u32::MAX as usize, "an index outgrew 32 bits");
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl ::std::fmt::Display for $name {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                ::std::fmt::Display::fmt(&self.0, f)
            }
        }
    };
}

/// A vector indexed by `I`. It dereferences to a slice for everything but indexing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexVec<I, T> {
    values: Vec<T>,
    index: PhantomData<fn(I)>,
}

impl<I: Id, T> IndexVec<I, T> {
    /// An empty vector.
    #[doc(hidden)]
    pub const fn new() -> Self {
        Self {
            values: Vec::new(),
            index: PhantomData,
        }
    }

    /// `len` copies of `value`.
    #[doc(hidden)]
    pub fn filled(value: T, len: usize) -> Self
    where
        T: Clone,
    {
        vec![value; len].into()
    }

    /// Appends `value` and returns its identifier.
    #[doc(hidden)]
    pub fn push(&mut self, value: T) -> I {
        let id = self.next_id();
        self.values.push(value);
        id
    }

    /// Grows or shrinks to `len`, filling with `value`.
    pub(crate) fn resize(&mut self, len: usize, value: T)
    where
        T: Clone,
    {
        self.values.resize(len, value);
    }

    /// The identifier that the next [`push`](Self::push) returns.
    #[doc(hidden)]
    pub fn next_id(&self) -> I {
        I::new(self.values.len())
    }

    /// Every identifier, in order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + Clone + use<I, T> {
        (0..self.values.len()).map(I::new)
    }

    /// Every value with its identifier, in order.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        self.values
            .iter()
            .enumerate()
            .map(|(index, value)| (I::new(index), value))
    }

    /// The values, without their kind of index.
    pub(crate) fn into_vec(self) -> Vec<T> {
        self.values
    }
}

impl<I: Id, T> Default for IndexVec<I, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I, T> From<Vec<T>> for IndexVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self {
            values,
            index: PhantomData,
        }
    }
}

impl<I, T> FromIterator<T> for IndexVec<I, T> {
    fn from_iter<Values: IntoIterator<Item = T>>(values: Values) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<I, T> Deref for IndexVec<I, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.values
    }
}

impl<I, T> DerefMut for IndexVec<I, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values
    }
}

// Build scripts run unoptimised, where only `inline(always)` removes these calls.
impl<I: Id, T> Index<I> for IndexVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.values.as_slice()[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IndexVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values.as_mut_slice()[id.index()]
    }
}

impl<'a, I, T> IntoIterator for &'a IndexVec<I, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.iter()
    }
}

/// Each of `ids` once, in order.
#[doc(hidden)]
pub fn distinct<I: Id + Ord>(ids: impl IntoIterator<Item = I>) -> Vec<I> {
    let mut ids: Vec<I> = ids.into_iter().collect();
    crate::sort::sort(&mut ids);
    ids.dedup();
    ids
}
