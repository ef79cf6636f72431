//! Finds the one alternative or mid-rule action without which most of the conflicts are gone.
//!
//! A rule that causes a conflict appears in its examples. So the suspects are the rules in the examples
//! of the largest groups, and each is tried by building the table of the grammar without it.
//!
//! Invariant: a rule is blamed only after that table was built, and only if the grammar keeps all its
//! other rules. Removing `stmt: expr` may end every conflict of `expr`, but it is not their cause.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Analysis;
use super::examples::Examples;
use super::expect::ExpectCheck;
use crate::conflict::{Explanation, Group, NodeKind};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Computation, Grammar, NonterminalId, Origin, Rule, RuleId, Symbol, TokenId};
use crate::index::IndexVec;
use crate::sort::sort_by_key;
use crate::table::{Conflict, ConflictCounts};
use crate::wording::Names;

/// How many groups have their examples searched for suspects.
const GROUPS_SAMPLED: usize = 24;
/// How many suspects are considered. Most fail without a table, as other rules need them.
const MAX_SUSPECTS: usize = 48;
/// How many tables may be built, and how many states they may have in all.
const MAX_TRIALS: usize = 12;
const MAX_STATES: usize = 50_000;
/// How many times more likely to be a slip an empty alternative or a mid-rule action is.
const SLIP_FACTOR: usize = 8;

/// An alternative or a mid-rule action, and what the grammar is like without it.
pub(super) struct Culprit {
    /// One of the rules that were made of it.
    rule: RuleId,
    /// The conflicts of the table without it.
    pub(super) left: ConflictCounts,
    /// The token and the actions of each of those. States are numbered differently in that table.
    survivors: FxHashSet<(TokenId, bool, Vec<RuleId>)>,
}

impl Culprit {
    /// Whether no conflict like `conflict` is left without the culprit.
    pub(super) fn causes(&self, conflict: &Conflict) -> bool {
        !self.survivors.contains(&likeness(conflict))
    }

    /// Whether the culprit is one of the rules that `conflict` could reduce.
    pub(super) fn is_reduced_in(&self, conflict: &Conflict) -> bool {
        conflict.reductions.contains(&self.rule)
    }

    /// Whether the culprit is an alternative with no text, as a stray `|` makes.
    pub(super) fn is_bare(&self, grammar: &Grammar) -> bool {
        is_bare(&grammar.rules[self.rule])
    }

    /// Makes the culprit the primary place of `diagnostic`.
    pub(super) fn mark_first(&self, grammar: &Grammar, mut diagnostic: Diagnostic) -> Diagnostic {
        let (span, count) = (grammar.rules[self.rule].span, diagnostic.labels.len());
        let marked = diagnostic.labels.iter().position(|it| it.span == span);
        if marked.is_none() {
            diagnostic = diagnostic.label(span, "this is the cause");
        }
        diagnostic.labels[..=marked.unwrap_or(count)].rotate_right(1);
        diagnostic
    }

    /// ``the empty alternative of `list` ``, `this mid-rule action` or `` `name: SELECT` ``.
    pub(super) fn in_words(&self, names: &Names) -> String {
        let rule = &names.grammar.rules[self.rule];
        let lhs = || names.nonterminal(rule.lhs);
        match &rule.as_written {
            _ if is_mid_rule(names.grammar, rule) => "this mid-rule action".to_owned(),
            Some(written) => format!("`{}: {written}`", lhs()),
            None if rule.rhs.is_empty() => format!("the empty alternative of `{}`", lhs()),
            None => names.rule(self.rule),
        }
    }

    pub(super) fn note(&self, names: &Names, diagnostic: Diagnostic) -> Diagnostic {
        let (culprit, left) = (self.in_words(names), self.left.in_words());
        diagnostic.note(format!("without {culprit}, the grammar has {left}"))
    }

    pub(super) fn help(&self, grammar: &Grammar) -> &'static str {
        let rule = &grammar.rules[self.rule];
        match rule.rhs.is_empty() && rule.as_written.is_none() {
            _ if is_mid_rule(grammar, rule) => {
                "a mid-rule action makes the parser commit to its rule: move it past the tokens that tell the rules apart"
            }
            true if is_bare(rule) => {
                "a `|` with nothing before or after it makes an empty alternative: if that is a slip, remove the `|`"
            }
            true => {
                "if the empty alternative is a slip, remove it; if not, make the symbol optional only in the rules that need that"
            }
            false => "if the alternative is a slip, remove it; if not, it is the one to change",
        }
    }
}

fn likeness(conflict: &Conflict) -> (TokenId, bool, Vec<RuleId>) {
    (conflict.token, conflict.shifts, conflict.reductions.clone())
}

