//! Automatic repair.
//!
//! A parse runs like any other up to its first error. From there on it reads from a [`Replay`], which
//! lets the search look ahead. At each error the search finds the cheapest edits. The best of them
//! become the replay's *script*, and the parser applies them as it reads on.
//!
//! The parse always ends, and its work is linear in the input, because of three invariants:
//!
//! - A token or a fault is consumed between any two searches.
//! - All searches draw their steps from one reserve, which only consumed tokens refill.
//! - A scanner reads its text again only a bounded number of times.
//!
//! In this module and those beneath it, the *steps* that are counted are units of the search's work.

mod replay;
mod search;
mod stacks;

use self::search::{Op, Resync, Search};
use self::stacks::Stacks;
use super::super::edit::{Edit, EditKind, Repair};
use super::entry::Status;
use super::grammar::{END, ERROR, token_name};
use super::machine::Lookahead;
use super::recovery::GaveUp;
use super::{Error, ErrorKind, Event, Machine, Next, Semantics, Source, Span, Stop, Tables, Vec};

pub use self::replay::Replay;

/// How many searches of full length the reserve holds.
const SEARCHES_IN_RESERVE: usize = 4;
/// Each consumed token adds enough steps to the reserve to try every insertion about this many times.
const TRIES_PER_TOKEN: usize = 16;
/// Trying one token may take a search's budget divided by this. Without the bound, one token that
/// reduces all of a deep stack could use up the budget.
const TOKEN_BUDGET_DIVISOR: usize = 64;
/// Trying one token may take this many steps, however small the budget is.
const MIN_STEPS_PER_TOKEN: usize = 256;
/// Completing an unfinished input gets this many extra steps for each state on the stack.
const STEPS_PER_STATE: usize = 16;
/// How many repairs an error lists.
const MOST_LISTED: usize = 16;

/// What repair needs to know of a grammar.
pub trait Repairs: Semantics {
    /// How many steps the search for one repair may take.
    const LIMIT: usize = 2_000_000;

    /// Whether repair may insert this token.
    fn is_insertable(token: usize) -> bool;

    /// Whether the action of this step may change the scanner's mode.
    fn switches_mode(step: usize) -> bool;

    /// Makes the token to insert. It may be `None` if shifting it does nothing to the values.
    fn invent(token: usize, span: Span) -> Result<Option<Self::Token>, Self::Failure>;
}

/// How far a parse has come without repair.
pub struct Unrepaired(Result<Halt, GaveUp>);

/// The stops of the machine that repair has to act on.
enum Halt {
    Accepted,
    /// The lookahead is an error.
    Refused,
    /// The next operation of the script is an insertion or a deletion.
    Paused,
}

/// What repair keeps from one error to the next.
struct Repairer<'s, V: Semantics, S> {
    input: Replay<'s, V, S>,
    insertable: Vec<usize>,
    /// The steps that searches may still take.
    reserve: usize,
    /// How many tokens had been consumed at the last error.
    last_error: Option<usize>,
}

impl<V: Repairs<Tables = T>, T: Tables> Machine<V> {
    /// Parses a whole input up to its first error. [`repair`](Self::repair) must follow.
    #[inline]
    pub fn parse_unrepaired<S: Source<V>>(
        &mut self,
        source: &mut S,
        run: impl FnMut(&mut Self, &mut S) -> Stop,
    ) -> Unrepaired {
        self.reset();
        self.status = Status::Running;
        Unrepaired(self.run_to_halt(source, run))
    }

    /// Repairs each error in the rest of the input. If the parse is already over, just returns its results.
    #[inline]
    pub fn repair<'s, S: Source<V>, Output>(
        &mut self,
        so_far: Unrepaired,
        source: &'s mut S,
        run: impl FnMut(&mut Self, &mut Replay<'s, V, S>) -> Stop,
        finish: impl FnOnce(&mut V) -> Output,
    ) -> (Option<Output>, Vec<Error<V::Failure>>) {
        if !matches!(so_far.0, Ok(Halt::Refused)) {
            return self.take_results(source, so_far.0.map(drop), finish);
        }
        let mut repairer = Repairer::new(source);
        let outcome = self.repair_to_end(&mut repairer, run);
        let unseen = self
            .fault
            .take()
            .into_iter()
            .chain(repairer.input.take_faults());
        for fault in unseen.filter(Error::holds_user_value) {
            self.context.log.report(fault, &repairer.input);
        }
        self.take_results(&repairer.input, outcome, finish)
    }

