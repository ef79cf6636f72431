//! Compares the numbers of conflicts with `%expect` and `%expect-rr`.
//!
//! As in Bison, each count must be exact, and one that is not declared must be 0. A rule may
//! declare counts of its own. Those are an extra check: its conflicts still count towards the
//! grammar's totals.

use rustc_hash::FxHashMap;

use super::Options;
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::{Expectation, Expected, Grammar, Origin, RuleExpectation};
use crate::table::{Conflict, ConflictCounts, Table};
use crate::wording;

/// Nobody checks more conflicts than this by hand, so no message advises accepting them.
const MOST_TO_ACCEPT: usize = 100;

/// How many conflicts of one kind there are, and how many were declared.
struct Tally {
    noun: &'static str,
    directive: &'static str,
    found: usize,
    declared: Option<Expectation>,
}

impl Tally {
    fn expected(&self) -> usize {
        self.declared.map_or(0, |declared| declared.count)
    }

    fn declaration(&self) -> String {
        format!("{} {}", self.directive, self.found)
    }

    fn is_too_many_to_accept(&self) -> bool {
        self.found > self.expected() + MOST_TO_ACCEPT
    }

    /// What to say of a declaration of `owner` whose count is wrong.
    fn mismatch(&self, owner: &str, options: &Options) -> Option<Diagnostic> {
        let declared = self
            .declared
            .filter(|declared| declared.count != self.found)?;
        let found = wording::count(self.found, self.noun);
        let message = format!(
            "{owner} has {found}, but `{}` says {}",
            self.directive, declared.count
        );
        let advice = match self.found > declared.count {
            true => "if every one of them is harmless, update the count",
            false => "update the count",
        };
        let fault = options
            .conflict_diagnostic(message)
            .label(declared.span, "the count must be exact");
        Some(match self.is_too_many_to_accept() {
            true => fault,
            false => fault.suggest(advice, declared.span, self.declaration()),
        })
    }
}

pub(super) struct ExpectCheck {
    shift_reduce: Tally,
    reduce_reduce: Tally,
}

impl ExpectCheck {
    pub(super) fn new(counts: ConflictCounts, expected: Expected) -> Self {
        Self {
            shift_reduce: Tally {
                noun: "shift/reduce conflict",
                directive: "%expect",
                found: counts.shift_reduce,
                declared: expected.shift_reduce,
            },
            reduce_reduce: Tally {
                noun: "reduce/reduce conflict",
                directive: "%expect-rr",
                found: counts.reduce_reduce,
                declared: expected.reduce_reduce,
            },
        }
    }

    /// Whether a table with `counts` would have just the declared conflicts.
    pub(super) fn is_met_by(&self, counts: ConflictCounts) -> bool {
        self.tallies().map(Tally::expected) == [counts.shift_reduce, counts.reduce_reduce]
    }

    pub(super) fn allows_any(&self) -> bool {
        !self.is_met_by(ConflictCounts::default())
    }

    /// By how many the sum of `counts` passes what is declared.
    pub(super) fn excess_of(&self, counts: impl Iterator<Item = ConflictCounts> + Clone) -> usize {
        let shift_reduce: usize = counts.clone().map(|it| it.shift_reduce).sum();
        let reduce_reduce: usize = counts.map(|it| it.reduce_reduce).sum();
        shift_reduce.saturating_sub(self.shift_reduce.expected())
            + reduce_reduce.saturating_sub(self.reduce_reduce.expected())
    }

    /// Splits `conflicts` into the unexpected ones, of whose kind there are more than declared, and
    /// the rest. A cell with a shift and several reductions is of both kinds, so it can appear in
    /// both lists.
    pub(super) fn split_unexpected(
        &self,
        conflicts: &[Conflict],
    ) -> (Vec<Conflict>, Vec<Conflict>) {
        let [too_many_shift_reduce, too_many_reduce_reduce] =
            self.tallies().map(|tally| tally.found > tally.expected());
        let (mut unexpected, mut covered) = (Vec::new(), Vec::new());
        for conflict in conflicts {
            if conflict.shifts && too_many_shift_reduce {
                unexpected.push(conflict.clone());
                continue;
            }
            let is_unexpected = conflict.reductions.len() > 1 && too_many_reduce_reduce;
            unexpected.extend(is_unexpected.then(|| Conflict {
                shifts: false,
                ..conflict.clone()
            }));
            if conflict.shifts || !is_unexpected {
                let mut rest = conflict.clone();
                rest.reductions
                    .truncate(if is_unexpected { 1 } else { usize::MAX });
                covered.push(rest);
            }
        }
        (unexpected, covered)
    }

