//! Sorts conflicts by cause, so that one mistake makes one message.
//!
//! Two conflicts have one cause if the same rules could be reduced, and either their states have
//! the same core or the same items shift the token. All conflicts between the operators of one
//! nonterminal, such as `e '+' e` and `e '*' e`, also count as one cause.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::shifting_items;
use crate::analysis::Analysis;
use crate::automaton::{CoreId, Item};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::index::distinct;
use crate::sort::sort_by_key;
use crate::table::Conflict;

/// Conflicts with one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// By state and then token; never empty.
    pub conflicts: Vec<Conflict>,
}

impl Group {
    pub(crate) fn of(conflicts: Vec<Conflict>) -> Self {
        Self { conflicts }
    }

    /// The rules that could be reduced, in order.
    pub(crate) fn rules(&self) -> Vec<RuleId> {
        distinct(self.conflicts.iter().flat_map(|it| &it.reductions).copied())
    }

    /// The lookaheads, in order.
    pub(crate) fn tokens(&self) -> Vec<TokenId> {
        distinct(self.conflicts.iter().map(|it| it.token))
    }
}

/// Two conflicts that have a key in common have one cause.
#[derive(PartialEq, Eq, Hash)]
enum CauseKey<'a> {
    /// The conflict is between two operators of this nonterminal.
    Operand(NonterminalId),
    /// The rules that could be reduced, whether there is a shift too, and the state's core.
    Core(&'a [RuleId], bool, CoreId),
    /// The rules that could be reduced, and the items that shift the token.
    Items(&'a [RuleId], Vec<Item>),
}

/// Sorts `conflicts`, which are some of the table's, into groups, in the order of their rules.
pub fn groups(grammar: &Grammar, analysis: &Analysis, conflicts: &[Conflict]) -> Vec<Group> {
    // A union-find forest in which each conflict points to an earlier one, or else to itself.
    let mut links: Vec<usize> = (0..conflicts.len()).collect();
    let mut first_with: FxHashMap<CauseKey, usize> = FxHashMap::default();
    let mut closures = FxHashMap::default();
    for (position, conflict) in conflicts.iter().enumerate() {
        let item_set = analysis.table.item_set(conflict.state);
        let items = match conflict.shifts {
            true => shifting_items(grammar, &analysis.automaton, item_set, conflict.token),
            false => Vec::new(),
        };
        let (rules, operand) = (
            &conflict.reductions,
            operand(grammar, conflict, &items, &mut closures),
        );
        let core = CauseKey::Core(rules, conflict.shifts, analysis.automaton.core(item_set));
        let keys = match operand {
            Some(operand) => vec![CauseKey::Operand(operand)],
            None => vec![core, CauseKey::Items(rules, items)],
        };
        for shared in keys {
            let other = *first_with.entry(shared).or_insert(position);
            let roots = [root(&mut links, position), root(&mut links, other)];
            links[roots[0].max(roots[1])] = roots[0].min(roots[1]);
        }
    }
    let mut groups = vec![Group::of(Vec::new()); conflicts.len()];
    for (position, conflict) in conflicts.iter().enumerate() {
        groups[root(&mut links, position)]
            .conflicts
            .push(conflict.clone());
    }
    groups.retain(|group| !group.conflicts.is_empty());
    sort_by_key(&mut groups, |group| group.conflicts[0].reductions[0]);
    groups
}

fn root(links: &mut [usize], mut position: usize) -> usize {
    while links[position] != position {
        links[position] = links[links[position]];
        position = links[position];
    }
    position
}

/// If the conflict is between `a: … e •` and `b: e • op …`, returns the operand `e`. Each of `a`
/// and `b` must be `e` itself or in its [`unit_closure`].
fn operand(
    grammar: &Grammar,
    conflict: &Conflict,
    shifting: &[Item],
    known_closures: &mut FxHashMap<NonterminalId, BTreeSet<NonterminalId>>,
) -> Option<NonterminalId> {
    let [rule] = *conflict.reductions else {
        return None;
    };
    let rule = &grammar.rules[rule];
    let [_, .., Symbol::Nonterminal(operand)] = *rule.rhs else {
        return None;
    };
    let mut operators = shifting.iter().filter(|item| item.dot == 1).peekable();
    operators.peek()?;
    let closure = known_closures
        .entry(operand)
        .or_insert_with(|| unit_closure(grammar, operand));
    let is_operator = |item: &Item| closure.contains(&grammar.rules[item.rule].lhs);
    (closure.contains(&rule.lhs) && operators.any(is_operator)).then_some(operand)
}

/// `nonterminal`, and those that it derives by rules of one symbol, as in `expr: binary_expr`.
pub(crate) fn unit_closure(
    grammar: &Grammar,
    nonterminal: NonterminalId,
) -> BTreeSet<NonterminalId> {
    let (mut closure, mut pending) = (BTreeSet::from([nonterminal]), vec![nonterminal]);
    while let Some(next) = pending.pop() {
        for &rule in &grammar.nonterminals[next].rules {
            if let [Symbol::Nonterminal(derived)] = *grammar.rules[rule].rhs {
                pending.extend(closure.insert(derived).then_some(derived));
            }
        }
    }
    closure
}
