//! Sorts all characters into the fewest classes such that every set in a pattern is a union of
//! classes. `[a-z]` and `[a-f0-9]` give four: `a-f`, `g-z`, `0-9` and everything else.

use std::ops::Range;

use super::limit::Limit;
use crate::define_id;
use crate::grammar::PatternId;
use crate::index::{Id, IndexVec, distinct};

define_id! {
    /// Characters that the scanner treats alike.
    pub ClassId
}
define_id! {
    /// A set of characters that some pattern names.
    pub(super) SetId
}

/// Sorted, disjoint, inclusive ranges.
pub(super) type CharSet = Vec<(char, char)>;

/// The classes that make up each set.
pub(super) type Members = IndexVec<SetId, Vec<ClassId>>;

/// A partition of all characters into classes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    runs: Vec<(char, ClassId)>,
    class_count: usize,
}

impl Alphabet {
    /// How many classes there are. They are numbered in the order of their first characters.
    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// The first character and the class of each run of characters, in order from `'\0'`.
    pub fn runs(&self) -> &[(char, ClassId)] {
        &self.runs
    }

    /// The class of `c`.
    pub fn class(&self, c: char) -> ClassId {
        self.runs[self.runs.partition_point(|run| run.0 <= c) - 1].1
    }

    /// The alphabet for `sets`, or the pattern whose set passed the limit.
    pub(super) fn new(
        sets: &IndexVec<SetId, (CharSet, PatternId)>,
        limit: &mut Limit,
    ) -> Result<(Self, Members), PatternId> {
        let mut cuts = vec!['\0'];
        for &(first, last) in sets.iter().flat_map(|(set, _)| set) {
            cuts.push(first);
            cuts.extend((last..=char::MAX).nth(1));
        }
        cuts.sort_unstable();
        cuts.dedup();

        let mut groups = Refinement::new(cuts.len());
        let mut pieces_of_sets = Vec::new();
        for (set, owner) in sets {
            let pieces: Vec<usize> = set.iter().flat_map(|&r| pieces(&cuts, r)).collect();
            limit.spend(4 * pieces.len()).map_err(|_| *owner)?;
            groups.split(pieces.iter().map(|&piece| (piece, 0)));
            pieces_of_sets.push(pieces);
        }
        let (classes, class_count) = groups.into_classes();
        let members = pieces_of_sets
            .iter()
            .map(|pieces| distinct(pieces.iter().map(|&piece| classes[piece])));
        let members = members.collect();
        let runs = cuts.into_iter().zip(classes);
        Ok((Self::from_runs(runs, class_count), members))
    }

    /// The alphabet in which each class becomes the one at its index in `classes`.
    pub(super) fn merged(&self, classes: &[ClassId], class_count: usize) -> Self {
        let runs = self.runs.iter();
        Self::from_runs(runs.map(|&(c, old)| (c, classes[old.index()])), class_count)
    }

    fn from_runs(runs: impl Iterator<Item = (char, ClassId)>, class_count: usize) -> Self {
        let mut runs: Vec<_> = runs.collect();
        runs.dedup_by_key(|run| run.1);
        Self { runs, class_count }
    }
}

/// Cutting the characters at each of `cuts` makes pieces. Returns the indices of the pieces that
/// make up a range.
fn pieces(cuts: &[char], (first, last): (char, char)) -> Range<usize> {
    cuts.partition_point(|&cut| cut < first)..cuts.partition_point(|&cut| cut <= last)
}

/// Partition refinement: all items start in one group, and each split divides groups further.
pub(super) struct Refinement {
    of_item: Vec<usize>,
    /// For each group, the key that split it most recently, and the new group that holds its items
    /// with that key.
    last_split: Vec<(usize, usize)>,
    /// An offset for the keys of the next split, so that they differ from those of all earlier
    /// splits.
    first_key: usize,
}

impl Refinement {
    pub fn new(items: usize) -> Self {
        Self {
            of_item: vec![0; items],
            last_split: vec![(0, 0)],
            first_key: 1,
        }
    }

    /// Takes pairs of an item and a key, sorted by key. Afterwards two items share a group only if
    /// they did before, and either have the same key or are both unlisted.
    pub fn split(&mut self, items: impl Iterator<Item = (usize, usize)>) {
        let first_key = self.first_key;
        for (item, key) in items {
            let (group, key) = (self.of_item[item], first_key + key);
            if self.last_split[group].0 != key {
                self.last_split[group] = (key, self.last_split.len());
                self.last_split.push((0, 0));
            }
            self.of_item[item] = self.last_split[group].1;
            self.first_key = key + 1;
        }
    }

    /// The class of each item, and how many there are.
    pub fn into_classes(self) -> (Vec<ClassId>, usize) {
        let mut numbers = vec![None; self.last_split.len()];
        let mut count = 0;
        let classes = self.of_item.iter().map(|&group| {
            *numbers[group].get_or_insert_with(|| {
                count += 1;
                ClassId::new(count - 1)
            })
        });
        (classes.collect(), count)
    }
}
