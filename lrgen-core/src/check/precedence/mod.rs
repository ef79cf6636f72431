//! Suggests the declarations that settle operator conflicts, or a dangling `else`.
//!
//! Invariant: a plan is suggested only after the resolver has been run on a copy of the grammar
//! that has it, and has settled every conflict of the group and changed no earlier decision.

mod convention;
mod plan;

use super::Analysis;
use crate::conflict::{Choice, Explanation, Finding, Group};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Associativity, Grammar, NonterminalId, Symbol, TokenId};
use crate::resolve::{Outcome, resolve};
use crate::sort::sort;
use crate::table::StateId;
use crate::wording;
use convention::{Convention, Operators};
use plan::Plan;

/// Adds the edits that settle `group`, and tells whether there are any.
pub(super) fn advise(
    grammar: &Grammar,
    analysis: &Analysis,
    (group, explanation): (&Group, &Explanation),
    diagnostic: &mut Diagnostic,
) -> bool {
    let is_dangling = is_dangling(grammar, explanation);
    let plan = |uses_prec| match group.operand {
        _ if is_dangling => for_dangling(grammar, group, uses_prec),
        Some(operand) => for_operators(grammar, group, operand, uses_prec),
        None => None,
    };
    // Try a plan without `%prec` and one with it. Giving a token a precedence affects every rule
    // that ends with it, while `%prec` affects one rule, so the second may have fewer side effects.
    let plans = [false, true].into_iter().filter_map(plan);
    let tried =
        plans.filter_map(|plan| Some((side_effects(&plan, analysis, group, is_dangling)?, plan)));
    let Some((others, plan)) = tried.min_by_key(|(others, _)| *others) else {
        return false;
    };
    let message = match is_dangling {
        true => {
            let token = wording::token(grammar, explanation.token);
            format!("to shift, so that {token} goes with the nearest rule that can take it, give it the higher precedence")
        }
        false => "declare how the operators group: `%left` means (a + b) + c, and a later line binds tighter".to_owned(),
    };
    plan.suggest(&message, diagnostic);
    if others > 0 {
        let others = wording::count(others, "other conflict");
        diagnostic
            .notes
            .push(format!("the declarations below would also settle {others}"));
    }
    true
}

/// Whether the ambiguity is like the dangling `else`: one rule is complete, and a longer one starts
/// with the same symbols.
fn is_dangling(grammar: &Grammar, explanation: &Explanation) -> bool {
    let [shift, reduce] = &explanation.examples;
    let before = shift.item.passed(grammar);
    explanation.finding == Finding::Ambiguous
        && shift.choice == Choice::Shift
        && before == grammar.rules[reduce.item.rule].rhs
}

fn for_dangling<'a>(grammar: &'a Grammar, group: &Group, uses_prec: bool) -> Option<Plan<'a>> {
    let (rules, tokens) = (group.rules(), group.tokens());
    let mut plan = Plan::new(grammar);
    let declared = tokens
        .iter()
        .filter_map(|&token| grammar.tokens[token].precedence);
    let loosest = declared.min_by_key(|precedence| precedence.level);
    for rule in rules
        .into_iter()
        .filter(|&rule| grammar.rule_precedence(rule).is_none())
    {
        let token = match grammar.rules[rule].precedence_token {
            Some(last) if !uses_prec && !tokens.contains(&last) => last,
            _ => {
                let name = &grammar.tokens[tokens[0]].name;
                let is_word = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
                plan.add_prec(rule, &format!("NO_{}", if is_word { name } else { "MORE" }))?
            }
        };
        plan.add_level(vec![token], Associativity::Unspecified, loosest)?;
    }
    plan.add_level(tokens, Associativity::Unspecified, None)?;
    Some(plan)
}

fn for_operators<'a>(
    grammar: &'a Grammar,
    group: &Group,
    operand: NonterminalId,
    uses_prec: bool,
) -> Option<Plan<'a>> {
    let (rules, tokens) = (group.rules(), group.tokens());
    let mut plan = Plan::new(grammar);
    let operators = Operators::new(grammar, operand);
    let mut wanted: Vec<(Convention, TokenId)> = Vec::new();
    for &token in &tokens {
        wanted.push((operators.after_operand(token)?, token));
        plan.add_associativity(token, &rules);
    }
    for rule in rules
        .into_iter()
        .filter(|&rule| grammar.rule_precedence(rule).is_none())
    {
        let written = &grammar.rules[rule];
        let is_prefix = written.rhs[0] != Symbol::Nonterminal(operand);
        let convention = Convention::of_rule(grammar, rule);
        let token = match written.precedence_token {
            Some(last) if tokens.contains(&last) && !is_prefix => continue,
            Some(last) if !uses_prec && operators.after_operand(last).is_none() => last,
            _ => plan.add_prec(rule, convention.name())?,
        };
        wanted.push((convention, token));
    }
    sort(&mut wanted);
    let declared = operators.declared();
    for level in wanted.chunk_by(|left, right| left.0 == right.0) {
        let (convention, tokens) = (level[0].0, level.iter().map(|&(_, token)| token).collect());
        let peer = declared
            .iter()
            .find(|&&(other, _)| other == convention && convention.is_known());
        let tighter = declared.iter().find(|&&(other, _)| other > convention);
        match peer {
            Some(&(_, peer)) => plan.join_level(tokens, peer)?,
            None => plan.add_level(
                tokens,
                convention.associativity(),
                tighter.map(|&(_, it)| it),
            )?,
        }
    }
    Some(plan)
}

/// How many conflicts outside `group` the plan settles too. Returns `None` if it leaves a conflict
/// of the group, or changes a decision that precedence made before.
fn side_effects(
    plan: &Plan,
    analysis: &Analysis,
    group: &Group,
    must_shift: bool,
) -> Option<usize> {
    let (grammar, edited) = (plan.grammar, plan.apply());
    let Analysis {
        automaton, table, ..
    } = analysis;
    let resolutions = |state: StateId, token| {
        let id = table.item_set(state);
        let shifts = automaton.successor(id, Symbol::Token(token)).is_some()
            || (token == TokenId::END && automaton.accepts(id));
        [grammar, &edited]
            .map(|grammar| resolve(grammar, token, shifts, automaton.reductions_on(id, token)))
    };
    let keeps_decisions = table.settlements().iter().all(|settled| {
        let [old, new] = resolutions(settled.state, settled.token);
        old.is_conflict() || (old.outcome(), old.reductions) == (new.outcome(), new.reductions)
    });
    let settles_group = group.conflicts.iter().all(|conflict| {
        let [_, new] = resolutions(conflict.state, conflict.token);
        !new.is_conflict() && (!must_shift || new.outcome() == Some(Outcome::Shift))
    });
    let changed = table.conflicts().iter().filter(|conflict| {
        let [old, new] = resolutions(conflict.state, conflict.token);
        old.settled != new.settled
    });
    (keeps_decisions && settles_group).then(|| changed.count() - group.conflicts.len())
}
