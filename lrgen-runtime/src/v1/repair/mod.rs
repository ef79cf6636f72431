//! Automatic repair. A parse runs as any other up to its first error, and from there on a [`Replay`].
//!
//! Invariant: between two errors a token or a fault is consumed, and the searches draw on a reserve
//! of steps that only consumed tokens refill. A scanner rereads only so much. So the parse ends, and its work is linear.

mod replay;
mod search;
mod stacks;

use self::search::{Detour, Op, Search};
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
/// Each consumed token pays for trying every insertion about so many times.
const TRIES_PER_TOKEN: usize = 16;
/// One token may take this share of a search's steps, so that a deep stack cannot use them all.
const SHARE_OF_A_TOKEN: usize = 64;
/// One token may always take so many steps.
const LEAST_FOR_A_TOKEN: usize = 256;
/// Completing the input may take so many more steps for each state on the stack.
const STEPS_PER_STATE: usize = 16;
/// How many repairs an error lists.
const MOST_LISTED: usize = 16;

/// What repair needs to know of a grammar.
pub trait Repairs: Semantics {
    /// How many steps the search for one repair may take.
    const LIMIT: usize = 2_000_000;

    /// Whether repair may make this token up.
    fn is_insertable(token: usize) -> bool;

    /// Whether the action of this step may change the scanner's mode.
    fn switches_mode(step: usize) -> bool;

    /// Makes a token up. It may be `None` if shifting it does nothing to the values.
    fn invent(token: usize, span: Span) -> Result<Option<Self::Token>, Self::Failure>;
}

/// How far a parse has come without repair.
pub struct Unrepaired(Result<Halt, GaveUp>);

enum Halt {
    Accepted,
    Refused,
    Paused,
}