    /// A fault for each declaration whose count is wrong.
    pub(super) fn mismatches(&self, options: &Options) -> impl Iterator<Item = Diagnostic> {
        self.tallies()
            .into_iter()
            .filter_map(|tally| tally.mismatch("the grammar", options))
    }

    /// Advice on what to declare in order to accept the conflicts, if a kind of them has no
    /// declaration yet and they are few.
    pub(super) fn way_to_accept(&self) -> Option<String> {
        if self.tallies().into_iter().any(Tally::is_too_many_to_accept) {
            return None;
        }
        let missing = self
            .tallies()
            .into_iter()
            .filter(|tally| tally.found > 0 && tally.declared.is_none());
        let missing: Vec<String> = missing
            .map(|tally| format!("`{}`", tally.declaration()))
            .collect();
        let choice = match self.tallies().map(|tally| tally.found > 0) {
            [true, false] => "to shift",
            [false, _] => "the earlier rule",
            [true, true] => "to shift, or else the earlier rule",
        };
        let declarations = missing.join(" and ");
        (!missing.is_empty()).then(|| {
            format!("to keep the default choice, which is {choice}, declare {declarations}")
        })
    }

    fn tallies(&self) -> [&Tally; 2] {
        [&self.shift_reduce, &self.reduce_reduce]
    }
}

/// A fault for each count that is wrong in a rule that has `%expect` or `%expect-rr`.
pub(super) fn rule_mismatches(
    grammar: &Grammar,
    table: &Table,
    options: &Options,
) -> Vec<Diagnostic> {
    let declared = &grammar.settings.expected_of_rules;
    if declared.is_empty() {
        return Vec::new();
    }
    let counts = counts_by_place(grammar, table);
    let mut faults = Vec::new();
    for &RuleExpectation {
        span,
        is_mid_rule,
        expected,
    } in declared
    {
        let found = counts.get(&(span, is_mid_rule)).copied();
        let owner = if is_mid_rule {
            "this mid-rule action"
        } else {
            "this rule"
        };
        for tally in ExpectCheck::new(found.unwrap_or_default(), expected).tallies() {
            if let Some(fault) = tally.mismatch(owner, options) {
                faults.push(fault.label(span, "only conflicts in which this is reduced count"));
            } else if tally.found != tally.expected() {
                let (found, directive) = (wording::count(tally.found, tally.noun), tally.directive);
                let fault = options
                    .conflict_diagnostic(format!("{owner} has {found}, but no `{directive}`"));
                let help = format!(
                    "a rule that declares one count needs both: add `{}`",
                    tally.declaration()
                );
                faults.push(fault.label(span, "").help(help));
            }
        }
    }
    faults
}

/// The conflicts of each alternative and mid-rule action. As in Bison, a rule has one for each
/// other action that competes with reducing it.
fn counts_by_place(grammar: &Grammar, table: &Table) -> FxHashMap<(Span, bool), ConflictCounts> {
    let mut counts: FxHashMap<_, ConflictCounts> = FxHashMap::default();
    for conflict in table.conflicts() {
        for rule in conflict.reductions.iter().map(|&id| &grammar.rules[id]) {
            let origin = grammar.nonterminals[rule.lhs].origin;
            // The rules made for `x?` or `x*` belong to no alternative. Their span may equal that
            // of one, as in `a: x*`, so they must be left out here.
            if !matches!(origin, Origin::Optional | Origin::List) {
                let counts = counts
                    .entry((rule.span, origin == Origin::MidRule))
                    .or_default();
                counts.shift_reduce += usize::from(conflict.shifts);
                counts.reduce_reduce += conflict.reductions.len() - 1;
            }
        }
    }
    counts
}
