//! Finds tables that could reduce for ever without consuming a token. With `a: a | 'x'`, for example,
//! a table that prefers `a: a` reduces by it again and again.
//!
//! Fix the lookahead, and call the reductions that follow from a state on top of the stack its *run*.
//! Whatever lies beneath that state, the run does one of three things: it stops, it pops the state,
//! or it goes on for ever. An endless run has a lowest stack entry that it never pops, so it is enough
//! to start a run from each goto of each state. A shift of `$end` consumes nothing, so it counts as a
//! step of the run.
//!
//! A table can loop only if some `A ⇒+ A`, or if it has a cycle of transitions on nullable symbols.
//! Nearly all grammars have neither, and for those the search is skipped.

use super::{Action, Splits, StateId, Table};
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
        self.find_loop_between(grammar, Splits::default)
    }

    /// As [`find_loop`](Self::find_loop), for a GLR parser. That can only loop while it has one stack.
    #[doc(hidden)]
    pub fn find_glr_loop(&self, grammar: &Grammar) -> Option<ReductionLoop> {
        self.find_loop_between(grammar, || Splits::new(grammar, self, false))
    }

    fn find_loop_between(
        &self,
        grammar: &Grammar,
        splits: impl FnOnce() -> Splits,
    ) -> Option<ReductionLoop> {
        let splits = self.may_loop(grammar).then(splits)?;
        grammar.tokens.ids().find_map(|token| {
            let action = |state| match splits.find(state, token) {
                Some(_) => None,
                None => self.rows[state].action(token),
            };
            let rules = LoopSearch::new(grammar, self, token == TokenId::END, action).run()?;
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
                LoopSearch::new(grammar, self, token == Some(TokenId::END), action)
                    .run()
                    .is_some()
            })
    }

    /// A quick test, which is false for nearly every grammar. See the module's comment.
    fn may_loop(&self, grammar: &Grammar) -> bool {
        let nullable =
            grammar.deriving(|rule| !rule.useless && rule.tokens().all(|it| it == TokenId::END));
        let derives_alone = derives_alone(grammar, &nullable, |token| token == TokenId::END);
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

/// Relates `A` to `B` if `A` has a rule that holds `B`, and whose other symbols may consume nothing.
pub(super) fn derives_alone(
    grammar: &Grammar,
    nullable: &IndexVec<NonterminalId, bool>,
    is_empty: impl Fn(TokenId) -> bool,
) -> Relation<NonterminalId> {
    let consumes = |symbol: Symbol| match symbol {
        Symbol::Token(token) => !is_empty(token),
        Symbol::Nonterminal(nonterminal) => !nullable[nonterminal],
    };
    let mut relation = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    for (_, rule) in grammar.useful_rules() {
        let consuming = rule.rhs.iter().filter(|&&it| consumes(it)).count();
        let alone = (rule.rhs.iter()).filter(|&&it| consuming == usize::from(consumes(it)));
        relation[rule.lhs].extend(alone.filter_map(|symbol| symbol.nonterminal()));
    }
    relation
}

/// How a run from a state on top of the stack ends.
#[derive(Clone, Copy)]
enum RunEnd {
    Unknown,
    /// The state is on the stack of the current run, so meeting it again is a loop.
    Running,
    Stops,
    /// A reduction by the rule pops the state and this many beneath it.
    Pops(RuleId, usize),
}

/// A stack slot that the run has not popped.
struct Frame {
    state: StateId,
    /// The states that have been directly above it, each with how many rules had been reduced by
    /// then. If one comes back, the run loops.
    above: Vec<(StateId, usize)>,
    /// How many rules had been reduced when it was pushed.
    since: usize,
}

struct LoopSearch<'a, F> {
    grammar: &'a Grammar,
    table: &'a Table,
    at_end: bool,
    action: F,
    run_ends: IndexVec<StateId, RunEnd>,
    /// The rules reduced so far in the current run.
    reduced: Vec<RuleId>,
}

impl<'a, F: Fn(StateId) -> Option<Action>> LoopSearch<'a, F> {
    fn new(grammar: &'a Grammar, table: &'a Table, at_end: bool, action: F) -> Self {
        Self {
            grammar,
            table,
            at_end,
            action,
            run_ends: IndexVec::filled(RunEnd::Unknown, table.rows.len()),
            reduced: Vec::new(),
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
        Some(distinct(self.reduced.split_off(since)))
    }

    /// Runs from a stack with `top` above `base`, until the run stops or pops `base`. If it does
    /// neither, returns the position in `reduced` at which the loop starts.
    fn run_above(&mut self, base: StateId, mut top: StateId) -> Option<usize> {
        self.reduced.clear();
        let mut frames = vec![Frame {
            state: base,
            above: Vec::new(),
            since: 0,
        }];
        loop {
            let frame = frames.last_mut().expect("the base is never popped");
            if let Some(&(_, since)) = frame.above.iter().find(|&&(state, _)| state == top) {
                return Some(since);
            }
            frame.above.push((top, self.reduced.len()));
            let mut run_end = self.run_ends[top];
            if let RunEnd::Running = run_end {
                return frames[1..]
                    .iter()
                    .find(|frame| frame.state == top)
                    .map(|frame| frame.since);
            }
            if let RunEnd::Unknown = run_end {
                let since = self.reduced.len();
                match self.first_step(top) {
                    Ok(pushed) => {
                        self.run_ends[top] = RunEnd::Running;
                        frames.push(Frame {
                            state: top,
                            above: Vec::new(),
                            since,
                        });
                        top = pushed;
                        continue;
                    }
                    Err(known) => run_end = known,
                }
            }
            top = self.unwind(&mut frames, run_end)?;
        }
    }

    /// The state that the first action of `state` pushes above it. If it pushes none, the error is
    /// how its run ends.
    fn first_step(&mut self, state: StateId) -> Result<StateId, RunEnd> {
        match (self.action)(state) {
            Some(Action::Shift(target)) if self.at_end => Ok(target),
            Some(Action::Reduce(rule)) => match self.grammar.rules[rule].rhs.len() {
                0 => Ok(self.goto(state, rule)),
                length => Err(RunEnd::Pops(rule, length - 1)),
            },
            _ => Err(RunEnd::Stops),
        }
    }

    /// Pops the frames that the end of the top state's run affects, and records how their own runs
    /// end. Returns the new top if the run goes on.
    fn unwind(&mut self, frames: &mut Vec<Frame>, mut run_end: RunEnd) -> Option<StateId> {
        loop {
            let state = frames.last()?.state;
            match run_end {
                RunEnd::Pops(rule, 0) => return Some(self.goto(state, rule)),
                RunEnd::Pops(rule, beneath) => run_end = RunEnd::Pops(rule, beneath - 1),
                _ => {}
            }
            frames.pop();
            // The base never was the top of the stack, so nothing is learnt about its own run.
            if !frames.is_empty() {
                self.run_ends[state] = run_end;
            }
        }
    }

    fn goto(&mut self, state: StateId, rule: RuleId) -> StateId {
        self.reduced.push(rule);
        self.table.rows[state]
            .goto(self.grammar.rules[rule].lhs)
            .expect("a reduction uncovers a state with its goto")
    }
}
