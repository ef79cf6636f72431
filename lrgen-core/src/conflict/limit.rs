//! The bound on the searches for examples.

use crate::grammar::Grammar;

/// How many steps the search for an ambiguity may take for one conflict. All conflicts together may
/// take 15 times that, after which each gets only a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchLimit(pub usize);

impl SearchLimit {
    /// How many conflicts can use all their steps.
    const CONFLICTS: usize = 15;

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
pub(super) struct Fund {
    /// The most that one search may take.
    each: usize,
    left: Steps,
}

impl Fund {
    /// The part of a search's steps that a glance takes.
    const GLANCE: usize = 30;

    pub(super) fn new(each: usize) -> Self {
        let left = Steps(each.saturating_mul(SearchLimit::CONFLICTS));
        Self { each, left }
    }

    /// The steps for a quick look, which even an empty fund allows.
    pub(super) fn glance(&self) -> Steps {
        Steps(self.each / Self::GLANCE)
    }

    /// The steps for a thorough search.
    pub(super) fn allowance(&self) -> Steps {
        Steps(self.each.min(self.left.0).max(self.glance().0))
    }

    /// Pays for a search that was `allowed` so many steps and has some `left`.
    pub(super) fn pay(&mut self, allowed: Steps, left: Steps) {
        self.left.spend(allowed.0 - left.0);
    }
}
