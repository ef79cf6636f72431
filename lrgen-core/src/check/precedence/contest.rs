//! The pairs of a rule and a token that conflict, and what suggests that precedence should decide.
//!
//! Precedence can settle any shift/reduce conflict. But where the parser only needs more lookahead,
//! that makes it reject valid input. So each pair needs [`Evidence`].

use std::collections::BTreeMap;

use super::convention::Role;
use super::operators::{Extension, Operators};
use crate::check::examples::Examples;
use crate::conflict::{self, Explanation, Finding, Group, NodeKind};
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::table::Conflict;

/// How many groups of conflicts may be searched for an ambiguity, to gather evidence.
const GROUPS_SEARCHED: usize = 100;

/// Why precedence seems to be what is missing, from the best reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::check) enum Evidence {
    /// Both sides are operators, or the rule's `%prec` names a token that has no precedence.
    Firm,
    /// The conflict is like that of the dangling `else`.
    Dangling,
    /// One side has a precedence, and either that is by `%prec` or the grammar may be ambiguous.
    Slight,
}

/// A rule that could be reduced, and a token that could be shifted instead.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contest {
    pub(super) rule: RuleId,
    pub(super) token: TokenId,
    /// If the rule ends with an operand that the token would extend: how, and in which role.
    pub(super) extension: Option<(Extension, Role)>,
    /// The rule's role, if it is an operator of that operand.
    pub(super) rule_role: Option<Role>,
    pub(super) is_dangling: bool,
    pub(super) evidence: Option<Evidence>,
}

/// The contests of a table, by rule and token.
pub(super) type Contests = BTreeMap<(RuleId, TokenId), Contest>;

/// The contests of all the conflicts of a table, with no evidence yet.
pub(super) fn all(grammar: &Grammar, operators: &mut Operators, all: &[Conflict]) -> Contests {
    let (mut contests, mut rule_roles) = (Contests::new(), BTreeMap::new());
    for conflict in all.iter().filter(|conflict| conflict.shifts) {
        let token = conflict.token;
        for &rule in &conflict.reductions {
            contests.entry((rule, token)).or_insert_with(|| {
                let (written, operand) = (&grammar.rules[rule], operators.last_operand(rule));
                let extension = operand.as_ref().and_then(|it| it.extensions.get(&token));
                let is_operator = extension.is_some()
                    && written.rhs.len() > 1
                    && (operand.as_ref()).is_some_and(|it| it.kinds.contains(&written.lhs));
                let role = || operators.role_of_rule(rule);
                Contest {
                    rule,
                    token,
                    rule_role: is_operator.then(|| *rule_roles.entry(rule).or_insert_with(role)),
                    extension: extension.map(|&it| (it, operators.role_of_token(token, it))),
                    is_dangling: false,
                    evidence: None,
                }
            });
        }
    }
    contests
}

/// Gives evidence to the contests of `conflicts` that have some.
pub(super) fn weigh(
    contests: &mut Contests,
    conflicts: &[Conflict],
    operators: &Operators,
    examples: &mut Examples,
) {
    let (grammar, analysis) = (examples.grammar, examples.analysis);
    let is_eligible =
        |it: &&Conflict| it.shifts && it.reductions.len() == 1 && it.token != TokenId::END;
    let mut to_search = Vec::new();
    for conflict in conflicts.iter().filter(is_eligible) {
        let contest = contest_of(contests, conflict);
        contest.evidence = evidence_in_rules(grammar, operators, contest);
        let is_half_declared = grammar.rule_precedence(contest.rule).is_some()
            != grammar.tokens[contest.token].precedence.is_some();
        let is_written = !grammar.rules[contest.rule].rhs.is_empty();
        if contest.rule_role.is_none()
            && (is_half_declared && is_written || continues_rule(examples, conflict))
        {
            to_search.push(conflict.clone());
        }
    }
    let groups = conflict::groups(grammar, analysis, &to_search);
    for group in groups.iter().take(GROUPS_SEARCHED) {
        weigh_by_example(contests, group, examples);
    }
}

fn contest_of<'c>(contests: &'c mut Contests, conflict: &Conflict) -> &'c mut Contest {
    let contest = contests.get_mut(&(conflict.reductions[0], conflict.token));
    contest.expect("each conflict of the table has its contests")
}

fn evidence_in_rules(
    grammar: &Grammar,
    operators: &Operators,
    contest: &Contest,
) -> Option<Evidence> {
    // `e e` and `e op e` have no token of their own to take a precedence from.
    let can_have_precedence = |id: RuleId| {
        let rule = &grammar.rules[id];
        rule.prec_span.is_some()
            || rule.tokens().next().is_some()
            || operators.declared_operator(id).is_some()
    };
    let has_prec = grammar.rules[contest.rule].prec_span.is_some();
    match contest.extension {
        _ if has_prec && grammar.rule_precedence(contest.rule).is_none() => Some(Evidence::Firm),
        Some((extension, _)) if contest.rule_role.is_some() => {
            let is_token_operator = !extension.is_infix || can_have_precedence(extension.rule);
            (is_token_operator && can_have_precedence(contest.rule)).then_some(Evidence::Firm)
        }
        _ => has_prec.then_some(Evidence::Slight),
    }
}

fn weigh_by_example(contests: &mut Contests, group: &Group, examples: &mut Examples) {
    let (grammar, explanation) = (examples.grammar, examples.of(&group.conflicts));
    for conflict in &group.conflicts {
        let contest = contest_of(contests, conflict);
        let rule = &grammar.rules[contest.rule];
        contest.is_dangling |= nests(&explanation) && continues_rule(examples, conflict);
        let is_half_declared = grammar.rule_precedence(contest.rule).is_some()
            != grammar.tokens[contest.token].precedence.is_some();
        let found = match explanation.finding {
            _ if contest.is_dangling => Evidence::Dangling,
            // Precedence would hide a stray empty alternative.
            _ if !is_half_declared || rule.rhs.is_empty() => continue,
            Finding::Ambiguous => Evidence::Slight,
            Finding::MaybeAmbiguous if rule.precedence_token.is_some() => Evidence::Slight,
            _ => continue,
        };
        contest.evidence = Some(contest.evidence.map_or(found, |known| known.min(found)));
    }
}

/// Whether the token continues a longer rule that starts with all the symbols of the complete one.
fn continues_rule(examples: &Examples, conflict: &Conflict) -> bool {
    let (grammar, analysis) = (examples.grammar, examples.analysis);
    let (rule, id) = (
        &grammar.rules[conflict.reductions[0]],
        analysis.table.item_set(conflict.state),
    );
    let items = conflict::shifting_items(grammar, &analysis.automaton, id, conflict.token);
    items.iter().any(|item| {
        item.passed(grammar) == rule.rhs
            && (!rule.rhs.is_empty() || grammar.rules[item.rule].lhs == rule.lhs)
    })
}

/// Whether the conflict is an ambiguity in which, after the reduction, an outer use of the shifting
/// rule takes the token. That is how an `else` can go with either `if`.
fn nests(explanation: &Explanation) -> bool {
    let [shift, reduce] = &explanation.examples;
    let mut nodes = reduce.derivation.iter().flat_map(|it| it.nodes());
    explanation.finding == Finding::Ambiguous
        && nodes.any(|node| node.kind == NodeKind::Rule(shift.item.rule))
}
