//! Syntax errors, and yacc's recovery from them as POSIX describes it and Bison does it: pop to a
//! state that shifts `error`, shift it, discard tokens that still do not fit, and stay quiet until
//! three have been shifted.
//!
//! One departure, as `yyerrok` and `YYERROR` can make yacc recover for ever. Invariant: a state that
//! shifts `error` again before a token is consumed does so lower on the stack.

use super::super::heap::{ToString, format};
use super::grammar::{END, ERROR, Move, next_move, token_name};
use super::machine::{Lookahead, NO_TOKEN};
use super::stack::Position;
use super::{Error, ErrorKind, Event, Machine, Semantics, Source, Span, Tables, Vec};

const QUIET_SHIFTS: u64 = 3;

/// How far the parse had come at its last recovery.
#[derive(Default)]
pub(super) struct Progress {
    discards: u64,
    /// How many tokens were consumed.
    consumed: u64,
    /// Each state that has shifted `error` since then, at the least depth where it did.
    landings: Vec<Position>,
    /// Whether the lookahead has yet to be checked against the stack that recovery left.
    is_unchecked: bool,
}

impl Progress {
    fn note(&mut self, consumed: u64, landing: Position) {
        let is_stalled = core::mem::replace(&mut self.consumed, consumed) == consumed;
        self.landings
            .retain(|earlier| is_stalled && earlier.top != landing.top);
        self.landings.push(landing);
        self.is_unchecked = true;
    }
}

/// A state on the stack that shifts `error`, and the code that it goes to.
#[derive(Clone, Copy)]
struct Landing {
    at: Position,
    target: usize,
}

/// The parse is over, and its errors are in the log.
pub(super) struct GaveUp;

impl<V: Semantics<Tables = T>, T: Tables> Machine<V> {
    /// The error for the lookahead, which cannot come next.
    #[cold]
    pub(super) fn syntax_error(&mut self) -> Error<V::Failure> {
        let Lookahead { kind, span, .. } = self.lookahead;
        let mut error = self.fault.take().unwrap_or_else(|| {
            let error_kind = if kind == END {
                ErrorKind::UnexpectedEnd
            } else {
                ErrorKind::UnexpectedToken
            };
            let mut error = Error::new(
                error_kind,
                span,
                format!("unexpected {}", token_name::<T>(kind)),
            );
            error.details.found = Some(token_name::<T>(kind));
            error
        });
        if error.kind() != ErrorKind::Action {
            self.stack.undo();
            self.probe.catch_up(&mut self.stack);
            error.details.expected = self.probe.expected::<T>(&self.stack, self.stack.mark);
            self.stack.redo();
        }
        error
    }

    #[cold]
    pub(super) fn too_deep(&self) -> Error<V::Failure> {
        let limit = self.stack.limit.to_string();
        let summary = format!("nested too deeply: the parser's stack limit is {limit} entries");
        Error::new(ErrorKind::TooDeep, self.lookahead.span, summary)
    }

    /// Recovers from a lookahead that cannot come next.
    #[cold]
    pub(super) fn recover_from_token<S: Source<V>>(
        &mut self,
        source: &mut S,
    ) -> Result<(), GaveUp> {
        let landing = self.find_landing();
        let control = &self.context.control;
        let is_stuck =
            control.quiet_until == control.shifts + QUIET_SHIFTS || self.is_stalled(landing);
        if !(is_stuck || control.is_recovering())
            || self.fault.as_ref().is_some_and(Error::holds_value)
        {
            let error = self.syntax_error();
            self.context.log.report(error, source.text());
        }
        let mut covered = Span::new(self.lookahead.span.start, self.lookahead.span.start);
        if is_stuck {
            covered = self.discard(source)?;
        }
        self.shift_error(source, landing.ok_or(GaveUp)?, covered)
    }

