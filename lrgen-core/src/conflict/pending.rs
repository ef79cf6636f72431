//! The symbols that a derivation has yet to match, as linked lists. The cells are interned, so two
//! lists are compared or hashed by their identifiers alone.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::define_id;
use crate::digraph::Relation;
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::index::IndexVec;
use crate::sets::Sets;

define_id! {
    /// The first cell of a list.
    pub(super) CellId
}

/// A list of symbols; `None` is the empty one.
pub(super) type Pending = Option<CellId>;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) head: Symbol,
    pub(super) tail: Pending,
    /// How many symbols of the list cannot be empty.
    pub(super) non_nullable: usize,
    /// How many symbols of the list can be empty.
    pub(super) nullable: usize,
}

#[derive(Default)]
pub(super) struct Lists {
    pub(super) cells: IndexVec<CellId, Cell>,
    ids: FxHashMap<(Symbol, Pending), CellId>,
}

impl Lists {
    /// `symbols` and then `tail`.
    pub(super) fn prepend(
        &mut self,
        sets: &Sets,
        symbols: impl DoubleEndedIterator<Item = Symbol>,
        tail: Pending,
    ) -> Pending {
        symbols.rfold(tail, |tail, head| {
            let cell = self.ids.entry((head, tail)).or_insert_with(|| {
                let (non_nullable, nullable) = tail.map_or((0, 0), |id| {
                    (self.cells[id].non_nullable, self.cells[id].nullable)
                });
                let is_nullable = sets.is_nullable(head);
                self.cells.push(Cell {
                    head,
                    tail,
                    non_nullable: non_nullable + usize::from(!is_nullable),
                    nullable: nullable + usize::from(is_nullable),
                })
            });
            Some(*cell)
        })
    }

    pub(super) fn iter(&self, list: Pending) -> impl Iterator<Item = Symbol> + Clone {
        std::iter::successors(list, |&id| self.cells[id].tail).map(|id| self.cells[id].head)
    }
}

/// The nonterminals that each nonterminal can start with. They are found on demand, and remembered.
pub(super) struct LeftCorners {
    direct: Relation<NonterminalId>,
    all: FxHashMap<NonterminalId, FxHashSet<NonterminalId>>,
    overlaps: FxHashMap<(NonterminalId, NonterminalId), bool>,
    /// How many nonterminals were looked at since the search last charged for them.
    pub(super) work: usize,
}

impl LeftCorners {
    pub(super) fn new(grammar: &Grammar, sets: &Sets) -> Self {
        Self {
            direct: sets.left_corners(grammar),
            all: FxHashMap::default(),
            overlaps: FxHashMap::default(),
            work: 0,
        }
    }

    /// Whether `outer` derives, in at least one step, something that starts with `inner`.
    pub(super) fn starts_with(&mut self, outer: NonterminalId, inner: NonterminalId) -> bool {
        let corners = self.all.entry(outer).or_insert_with(|| {
            let (mut corners, mut pending) = (FxHashSet::default(), vec![outer]);
            while let Some(next) = pending.pop() {
                self.work += self.direct[next].len();
                pending.extend(
                    self.direct[next]
                        .iter()
                        .filter(|&&corner| corners.insert(corner)),
                );
            }
            corners
        });
        corners.contains(&inner)
    }

    /// Whether the two symbols can start with the same token.
    pub(super) fn overlap(&mut self, sets: &Sets, left: Symbol, right: Symbol) -> bool {
        match (left, right) {
            (Symbol::Token(token), other) | (other, Symbol::Token(token)) => {
                sets.can_start(other, token)
            }
            (Symbol::Nonterminal(left), Symbol::Nonterminal(right)) => {
                let overlap = self.overlaps.entry((left, right));
                *overlap.or_insert_with(|| sets.first(left).intersects(sets.first(right)))
            }
        }
    }
}
