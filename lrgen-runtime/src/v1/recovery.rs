//! Syntax errors, and yacc's recovery from them as POSIX describes it and Bison does it: pop to a
//! state that shifts `error`, shift it, discard tokens that still do not fit, and stay quiet until
//! three have been shifted.
//!
//! There is one departure. In yacc, an action that uses `yyerrok` or `YYERROR` can make the parser
//! recover at the same place for ever. Here, such a *stalled* recovery discards the lookahead.
//!
//! Invariant: a state that shifts `error` again before a token is consumed does so lower on the stack.

use super::super::error::{Details, Place};
use super::super::heap::{ToString, format};
use super::grammar::{END, ERROR, Move, next_move, token_name};
use super::guide::Refusal;
use super::machine::{Lookahead, NO_TOKEN};
use super::stack::Position;
use super::{Error, ErrorKind, Event, Machine, Semantics, Source, Span, Tables, Vec};

/// How many tokens must be shifted after an error before another one is reported.
const QUIET_SHIFTS: u64 = 3;

/// How far the parse had come at its last recovery, to tell whether the next one is stalled.
#[derive(Default)]
pub(super) struct Progress {
    /// If the lookahead has ended every stack of a split, the tokens that any of them could have taken.
    pub(super) expected_in_split: Option<Vec<&'static str>>,
    /// How many tokens have been thrown away in this parse.
    discards: u64,
    /// How many tokens had been shifted or thrown away at the last recovery.
    consumed: u64,
    /// Each state that has shifted `error` since then, at the least depth where it did.
    points: Vec<Position>,
    /// Whether the lookahead has yet to be checked against the stack that recovery left.
    is_unchecked: bool,
}

impl Progress {
    /// Records that `error` was shifted at `point`, when `consumed` tokens had been consumed.
    fn record(&mut self, consumed: u64, point: Position) {
        let is_stalled = core::mem::replace(&mut self.consumed, consumed) == consumed;
        self.points
            .retain(|earlier| is_stalled && earlier.top != point.top);
        self.points.push(point);
        self.is_unchecked = true;
    }
}

