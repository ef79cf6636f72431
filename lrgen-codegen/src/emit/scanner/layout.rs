//! Arranges the states' code in labelled blocks and loops, so that every jump is a `break` or a
//! `continue` and no variable holds the state (Ramsey, "Beyond Relooper", 2022).
//!
//! A state that only one jump leads to is written in that jump's place. A state that several lead
//! to is a *follower* of its immediate dominator: the dominator's code is wrapped in a labelled
//! block, the follower's code comes after it, and the jumps are `break`s. A jump back to a
//! dominator is a `continue` of that state's loop. Any other jump back cannot be written, so there
//! the code leaves the token to the tables.

use lrgen_core::index::IndexVec;
use lrgen_core::scanner::StateId;

use super::plan::{Otherwise, StatePlan};

/// How to get to a state.
pub(super) enum Jump {
    /// Its code goes here.
    Inline,
    Break,
    Continue,
    UseTables,
}

#[derive(Clone, Default)]
struct Place {
    /// Its position in reverse postorder, from 1, if it is reached.
    rank: usize,
    /// Its immediate dominator. `None` stands for the start of the function, where the mode is
    /// chosen.
    dominator: Option<StateId>,
    entries: usize,
    is_loop: bool,
    followers: Vec<StateId>,
}

pub(super) struct Layout<'a> {
    plans: &'a IndexVec<StateId, Option<StatePlan>>,
    places: IndexVec<StateId, Place>,
    first_followers: Vec<StateId>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(plans: &'a IndexVec<StateId, Option<StatePlan>>, starts: &[StateId]) -> Self {
        let mut layout = Self {
            plans,
            places: IndexVec::filled(Place::default(), plans.len()),
            first_followers: Vec::new(),
        };
        let order = layout.reverse_postorder(starts);
        for (&state, rank) in order.iter().zip(1..) {
            layout.places[state].rank = rank;
        }
        for &start in starts {
            layout.link(None, start);
        }
        for &state in &order {
            for target in layout.jumps(state) {
                layout.link(Some(state), target);
            }
        }
        for state in order {
            if layout.is_shared(state) {
                match layout.places[state].dominator {
                    Some(dominator) => layout.places[dominator].followers.push(state),
                    None => layout.first_followers.push(state),
                }
            }
        }
        layout
    }

    /// The followers of `state`, or with `None` those of the function's start, innermost first.
    pub(super) fn followers(&self, state: Option<StateId>) -> &[StateId] {
        state.map_or(&self.first_followers, |state| &self.places[state].followers)
    }

    pub(super) fn is_loop(&self, state: StateId) -> bool {
        self.places[state].is_loop
    }

    pub(super) fn jump(&self, from: Option<StateId>, to: StateId) -> Jump {
        let is_forward = self.rank(from) < self.rank(Some(to));
        match is_forward {
            _ if self.plans[to].is_none() => Jump::UseTables,
            true if self.is_shared(to) => Jump::Break,
            true => Jump::Inline,
            false if self.dominates(to, from) => Jump::Continue,
            false => Jump::UseTables,
        }
    }

    /// Whether several jumps lead to one copy of the state's code. A state that only accepts is one
    /// `return`, as short as a `break`, so each jump gets its own copy.
    fn is_shared(&self, state: StateId) -> bool {
        let only_accepts = self.plans[state].as_ref().is_some_and(|plan| {
            let accepts = matches!(plan.otherwise, Otherwise::Accept(_));
            accepts && plan.run.is_none() && plan.jumps().is_empty()
        });
        self.places[state].entries > 1 && self.plans[state].is_some() && !only_accepts
    }

    fn jumps(&self, state: StateId) -> Vec<StateId> {
        self.plans[state]
            .as_ref()
            .map_or(Vec::new(), StatePlan::jumps)
    }

    fn rank(&self, state: Option<StateId>) -> usize {
        state.map_or(0, |state| self.places[state].rank)
    }

    fn reverse_postorder(&self, starts: &[StateId]) -> Vec<StateId> {
        let mut seen = IndexVec::filled(false, self.plans.len());
        let mut order = Vec::new();
        let mut path = vec![(None, starts.to_vec())];
        while let Some((state, targets)) = path.last_mut() {
            match targets.pop() {
                Some(target) if std::mem::replace(&mut seen[target], true) => {}
                Some(target) => path.push((Some(target), self.jumps(target))),
                None => {
                    order.extend(*state);
                    path.pop();
                }
            }
        }
        order.reverse();
        order
    }

    /// Records a jump. All jumps forward to `from` have been recorded.
    fn link(&mut self, from: Option<StateId>, to: StateId) {
        if self.rank(from) >= self.rank(Some(to)) {
            self.places[to].is_loop |= self.dominates(to, from);
            return;
        }
        let dominator = match self.places[to].entries {
            0 => from,
            _ => self.common_dominator(from, self.places[to].dominator),
        };
        self.places[to].dominator = dominator;
        self.places[to].entries += 1;
    }

    fn dominates(&self, dominator: StateId, state: Option<StateId>) -> bool {
        self.common_dominator(Some(dominator), state) == Some(dominator)
    }

    fn common_dominator(&self, a: Option<StateId>, b: Option<StateId>) -> Option<StateId> {
        let (mut a, mut b) = (a?, b?);
        while a != b {
            if self.places[a].rank < self.places[b].rank {
                (a, b) = (b, a);
            }
            a = self.places[a].dominator?;
        }
        Some(a)
    }
}
