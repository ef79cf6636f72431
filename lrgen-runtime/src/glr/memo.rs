//! A hash table of the parts made at the current level. Emptying it takes constant time.

use super::super::heap::Vec;
use super::graph::{NodeId, PartId};

const FIRST_CAPACITY: usize = 16;

/// The node at which a part starts, and what tells it from the others that start there.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Key {
    pub(super) below: NodeId,
    /// For an edge, the state at which it ends. For a suffix, its step.
    pub(super) label: u32,
    /// For a suffix, how many of the rule's symbols come before it. For an edge, 0.
    pub(super) before: u32,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    key: Key,
    part: PartId,
    /// The slot is free unless this is the table's generation.
    generation: u64,
}

/// It uses open addressing, and is never more than half full.
#[derive(Default)]
pub(super) struct Memo {
    slots: Vec<Slot>,
    generation: u64,
    length: usize,
}

impl Memo {
    /// Forgets every entry. This must be called before the first use.
    #[inline]
    pub(super) fn clear(&mut self) {
        (self.generation, self.length) = (self.generation + 1, 0);
    }

    /// The part for `key`, which is [`PartId::NONE`] until the caller sets it.
    #[inline]
    pub(super) fn entry(&mut self, key: Key) -> &mut PartId {
        if 2 * self.length >= self.slots.len() {
            self.grow();
        }
        let index = self.find(key);
        let slot = &mut self.slots[index];
        if slot.generation != self.generation {
            (slot.key, slot.part, slot.generation) = (key, PartId::NONE, self.generation);
            self.length += 1;
        }
        &mut slot.part
    }

    /// The slot that has `key`, or else the free one where it belongs.
    #[inline]
    fn find(&self, key: Key) -> usize {
        let word =
            u64::from(key.below.0) ^ (u64::from(key.label) << 24) ^ (u64::from(key.before) << 44);
        let bits = self.slots.len().trailing_zeros();
        let mut index = (word.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize;
        while self.slots[index].generation == self.generation && self.slots[index].key != key {
            index = (index + 1) & (self.slots.len() - 1);
        }
        index
    }

    #[cold]
    #[inline]
    fn grow(&mut self) {
        let old = core::mem::take(&mut self.slots);
        (self.slots).resize(FIRST_CAPACITY.max(2 * old.len()), Slot::default());
        for slot in old {
            if slot.generation == self.generation {
                let index = self.find(slot.key);
                self.slots[index] = slot;
            }
        }
    }
}
