//! Sorts conflicts by what mends them, so that one slip makes one message.
//!
//! The remedies are tried in this order, each on the conflicts that the earlier ones leave:
//!
//! 1. precedence, for operators and the dangling `else`;
//! 2. a stronger table method;
//! 3. removing one alternative or mid-rule action;
//! 4. precedence on slighter evidence.
//!
//! What is left is grouped by the rules that conflict, and gets only a hint.

use rustc_hash::FxHashSet;

use super::Analysis;
use super::blame::{self, Culprit, Suspects};
use super::examples::Examples;
use super::expect::ExpectCheck;
use super::methods::StrongerMethods;
use super::precedence::{Advice, Adviser, Evidence, Fix};
use crate::conflict::{self, Finding, Group};
use crate::sort::sort_by_key;
use crate::table::{Conflict, ConflictCounts};

/// How many groups are searched for a sign that the table's method is at fault.
const GROUPS_SEARCHED: usize = 10;

/// Conflicts, and what mends them all.
pub(super) struct Cause<'a> {
    pub(super) group: Group,
    /// The conflicts to take the example from, if not from all.
    pub(super) typical: Option<Vec<Conflict>>,
    pub(super) remedy: Remedy<'a>,
}

pub(super) enum Remedy<'a> {
    Precedence(Fix),
    /// The grammar under a method that has none of the conflicts.
    Method(&'a Analysis),
    /// A culprit, and whether the conflicts are of several groups.
    Removal(Culprit, bool),
    Unknown,
}

/// The causes of some conflicts, the likeliest slip first.
#[derive(Default)]
pub(super) struct Causes<'a> {
    pub(super) all: Vec<Cause<'a>>,
    /// If mending the first so many causes leaves just the conflicts that `%expect` declares.
    pub(super) sufficient: Option<usize>,
}

impl Cause<'_> {
    fn new(group: Group, remedy: Remedy<'_>) -> Cause<'_> {
        Cause {
            group,
            typical: None,
            remedy,
        }
    }
}

pub(super) struct CauseFinder<'f, 'a> {
    pub(super) examples: &'f mut Examples<'a>,
    pub(super) stronger: &'a StrongerMethods<'a>,
    pub(super) expected: &'f ExpectCheck,
}

