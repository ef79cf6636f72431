//! What stronger methods make of the same grammar. Each is built only if it is asked about.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Analysis;
use crate::automaton::{Automaton, CoreId, StateLimit};
use crate::conflict::{Explainer, Group, SearchLimit};
use crate::diagnostic::{Detail, Diagnostic};
use crate::grammar::{Grammar, Method, TokenId};
use crate::index::Id;
use crate::table::StateId;
use crate::wording::Names;

/// The methods that can be advised, from the weakest. Canonical LR(1) is not among them, since IELR
/// makes the same decisions with fewer states.
const ADVISABLE: [Method; 3] = [Method::Slr, Method::Lalr, Method::Ielr];
/// How many of the states that one state merges are described.
const MEMBERS_SHOWN: usize = 3;

/// A table with conflicts may be split into this many times its states in the search for advice, or
/// into the number below. One slip can give IELR thousands of conflicts to trace through every state.
const GROWTH_ALLOWED: usize = 4;
const STATES_ALLOWED: usize = 20_000;

/// The grammar under another method, and the cells in which that table has conflicts.
struct Rebuilt {
    analysis: Analysis,
    conflicts: FxHashSet<(CoreId, TokenId)>,
}

/// Tells whether a stronger method than the current one would do better.
pub(super) struct StrongerMethods<'a> {
    grammar: &'a Grammar,
    current: &'a Analysis,
    /// For each of [`ADVISABLE`]; `None` if it is no better, or passes the limit on states.
    by_rank: [OnceCell<Option<Rebuilt>>; 3],
}

impl<'a> StrongerMethods<'a> {
    pub(super) fn new(grammar: &'a Grammar, current: &'a Analysis) -> Self {
        Self {
            grammar,
            current,
            by_rank: Default::default(),
        }
    }

    /// The IELR analysis. `None` if it cannot differ from the current one, or passes the limit on
    /// states.
    pub(super) fn ielr(&self) -> Option<&Analysis> {
        Some(&self.rebuilt(ADVISABLE.len() - 1)?.analysis)
    }

    /// The weakest method under which none of the conflicts of `group` is left.
    pub(super) fn weakest_that_removes(&self, group: &Group) -> Option<&Analysis> {
        let mut stronger = (0..ADVISABLE.len()).filter_map(|rank| self.rebuilt(rank));
        let found = stronger.find(|rebuilt| {
            group.conflicts.iter().all(|conflict| {
                !rebuilt
                    .conflicts
                    .contains(&(self.current.core(conflict.state), conflict.token))
            })
        });
        found.map(|rebuilt| &rebuilt.analysis)
    }

    /// Adds a note that names the states of `strong` that `state` stands for, if there are several.
    pub(super) fn note_merged_states(
        &self,
        diagnostic: Diagnostic,
        names: &Names,
        strong: &Analysis,
        state: StateId,
    ) -> Diagnostic {
        let mut members: Vec<StateId> = strong.table.states().collect();
        members.retain(|&member| strong.core(member) == self.current.core(state));
        if members.len() < 2 {
            return diagnostic;
        }
        let explainer = Explainer::new(self.grammar, strong, SearchLimit::default());
        let prefix = |&member| names.symbols(&explainer.prefix(member));
        diagnostic.note_detail(Detail::MergedState {
            state: state.index(),
            members: members.iter().map(|member| member.index()).collect(),
            prefixes: members.iter().take(MEMBERS_SHOWN).map(prefix).collect(),
        })
    }

    /// Adds the edit that selects `method` in the grammar itself, if `%define lr.type` can.
    pub(super) fn suggest_declaration(&self, diagnostic: Diagnostic, method: Method) -> Diagnostic {
        let settings = &self.grammar.settings;
        let declaration = format!("%define lr.type {method}");
        let message = Detail::DeclareMethod(method);
        match settings.defines.lr_type {
            _ if settings.defines.method() == method => diagnostic,
            Some(defined) => diagnostic.suggest_detail(message, defined.span, declaration),
            None => diagnostic.suggest_detail(
                message,
                settings.rules_marker.before(),
                declaration + "\n",
            ),
        }
    }

    fn rebuilt(&self, rank: usize) -> Option<&Rebuilt> {
        let build = || {
            let (grammar, sets) = (self.grammar, self.current.sets.clone());
            let automaton = self.automaton(ADVISABLE[rank])?;
            let analysis = Analysis::of_automaton(grammar, sets, automaton);
            let conflicts = analysis.table.conflicts().iter();
            let conflicts = conflicts
                .map(|it| (analysis.core(it.state), it.token))
                .collect();
            Some(Rebuilt {
                analysis,
                conflicts,
            })
        };
        self.by_rank[rank].get_or_init(build).as_ref()
    }

    fn limit(&self) -> StateLimit {
        let (table, declared) = (
            &self.current.table,
            self.grammar.settings.defines.state_limit,
        );
        if table.conflicts().is_empty() {
            return StateLimit::of(self.grammar);
        }
        let allowed = STATES_ALLOWED.max(GROWTH_ALLOWED * table.rows.len());
        StateLimit::new(declared.map_or(allowed, |declared| declared.min(allowed)))
    }

    fn automaton(&self, method: Method) -> Option<Automaton> {
        let (grammar, sets, automaton) =
            (self.grammar, &self.current.sets, &self.current.automaton);
        let limit = self.limit();
        match (automaton.method(), method) {
            (Method::Lalr, Method::Ielr) => automaton.split_for_ielr(grammar, sets, limit).ok()?,
            (Method::Lr0, _) | (Method::Slr, Method::Lalr | Method::Ielr) => {
                Automaton::build(grammar, sets, method, limit).ok()
            }
            _ => None,
        }
    }
}
