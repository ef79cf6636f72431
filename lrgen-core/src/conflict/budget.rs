//! The bound on the searches for examples.

use crate::grammar::Grammar;

/// How many steps the search for an ambiguity may take for one conflict. All conflicts together may
/// take 15 times as many. Once those are spent, each further conflict gets only a quick search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchLimit(pub usize);

impl SearchLimit {
    /// How many searches can use all their steps before the shared budget runs out.
    const FULL_SEARCHES: usize = 15;

    /// The limit that `%define lr.search-limit` sets, or else the default.
    pub fn of(grammar: &Grammar) -> Self {
        let steps = grammar.settings.defines.search_limit;
        steps.map_or_else(Self::default, Self)
    }
}

/// 300,000 steps.
impl Default for SearchLimit {
    fn default() -> Self {
        Self(300_000)
    }
}

/// What is left of a search's steps.
#[derive(Clone, Copy, Debug)]
pub(super) struct Steps(pub(super) usize);

impl Steps {
    pub(super) fn spend(&mut self, steps: usize) {
        self.0 = self.0.saturating_sub(steps);
    }
}

/// The steps that all the searches of one kind share.
pub(super) struct SharedBudget {
    /// The most that one search may take.
    each: usize,
    left: Steps,
}

impl SharedBudget {
    /// A quick search gets the steps of a full one divided by this.
    const QUICK_DIVISOR: usize = 30;

    pub(super) fn new(each: usize) -> Self {
        let left = Steps(each.saturating_mul(SearchLimit::FULL_SEARCHES));
        Self { each, left }
    }

    /// The steps for a quick search. It is allowed even when the budget is spent.
    pub(super) fn quick_allowance(&self) -> Steps {
        Steps(self.each / Self::QUICK_DIVISOR)
    }

    /// The steps for a full search, or as many as are left.
    pub(super) fn full_allowance(&self) -> Steps {
        Steps(self.each.min(self.left.0).max(self.quick_allowance().0))
    }

    /// Deducts the steps of a search that started with `allowed` and ended with `left`.
    pub(super) fn charge(&mut self, allowed: Steps, left: Steps) {
        self.left.spend(allowed.0 - left.0);
    }
}