    #[inline]
    fn run_to_halt<S: Source<V>>(
        &mut self,
        source: &mut S,
        mut run: impl FnMut(&mut Self, &mut S) -> Stop,
    ) -> Result<Halt, GaveUp> {
        while let Status::Running = self.status {
            match run(self, source) {
                Stop::Accepted => self.accept(),
                Stop::Refused => return Ok(Halt::Refused),
                Stop::Paused => return Ok(Halt::Paused),
                stop => self.handle_stop(stop, source, true)?,
            }
        }
        Ok(Halt::Accepted)
    }

    #[cold]
    #[inline(never)]
    fn repair_to_end<'s, S: Source<V>>(
        &mut self,
        repairer: &mut Repairer<'s, V, S>,
        mut run: impl FnMut(&mut Self, &mut Replay<'s, V, S>) -> Stop,
    ) -> Result<(), GaveUp> {
        let mut halt = Halt::Refused;
        loop {
            match halt {
                Halt::Accepted => return Ok(()),
                Halt::Refused => self.repair_error(repairer)?,
                Halt::Paused => self.apply_next_edit(&mut repairer.input)?,
            }
            halt = self.run_to_halt(&mut repairer.input, &mut run)?;
        }
    }

    /// Reports the lookahead, and sets the input up so that the parse can go on.
    fn repair_error<S: Source<V>>(
        &mut self,
        repairer: &mut Repairer<'_, V, S>,
    ) -> Result<(), GaveUp> {
        let state = self.position.top;
        self.trace(|| Event::Error {
            state: T::state_number(state),
        });
        let mut error = self.syntax_error();
        let removed = self.return_lookahead(&error, &mut repairer.input);
        let plans = self.plan(repairer);
        for ops in plans.iter().flatten() {
            let edits = Vec::from_iter(removed.into_iter().chain(repairer.edits_for(ops)));
            if !edits.is_empty() {
                error.details.repairs.push(Repair(edits));
            }
        }
        self.context.log.report(error, &repairer.input);
        plans.map(drop)
    }

    /// Returns the lookahead to the input, so that the search starts at it. Text that is no token cannot
    /// be returned. It is deleted, with any more such text right after it, and that edit is the result.
    fn return_lookahead<S: Source<V>>(
        &mut self,
        error: &Error<V::Failure>,
        input: &mut Replay<'_, V, S>,
    ) -> Option<Edit> {
        let mut span = self.lookahead.span;
        let refused = core::mem::replace(&mut self.lookahead, Lookahead::NONE);
        self.lookahead.span = span;
        if input.is_inserted || error.kind() == ErrorKind::UnexpectedEnd {
            return None;
        }
        if let Some(token) = refused.token {
            input.put_back(token, span);
            return None;
        }
        while let Next::Fault(next) = input.peek(0) {
            if next.kind() != ErrorKind::BadText
                || next.span().start != span.end
                || next.holds_user_value()
            {
                break;
            }
            span.end = next.span().end;
            input.take();
        }
        self.values.skip(Self::UNKNOWN, span);
        Some(Edit {
            kind: EditKind::Delete,
            token: "invalid text",
            span,
        })
    }

    /// Searches for repairs, makes the best one the input's script, and returns those to report.
    fn plan<S: Source<V>>(
        &mut self,
        repairer: &mut Repairer<'_, V, S>,
    ) -> Result<Vec<Vec<Op>>, GaveUp> {
        if repairer.input.has_reread_too_much() {
            return Err(GaveUp);
        }
        let Some(budget) = repairer.next_budget() else {
            // An action undid the last repair, by `yyclearin!` or by a change of mode. Another search
            // would find the same repair for ever, so a token is deleted instead.
            repairer.input.script = [Op::Delete].into();
            return (repairer.input.kind(0) != Some(END))
                .then(Vec::new)
                .ok_or(GaveUp);
        };
        let upcoming = &mut |index| repairer.input.kind(index);
        let stacks = self.stacks(MIN_STEPS_PER_TOKEN.max(budget / TOKEN_BUDGET_DIVISOR));
        let mut search = Search::new(stacks, upcoming, &repairer.insertable);
        let mut repairs = search.cheapest(budget);
        repairer.reserve = repairer.reserve.saturating_sub(search.stacks.steps);
        repairs.truncate(MOST_LISTED);
        let Some(best) = repairs.first() else {
            return self.resynchronise(repairer);
        };
        repairer.input.script = best.iter().copied().collect();
        Ok(repairs)
    }

