//! What every view of an LR table says about its states, before it is put into any markup.

use std::collections::HashMap;

use lrgen_core::automaton::{Item, ItemLookaheads, StateLimit, closure};
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Method, NonterminalId, TokenId};
use lrgen_core::index::IndexVec;
use lrgen_core::inspect::MergedStates;
pub use lrgen_core::inspect::targets;
use lrgen_core::sets::TokenSet;
use lrgen_core::table::{Action, Conflict, Outcome, Reason, Settlement, StateId, Table};

use crate::escape;
use crate::notation::{self, Notation, count, joined};

/// To say what LALR merges, the canonical collection is built if it is no larger than this.
const CANONICAL_STATES: usize = 30_000;

/// A table, with the means to describe it.
pub struct LrView<'a> {
    /// The grammar's file name.
    pub title: String,
    pub names: Notation<'a>,
    pub analysis: &'a Analysis,
    /// LR(0) and SLR items have none.
    lookaheads: Option<ItemLookaheads<'a>>,
}

/// A state's items, each with its lookaheads if the method has any.
pub struct Items {
    pub kernel: Vec<(Item, Option<TokenSet>)>,
    /// The closure holds all the rules of each of these, with the same lookaheads.
    pub closure: Vec<(NonterminalId, Option<TokenSet>)>,
}

/// Which canonical states each LALR state stands for.
pub struct Merges {
    /// The outcome in a sentence.
    pub summary: String,
    /// Numbered as `--lr canonical` numbers them. Empty if there are too many.
    pub members: IndexVec<StateId, Vec<StateId>>,
}

impl<'a> LrView<'a> {
    pub fn new(file_name: &str, grammar: &'a Grammar, analysis: &'a Analysis) -> Self {
        let (sets, automaton) = (&analysis.sets, &analysis.automaton);
        let has_lookaheads = !matches!(automaton.method(), Method::Lr0 | Method::Slr);
        Self {
            title: escape::line(file_name),
            names: Notation::new(grammar),
            analysis,
            lookaheads: has_lookaheads.then(|| ItemLookaheads::new(grammar, sets, automaton)),
        }
    }

    pub fn table(&self) -> &'a Table {
        &self.analysis.table
    }

    /// `LALR(1)`.
    pub fn method(&self) -> &'static str {
        notation::method(self.analysis.automaton.method())
    }

    /// `6 rules, 12 states, no conflicts`.
    pub fn summary(&self) -> String {
        let grammar = self.names.grammar;
        format!(
            "{}, {}, {}",
            count(grammar.rules.len() - grammar.starts.len(), "rule"),
            count(self.table().rows.len(), "state"),
            notation::conflicts(self.table().conflict_counts()),
        )
    }

    pub fn items(&self, state: StateId) -> Items {
        let (grammar, item_set) = (self.names.grammar, self.table().rows[state].item_set);
        let plain_kernel = self.analysis.automaton.kernel(item_set);
        let mut kernel: Vec<(Item, Option<TokenSet>)> = match &self.lookaheads {
            Some(all) => {
                Vec::from_iter(all.items(item_set).into_iter().map(|it| (it.0, Some(it.1))))
            }
            None => Vec::from_iter(closure(grammar, plain_kernel).iter().map(|&it| (it, None))),
        };
        let mut closure: Vec<_> = (kernel.drain(plain_kernel.len()..))
            .map(|(item, tokens)| (grammar.rules[item.rule()].lhs, tokens))
            .collect();
        closure.dedup_by_key(|&mut (lhs, _)| lhs);
        Items { kernel, closure }
    }

    /// The conflicts of `state`, by token.
    pub fn conflicts_in(&self, state: StateId) -> &'a [Conflict] {
        let all = self.table().conflicts();
        let rest = &all[all.partition_point(|conflict| conflict.state < state)..];
        &rest[..rest.partition_point(|conflict| conflict.state == state)]
    }

    /// The actions on `token`. The first is the one taken; there are more only in a conflict.
    pub fn actions(&self, state: StateId, token: TokenId) -> Vec<Action> {
        let taken = self.table().rows[state].action(token);
        let conflicts = self.conflicts_in(state);
        let found = conflicts.binary_search_by_key(&token, |conflict| conflict.token);
        let rules = found.map_or(&[][..], |found| &conflicts[found].reductions);
        let rivals = rules.iter().map(|&rule| Action::Reduce(rule));
        (taken
            .into_iter()
            .chain(rivals.filter(|&it| Some(it) != taken)))
        .collect()
    }

    /// `s5`, or `s5/r2` in a conflict.
    pub fn cell(&self, state: StateId, token: TokenId) -> String {
        joined(
            self.actions(state, token).into_iter().map(notation::action),
            "/",
        )
    }

    /// What precedence chose, and why.
    pub fn verdict(&self, settlement: &Settlement) -> (&'static str, String) {
        let token = self.names.token(settlement.token);
        let lender = self.names.grammar.rules[settlement.rule].precedence_token;
        let rule = lender.map_or("the rule", |lender| self.names.token(lender));
        let tie = |directive| match rule == token {
            true => format!("{token} is {directive}"),
            false => format!("{rule} and {token} share a {directive} level"),
        };
        let why = match settlement.reason {
            Reason::TokenIsHigher => format!("{token} binds tighter than {rule}"),
            Reason::RuleIsHigher => format!("{rule} binds tighter than {token}"),
            Reason::Left => tie("%left"),
            Reason::Right => tie("%right"),
            Reason::Nonassoc => tie("%nonassoc"),
        };
        let choice = match settlement.reason.outcome() {
            Outcome::Shift => "shift",
            Outcome::Reduce => "reduce",
            Outcome::Forbid => "error",
        };
        (choice, why)
    }

    /// `None` unless the method is LALR.
    pub fn merges(&self) -> Option<Merges> {
        if self.analysis.automaton.method() != Method::Lalr {
            return None;
        }
        let limit = StateLimit::new(CANONICAL_STATES);
        let Some(merged) = MergedStates::new(self.names.grammar, self.analysis, limit) else {
            return Some(Merges {
                summary: format!(
                    "The canonical LR(1) collection is too large to build promptly (it passes \
                     {CANONICAL_STATES} states), so the merges are not shown."
                ),
                members: IndexVec::new(),
            });
        };
        Some(Merges {
            summary: format!(
                "Merging same-core states turns {} into {}.",
                count(merged.canonical_states, "canonical LR(1) state"),
                self.table().rows.len()
            ),
            members: merged.members,
        })
    }
}

/// `shift/reduce` or `reduce/reduce`.
pub fn kind(conflict: &Conflict) -> &'static str {
    match conflict.shifts {
        true => "shift/reduce",
        false => "reduce/reduce",
    }
}

/// Numbers token sets in order of first use, so that each is written only once.
#[derive(Default)]
pub struct SetNumbers {
    numbers: HashMap<TokenSet, usize>,
    pub sets: Vec<TokenSet>,
}

impl SetNumbers {
    /// The index of `tokens` in `sets`.
    pub fn of(&mut self, tokens: &TokenSet) -> usize {
        self.numbers.get(tokens).copied().unwrap_or_else(|| {
            self.numbers.insert(tokens.clone(), self.sets.len());
            self.sets.push(tokens.clone());
            self.sets.len() - 1
        })
    }
}
