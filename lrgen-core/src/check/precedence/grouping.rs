//! Shows what a plan decides, by examples such as `a + (b * c)`.

use super::contest::Contest;
use super::convention::spelling;
use super::placement::Rivals;
use super::plan::{LevelId, Plan};
use crate::grammar::{Grammar, Symbol};
use crate::resolve::{Outcome, resolve};
use crate::sets::Sets;
use crate::wording::{self, Names};

/// How many examples of each sort are shown.
const EXAMPLES_SHOWN: usize = 6;

/// Notes on how each of `levels` groups with itself and with its nearest rival on each side, and on
/// the decisions that are not about operators.
pub(super) fn notes(plan: &Plan, sets: &Sets, rivals: &Rivals, levels: &[LevelId]) -> Vec<String> {
    let (mut groupings, mut ties, mut others) = (Vec::new(), Vec::new(), Vec::new());
    let positions = plan.positions();
    for &id in levels {
        let operators = rivals[id].iter().filter_map(|(&other, contests)| {
            let contests = contests.iter().filter(|it| it.extension.is_some());
            // `a + (b * c)` is a better example than `(a * b) + c`, which also reads left to right.
            let best = contests.min_by_key(|it| {
                let is_shifted = outcome(&plan.edited, it) == Some(Outcome::Shift);
                (it.rule_role.is_none(), !is_shifted)
            });
            Some((positions[other], *best?))
        });
        let (own, position) = (positions[id], |it: &(Option<usize>, &Contest)| it.0);
        let below = operators
            .clone()
            .filter(|it| it.0 < own)
            .max_by_key(position);
        let above = operators
            .clone()
            .filter(|it| it.0 > own)
            .min_by_key(position);
        let tie = operators.clone().find(|it| it.0 == own);
        let shown = |(_, contest)| grouping(&plan.edited, sets, contest);
        groupings.extend([below, above].into_iter().flatten().filter_map(shown));
        ties.extend(tie.and_then(shown));
        let contests = rivals[id].values().flatten();
        let rest = contests.filter(|it| it.extension.is_none() && !it.is_dangling);
        others.extend(rest.filter_map(|contest| decision(&plan.edited, contest)));
    }
    groupings.append(&mut ties);
    let mut notes = Vec::new();
    for (lead, examples) in [("operators group as", groupings), ("the parser", others)] {
        let mut shown: Vec<String> = Vec::new();
        for example in examples {
            if shown.len() < EXAMPLES_SHOWN && !shown.contains(&example) {
                shown.push(example);
            }
        }
        if !shown.is_empty() {
            let examples = wording::list(shown, "and");
            notes.push(format!("with the edit below, {lead} {examples}"));
        }
    }
    notes
}

fn outcome(edited: &Grammar, contest: &Contest) -> Option<Outcome> {
    let resolution = resolve(edited, contest.token, true, [contest.rule]);
    resolution.outcome().filter(|_| !resolution.is_conflict())
}

/// The rule and then the token's operator, with a letter for each operand and the grouping marked.
fn grouping(edited: &Grammar, sets: &Sets, contest: &Contest) -> Option<String> {
    let (extension, _) = contest.extension?;
    let rule = &edited.rules[contest.rule].rhs;
    let (&operand, names) = (rule.last()?, Names::new(edited));
    let mut letters = ('a'..='z').cycle();
    let mut spell = |symbols: &[Symbol]| -> Vec<String> {
        let is_shown = |it: &&Symbol| **it == operand || !sets.is_nullable(**it);
        let word = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => spelling(edited, token).escape_debug().to_string(),
            _ if symbol == operand => String::from_iter(letters.next()),
            _ => names.symbol(symbol).to_owned(),
        };
        symbols.iter().filter(is_shown).map(word).collect()
    };
    let mut left = spell(rule);
    let middle = left.pop()?;
    let right = spell(&edited.rules[extension.rule].rhs[1..]).join(" ");
    let left = String::from_iter(left.into_iter().map(|word| word + " "));
    Some(match outcome(edited, contest)? {
        _ if left.is_empty() => return None,
        Outcome::Shift => format!("`{left}({middle} {right})`"),
        Outcome::Reduce => format!("`({left}{middle}) {right}`"),
        Outcome::Forbid => format!("`{left}{middle} {right}` (an error)"),
    })
}

/// What the parser does in `contest`, as a phrase that follows "the parser".
fn decision(edited: &Grammar, contest: &Contest) -> Option<String> {
    let rule = Names::new(edited).rule(contest.rule);
    let token = wording::token(edited, contest.token);
    Some(match outcome(edited, contest)? {
        Outcome::Shift => format!("shifts {token} rather than reduce {rule}"),
        Outcome::Reduce => format!("reduces {rule} rather than shift {token}"),
        Outcome::Forbid => format!("rejects {token} after {rule}"),
    })
}