impl<'a> CauseFinder<'_, 'a> {
    pub(super) fn find(&mut self, conflicts: &[Conflict]) -> Causes<'a> {
        if conflicts.is_empty() {
            return Causes::default();
        }
        let adviser = Adviser::new(self.examples, conflicts);
        let mut advice = adviser.advise(Evidence::Firm);
        if self.expected.allows_any() && !self.meets_counts(&advice) {
            let mut partial = adviser.partial_advice();
            advice = partial
                .find(|it| self.expected.is_met_by(it.left))
                .or(advice);
        }
        if self.meets_counts(&advice) {
            return self.finish(Vec::new(), advice, conflicts, true);
        }
        advice = adviser.advise(Evidence::Dangling).or(advice);
        let mut groups = self.groups_without(conflicts, settled(&advice));
        let mut found = self.take_for_methods(&mut groups);
        let is_open = !groups.is_empty() && found.is_empty();
        let bolder = is_open.then(|| adviser.advise(Evidence::Slight)).flatten();
        drop(adviser);
        let suspects = match self.meets_counts(&bolder) {
            true => Suspects::LikelySlips,
            false => Suspects::All,
        };
        let Some((blamed, left)) = self.blame(conflicts, groups, suspects) else {
            // `%expect` is mostly for a dangling `else`. If its count is met only once that is
            // settled, the conflict that is left is the new one, and it must be shown.
            let advice = bolder.or(advice);
            let ends_all = (advice.as_ref()).is_some_and(|it| it.left == ConflictCounts::default());
            let is_sufficient = ends_all && self.meets_counts(&advice);
            return self.finish(found, advice, conflicts, is_sufficient);
        };
        // Precedence must not hide what the culprit causes, so the advice is made again without that.
        let rest = without(conflicts, &blamed.group.conflicts);
        advice = advice.and_then(|_| {
            let adviser = Adviser::new(self.examples, &rest);
            (adviser.advise(Evidence::Dangling)).or_else(|| adviser.advise(Evidence::Firm))
        });
        found.insert(0, blamed);
        Causes {
            sufficient: self.expected.is_met_by(left).then_some(1),
            ..self.finish(found, advice, conflicts, false)
        }
    }

    fn meets_counts(&self, advice: &Option<Advice>) -> bool {
        (advice.as_ref()).is_some_and(|advice| self.expected.is_met_by(advice.left))
    }

    /// Adds to `found` a cause for each fix, and one for each group of the `conflicts` that are left.
    fn finish(
        &self,
        mut found: Vec<Cause<'a>>,
        advice: Option<Advice>,
        conflicts: &[Conflict],
        is_sufficient: bool,
    ) -> Causes<'a> {
        for mut fix in advice.into_iter().flat_map(|advice| advice.fixes) {
            found.push(Cause {
                group: Group::of(std::mem::take(&mut fix.conflicts)),
                typical: Some(vec![fix.typical.clone()]),
                remedy: Remedy::Precedence(fix),
            });
        }
        let sufficient = is_sufficient.then_some(found.len());
        let mended = found.iter().flat_map(|cause| &cause.group.conflicts);
        let groups = self.groups_without(conflicts, mended);
        found.extend(groups.into_iter().map(|it| Cause::new(it, Remedy::Unknown)));
        Causes {
            all: found,
            sufficient,
        }
    }

    fn groups_without<'c>(
        &self,
        conflicts: &[Conflict],
        mended: impl IntoIterator<Item = &'c Conflict>,
    ) -> Vec<Group> {
        let rest = without(conflicts, mended);
        conflict::groups(self.examples.grammar, self.examples.analysis, &rest)
    }

    /// Takes out the groups that a stronger method removes, and makes a cause for each method.
    fn take_for_methods(&mut self, groups: &mut Vec<Group>) -> Vec<Cause<'a>> {
        // If one stack allows both actions, canonical LR(1) has the conflict too, so no method helps.
        // That saves building a table for most grammars.
        let may_help = groups.iter().take(GROUPS_SEARCHED).any(|group| {
            let finding = self.examples.of(&group.conflicts).finding;
            matches!(finding, Finding::SeparateContexts | Finding::Unknown)
        });
        let mut found: Vec<Cause> = Vec::new();
        for group in std::mem::take(groups) {
            let strong = may_help.then(|| self.stronger.weakest_that_removes(&group));
            let Some(strong) = strong.flatten() else {
                groups.push(group);
                continue;
            };
            let method = strong.automaton.method();
            let same = found.iter_mut().find(
                |cause| matches!(cause.remedy, Remedy::Method(it) if it.automaton.method() == method),
            );
            match same {
                Some(cause) => cause.group.conflicts.extend(group.conflicts),
                None => found.push(Cause {
                    typical: Some(group.conflicts.clone()),
                    ..Cause::new(group, Remedy::Method(strong))
                }),
            }
        }
        for cause in &mut found {
            sort_by_key(&mut cause.group.conflicts, |it| (it.state, it.token));
        }
        found
    }

    /// The cause for the culprit of `groups`, with all of `conflicts` that it causes, and the
    /// conflicts that are left without the culprit.
    fn blame(
        &mut self,
        conflicts: &[Conflict],
        groups: Vec<Group>,
        suspects: Suspects,
    ) -> Option<(Cause<'a>, ConflictCounts)> {
        let culprit = blame::find(self.examples, &groups, self.expected, suspects)?;
        let caused =
            |all: &[Conflict]| Vec::from_iter(all.iter().filter(|it| culprit.causes(it)).cloned());
        let is_caused = |group: &&Group| group.conflicts.iter().any(|it| culprit.causes(it));
        let typical = groups.iter().rev().filter(is_caused).max_by_key(|group| {
            (
                culprit.is_reduced_in(&group.conflicts[0]),
                group.conflicts.len(),
            )
        })?;
        let (typical, group) = (caused(&typical.conflicts), Group::of(caused(conflicts)));
        let is_shared = typical.len() < group.conflicts.len();
        let left = culprit.left;
        let cause = Cause {
            group,
            typical: Some(typical),
            remedy: Remedy::Removal(culprit, is_shared),
        };
        Some((cause, left))
    }
}

fn settled(advice: &Option<Advice>) -> impl Iterator<Item = &Conflict> {
    let fixes = advice.iter().flat_map(|advice| &advice.fixes);
    fixes.flat_map(|fix| &fix.conflicts)
}

fn without<'c>(all: &[Conflict], some: impl IntoIterator<Item = &'c Conflict>) -> Vec<Conflict> {
    let cells: FxHashSet<_> = some.into_iter().map(|it| (it.state, it.token)).collect();
    let rest = all
        .iter()
        .filter(|it| !cells.contains(&(it.state, it.token)));
    rest.cloned().collect()
}