    /// Panic mode, for when the search finds no repair. It skips tokens and pops symbols until the
    /// parse can go on. If the input ends first, it inserts tokens that complete the input.
    fn resynchronise<S: Source<V>>(
        &mut self,
        repairer: &mut Repairer<'_, V, S>,
    ) -> Result<Vec<Vec<Op>>, GaveUp> {
        let upcoming = &mut |index| repairer.input.kind(index);
        let skipped = Search::new(self.stacks(MIN_STEPS_PER_TOKEN), upcoming, &[]).skip_and_pop();
        let Resync { pops, ops } = skipped.or_else(|skips| {
            // The input is completed at most once in a parse, so this need not draw on the reserve.
            let (budget, at_end) = (
                V::LIMIT + STEPS_PER_STATE * self.position.depth,
                &mut |_| Some(END),
            );
            let mut search = Search::new(self.stacks(budget / 4), at_end, &repairer.insertable);
            let mut resync = search.completion(budget).ok_or(GaveUp)?;
            resync
                .ops
                .splice(..0, core::iter::repeat_n(Op::Delete, skips));
            Ok(resync)
        })?;
        (0..pops).for_each(|_| self.pop_symbol());
        if pops > 0 {
            self.values.unwind(self.position.depth);
        }
        if T::SPANS {
            self.context.spans.0.truncate(self.position.depth);
        }
        repairer.input.script = ops.iter().copied().collect();
        // An `Edit` cannot express a pop, so if there was one, no repair is reported.
        Ok(Vec::from_iter((pops == 0).then_some(ops)))
    }

    fn stacks(&self, steps_per_token: usize) -> Stacks<'_, V> {
        Stacks::new(&self.stack, self.position, steps_per_token)
    }

    /// Makes the script's next edit.
    fn apply_next_edit<S: Source<V>>(
        &mut self,
        input: &mut Replay<'_, V, S>,
    ) -> Result<(), GaveUp> {
        match input.script.pop_front() {
            Some(Op::Insert(kind)) => {
                // An inserted token has an empty span at the end of the token before it, as an empty
                // rule has.
                let end = match self.context.spans.0.last() {
                    Some(last) if T::SPANS => last.end,
                    _ => input.span(0).start,
                };
                let span = Span::new(end, end);
                let token = V::invent(kind, span).map_err(|failure| {
                    let error = super::action_error::<V>(failure, span);
                    self.context.log.report(error, input);
                    GaveUp
                })?;
                (self.lookahead, input.is_inserted) = (Lookahead { kind, token, span }, true);
                self.stack.set_mark(self.position);
            }
            Some(Op::Delete) => {
                if let Some(kind) = input.kind(0) {
                    self.trace(|| Event::Discard {
                        token: token_name::<T>(kind),
                    });
                    self.values.skip(kind, input.span(0));
                    input.take();
                }
            }
            Some(Op::Keep) | None => return Err(GaveUp),
        }
        Ok(())
    }
}

impl<'s, V: Repairs<Tables = T>, T: Tables, S: Source<V>> Repairer<'s, V, S> {
    const FULL_RESERVE: usize = V::LIMIT.saturating_mul(SEARCHES_IN_RESERVE);

    #[cold]
    fn new(source: &'s mut S) -> Self {
        let tokens = ERROR + 1..T::TOKEN_NAMES.len();
        Self {
            input: Replay::new(source),
            insertable: tokens.filter(|&token| V::is_insertable(token)).collect(),
            reserve: Self::FULL_RESERVE,
            last_error: None,
        }
    }

    /// Refills the reserve for the tokens consumed since the last error, and returns how many steps this
    /// error's search may take. It is `None` if no token was consumed.
    fn next_budget(&mut self) -> Option<usize> {
        let consumed = self.input.consumed;
        let since = match self.last_error.replace(consumed) {
            Some(last) => consumed.checked_sub(last + 1)? + 1,
            None => 0,
        };
        // Trying every insertion costs more than a step for each kind of token. The constant allows for
        // that, and matters most in a grammar with few tokens.
        let earned = since.saturating_mul(TRIES_PER_TOKEN * (T::TOKEN_NAMES.len() + 64));
        self.reserve = self.reserve.saturating_add(earned).min(Self::FULL_RESERVE);
        Some(self.reserve.min(V::LIMIT))
    }

    /// `ops` as the edits that an error reports, with the tokens' names and spans.
    fn edits_for(&mut self, ops: &[Op]) -> Vec<Edit> {
        let mut index = 0;
        let edit = |&op: &Op| {
            let (next, span) = (self.input.kind(index), self.input.span(index));
            let (kind, token, span) = match op {
                Op::Insert(token) => (
                    EditKind::Insert,
                    Some(token),
                    Span::new(span.start, span.start),
                ),
                Op::Keep => (EditKind::Keep, next, span),
                Op::Delete => (EditKind::Delete, next, span),
            };
            index += usize::from(kind != EditKind::Insert);
            let token = token_name::<T>(token.unwrap_or(usize::MAX));
            Edit { kind, token, span }
        };
        ops.iter().map(edit).collect()
    }
}