/// What one parse's repairs share.
struct Mender<'s, V: Semantics, S> {
    input: Replay<'s, V, S>,
    insertable: Vec<usize>,
    /// The steps that searches may still take.
    reserve: usize,
    /// How much was consumed at the last error.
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

    /// Repairs each error in the rest of the input, if there is a rest.
    #[inline]
    pub fn repair<'s, S: Source<V>, Output>(
        &mut self,
        so_far: Unrepaired,
        source: &'s mut S,
        run: impl FnMut(&mut Self, &mut Replay<'s, V, S>) -> Stop,
        finish: impl FnOnce(&mut V) -> Output,
    ) -> (Option<Output>, Vec<Error<V::Failure>>) {
        if !matches!(so_far.0, Ok(Halt::Refused)) {
            return self.conclude(source, so_far.0.map(drop), finish);
        }
        let mut mender = Mender::new(source);
        let outcome = self.mend_all(&mut mender, run);
        let unseen = self
            .fault
            .take()
            .into_iter()
            .chain(mender.input.take_faults());
        for fault in unseen.filter(Error::holds_value) {
            self.context.log.report(fault, mender.input.text());
        }
        self.conclude(&mender.input, outcome, finish)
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
                stop => self.see_to(stop, source, true)?,
            }
        }
        Ok(Halt::Accepted)
    }

    #[cold]
    #[inline(never)]
    fn mend_all<'s, S: Source<V>>(
        &mut self,
        mender: &mut Mender<'s, V, S>,
        mut run: impl FnMut(&mut Self, &mut Replay<'s, V, S>) -> Stop,
    ) -> Result<(), GaveUp> {
        let mut halt = Halt::Refused;
        loop {
            match halt {
                Halt::Accepted => return Ok(()),
                Halt::Refused => self.mend(mender)?,
                Halt::Paused => self.edit(&mut mender.input)?,
            }
            halt = self.run_to_halt(&mut mender.input, &mut run)?;
        }
    }

    /// Reports the lookahead, and sets the input up so that the parse can go on.
    fn mend<S: Source<V>>(&mut self, mender: &mut Mender<'_, V, S>) -> Result<(), GaveUp> {
        let state = self.at.top;
        self.trace(|| Event::Error {
            state: T::state_number(state),
        });
        let mut error = self.syntax_error();
        let removed = self.withdraw(&error, &mut mender.input);
        let plans = self.plan(mender);
        for ops in plans.iter().flatten() {
            let edits = Vec::from_iter(removed.into_iter().chain(mender.spell(ops)));
            if !edits.is_empty() {
                error.details.repairs.push(Repair(edits));
            }
        }
        self.context.log.report(error, mender.input.text());
        plans.map(drop)
    }

    /// Puts the lookahead back. Bad text cannot stay, so it goes at no cost, as the edit says.
    fn withdraw<S: Source<V>>(
        &mut self,
        error: &Error<V::Failure>,
        input: &mut Replay<'_, V, S>,
    ) -> Option<Edit> {
        let mut span = self.lookahead.span;
        let refused = core::mem::replace(&mut self.lookahead, Lookahead::NONE);
        self.lookahead.span = span;
        if input.is_invented || error.kind() == ErrorKind::UnexpectedEnd {
            return None;
        }
        if let Some(token) = refused.token {
            input.put_back(token, span);
            return None;
        }
        while let Next::Fault(next) = input.peek(0) {
            if next.kind() != ErrorKind::BadText
                || next.span().start != span.end
                || next.holds_value()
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

    /// Gives the input its script, and returns the repairs to report.
    fn plan<S: Source<V>>(
        &mut self,
        mender: &mut Mender<'_, V, S>,
    ) -> Result<Vec<Vec<Op>>, GaveUp> {
        if mender.input.has_reread_too_much() {
            return Err(GaveUp);
        }
        let Some(budget) = mender.draw() else {
            // An action undid the last repair, by `yyclearin!` or by a change of mode.
            mender.input.script = [Op::Delete].into();
            return (mender.input.kind(0) != Some(END))
                .then(Vec::new)
                .ok_or(GaveUp);
        };
        let upcoming = &mut |index| mender.input.kind(index);
        let stacks = self.stacks(LEAST_FOR_A_TOKEN.max(budget / SHARE_OF_A_TOKEN));
        let mut search = Search::new(stacks, upcoming, &mender.insertable);
        let mut repairs = search.cheapest(budget);
        mender.reserve = mender.reserve.saturating_sub(search.stacks.steps);
        repairs.truncate(MOST_LISTED);
        let Some(best) = repairs.first() else {
            return self.detour(mender);
        };
        mender.input.script = best.iter().copied().collect();
        Ok(repairs)
    }

    /// Goes on without a cheapest repair: skips tokens, pops symbols, or completes the input.
    fn detour<S: Source<V>>(
        &mut self,
        mender: &mut Mender<'_, V, S>,
    ) -> Result<Vec<Vec<Op>>, GaveUp> {
        let upcoming = &mut |index| mender.input.kind(index);
        let foothold = Search::new(self.stacks(LEAST_FOR_A_TOKEN), upcoming, &[]).foothold();
        let Detour { pops, ops } = foothold.or_else(|skips| {
            // This happens once in a parse, so it needs nothing from the reserve.
            let (budget, at_end) = (V::LIMIT + STEPS_PER_STATE * self.at.depth, &mut |_| {
                Some(END)
            });
            let mut search = Search::new(self.stacks(budget / 4), at_end, &mender.insertable);
            let mut detour = search.completion(budget).ok_or(GaveUp)?;
            detour
                .ops
                .splice(..0, core::iter::repeat_n(Op::Delete, skips));
            Ok(detour)
        })?;
        (0..pops).for_each(|_| self.pop_symbol());
        if pops > 0 {
            self.values.unwind(self.at.depth);
        }
        if T::SPANS {
            self.context.spans.0.truncate(self.at.depth);
        }
        mender.input.script = ops.iter().copied().collect();
        // Edits cannot say that symbols were popped.
        Ok(Vec::from_iter((pops == 0).then_some(ops)))
    }

    fn stacks(&self, steps_per_token: usize) -> Stacks<'_, V> {
        Stacks::new(&self.stack, self.at, steps_per_token)
    }

    /// Makes the script's next edit.
    fn edit<S: Source<V>>(&mut self, input: &mut Replay<'_, V, S>) -> Result<(), GaveUp> {
        match input.script.pop_front() {
            Some(Op::Insert(kind)) => {
                // Like an empty rule, it stands where the token before it ends.
                let end = match self.context.spans.0.last() {
                    Some(last) if T::SPANS => last.end,
                    _ => input.span(0).start,
                };
                let span = Span::new(end, end);
                let token = V::invent(kind, span).map_err(|failure| {
                    let error = Error::of_action(failure, span);
                    self.context.log.report(error, input.text());
                    GaveUp
                })?;
                (self.lookahead, input.is_invented) = (Lookahead { kind, token, span }, true);
                self.stack.set_mark(self.at);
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

impl<'s, V: Repairs<Tables = T>, T: Tables, S: Source<V>> Mender<'s, V, S> {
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

    /// The steps for this error's search; `None` if nothing was consumed since the last error.
    fn draw(&mut self) -> Option<usize> {
        let consumed = self.input.consumed;
        let since = match self.last_error.replace(consumed) {
            Some(last) => consumed.checked_sub(last + 1)? + 1,
            None => 0,
        };
        // A try costs more than one step for each token, above all where there are few.
        let earned = since.saturating_mul(TRIES_PER_TOKEN * (T::TOKEN_NAMES.len() + 64));
        self.reserve = self.reserve.saturating_add(earned).min(Self::FULL_RESERVE);
        Some(self.reserve.min(V::LIMIT))
    }

    /// `ops` as the user sees them.
    fn spell(&mut self, ops: &[Op]) -> Vec<Edit> {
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