    /// Recovers from `yyerror!` in an action.
    #[cold]
    pub(super) fn recover_from_action<S: Source<V>>(
        &mut self,
        source: &mut S,
        error: Error<V::Failure>,
    ) -> Result<(), GaveUp> {
        let mut covered = error.span();
        if !self.context.control.is_recovering() || error.holds_value() {
            self.context.log.report(error, source.text());
        }
        let landing = self.find_landing();
        if self.is_stalled(landing) {
            if self.lookahead.kind == NO_TOKEN {
                // The token goes whether or not it could come next.
                _ = self.read(source, self.at);
            }
            covered = covered.to(self.discard(source)?);
        }
        self.shift_error(source, landing.ok_or(GaveUp)?, covered)
    }

    /// The highest state that shifts `error`.
    fn find_landing(&self) -> Option<Landing> {
        let mut at = self.at;
        loop {
            if let Move::Shift(target) = next_move::<T>(at.top, ERROR) {
                return Some(Landing { at, target });
            }
            at = (at.depth > 0).then(|| self.stack.beneath(at))?;
        }
    }

    /// Checks ahead once more for a lookahead that has outlived a recovery.
    #[inline]
    pub(super) fn admits_after_error(&mut self, at: Position, token: usize) -> bool {
        !(T::RECOVERS && core::mem::take(&mut self.progress.is_unchecked)) || self.admits(at, token)
    }

    fn consumed(&self) -> u64 {
        self.context.control.shifts + self.progress.discards
    }

    fn is_stalled(&self, landing: Option<Landing>) -> bool {
        let repeats = |Landing { at, .. }| {
            let mut earlier = self.progress.landings.iter();
            earlier.any(|earlier| earlier.top == at.top && earlier.depth <= at.depth)
        };
        self.progress.consumed == self.consumed() && landing.is_some_and(repeats)
    }

    /// Throws the lookahead away and returns its span. The end of input cannot be.
    pub(super) fn discard<S: Source<V>>(&mut self, source: &S) -> Result<Span, GaveUp> {
        let kind = self.lookahead.kind;
        if kind == END || kind == NO_TOKEN {
            return Err(GaveUp);
        }
        self.trace(|| Event::Discard {
            token: token_name::<T>(kind),
        });
        self.release_fault(source);
        (self.lookahead.kind, self.lookahead.token) = (NO_TOKEN, None);
        self.values.skip(kind, self.lookahead.span);
        self.progress.discards += 1;
        Ok(self.lookahead.span)
    }

    /// Lets go of the fault that stands for the lookahead. It is reported if it is the user's own.
    pub(super) fn release_fault<S: Source<V>>(&mut self, source: &S) {
        if let Some(fault) = self.fault.take().filter(Error::holds_value) {
            self.context.log.report(fault, source.text());
        }
    }

    /// Pops the top state and drops its value. Its span is left to the caller.
    pub(super) fn pop_symbol(&mut self) {
        let popped = self.at.top;
        self.trace(|| Event::Pop {
            state: T::state_number(popped),
        });
        self.values.discard(popped);
        self.at = self.stack.beneath(self.at);
    }

    /// Pops to `landing` and shifts `error`, which covers what was popped and `covered`.
    fn shift_error<S: Source<V>>(
        &mut self,
        source: &S,
        Landing {
            at: landing,
            target,
        }: Landing,
        mut covered: Span,
    ) -> Result<(), GaveUp> {
        if T::SPANS {
            let spans = &mut self.context.spans;
            spans.0.truncate(self.at.depth);
            if !covered.is_empty() {
                spans.0.push(covered);
            }
            let count = spans.0.len() - landing.depth;
            covered = spans.of(count, count);
            spans.0.truncate(landing.depth);
            spans.0.push(covered);
        }
        while self.at.depth > landing.depth {
            self.pop_symbol();
        }
        if self.stack.push(&mut self.at, Self::WATCHED).is_err() {
            self.context.log.report(self.too_deep(), source.text());
            return Err(GaveUp);
        }
        self.at.top = target;
        self.values.unwind(landing.depth);
        self.values.shift_error();
        self.trace(|| Event::Shift {
            token: token_name::<T>(ERROR),
            state: T::state_number(target),
        });
        self.stack.set_mark(self.at);
        self.context.log.note_shift(landing.depth);
        self.context.control.quiet_until = self.context.control.shifts + QUIET_SHIFTS;
        self.progress.note(self.consumed(), landing);
        Ok(())
    }
}
