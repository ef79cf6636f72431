//! From an automaton to its table.
//!
//! As in Bison, conflicts are resolved first, then the states that no shift or goto reaches are
//! dropped and the rest renumbered in order, and only conflicts in what remains are counted.

use super::{Conflict, Outcome, Row, Settlement, StateId, Table};
use crate::automaton::{Automaton, ItemSetId};
use crate::grammar::{Grammar, Symbol, TokenId};
use crate::index::{Id, IndexVec};
use crate::resolve::{Verdict, resolve};

/// The verdict on each token that has more than one action in an item set, sorted by token.
type Verdicts = Vec<(TokenId, Verdict)>;

impl Table {
    /// Resolves the conflicts of `automaton`, which was built from `grammar`.
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let verdicts: IndexVec<ItemSetId, Verdicts> = automaton
            .item_sets()
            .map(|id| resolve_item_set(grammar, automaton, id))
            .collect();
        let states = number_reachable(grammar, automaton, &verdicts);
        let mut table = Self {
            rows: IndexVec::new(),
            conflicts: Vec::new(),
            settlements: Vec::new(),
            states,
        };
        for (id, verdicts) in verdicts.entries() {
            if let Some(state) = table.states[id] {
                table.rows.push(table.row(automaton, id, verdicts));
                table.record(state, verdicts);
            }
        }
        table
    }

    fn row(&self, automaton: &Automaton, id: ItemSetId, verdicts: &Verdicts) -> Row {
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
            accepts: automaton.accepts(id) && shift_wins(verdicts, TokenId::END),
            forbidden: Vec::new(),
            gotos: Vec::with_capacity(gotos),
        };
        for_each_kept_transition(automaton, id, verdicts, |symbol, target| {
            let target = self.states[target].expect("a kept transition's target is reachable");
            match symbol {
                Symbol::Token(token) => row.shifts.push((token, target)),
                Symbol::Nonterminal(nonterminal) => row.gotos.push((nonterminal, target)),
            }
        });
        for (token, verdict) in verdicts {
            let winner = verdict
                .reductions
                .first()
                .filter(|_| verdict.outcome() == Some(Outcome::Reduce));
            for (_, tokens) in row
                .reductions
                .iter_mut()
                .filter(|(rule, _)| Some(rule) != winner)
            {
                tokens.remove(*token);
            }
            row.forbidden.extend(verdict.forbidden.then_some(*token));
        }
        row.reductions.retain(|(_, tokens)| !tokens.is_empty());
        row
    }

    fn record(&mut self, state: StateId, verdicts: &Verdicts) {
        for &(token, ref verdict) in verdicts {
            if verdict.is_conflict() {
                let reductions = verdict.reductions.clone();
                self.conflicts.push(Conflict {
                    state,
                    token,
                    shifts: verdict.shifts,
                    reductions,
                });
            }
            let settled = verdict.settled.iter();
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

fn resolve_item_set(grammar: &Grammar, automaton: &Automaton, id: ItemSetId) -> Verdicts {
    let verdict = |(token, shifts)| {
        let rules = automaton.reductions_on(id, token);
        (token, resolve(grammar, token, shifts, rules))
    };
    let contested = automaton.contested_tokens(grammar, id);
    contested.into_iter().map(verdict).collect()
}

fn shift_wins(verdicts: &Verdicts, token: TokenId) -> bool {
    let found = verdicts.binary_search_by_key(&token, |&(token, _)| token);
    found.map_or(true, |found| {
        verdicts[found].1.outcome() == Some(Outcome::Shift)
    })
}

/// Every goto, and each shift that resolution leaves. Accepting stands in for a shift of `$end`.
fn for_each_kept_transition(
    automaton: &Automaton,
    id: ItemSetId,
    verdicts: &Verdicts,
    mut visit: impl FnMut(Symbol, ItemSetId),
) {
    let keeps_all = verdicts.is_empty() && !automaton.accepts(id);
    for (symbol, target) in automaton.transitions(id) {
        match symbol {
            _ if keeps_all => visit(symbol, target),
            Symbol::Token(TokenId::END) if automaton.accepts(id) => {}
            Symbol::Token(token) if !shift_wins(verdicts, token) => {}
            _ => visit(symbol, target),
        }
    }
}

fn number_reachable(
    grammar: &Grammar,
    automaton: &Automaton,
    verdicts: &IndexVec<ItemSetId, Verdicts>,
) -> IndexVec<ItemSetId, Option<StateId>> {
    let mut reached = IndexVec::filled(
        grammar.settings.defines.keep_unreachable_states,
        verdicts.len(),
    );
    let mut pending: Vec<ItemSetId> = automaton.item_sets().take(grammar.starts.len()).collect();
    pending.iter().for_each(|&start| reached[start] = true);
    while let Some(id) = pending.pop() {
        for_each_kept_transition(automaton, id, &verdicts[id], |_, target| {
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
