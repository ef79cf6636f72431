//! From an automaton to its table.
//!
//! As in Bison, conflicts are resolved first, then the states that no shift or goto reaches are
//! dropped and the rest renumbered in order, and only conflicts in what remains are counted.

use super::{Conflict, Outcome, Row, Settlement, StateId, Table};
use crate::automaton::{Automaton, ItemSetId};
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::index::{Id, IndexVec};
use crate::resolve::{Resolution, resolve};

/// The resolution of each token that has more than one action in an item set, sorted by token.
type Resolutions = Vec<(TokenId, Resolution)>;

impl Table {
    /// Resolves the conflicts of `automaton`, which was built from `grammar`.
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let resolutions: IndexVec<ItemSetId, Resolutions> = automaton
            .item_sets()
            .map(|id| resolve_item_set(grammar, automaton, id))
            .collect();
        let states = number_reachable(grammar, automaton, &resolutions);
        let mut table = Self {
            rows: IndexVec::new(),
            conflicts: Vec::new(),
            settlements: Vec::new(),
            states,
        };
        for (id, resolutions) in resolutions.entries() {
            if let Some(state) = table.states[id] {
                table.rows.push(table.row(automaton, id, resolutions));
                table.record(state, resolutions);
            }
        }
        table
    }

    fn row(&self, automaton: &Automaton, id: ItemSetId, resolutions: &Resolutions) -> Row {
        let is_goto = |(symbol, _): &(Symbol, ItemSetId)| matches!(symbol, Symbol::Nonterminal(_));
        let gotos = automaton.transitions(id).rev().take_while(is_goto).count();
        let mut row = Row {
            item_set: id,
            accessing_symbol: automaton.accessing_symbol(id),
            shifts: Vec::with_capacity(automaton.transitions(id).size_hint().0 - gotos),
            reductions: automaton
                .reductions(id)
                .map(|(rule, tokens)| (rule, tokens.clone()))
                .collect(),
            accepts: automaton.accepts(id) && shift_wins(resolutions, TokenId::END),
            forbidden: Vec::new(),
            gotos: Vec::with_capacity(gotos),
        };
        for_each_kept_transition(automaton, id, resolutions, |symbol, target| {
            let target = self.states[target].expect("a kept transition's target is reachable");
            match symbol {
                Symbol::Token(token) => row.shifts.push((token, target)),
                Symbol::Nonterminal(nonterminal) => row.gotos.push((nonterminal, target)),
            }
        });
        for (token, resolution) in resolutions {
            let winner = resolution
                .reductions
                .first()
                .filter(|_| resolution.outcome() == Some(Outcome::Reduce));
            for (_, tokens) in row
                .reductions
                .iter_mut()
                .filter(|(rule, _)| Some(rule) != winner)
            {
                tokens.remove(*token);
            }
            row.forbidden.extend(resolution.forbidden.then_some(*token));
        }
        row.reductions.retain(|(_, tokens)| !tokens.is_empty());
        row
    }

    /// Lists the conflicts of `state`: those that are left, and those that precedence settled.
    fn record(&mut self, state: StateId, resolutions: &Resolutions) {
        for &(token, ref resolution) in resolutions {
            if resolution.is_conflict() {
                let reductions = resolution.reductions.clone();
                self.conflicts.push(Conflict {
                    state,
                    token,
                    shifts: resolution.shifts,
                    reductions,
                });
            }
            let settled = resolution.settled.iter();
            self.settlements
                .extend(settled.map(|&(rule, reason)| Settlement {
                    state,
                    token,
                    rule,
                    reason,
                }));
        }
    }
}

fn resolve_item_set(grammar: &Grammar, automaton: &Automaton, id: ItemSetId) -> Resolutions {
    let resolution = |(token, shifts)| {
        let rules = automaton.reductions_on(id, token);
        (token, resolve(grammar, token, shifts, rules))
    };
    let contested = automaton.contested_tokens(id);
    contested.into_iter().map(resolution).collect()
}

fn shift_wins(resolutions: &Resolutions, token: TokenId) -> bool {
    let found = resolutions.binary_search_by_key(&token, |&(token, _)| token);
    found.map_or(true, |found| {
        resolutions[found].1.outcome() == Some(Outcome::Shift)
    })
}

/// Visits every goto, and each shift that won its token. Where an item set accepts, its shift of
/// `$end` is dropped.
fn for_each_kept_transition(
    automaton: &Automaton,
    id: ItemSetId,
    resolutions: &Resolutions,
    mut visit: impl FnMut(Symbol, ItemSetId),
) {
    let keeps_all = resolutions.is_empty() && !automaton.accepts(id);
    for (symbol, target) in automaton.transitions(id) {
        match symbol {
            _ if keeps_all => visit(symbol, target),
            Symbol::Token(TokenId::END) if automaton.accepts(id) => {}
            Symbol::Token(token) if !shift_wins(resolutions, token) => {}
            _ => visit(symbol, target),
        }
    }
}

/// Numbers the item sets that can still be reached once the losing shifts are gone.
fn number_reachable(
    grammar: &Grammar,
    automaton: &Automaton,
    resolutions: &IndexVec<ItemSetId, Resolutions>,
) -> IndexVec<ItemSetId, Option<StateId>> {
    let mut reached = IndexVec::filled(
        grammar.settings.defines.keep_unreachable_states,
        resolutions.len(),
    );
    let mut pending: Vec<ItemSetId> = automaton.item_sets().take(grammar.starts.len()).collect();
    pending.iter().for_each(|&start| reached[start] = true);
    while let Some(id) = pending.pop() {
        for_each_kept_transition(automaton, id, &resolutions[id], |_, target| {
            if !reached[target] {
                reached[target] = true;
                pending.push(target);
            }
        });
    }
    let mut numbers = (0..).map(StateId::new);
    reached
        .iter()
        .map(|&reached| if reached { numbers.next() } else { None })
        .collect()
}
