//! Suggests the declarations that settle operator conflicts, or a dangling `else`.
//!
//! There is one plan for the whole grammar, so no two edits can clash. [`contest`] finds the rules and
//! tokens that lack a precedence, [`plan`] makes levels of them, and [`placement`] orders the levels.
//! Parts of the plan that have nothing to do with each other become separate fixes.
//!
//! Invariant: fixes are offered only after a table has been built with all of them, and it has lost
//! the conflicts that they claim, changed no earlier decision, and gained no loop of reductions.

mod contest;
mod convention;
mod grouping;
mod operators;
mod placement;
mod plan;

use std::collections::BTreeMap;

use super::Analysis;
use super::examples::Examples;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::index::{Id, IndexVec, distinct};
use crate::resolve::resolve;
use crate::table::{Conflict, ConflictCounts, Table};
use crate::wording::{self, Names};
pub(super) use contest::Evidence;
use contest::{Contest, Contests};
use operators::Operators;
use placement::Rivals;
use plan::{LevelId, Plan};

/// How many levels are left out in turn, in the search for advice that keeps `%expect` right.
const LEVELS_LEFT_OUT: usize = 4;

/// Edits that are made together, and what they do.
pub(super) struct Fix {
    /// The conflicts that it ends.
    pub(super) conflicts: Vec<Conflict>,
    /// One of them that shows what the fix is for.
    pub(super) typical: Conflict,
    purpose: String,
    edits: Vec<(Span, String)>,
    notes: Vec<String>,
    /// The tokens and rules whose place is a guess, in words.
    guessed: Option<String>,
}

impl Fix {
    pub(super) fn advise(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.notes.extend_from_slice(&self.notes);
        diagnostic = diagnostic.help(match &self.guessed {
            None => "precedence settles this: make the edit below".to_owned(),
            Some(guessed) => format!(
                "precedence settles this, but nothing in the grammar decides the place of {guessed}: the edit below is a guess, so check what it gives"
            ),
        });
        for (position, (span, text)) in self.edits.iter().enumerate() {
            diagnostic = match position {
                0 => diagnostic.suggest(&self.purpose, *span, text),
                _ => diagnostic.suggest_also(*span, text),
            };
        }
        diagnostic
    }
}

/// Fixes that were tried together.
pub(super) struct Advice {
    pub(super) fixes: Vec<Fix>,
    /// The conflicts of the whole table once all the fixes are made.
    pub(super) left: ConflictCounts,
}

/// Advises on some of a table's conflicts.
pub(super) struct Adviser<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    conflicts: &'a [Conflict],
    operators: Operators<'a>,
    contests: Contests,
}

impl<'a> Adviser<'a> {
    pub(super) fn new<'g: 'a>(examples: &mut Examples<'g>, conflicts: &'a [Conflict]) -> Self {
        let (grammar, analysis) = (examples.grammar, examples.analysis);
        let mut operators = Operators::new(grammar, &analysis.sets);
        let mut contests = contest::all(grammar, &mut operators, analysis.table.conflicts());
        contest::weigh(&mut contests, conflicts, &operators, examples);
        Self {
            grammar,
            analysis,
            conflicts,
            operators,
            contests,
        }
    }

    /// The fixes for the conflicts that have `evidence` or better. `None` if there are none, or if no
    /// conflict has just that evidence, so that asking for better evidence gives the same.
    pub(super) fn advise(&self, evidence: Evidence) -> Option<Advice> {
        let wanted = self.contests_with(evidence);
        wanted.iter().find(|it| it.evidence == Some(evidence))?;
        self.settle(&wanted)
    }

    /// Advice on firm evidence that leaves out one of its new levels. The conflicts of that level may
    /// be the ones that `%expect` is for.
    pub(super) fn partial_advice(&self) -> impl Iterator<Item = Advice> {
        let wanted = self.contests_with(Evidence::Firm);
        let whole = Plan::new(self.grammar, &self.operators, &wanted);
        let new = whole
            .levels
            .entries()
            .filter(|(_, it)| it.declared.is_none());
        let new: Vec<LevelId> = new.map(|(id, _)| id).collect();
        new.into_iter()
            .rev()
            .take(LEVELS_LEFT_OUT)
            .filter_map(move |left_out| {
                let mut rest = wanted.clone();
                rest.retain(|it| whole.sides(it).is_some_and(|it| !it.contains(&left_out)));
                self.settle(&rest)
            })
    }

    fn contests_with(&self, evidence: Evidence) -> Vec<&Contest> {
        let has_it = |contest: &&Contest| contest.evidence.is_some_and(|own| own <= evidence);
        self.contests.values().filter(has_it).collect()
    }

    fn settle(&self, wanted: &[&Contest]) -> Option<Advice> {
        let mut plan = Plan::new(self.grammar, &self.operators, wanted);
        let rivals = placement::place(&mut plan, &self.contests);
        plan.finish();

        let table = Table::new(&plan.edited, &self.analysis.automaton);
        let gains_loop = table.find_loop(self.grammar).is_some()
            && self.analysis.table.find_loop(self.grammar).is_none();
        if gains_loop || !self.keeps_decisions(&plan.edited) {
            return None;
        }
        let parts = parts(&plan, &rivals);
        let mut ended: BTreeMap<LevelId, Vec<Conflict>> = BTreeMap::new();
        for conflict in self.conflicts.iter().filter(|it| self.is_ended(it, &table)) {
            // A conflict also ends if its state can no longer be reached, whatever its sides are.
            let sides = self.contest_of(conflict).and_then(|it| plan.sides(it));
            let part = sides.map(|[rule, _]| parts[rule]);
            let part = part.or(ended.keys().next().copied());
            (ended.entry(part.unwrap_or(LevelId::new(0))).or_default()).push(conflict.clone());
        }
        let fixes = ended.into_iter().map(|(part, conflicts)| {
            let levels = plan.levels.ids().filter(|&id| parts[id] == part);
            self.fix(&plan, &rivals, &Vec::from_iter(levels), conflicts)
        });
        let fixes = fixes.collect::<Option<Vec<Fix>>>()?;
        let left = table.conflict_counts();
        (!fixes.is_empty()).then_some(Advice { fixes, left })
    }

