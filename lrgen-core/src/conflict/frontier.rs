//! The bookkeeping of a best-first search that is bounded by steps.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashSet;

use super::budget::Steps;
use crate::define_id;
use crate::index::IndexVec;

define_id! {
    /// One arrival at a place. A place can be reached by several paths.
    pub(super) VisitId
}

/// Why a search found nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SearchFailure {
    /// There is nothing to find.
    Impossible,
    OutOfSteps,
}

struct Visit<Place, Move> {
    place: Place,
    cost: usize,
    previous: Option<VisitId>,
    by: Move,
}

/// The places still to expand, the most promising first, and in order of discovery on a tie.
pub(super) struct Frontier<Place, Move> {
    visits: IndexVec<VisitId, Visit<Place, Move>>,
    queue: BinaryHeap<Reverse<(usize, VisitId)>>,
    expanded: FxHashSet<Place>,
    /// The visit that [`next`](Self::next) returned last.
    current: Option<VisitId>,
}

impl<Place: Copy + Eq + Hash, Move: Copy> Frontier<Place, Move> {
    /// The steps that queueing a place costs. For comparison, looking at a rule or an item costs
    /// one.
    const STEPS_PER_PLACE: usize = 4;

    pub(super) fn new() -> Self {
        Self {
            visits: IndexVec::new(),
            queue: BinaryHeap::new(),
            expanded: FxHashSet::default(),
            current: None,
        }
    }

    /// Queues a move from the current place. `estimate` is a guess at the cost still to come.
    pub(super) fn add(
        &mut self,
        by: Move,
        place: Place,
        cost: usize,
        estimate: usize,
        steps: &mut Steps,
    ) {
        steps.spend(Self::STEPS_PER_PLACE);
        let cost = cost + self.current.map_or(0, |current| self.visits[current].cost);
        let id = self.visits.push(Visit {
            place,
            cost,
            previous: self.current,
            by,
        });
        self.queue.push(Reverse((cost + estimate, id)));
    }

    /// Makes the best new place the current one.
    pub(super) fn next(&mut self, steps: Steps) -> Result<Place, SearchFailure> {
        loop {
            let Reverse((_, id)) = self.queue.pop().ok_or(SearchFailure::Impossible)?;
            if steps.0 == 0 {
                return Err(SearchFailure::OutOfSteps);
            }
            if self.expanded.insert(self.visits[id].place) {
                self.current = Some(id);
                return Ok(self.visits[id].place);
            }
        }
    }

    /// Allows `place` to be expanded again, if another path reaches it.
    pub(super) fn reopen(&mut self, place: Place) {
        self.expanded.remove(&place);
    }

    /// The moves that led to the current place, from the first.
    pub(super) fn moves(&self) -> Vec<Move> {
        let visits = std::iter::successors(self.current, |&id| self.visits[id].previous);
        let mut moves: Vec<Move> = visits.map(|id| self.visits[id].by).collect();
        moves.reverse();
        moves
    }
}
