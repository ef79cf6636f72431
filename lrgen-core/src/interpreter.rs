//! The plain LR parsing algorithm (Aho, Lam, Sethi and Ullman, algorithm 4.44), straight from the
//! table: no default reductions, no shortcuts, no recovery. Everything faster is tested against it.
//!
//! The table must be free of loops; see [`Table::find_loop`].

use crate::grammar::{Grammar, RuleId, StartId, TokenId};
use crate::table::{Action, StateId, Table};

/// A parser in the middle of an input. Clone it to try something out.
///
/// ```
/// use lrgen_core::{check::Analysis, interpreter::Interpreter, reader::read};
///
/// let grammar = read("%% pair : 'a' 'b' ;").grammar.unwrap();
/// let table = Analysis::new(&grammar, None)?.table;
/// let [a, b] = ["'a'", "'b'"].map(|name| grammar.token_named(name).unwrap());
///
/// let mut parser = Interpreter::new(&grammar, &table);
/// assert!(parser.feed(a, |_rule| {}));
/// assert_eq!(parser.expected(), [b]);
/// assert_eq!(parser.run(&[b, b]).error, Some(1));
/// # Ok::<(), lrgen_core::diagnostic::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    stack: Vec<StateId>,
}

/// What a whole input led to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The rules reduced, in order.
    pub reductions: Vec<RuleId>,
    /// The index of the token that was refused, which is the number of tokens for the end of input.
    /// `None` if the input was accepted.
    pub error: Option<usize>,
}

/// Where a token is shifted, after the reductions that it causes.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Landing {
    /// The state that shifts it.
    pub state: StateId,
    /// How many symbols are on the stack then.
    pub depth: usize,
    /// How many of them the reductions have left as they were.
    pub kept: usize,
}

impl<'a> Interpreter<'a> {
    /// A parser for the first start symbol.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self::for_start(grammar, table, StartId::FIRST)
    }

    /// A parser for one of [`Grammar::starts`].
    pub fn for_start(grammar: &'a Grammar, table: &'a Table, start: StartId) -> Self {
        Self {
            grammar,
            table,
            stack: vec![table.initial(start)],
        }
    }

    /// The states, from the bottom up.
    pub fn stack(&self) -> &[StateId] {
        &self.stack
    }

    /// Takes one action with `token` as the lookahead, and returns it. `None` is a syntax error,
    /// also where `%nonassoc` is the cause.
    pub fn step(&mut self, token: TokenId) -> Option<Action> {
        let action = self.table.action(self.top(), token)?;
        match action {
            Action::Shift(target) => self.stack.push(target),
            Action::Reduce(rule) => {
                self.stack
                    .truncate(self.stack.len() - self.grammar.rules[rule].rhs.len());
                self.stack.push(self.goto(self.top(), rule));
            }
            Action::Accept => {}
            Action::Forbid => return None,
        }
        Some(action)
    }

    /// Steps until `token`, or its fallback, is shifted, and tells whether it was. For `$end`, steps
    /// until the input is accepted.
    pub fn feed(&mut self, token: TokenId, mut on_reduce: impl FnMut(RuleId)) -> bool {
        self.feed_within(usize::MAX, self.after_fallback(token), |_, action| {
            if let Some(Action::Reduce(rule)) = action {
                on_reduce(rule);
            }
        })
    }

    /// Like [`feed`](Self::feed), but it ignores `%fallback` and gives up after `max_steps`. `visit`
    /// gets the state that each step starts in, and the action taken.
    pub(crate) fn feed_within(
        &mut self,
        max_steps: usize,
        token: TokenId,
        mut visit: impl FnMut(StateId, Option<Action>),
    ) -> bool {
        for _ in 0..max_steps {
            let (state, action) = (self.top(), self.step(token));
            visit(state, action);
            match action {
                Some(Action::Reduce(_)) => {}
                Some(Action::Shift(_)) if token == TokenId::END => {}
                _ => return action.is_some(),
            }
        }
        false
    }

    /// Parses `tokens` and then the end of input.
    pub fn run(mut self, tokens: &[TokenId]) -> Run {
        let mut reductions = Vec::new();
        let mut input = tokens.iter().copied().chain([TokenId::END]);
        let error = input.position(|token| !self.feed(token, |rule| reductions.push(rule)));
        Run { reductions, error }
    }

    /// Whether `token` itself would be shifted, or accepted on, if it came next.
    pub fn admits(&self, token: TokenId) -> bool {
        self.landing(token).is_some()
    }

    /// Where `token` itself would be shifted, or accepted on, if it came next.
    #[doc(hidden)]
    pub fn landing(&self, token: TokenId) -> Option<Landing> {
        // The real stack is not copied: `shared` is what is left of it, and `own` holds the states
        // pushed since. So trying a token costs only its own reductions.
        let (mut shared, mut own) = (self.stack.as_slice(), Vec::new());
        let top = |shared: &[StateId], own: &[StateId]| {
            *own.last()
                .or(shared.last())
                .expect("the initial state stays")
        };
        loop {
            match self.table.rows[top(shared, &own)].action(token) {
                Some(Action::Reduce(rule)) => {
                    let length = self.grammar.rules[rule].rhs.len();
                    shared = &shared[..shared.len() - length.saturating_sub(own.len())];
                    own.truncate(own.len().saturating_sub(length));
                    own.push(self.goto(top(shared, &own), rule));
                }
                Some(Action::Shift(_) | Action::Accept) => {
                    let kept = shared.len() - 1;
                    let (state, depth) = (top(shared, &own), kept + own.len());
                    return Some(Landing { state, depth, kept });
                }
                Some(Action::Forbid) | None => return None,
            }
        }
    }

    /// The tokens that could come next as themselves, in order. `error` is never among them.
    pub fn expected(&self) -> Vec<TokenId> {
        self.grammar
            .tokens
            .ids()
            .filter(|&token| token != TokenId::ERROR && self.admits(token))
            .collect()
    }

    /// What `token` counts as if it comes next: its `%fallback`, if the parser can take that but
    /// not the token, or else the token itself.
    pub fn after_fallback(&self, token: TokenId) -> TokenId {
        apply_fallback(self.grammar, token, |token| self.admits(token))
    }

    /// The state on top of the stack.
    pub(crate) fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }

    fn goto(&self, state: StateId, rule: RuleId) -> StateId {
        self.table
            .goto(state, self.grammar.rules[rule].lhs)
            .expect("a reduction uncovers a state with its goto")
    }
}

/// The rule of `%fallback`, for any parser: `token` counts as its fallback if the parser `admits` the
/// fallback and not the token itself.
pub(crate) fn apply_fallback(
    grammar: &Grammar,
    token: TokenId,
    admits: impl Fn(TokenId) -> bool,
) -> TokenId {
    match grammar.tokens[token].fallback {
        Some(fallback) if !admits(token) && admits(fallback) => fallback,
        _ => token,
    }
}
