//! Bit sets over one kind of index.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use bit_set::BitSet;

use super::Id;

/// A set of identifiers, such as a [`TokenSet`](crate::sets::TokenSet).
// Each has a fixed bound. Sets that meet have the same one, so every operation works a word at a time.
#[derive(Clone)]
pub struct IdSet<I> {
    bits: BitSet<u64>,
    index: PhantomData<fn(I)>,
}

impl<I: Id> IdSet<I> {
    /// An empty set of identifiers below `bound`.
    #[doc(hidden)]
    pub fn new(bound: usize) -> Self {
        Self {
            bits: BitSet::with_capacity_general(bound),
            index: PhantomData,
        }
    }

    /// The set of `members`, all below `bound`.
    #[doc(hidden)]
    pub fn of(bound: usize, members: impl IntoIterator<Item = I>) -> Self {
        let mut set = Self::new(bound);
        members.into_iter().for_each(|member| set.insert(member));
        set
    }

    /// Adds `id`.
    #[inline]
    #[doc(hidden)]
    pub fn insert(&mut self, id: I) {
        self.bits.get_mut().set(id.index(), true);
    }

    /// Removes `id`.
    #[inline]
    #[doc(hidden)]
    pub fn remove(&mut self, id: I) {
        self.bits.get_mut().set(id.index(), false);
    }

    /// Removes everything.
    #[doc(hidden)]
    pub fn clear(&mut self) {
        self.bits.make_empty();
    }

    /// Whether `id` is a member.
    #[inline]
    pub fn contains(&self, id: I) -> bool {
        self.bits.contains(id.index())
    }

    /// Adds the members of `other`, and tells whether any was new.
    #[inline]
    #[doc(hidden)]
    pub fn union_with(&mut self, other: &Self) -> bool {
        self.bits.get_mut().or(other.bits.get_ref())
    }

    /// Keeps only the members of `other`.
    pub(crate) fn intersect_with(&mut self, other: &Self) {
        self.bits.get_mut().and(other.bits.get_ref());
    }

    /// Whether the sets share a member.
    pub(crate) fn intersects(&self, other: &Self) -> bool {
        !self.bits.is_disjoint(&other.bits)
    }

    /// How many members there are.
    pub fn len(&self) -> usize {
        self.bits.count()
    }

    /// Whether there is no member.
    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone {
        self.bits.iter().map(I::new)
    }
}

impl<I> PartialEq for IdSet<I> {
    fn eq(&self, other: &Self) -> bool {
        self.bits.get_ref().storage() == other.bits.get_ref().storage()
    }
}

impl<I> Eq for IdSet<I> {}

impl<I> Hash for IdSet<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits.get_ref().storage().hash(state);
    }
}

impl<I> fmt::Debug for IdSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bits.fmt(f)
    }
}
