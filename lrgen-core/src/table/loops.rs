//! Finds tables that could reduce for ever without consuming a token.
//!
//! With the lookahead fixed, a run of reductions from a state on top of the stack does one of three
//! things whatever lies beneath: it stops, it pops that state, or it goes on for ever. An endless
//! run has a lowest stack slot that it never pops, so it is enough to try each goto of each state.
//! A shift of `$end` consumes nothing, and counts as a step of the run.
//!
//! Only a grammar where `A ⇒+ A`, or a table with a cycle on nullable symbols, can loop. Nearly all
//! grammars have neither and cost nothing more.

use super::{Action, StateId, Table};
use crate::diagnostic::{Code, Diagnostic};
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TokenId};
use crate::index::{IndexVec, distinct};
use crate::wording::{self, Names};

/// A way for a parser to run for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReductionLoop {
    /// The lookahead under which it happens.
    pub token: TokenId,
    /// The rules that are reduced again and again, in order of number.
    pub rules: Vec<RuleId>,
}

impl ReductionLoop {
    /// The error that refuses the table.
    pub fn diagnostic(&self, grammar: &Grammar) -> Diagnostic {
        let error = |message| Code::ReductionLoop.error(message);
        let names = Names::new(grammar);
        let error = if self.rules.is_empty() {
            let end = grammar.tokens[TokenId::END].span;
            error("the parser would shift the end of input for ever".to_owned())
                .label(end, "the input stays at its end when this is shifted")
        } else {
            let rules = names.rules(&self.rules, "and");
            let token = wording::token(grammar, self.token);
            let message =
                format!("the parser would reduce {rules} for ever when {token} comes next");
            let places = self.rules.iter().map(|&rule| grammar.rules[rule].span);
            places.fold(error(message), |error, span| {
                error.label(span, "reduced without reading a token")
            })
        };
        names.gloss(error.help("a rule that repeats must read at least one token each time round"))
    }
}

impl Table {
    /// A way for the parser to run for ever, if there is one.
    pub fn find_loop(&self, grammar: &Grammar) -> Option<ReductionLoop> {
        if !self.may_loop(grammar) {
            return None;
        }
        grammar.tokens.ids().find_map(|token| {
            let rules = Search::new(grammar, self, token == TokenId::END, |state| {
                self.rows[state].action(token)
            })
            .run()?;
            Some(ReductionLoop { token, rules })
        })
    }

    /// Whether the parser could run for ever on a wrong token if each state reduced by `default`
    /// where it has no action.
    #[doc(hidden)]
    pub fn loops_with_defaults(
        &self,
        grammar: &Grammar,
        default: impl Fn(StateId) -> Option<RuleId>,
    ) -> bool {
        // `None` stands for a token that the grammar does not know.
        let mut lookaheads = grammar.tokens.ids().map(Some).chain([None]);
        self.may_loop(grammar)
            && lookaheads.any(|token| {
                let action = |state: StateId| {
                    let listed = token.and_then(|token| self.rows[state].action(token));
                    listed.or_else(|| default(state).map(Action::Reduce))
                };
                Search::new(grammar, self, token == Some(TokenId::END), action)
                    .run()
                    .is_some()
            })
    }

    fn may_loop(&self, grammar: &Grammar) -> bool {
        let nullable =
            grammar.deriving(|rule| !rule.useless && rule.tokens().all(|it| it == TokenId::END));
        let vanishes = |symbol: Symbol| match symbol {
            Symbol::Token(token) => token == TokenId::END,
            Symbol::Nonterminal(nonterminal) => nullable[nonterminal],
        };

        let mut derives_alone: Relation<NonterminalId> =
            IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for (_, rule) in grammar.useful_rules() {
            let solid = rule.rhs.iter().filter(|&&symbol| !vanishes(symbol)).count();
            for &symbol in &rule.rhs {
                if let Symbol::Nonterminal(nonterminal) = symbol
                    && solid == usize::from(!vanishes(symbol))
                {
                    derives_alone[rule.lhs].push(nonterminal);
                }
            }
        }
        let grows: Relation<StateId> = (self.rows.iter())
            .map(|row| {
                let gotos = row.gotos.iter().filter(|&&(lhs, _)| nullable[lhs]);
                gotos
                    .map(|&(_, target)| target)
                    .chain(row.shift(TokenId::END))
                    .collect()
            })
            .collect();
        digraph::has_cycle(&derives_alone) || digraph::has_cycle(&grows)
    }
}

