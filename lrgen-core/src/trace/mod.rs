//! A parse recorded step by step, bottom-up or top-down, and the tree and derivations it yields.

mod derivation;
mod tree;

pub use derivation::{Derivation, Order};
pub use tree::{Node, NodeId, Tree, Visit};

use crate::grammar::{Grammar, RuleId, StartId, Symbol, TokenId};
use crate::interpreter::{Interpreter, apply_fallback};
use crate::ll1;
use crate::table::{Action, StateId, Table};

/// What to parse.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// The start symbol.
    pub start: StartId,
    /// The tokens, without `$end`.
    pub tokens: &'a [TokenId],
    /// Whether the input ends after them. If not, they are followed by text that is no token, which
    /// the parser refuses.
    pub is_whole: bool,
    /// How many steps may be taken. Empty rules can nest to exponentially many.
    pub step_limit: usize,
}

impl Input<'_> {
    /// The token at `position`. `None` for the text that is no token.
    pub fn token(&self, position: usize) -> Option<TokenId> {
        let end = self.is_whole.then_some(TokenId::END);
        self.tokens.get(position).copied().or(end)
    }
}

/// One move of a parser. A token is the one that the input counted as, after `%fallback`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// LR: takes a token, and enters a state.
    Shift(TokenId, StateId),
    /// LR: replaces a rule's right side by its left, and enters a state.
    Reduce(RuleId, StateId),
    /// LL: replaces a rule's left side by its right.
    Predict(RuleId),
    /// LL: takes the token that is on top of the stack.
    Match(TokenId),
}

/// How a parse ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The input is a sentence.
    Accepted,
    /// A syntax error.
    Refused {
        /// The index of the token; the number of tokens for what follows them.
        position: usize,
        /// The tokens that could have come instead.
        expected: Vec<TokenId>,
    },
    /// [`Input::step_limit`] was reached.
    OutOfSteps,
}

/// A parser between two steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Configuration {
    /// The stack of states, from the bottom up. An LL parser has none.
    pub states: Vec<StateId>,
    /// The stack of symbols, from the bottom up.
    pub symbols: Vec<Symbol>,
    /// How many tokens have been taken.
    pub position: usize,
}

impl Configuration {
    /// Takes the next step of the trace that this configuration is from.
    pub fn apply(&mut self, grammar: &Grammar, step: Step) {
        match step {
            Step::Shift(token, state) => {
                self.states.push(state);
                self.symbols.push(Symbol::Token(token));
            }
            Step::Reduce(rule, state) => {
                let rule = &grammar.rules[rule];
                self.symbols.truncate(self.symbols.len() - rule.rhs.len());
                self.states.truncate(self.symbols.len() + 1);
                self.states.push(state);
                self.symbols.push(Symbol::Nonterminal(rule.lhs));
            }
            Step::Predict(rule) => {
                self.symbols.pop();
                self.symbols.extend(grammar.rules[rule].rhs.iter().rev());
            }
            Step::Match(_) => _ = self.symbols.pop(),
        }
        if let Step::Shift(token, _) | Step::Match(token) = step {
            self.position += usize::from(token != TokenId::END);
        }
    }
}

/// A whole parse. It stops at the first syntax error.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Trace {
    /// Where it began.
    pub initial: Configuration,
    /// What it did.
    pub steps: Vec<Step>,
    /// How it ended.
    pub ending: Ending,
}

impl Trace {
    /// Parses bottom-up. `table` must be free of loops; see [`Table::find_loop`].
    pub fn lr(grammar: &Grammar, table: &Table, input: Input) -> Self {
        let initial = Self::of_steps(table, input.start, Vec::new()).initial;
        let parser = Interpreter::for_start(grammar, table, input.start);
        Self::record(grammar, initial, parser, input)
    }

