//! Remembers the examples found for conflicts, since several steps of the advice ask for them.

use rustc_hash::FxHashMap;

use super::Analysis;
use crate::conflict::{Explainer, Explanation, SearchLimit};
use crate::grammar::{Grammar, TokenId};
use crate::table::{Conflict, StateId};

pub(super) struct Examples<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) analysis: &'a Analysis,
    /// Made when it is first needed, so that a grammar without conflicts does not pay for it.
    explainer: Option<Explainer<'a>>,
    known: FxHashMap<Vec<(StateId, TokenId, bool, usize)>, Explanation>,
}

impl<'a> Examples<'a> {
    pub(super) fn new(grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        Self {
            grammar,
            analysis,
            explainer: None,
            known: FxHashMap::default(),
        }
    }

    /// Explains one of `conflicts`, as [`Explainer::explain`] does.
    pub(super) fn of(&mut self, conflicts: &[Conflict]) -> Explanation {
        let (grammar, analysis) = (self.grammar, self.analysis);
        let explainer = (self.explainer)
            .get_or_insert_with(|| Explainer::new(grammar, analysis, SearchLimit::of(grammar)));
        let tried = conflicts.iter().take(Explainer::PAIRS_TRIED);
        let key = tried.map(|it| (it.state, it.token, it.shifts, it.reductions.len()));
        let known = self.known.entry(key.collect());
        known
            .or_insert_with(|| explainer.explain(conflicts))
            .clone()
    }
}