/// A state on the stack that shifts `error`, and the code that it goes to.
#[derive(Clone, Copy)]
struct RecoveryPoint {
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
            self.probe.drop_stale_verdicts(&mut self.stack);
            self.explain(&mut error.details);
            self.stack.redo();
        }
        error
    }

    /// Adds what the stack at the mark tells about the error.
    fn explain(&mut self, details: &mut Details) {
        /// After the first error, the search for an open bracket looks at no more symbols than this.
        /// Many errors on a deep stack would otherwise take quadratic time.
        const LATER_REACH: usize = 200;
        let (stack, mark) = (&self.stack, self.stack.mark);
        if let Some(expected) = self.progress.expected_in_split.take() {
            details.listed.get_or_insert_with(|| expected.clone());
            return details.expected = expected;
        }
        let mut expected = self.probe.expected::<T>(stack, mark);
        // A predicate may have refused a token that the tables admit.
        expected.retain(|it| it.token != self.lookahead.kind);
        let explanation = T::explain(&Refusal {
            found: Some(self.lookahead.kind).filter(|&kind| kind < Self::UNKNOWN),
            expected: &expected,
            state_at: &|depth| stack.code_at(mark, depth),
            reach: if self.context.log.errors.is_empty() {
                usize::MAX
            } else {
                LATER_REACH
            },
        });
        details.expected = expected.iter().map(|it| it.name).collect();
        details.listed.get_or_insert(explanation.listed);
        details.hint = explanation.hint;
        // The stack keeps only 32 bits of each offset.
        let opener = explanation
            .opener
            .filter(|_| u32::try_from(self.lookahead.span.end).is_ok());
        details.opener = details
            .opener
            .or(opener.map(|index| Place::new(stack.token_span(index))));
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
        let point = self.find_recovery_point();
        let control = &self.context.control;
        // As in yacc, the lookahead is discarded if no token was shifted since the last error.
        let must_discard =
            control.quiet_until == control.shifts + QUIET_SHIFTS || self.is_stalled(point);
        if !(must_discard || control.is_recovering())
            || self.fault.as_ref().is_some_and(Error::holds_user_value)
        {
            let error = self.syntax_error();
            self.context.log.report(error, source);
        }
        let mut covered = Span::new(self.lookahead.span.start, self.lookahead.span.start);
        if must_discard {
            covered = self.discard(source)?;
        }
        self.shift_error(source, point.ok_or(GaveUp)?, covered)
    }

    /// Recovers from `yyerror!` in an action.
    #[cold]
    pub(super) fn recover_from_action<S: Source<V>>(
        &mut self,
        source: &mut S,
        error: Error<V::Failure>,
    ) -> Result<(), GaveUp> {
        let mut covered = error.span();
        if !self.context.control.is_recovering() || error.holds_user_value() {
            self.context.log.report(error, source);
        }
        let point = self.find_recovery_point();
        if self.is_stalled(point) {
            if self.lookahead.kind == NO_TOKEN {
                // The token is about to be discarded, so it does not matter if the parser refuses it.
                _ = self.read(source, self.position);
            }
            covered = covered.to(self.discard(source)?);
        }
        self.shift_error(source, point.ok_or(GaveUp)?, covered)
    }

    /// The highest state that shifts `error`.
    fn find_recovery_point(&self) -> Option<RecoveryPoint> {
        let mut at = self.position;
        loop {
            if let Move::Shift(target) = next_move::<T>(at.top, ERROR) {
                return Some(RecoveryPoint { at, target });
            }
            at = (at.depth > 0).then(|| self.stack.beneath(at))?;
        }
    }

    /// Lookahead correction checks a token when it is read. If recovery has changed the stack since
    /// then, this checks it again. Otherwise it returns true.
    #[inline]
    pub(super) fn admits_after_recovery(&mut self, at: Position, token: usize) -> bool {
        !(T::RECOVERS && core::mem::take(&mut self.progress.is_unchecked)) || self.admits(at, token)
    }

    fn consumed(&self) -> u64 {
        self.context.control.shifts + self.progress.discards
    }

    /// Whether recovering at `point` would repeat an earlier recovery, with no token consumed since.
    fn is_stalled(&self, point: Option<RecoveryPoint>) -> bool {
        let repeats = |RecoveryPoint { at, .. }| {
            let mut earlier = self.progress.points.iter();
            earlier.any(|earlier| earlier.top == at.top && earlier.depth <= at.depth)
        };
        self.progress.consumed == self.consumed() && point.is_some_and(repeats)
    }

    /// Throws the lookahead away and returns its span. At the end of input it gives up.
    pub(super) fn discard<S: Source<V>>(&mut self, source: &S) -> Result<Span, GaveUp> {
        let kind = self.lookahead.kind;
        if kind == END || kind == NO_TOKEN {
            return Err(GaveUp);
        }
        self.trace(|| Event::Discard {
            token: token_name::<T>(kind),
        });
        self.drop_or_report_fault(source);
        (self.lookahead.kind, self.lookahead.token) = (NO_TOKEN, None);
        self.values.skip(kind, self.lookahead.span);
        self.progress.discards += 1;
        Ok(self.lookahead.span)
    }

    /// Clears the stored fault, if the lookahead is one. A fault that carries the user's own error
    /// value is reported, so that the value is never lost.
    pub(super) fn drop_or_report_fault<S: Source<V>>(&mut self, source: &S) {
        if let Some(fault) = self.fault.take().filter(Error::holds_user_value) {
            self.context.log.report(fault, source);
        }
    }

    /// Pops the top state and drops its value. Its span is left to the caller.
    pub(super) fn pop_symbol(&mut self) {
        let popped = self.position.top;
        self.trace(|| Event::Pop {
            state: T::state_number(popped),
        });
        self.values.discard(popped);
        self.position = self.stack.beneath(self.position);
    }

    /// Pops to `point` and shifts `error`, which covers what was popped and `covered`.
    fn shift_error<S: Source<V>>(
        &mut self,
        source: &S,
        RecoveryPoint { at: point, target }: RecoveryPoint,
        mut covered: Span,
    ) -> Result<(), GaveUp> {
        if T::SPANS {
            let spans = &mut self.context.spans;
            spans.0.truncate(self.position.depth);
            if !covered.is_empty() {
                spans.0.push(covered);
            }
            let count = spans.0.len() - point.depth;
            covered = spans.of(count, count);
            spans.0.truncate(point.depth);
            spans.0.push(covered);
        }
        while self.position.depth > point.depth {
            self.pop_symbol();
        }
        if self
            .stack
            .push(&mut self.position, Self::PROBES_OFTEN)
            .is_err()
        {
            self.context.log.report(self.too_deep(), source);
            return Err(GaveUp);
        }
        (self.position.top, self.progress.expected_in_split) = (target, None);
        self.values.unwind(point.depth);
        self.values.shift_error();
        self.trace(|| Event::Shift {
            token: token_name::<T>(ERROR),
            state: T::state_number(target),
        });
        self.stack.set_mark(self.position);
        self.context.log.note_shift(point.depth);
        self.context.control.quiet_until = self.context.control.shifts + QUIET_SHIFTS;
        self.progress.record(self.consumed(), point);
        Ok(())
    }
}