/// Which rules may be blamed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Suspects {
    /// Only empty alternatives and mid-rule actions.
    LikelySlips,
    /// Also any alternative that several groups share. Of the two rules in a lone conflict, removing
    /// either one ends it, so neither is blamed.
    All,
}

/// The culprit that causes the most conflicts of `groups`, if that is most of those that are not
/// `expected`. One without which the counts are just as expected is preferred.
pub(super) fn find(
    examples: &mut Examples,
    groups: &[Group],
    expected: &ExpectCheck,
    suspects: Suspects,
) -> Option<Culprit> {
    let (grammar, analysis) = (examples.grammar, examples.analysis);
    let counts = groups.iter().map(|it| ConflictCounts::of(&it.conflicts));
    let excess = Some(expected.excess_of(counts)).filter(|&excess| excess > 0)?;
    let trials = MAX_TRIALS.min(MAX_STATES / analysis.table.rows.len());
    let ranked = ranked_suspects(examples, groups, suspects).into_iter();
    let edited = (ranked.take(MAX_SUSPECTS)).filter_map(|it| Some((it, without(grammar, it)?)));
    let before = total(analysis.table.conflict_counts());
    let mut best: Option<(usize, Culprit)> = None;
    for (rule, edited) in edited.take(trials) {
        let Ok(trial) = Analysis::new(&edited, Some(analysis.automaton.method())) else {
            continue;
        };
        let culprit = Culprit {
            rule,
            left: trial.table.conflict_counts(),
            survivors: trial.table.conflicts().iter().map(likeness).collect(),
        };
        let caused = groups.iter().map(|group| {
            let caused = group.conflicts.iter().filter(|it| culprit.causes(it));
            caused
                .map(|it| usize::from(it.shifts) + it.reductions.len() - 1)
                .sum::<usize>()
        });
        let caused: Vec<usize> = caused.filter(|&count| count > 0).collect();
        // Removing a rule can also bring new conflicts, or the same ones between other rules.
        let ended = before.saturating_sub(total(culprit.left));
        let ended = ended.min(caused.iter().sum());
        let is_telling = caused.len() > 1 || is_likely_slip(grammar, rule);
        if !is_telling || ended * 2 <= excess {
            continue;
        }
        if ended == excess || expected.is_met_by(culprit.left) {
            return Some(culprit);
        }
        if best.as_ref().is_none_or(|it| ended > it.0) {
            best = Some((ended, culprit));
        }
    }
    best.map(|(_, culprit)| culprit)
}

fn total(counts: ConflictCounts) -> usize {
    counts.shift_reduce + counts.reduce_reduce
}

fn is_mid_rule(grammar: &Grammar, rule: &Rule) -> bool {
    grammar.nonterminals[rule.lhs].origin == Origin::MidRule
}

/// Whether `rule` is an alternative with no text, not even `%empty`. Its span is that of its `|` or `:`.
fn is_bare(rule: &Rule) -> bool {
    rule.rhs.is_empty() && rule.span.range().len() <= 1
}

/// Whether `rule` is an empty alternative or a mid-rule action. One with `%prec` is deliberate.
fn is_likely_slip(grammar: &Grammar, rule: RuleId) -> bool {
    let rule = &grammar.rules[rule];
    rule.rhs.is_empty() && rule.as_written.is_none() && rule.prec_span.is_none()
}

/// The rules that take part in the conflicts of `groups`, the likeliest culprit first.
fn ranked_suspects(examples: &mut Examples, groups: &[Group], suspects: Suspects) -> Vec<RuleId> {
    let grammar = examples.grammar;
    let mut largest: Vec<&Group> = groups.iter().collect();
    sort_by_key(&mut largest, |group| Reverse(group.conflicts.len()));
    // For each rule: in how many conflicts and groups it takes part, and in how many it is reduced.
    let mut tallies: BTreeMap<RuleId, (usize, usize, usize)> = BTreeMap::new();
    for (position, group) in largest.into_iter().enumerate() {
        let mut rules = BTreeSet::from_iter(group.rules());
        for &rule in &rules {
            tallies.entry(rule).or_default().2 += group.conflicts.len();
        }
        if position < GROUPS_SAMPLED {
            let explanation = examples.of(&group.conflicts);
            add_rules_used(examples, &explanation, &mut rules);
        }
        for rule in rules {
            let tally = tallies.entry(rule).or_default();
            (tally.0, tally.1) = (tally.0 + group.conflicts.len(), tally.1 + 1);
        }
    }
    let mut ranked: Vec<_> = tallies.into_iter().collect();
    ranked.retain(|&(rule, (_, groups, _))| {
        let origin = grammar.nonterminals[grammar.rules[rule].lhs].origin;
        !matches!(origin, Origin::Accept | Origin::Optional | Origin::List)
            && (is_likely_slip(grammar, rule) || (suspects == Suspects::All && groups > 1))
    });
    sort_by_key(&mut ranked, |&(rule, (conflicts, _, reduced))| {
        let factor = if is_likely_slip(grammar, rule) {
            SLIP_FACTOR
        } else {
            1
        };
        let intent = signs_of_intent(grammar, &grammar.rules[rule]);
        (
            Reverse(conflicts * factor),
            intent,
            Reverse((reduced, rule)),
        )
    });
    ranked.into_iter().map(|(rule, _)| rule).collect()
}