/// How a run from a state on top of the stack ends.
#[derive(Clone, Copy)]
enum Fate {
    Unknown,
    /// The state is on the stack of the run in hand.
    Running,
    Stops,
    /// A reduction by the rule pops the state and this many beneath it.
    Pops(RuleId, usize),
}

/// A stack slot that the run has not popped.
struct Frame {
    state: StateId,
    /// The states that have stood right above it, each with the length of the trail at the time.
    above: Vec<(StateId, usize)>,
    /// The length of the trail when it was pushed.
    since: usize,
}

struct Search<'a, F> {
    grammar: &'a Grammar,
    table: &'a Table,
    at_end: bool,
    action: F,
    fates: IndexVec<StateId, Fate>,
    /// The rules reduced in the run in hand.
    trail: Vec<RuleId>,
}

impl<'a, F: Fn(StateId) -> Option<Action>> Search<'a, F> {
    fn new(grammar: &'a Grammar, table: &'a Table, at_end: bool, action: F) -> Self {
        Self {
            grammar,
            table,
            at_end,
            action,
            fates: IndexVec::filled(Fate::Unknown, table.rows.len()),
            trail: Vec::new(),
        }
    }

    /// The rules of a loop, if there is one.
    fn run(mut self) -> Option<Vec<RuleId>> {
        let table = self.table;
        let since = table.rows.entries().find_map(|(state, row)| {
            let end = row.shift(TokenId::END).filter(|_| self.at_end);
            let mut targets = row.gotos.iter().map(|&(_, target)| target).chain(end);
            targets.find_map(|target| self.run_above(state, target))
        })?;
        Some(distinct(self.trail.split_off(since)))
    }

    /// Runs with `top` on `floor` until it stops or pops `floor`. If it does neither, returns where
    /// in the trail the loop starts.
    fn run_above(&mut self, floor: StateId, mut top: StateId) -> Option<usize> {
        self.trail.clear();
        let mut frames = vec![Frame {
            state: floor,
            above: Vec::new(),
            since: 0,
        }];
        loop {
            let frame = frames.last_mut().expect("the floor is never popped");
            if let Some(&(_, since)) = frame.above.iter().find(|&&(state, _)| state == top) {
                return Some(since);
            }
            frame.above.push((top, self.trail.len()));
            let mut fate = self.fates[top];
            if let Fate::Running = fate {
                return frames[1..]
                    .iter()
                    .find(|frame| frame.state == top)
                    .map(|frame| frame.since);
            }
            if let Fate::Unknown = fate {
                let since = self.trail.len();
                match self.first_step(top) {
                    Ok(pushed) => {
                        self.fates[top] = Fate::Running;
                        frames.push(Frame {
                            state: top,
                            above: Vec::new(),
                            since,
                        });
                        top = pushed;
                        continue;
                    }
                    Err(known) => fate = known,
                }
            }
            top = self.unwind(&mut frames, fate)?;
        }
    }

    /// The state that `state` pushes on itself, or else its fate.
    fn first_step(&mut self, state: StateId) -> Result<StateId, Fate> {
        match (self.action)(state) {
            Some(Action::Shift(target)) if self.at_end => Ok(target),
            Some(Action::Reduce(rule)) => match self.grammar.rules[rule].rhs.len() {
                0 => Ok(self.goto(state, rule)),
                length => Err(Fate::Pops(rule, length - 1)),
            },
            _ => Err(Fate::Stops),
        }
    }

    /// Passes the top state's fate down the frames, and returns the new top if the run goes on.
    fn unwind(&mut self, frames: &mut Vec<Frame>, mut fate: Fate) -> Option<StateId> {
        loop {
            let state = frames.last()?.state;
            match fate {
                Fate::Pops(rule, 0) => return Some(self.goto(state, rule)),
                Fate::Pops(rule, beneath) => fate = Fate::Pops(rule, beneath - 1),
                _ => {}
            }
            frames.pop();
            // The floor did not start as the top of the stack, so this is not its fate.
            if !frames.is_empty() {
                self.fates[state] = fate;
            }
        }
    }

    fn goto(&mut self, state: StateId, rule: RuleId) -> StateId {
        self.trail.push(rule);
        self.table.rows[state]
            .goto(self.grammar.rules[rule].lhs)
            .expect("a reduction uncovers a state with its goto")
    }
}
