//! The table-driven predictive parser (Aho, Lam, Sethi and Ullman, algorithm 4.34), a step at a time.

use super::Table;
use crate::grammar::{Grammar, RuleId, StartId, Symbol, TokenId};

/// What a predictive parser does with one lookahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Replaces the nonterminal on top of the stack by the right side of this rule.
    Predict(RuleId),
    /// Pops the token on top of the stack, and consumes it from the input.
    Match(TokenId),
    /// The stack is empty, and so is the input.
    Accept,
}

/// A predictive parser in the middle of an input.
#[derive(Clone, Debug)]
pub struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    stack: Vec<Symbol>,
}

impl<'a> Parser<'a> {
    /// A parser for one of [`Grammar::starts`]; `None` if the table
    /// has conflicts, since it might then predict for ever.
    pub fn new(grammar: &'a Grammar, table: &'a Table, start: StartId) -> Option<Self> {
        table.conflicts.is_empty().then(|| Self {
            grammar,
            table,
            stack: vec![Symbol::Nonterminal(grammar.starts[start].symbol)],
        })
    }

    /// The symbols that the rest of the input must match, from the bottom up: the next is the last.
    pub fn stack(&self) -> &[Symbol] {
        &self.stack
    }

    /// Takes one step with `token` as the lookahead, and returns it. `None` is a syntax error.
    pub fn step(&mut self, token: TokenId) -> Option<Step> {
        let step = self.next_step(token)?;
        self.stack.pop();
        if let Step::Predict(rule) = step {
            self.stack.extend(self.grammar.rules[rule].rhs.iter().rev());
        }
        Some(step)
    }

    /// Whether `token` would be matched, or accepted on, if it came next.
    pub fn admits(&self, token: TokenId) -> bool {
        // The stack is tried a symbol at a time, so that it need not be copied.
        for &symbol in self.stack.iter().rev() {
            let mut trial = Self {
                stack: vec![symbol],
                ..*self
            };
            while !trial.stack.is_empty() {
                match trial.step(token) {
                    Some(Step::Predict(_)) => {}
                    ending => return ending.is_some(),
                }
            }
        }
        token == TokenId::END
    }

    /// The tokens that could come next, in order. `error` is never among them.
    ///
    /// Ask before the first step with a token: predicting an empty rule narrows the answer.
    pub fn expected(&self) -> Vec<TokenId> {
        let tokens = self.grammar.tokens.ids();
        tokens
            .filter(|&token| token != TokenId::ERROR && self.admits(token))
            .collect()
    }

    fn next_step(&self, token: TokenId) -> Option<Step> {
        match self.stack.last() {
            None => (token == TokenId::END).then_some(Step::Accept),
            Some(&Symbol::Token(wanted)) => (wanted == token).then_some(Step::Match(token)),
            Some(&Symbol::Nonterminal(top)) => {
                let rule = self.table.rules(self.grammar, top, token).next()?;
                (token != TokenId::END || self.table.stops_at_end[top])
                    .then_some(Step::Predict(rule))
            }
        }
    }
}
