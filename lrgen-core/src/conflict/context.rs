//! Finds a stack under which the conflict's token can follow a reduction: the *lookahead-sensitive
//! path* of Isradisaikul and Myers, here for two reductions at once.
//!
//! A completed item `a: x •` is *waiting* until it is shown how the token can follow it. The search
//! *climbs* from it to an item `b: y • a z` that it is nested in. If `z` can start with the token, the
//! wait is over. Otherwise `z` must be nullable, and the item of `b` waits in its turn.
//!
//! Invariant: every waiting item is in every state of the search's current set of states.

use super::budget::Steps;
use super::derivation::{Expansion, Skeleton, rest};
use super::frontier::{Frontier, SearchFailure};
use super::stacks::StatesId;
use super::{Explainer, shortest};
use crate::automaton::Item;
use crate::grammar::{NonterminalId, Symbol, TokenId};
use crate::table::StateId;

/// Whether the conflict's token can come right after a nested rule, judging by the rest of the item
/// around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Continuation {
    /// The rest can start with the token.
    Token,
    /// The rest cannot start with the token but can be empty, so the next item outwards decides.
    Nothing,
    /// Some other token must come first.
    Other,
}

impl Explainer<'_> {
    /// The cheapest stack, with `state` on top, under which `token` can follow each of `items`.
    pub(super) fn stack_for(
        &mut self,
        state: StateId,
        token: TokenId,
        items: [Item; 2],
        steps: &mut Steps,
    ) -> Result<Vec<StateId>, SearchFailure> {
        let grammar = self.grammar;
        let states = self.stacks.only(state).ok_or(SearchFailure::Impossible)?;
        let mut waiting = items.map(|item| self.is_reduction(item).then_some(item));
        if items[0] == items[1] {
            waiting[1] = None;
        }
        let mut frontier: Frontier<(StatesId, [Option<Item>; 2]), &[Symbol]> = Frontier::new();
        frontier.add(&[], (states, waiting), 0, 0, steps);
        loop {
            let (states, waiting) = frontier.next(*steps)?;
            let sides = (0..2).filter_map(|side| Some((side, waiting[side]?)));
            // The rule that starts later lies inside the other, so it climbs first.
            let Some((side, item)) = sides.min_by_key(|(_, item)| item.dot) else {
                let symbols = frontier.moves().into_iter().rev().flatten().copied();
                return Ok(self.stack_through(self.stacks.nearest(states), symbols));
            };
            let rule = &grammar.rules[item.rule];
            let passed = &rule.rhs[..item.dot as usize];
            let cost = 1 + self.weigh(passed.iter().copied());
            let beneath = self.stacks.beneath(states, item.dot);
            let mut waiting = waiting.map(|other| {
                other.map(|other| Item {
                    dot: other.dot - item.dot,
                    ..other
                })
            });
            for &(parent, states) in self.stacks.parents(beneath, rule.lhs).iter() {
                steps.spend(1);
                waiting[side] = match self.continuation(parent, token) {
                    Continuation::Token => None,
                    Continuation::Nothing => Some(parent),
                    Continuation::Other => continue,
                };
                let estimate = self.stacks.distance(self.stacks.nearest(states));
                frontier.add(passed, (states, waiting), cost, estimate, steps);
            }
            steps.spend(self.stacks.take_work() / Self::STATES_PER_STEP);
        }
    }

    /// The cheapest stack that has `state` in it, and then `symbols`.
    pub(super) fn stack_through(
        &self,
        mut state: StateId,
        symbols: impl IntoIterator<Item = Symbol>,
    ) -> Vec<StateId> {
        let mut stack = self.stacks.route(state);
        for symbol in symbols {
            state = self
                .successor(state, symbol)
                .expect("the search came back along these symbols");
            stack.push(state);
        }
        stack
    }

    /// A smallest derivation from the start symbol that has `stack`, one of `items`, and `token` next.
    pub(super) fn skeleton_on(
        &self,
        stack: &[StateId],
        token: TokenId,
        items: &[Item],
        steps: &mut Steps,
    ) -> Result<Skeleton, SearchFailure> {
        let starts = items
            .iter()
            .map(|&item| (item, self.is_reduction(item).then_some(token)));
        let mut skeleton = Skeleton {
            spine: self.climb(stack, starts, steps)?,
            expansions: Vec::new(),
        };
        let after = skeleton
            .remainders()
            .flat_map(|item| rest(self.grammar, item));
        let mut expansions = Vec::new();
        for symbol in after {
            if self.sets.can_start(symbol, token) {
                expansions.extend(shortest::starting_with(
                    self.grammar,
                    self.sets,
                    symbol,
                    token,
                ));
                break;
            }
            expansions.push(Expansion::Empty);
        }
        skeleton.expansions = expansions;
        Ok(skeleton)
    }

    /// Climbs from one of `items`, which are in the top state of `stack`, to a start rule, and
    /// returns the cheapest chain of items that does so. An item that is waiting comes with its
    /// token.
    pub(super) fn climb(
        &self,
        stack: &[StateId],
        items: impl Iterator<Item = (Item, Option<TokenId>)>,
        steps: &mut Steps,
    ) -> Result<Vec<Item>, SearchFailure> {
        // A place in this search is a nonterminal, the position on the stack at which it starts,
        // and the token that it is waiting for.
        let mut frontier: Frontier<(NonterminalId, usize, Option<TokenId>), Item> = Frontier::new();
        let place = |item: Item, position: usize, awaited| {
            (
                self.grammar.rules[item.rule].lhs,
                position - item.dot as usize,
                awaited,
            )
        };
        for (item, awaited) in items {
            let cost = self.weigh(rest(self.grammar, item));
            frontier.add(item, place(item, stack.len() - 1, awaited), cost, 0, steps);
        }
        loop {
            let (lhs, position, awaited) = frontier.next(*steps)?;
            if lhs == NonterminalId::ACCEPT {
                return Ok(frontier.moves());
            }
            for parent in self.stacks.parents_in(stack[position], lhs) {
                steps.spend(1);
                let awaited = match awaited.map(|token| self.continuation(parent, token)) {
                    None | Some(Continuation::Token) => None,
                    Some(Continuation::Nothing) => awaited,
                    Some(Continuation::Other) => continue,
                };
                let cost = 1 + self.weigh(rest(self.grammar, parent.advanced()));
                frontier.add(parent, place(parent, position, awaited), cost, 0, steps);
            }
        }
    }

    /// Whether `item` is a reduction. Accepting is a shift of `$end`.
    fn is_reduction(&self, item: Item) -> bool {
        rest(self.grammar, item).next().is_none()
    }

    fn weigh(&self, symbols: impl Iterator<Item = Symbol>) -> usize {
        symbols.map(|symbol| self.yields.weight(symbol)).sum()
    }

    fn continuation(&self, parent: Item, token: TokenId) -> Continuation {
        for symbol in rest(self.grammar, parent.advanced()) {
            if self.sets.can_start(symbol, token) {
                return Continuation::Token;
            }
            if !self.sets.is_nullable(symbol) {
                return Continuation::Other;
            }
        }
        Continuation::Nothing
    }
}