/// Breaks a tie between two empty alternatives. In `opt_name: %empty | name` with
/// `name: %empty | ID`, removing either ends the conflict, but the first is plainly meant.
fn signs_of_intent(grammar: &Grammar, rule: &Rule) -> usize {
    let lhs = &grammar.nonterminals[rule.lhs];
    let name = lhs.name.to_ascii_lowercase();
    let signs = [
        ["opt", "maybe", "empty", "none"]
            .iter()
            .any(|word| name.contains(word)),
        matches!(rule.value.computation, Computation::Action(..)) && !is_mid_rule(grammar, rule),
        !is_bare(rule),
        lhs.rules.len() == 1 && !is_mid_rule(grammar, rule),
    ];
    signs.into_iter().filter(|&sign| sign).count()
}

/// Adds the rules of both examples, and those by which their empty nonterminals derive nothing.
fn add_rules_used(examples: &Examples, explanation: &Explanation, rules: &mut BTreeSet<RuleId>) {
    let (grammar, sets) = (examples.grammar, &examples.analysis.sets);
    let mut empties: Vec<NonterminalId> = Vec::new();
    for example in &explanation.examples {
        rules.insert(example.item.rule);
        for node in example.derivation.iter().flat_map(|it| it.nodes()) {
            match node.kind {
                NodeKind::Rule(rule) => rules.extend([rule]),
                NodeKind::Empty(nonterminal) => empties.push(nonterminal),
                NodeKind::Leaf(_) | NodeKind::Dot => {}
            }
        }
    }
    let mut seen = BTreeSet::new();
    while let Some(nonterminal) = empties.pop() {
        if !seen.insert(nonterminal) {
            continue;
        }
        for &id in &grammar.nonterminals[nonterminal].rules {
            let rule = &grammar.rules[id];
            if rule.rhs.iter().all(|&symbol| sets.is_nullable(symbol)) {
                rules.insert(id);
                empties.extend(rule.nonterminals());
            }
        }
    }
}

/// The grammar without the alternative or the mid-rule action that `suspect` was made of. The other
/// rules keep their numbers. `None` if another alternative would become useless.
fn without(grammar: &Grammar, suspect: RuleId) -> Option<Grammar> {
    let suspect = &grammar.rules[suspect];
    let is_action = is_mid_rule(grammar, suspect);
    // Inlining and parameters make several rules of one alternative.
    let is_removed = |rule: &Rule| {
        let origin = grammar.nonterminals[rule.lhs].origin;
        rule.span == suspect.span
            && (origin == Origin::MidRule) == is_action
            && !matches!(origin, Origin::Accept | Origin::Optional | Origin::List)
    };
    let is_kept = |rule: &Rule| !rule.useless && (is_action || !is_removed(rule));
    let productive = grammar.deriving(is_kept);
    let mut reached = IndexVec::filled(false, grammar.nonterminals.len());
    let mut pending = vec![NonterminalId::ACCEPT];
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut reached[id], true) {
            let rules = grammar.nonterminals[id].rules.iter();
            let rules = rules.map(|&it| &grammar.rules[it]).filter(|it| is_kept(it));
            pending.extend(rules.flat_map(Rule::nonterminals));
        }
    }
    let loses_others = grammar.nonterminals.entries().any(|(id, it)| {
        let is_lost = !productive[id] || (!reached[id] && it.origin == Origin::Written);
        is_lost && !it.rules.is_empty()
    });
    if loses_others {
        return None;
    }

    let mut edited = grammar.clone();
    let actions = grammar
        .rules
        .iter()
        .filter(|it| is_action && is_removed(it));
    let actions: Vec<Symbol> = actions.map(|it| Symbol::Nonterminal(it.lhs)).collect();
    for rule in edited.rules.iter_mut() {
        rule.useless |= is_removed(rule) || !reached[rule.lhs];
        rule.rhs.retain(|symbol| !actions.contains(symbol));
    }
    for nonterminal in edited.nonterminals.iter_mut() {
        nonterminal.rules.retain(|&id| !edited.rules[id].useless);
    }
    Some(edited)
}
