//! LR(0) and SLR(1) lookaheads (DeRemer 1971), which depend on the rule alone and not on the state.

use super::Automaton;
use crate::grammar::{Grammar, RuleId, TokenId};
use crate::sets::{Sets, TokenSet};

/// LR(0): reduces on `$end` and on every token that a useful rule uses.
pub(super) fn reduce_on_anything(grammar: &Grammar, automaton: Automaton) -> Automaton {
    let used = grammar.useful_rules().flat_map(|(_, rule)| rule.tokens());
    let used = TokenSet::of(grammar.tokens.len(), used.chain([TokenId::END]));
    reduce_on(automaton, |_| &used)
}

/// SLR(1): reduces on what can follow the rule's left side anywhere.
pub(super) fn reduce_on_follow(grammar: &Grammar, sets: &Sets, automaton: Automaton) -> Automaton {
    reduce_on(automaton, |rule| sets.follow(grammar.rules[rule].lhs))
}

fn reduce_on<'a>(mut automaton: Automaton, tokens: impl Fn(RuleId) -> &'a TokenSet) -> Automaton {
    let rules: Vec<RuleId> = automaton
        .cores
        .iter()
        .flat_map(|core| &core.reductions)
        .copied()
        .collect();
    rules
        .into_iter()
        .for_each(|rule| automaton.add_lookahead(tokens(rule)));
    automaton
}