    /// A bottom-up parse that was found in another way, and that accepts its input.
    pub fn of_steps(table: &Table, start: StartId, steps: Vec<Step>) -> Self {
        let initial = Configuration {
            states: vec![table.initial(start)],
            symbols: Vec::new(),
            position: 0,
        };
        let ending = Ending::Accepted;
        Self {
            initial,
            steps,
            ending,
        }
    }

    /// Parses top-down. `None` if `table` has conflicts.
    pub fn ll1(grammar: &Grammar, table: &ll1::Table, input: Input) -> Option<Self> {
        let initial = Configuration {
            states: Vec::new(),
            symbols: vec![Symbol::Nonterminal(grammar.starts[input.start].symbol)],
            position: 0,
        };
        let parser = ll1::Parser::new(grammar, table, input.start)?;
        Some(Self::record(grammar, initial, parser, input))
    }

    /// Whether an LL parser made it.
    pub fn is_top_down(&self) -> bool {
        self.initial.states.is_empty()
    }

    fn record(
        grammar: &Grammar,
        initial: Configuration,
        mut parser: impl Machine,
        input: Input,
    ) -> Self {
        let mut steps = Vec::new();
        let mut ending = run(grammar, &mut parser.clone(), input, &mut steps);
        if let Ending::Refused { position, expected } = &mut ending {
            // Reductions or predictions made on the refused token narrow what is expected. So parse
            // again, and stop just before that token.
            let before = Input {
                tokens: &input.tokens[..*position],
                is_whole: false,
                ..input
            };
            run(grammar, &mut parser, before, &mut Vec::new());
            *expected = parser.expected();
        }
        Self {
            initial,
            steps,
            ending,
        }
    }
}

fn run<M: Machine>(
    grammar: &Grammar,
    parser: &mut M,
    input: Input,
    steps: &mut Vec<Step>,
) -> Ending {
    let lookahead = |parser: &M, position| {
        let token = input.token(position)?;
        Some(apply_fallback(grammar, token, |it| parser.admits(it)))
    };
    let (mut position, mut next) = (0, lookahead(parser, 0));
    while steps.len() <= input.step_limit {
        let step = match next.and_then(|token| parser.advance(token)) {
            Some(Move::Step(step)) => step,
            Some(Move::Accept) => return Ending::Accepted,
            None => {
                let expected = Vec::new();
                return Ending::Refused { position, expected };
            }
        };
        steps.push(step);
        if let Step::Shift(token, _) | Step::Match(token) = step {
            position += usize::from(token != TokenId::END);
            next = lookahead(parser, position);
        }
    }
    Ending::OutOfSteps
}

enum Move {
    Step(Step),
    Accept,
}

/// What LR and LL parsers have in common.
trait Machine: Clone {
    fn advance(&mut self, token: TokenId) -> Option<Move>;
    fn admits(&self, token: TokenId) -> bool;
    fn expected(&self) -> Vec<TokenId>;
}

impl Machine for Interpreter<'_> {
    fn advance(&mut self, token: TokenId) -> Option<Move> {
        match self.step(token)? {
            Action::Shift(state) => Some(Move::Step(Step::Shift(token, state))),
            Action::Reduce(rule) => Some(Move::Step(Step::Reduce(rule, self.top()))),
            Action::Accept => Some(Move::Accept),
            Action::Forbid => None,
        }
    }

    fn admits(&self, token: TokenId) -> bool {
        Interpreter::admits(self, token)
    }

    fn expected(&self) -> Vec<TokenId> {
        Interpreter::expected(self)
    }
}

impl Machine for ll1::Parser<'_> {
    fn advance(&mut self, token: TokenId) -> Option<Move> {
        Some(match self.step(token)? {
            ll1::Step::Predict(rule) => Move::Step(Step::Predict(rule)),
            ll1::Step::Match(token) => Move::Step(Step::Match(token)),
            ll1::Step::Accept => Move::Accept,
        })
    }

    fn admits(&self, token: TokenId) -> bool {
        ll1::Parser::admits(self, token)
    }

    fn expected(&self) -> Vec<TokenId> {
        ll1::Parser::expected(self)
    }
}
