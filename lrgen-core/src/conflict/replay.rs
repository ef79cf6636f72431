//! Checks examples against the resolved table. The searches follow the grammar, so they can find a
//! derivation that precedence has ruled out.

use super::Explainer;
use super::derivation::{Derivation, NodeKind};
use crate::grammar::{RuleId, StartId, Symbol, TokenId};
use crate::interpreter::Interpreter;
use crate::table::{Action, StateId};

/// The most reductions that one token may cause. Conflicts are explained even in a table that
/// loops.
const REDUCTIONS_PER_TOKEN: usize = 100_000;

/// Feeds `token` to a parser whose table may loop, and calls `visit` with each state that comes to
/// the top of the stack.
pub(crate) fn feed(
    parser: &mut Interpreter,
    token: TokenId,
    mut visit: impl FnMut(StateId),
) -> bool {
    parser.feed_within(REDUCTIONS_PER_TOKEN, token, |state, _| visit(state))
}

impl Explainer<'_> {
    /// Where the table goes from `state` on `symbol`.
    pub(super) fn successor(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Nonterminal(nonterminal) => self.table.goto(state, nonterminal),
            Symbol::Token(token) => match self.table.action(state, token)? {
                Action::Shift(target) => Some(target),
                Action::Accept => Some(state),
                Action::Reduce(_) | Action::Forbid => None,
            },
        }
    }

    /// Whether a parser that starts in `state` can build `derivation`: precedence must have left it
    /// each shift, and each reduction whose lookahead is a token of the derivation.
    pub(super) fn table_allows(&self, mut state: StateId, derivation: &Derivation) -> bool {
        let nodes = derivation.nodes();
        // The rules in progress, each with the state that it started in.
        let mut open: Vec<(RuleId, StateId)> = Vec::new();
        for (position, node) in nodes.iter().enumerate() {
            while open.len() > node.depth {
                let (rule, beneath) = open.pop().expect("it is not empty");
                let next = nodes[position..].iter().find_map(|node| match node.kind {
                    NodeKind::Leaf(symbol) => Some(symbol),
                    _ => None,
                });
                let lhs = self.grammar.rules[rule].lhs;
                match (next, self.table.goto(beneath, lhs)) {
                    (Some(Symbol::Token(token)), _) if !self.may_reduce(state, token, rule) => {
                        return false;
                    }
                    (_, Some(target)) => state = target,
                    (_, None) => return false,
                }
            }
            match (node.kind, node.symbol(self.grammar)) {
                (NodeKind::Rule(rule), _) => open.push((rule, state)),
                (_, Some(symbol)) => match self.successor(state, symbol) {
                    Some(target) => state = target,
                    None => return false,
                },
                (_, None) => {}
            }
        }
        true
    }

    /// Whether the table reduces by `rule`, or might if its conflicts went another way.
    fn may_reduce(&self, state: StateId, token: TokenId, rule: RuleId) -> bool {
        let conflicts = self.table.conflicts();
        match conflicts.binary_search_by_key(&(state, token), |found| (found.state, found.token)) {
            Ok(found) => conflicts[found].reductions.contains(&rule),
            Err(_) => self.table.action(state, token) == Some(Action::Reduce(rule)),
        }
    }

    /// Whether the parser for `start` accepts `tokens`. Returns `None` if it is never in `state`
    /// with the token at `position` as its lookahead.
    pub(super) fn accepts_through(
        &self,
        start: StartId,
        tokens: &[TokenId],
        position: usize,
        state: StateId,
    ) -> Option<bool> {
        let mut parser = Interpreter::for_start(self.grammar, self.table, start);
        let mut input = tokens.iter().chain([&TokenId::END]).enumerate();
        let mut is_reached = false;
        let is_accepted = input.all(|(index, &token)| {
            feed(&mut parser, token, |top| {
                is_reached |= (index, top) == (position, state)
            })
        });
        is_reached.then_some(is_accepted)
    }
}