    fn contest_of(&self, conflict: &Conflict) -> Option<&Contest> {
        let key = (conflict.reductions[0], conflict.token);
        self.contests.get(&key).filter(|_| conflict.shifts)
    }

    /// Whether `table`, which was made of the same automaton, lacks `conflict`.
    fn is_ended(&self, conflict: &Conflict, table: &Table) -> bool {
        let state = table.state_of(self.analysis.table.item_set(conflict.state));
        state.is_none_or(|state| {
            let (all, cell) = (table.conflicts(), (state, conflict.token));
            let found = all.binary_search_by_key(&cell, |it| (it.state, it.token));
            found.is_err()
        })
    }

    /// Whether each cell that precedence had decided in full is still decided in the same way.
    fn keeps_decisions(&self, edited: &Grammar) -> bool {
        let (automaton, table) = (&self.analysis.automaton, &self.analysis.table);
        table.settlements().iter().all(|settled| {
            let (id, token) = (table.item_set(settled.state), settled.token);
            let shifts = automaton.successor(id, Symbol::Token(token)).is_some()
                || (token == TokenId::END && automaton.accepts(id));
            let [old, new] = [self.grammar, edited]
                .map(|grammar| resolve(grammar, token, shifts, automaton.reductions_on(id, token)));
            old.is_conflict() || (old.outcome(), old.reductions) == (new.outcome(), new.reductions)
        })
    }

    /// The fix that consists of `levels`, and ends `conflicts`.
    fn fix(
        &self,
        plan: &Plan,
        rivals: &Rivals,
        levels: &[LevelId],
        conflicts: Vec<Conflict>,
    ) -> Option<Fix> {
        let edits = plan.edits(|id| levels.binary_search(&id).is_ok());
        let contests = conflicts.iter().filter_map(|conflict| {
            let contest = self.contest_of(conflict)?;
            Some((contest.evidence?, contest, conflict))
        });
        let (_, contest, typical) = contests
            .min_by_key(|&(evidence, contest, _)| (evidence, contest.rule_role.is_none()))?;
        let purpose = match contest.extension {
            _ if contest.is_dangling => format!(
                "to shift, so that {} goes with the nearest rule that can take it, give it the higher precedence",
                wording::token(self.grammar, contest.token)
            ),
            Some(_) => "declare how the operators group; a later line binds tighter".to_owned(),
            None => "give both the rule and the token a precedence; the later line wins".to_owned(),
        };

        // These rules take the precedence of a declared token, which their author did not ask for.
        let mut borrowers = plan.precs.clone();
        borrowers.retain(|&rule| {
            let level = plan.level_of_rule(rule).filter(|id| levels.contains(id));
            level.is_some_and(|id| plan.levels[id].declared.is_some())
        });
        let lenders = borrowers.iter().filter_map(|&it| plan.level_of_rule(it));
        let changed = levels.iter().copied().filter(|&id| {
            let level = &plan.levels[id];
            (level.declared).is_none_or(|it| it.associativity != level.associativity)
        });
        let changed = distinct(changed.chain(lenders));
        let mut guesses = changed.clone();
        guesses.retain(|&id| placement::is_guess(plan, id, rivals));
        let guessed = [
            (!guesses.is_empty()).then(|| plan.tokens_in_words(&guesses)),
            (!borrowers.is_empty()).then(|| Names::new(self.grammar).rules(&borrowers, "and")),
        ];
        let guessed = guessed.into_iter().flatten();
        Some(Fix {
            typical: typical.clone(),
            purpose,
            notes: grouping::notes(plan, &self.analysis.sets, rivals, &changed),
            guessed: guessed.reduce(|tokens, rules| format!("{tokens}, or of {rules}")),
            edits: Some(edits).filter(|edits| !edits.is_empty())?,
            conflicts,
        })
    }
}

/// For each level, the first level of its part of the plan. Rivals are in one part. So are all the
/// declared levels, since one lost line can leave several unrelated tokens without a place among them.
fn parts(plan: &Plan, rivals: &Rivals) -> IndexVec<LevelId, LevelId> {
    let mut parts: IndexVec<LevelId, Option<LevelId>> = IndexVec::filled(None, plan.levels.len());
    let is_declared = |&id: &LevelId| plan.levels[id].declared.is_some();
    // The declared levels come first.
    let mut pending: Vec<LevelId> = plan.levels.ids().filter(is_declared).collect();
    for first in plan.levels.ids() {
        pending.push(first);
        while let Some(id) = pending.pop() {
            if parts[id].is_none() {
                parts[id] = Some(first);
                pending.extend(rivals[id].keys());
            }
        }
    }
    parts.iter().flatten().copied().collect()
}
