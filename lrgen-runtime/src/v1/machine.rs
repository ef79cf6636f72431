//! The shift/reduce loop.
//!
//! The loop handles only valid input, which keeps it small and fast. For anything else, such as a
//! syntax error or an action's `yyerror!`, it returns a [`Stop`]. The caller deals with that, and can
//! then run the loop again from where it stopped.

use super::entry::Status;
use super::grammar::{END, token_name};
use super::probe::Probe;
use super::recovery::Progress;
use super::stack::{Full, Position, Stack};
use super::{Box, Context, Error, Event, Flow, Next, Semantics, Source, Span, Tables};

/// Why [`Machine::run`] stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The start symbol's value is on its stack.
    Accepted,
    /// The source has no token yet, as when a push parser waits for its caller.
    Paused,
    /// The lookahead cannot come next.
    Refused,
    /// The stack is at its limit.
    Full,
    /// An action gave a value, and asked to clear the lookahead or to change the scanner's mode.
    Request,
    /// An action failed, raised an error or accepted. Its rule's symbols are popped.
    Exit,
}

/// What one turn of the loop has come to so far.
enum Turn<Rest> {
    /// A token was shifted, so the turn is over.
    Shifted,
    /// Nothing was shifted, and this says what is left to do.
    Pending(Rest),
}

/// A move that is not a shift. It stays a number until the loop branches on it, because returning
/// [`Decision`] from the paths that find it costs the loop up to 3% more instructions.
struct NonShift(usize);

enum Decision {
    /// Holds the step.
    Reduce(usize),
    Accept,
    Error,
}

impl NonShift {
    #[inline(always)]
    fn decode<T: Tables>(self) -> Decision {
        match self.0 {
            step if step < T::STEPS => Decision::Reduce(step),
            step if step == T::STEPS => Decision::Accept,
            _ => Decision::Error,
        }
    }
}

/// The token that was read and not yet shifted.
pub(super) struct Lookahead<T> {
    /// The token's number, or [`NO_TOKEN`].
    pub(super) kind: usize,
    /// `None` for the end of input and for a fault.
    pub(super) token: Option<T>,
    /// While there is no lookahead, this stays the span of the last token.
    pub(super) span: Span,
}

/// The `kind` of the lookahead while there is none.
pub(super) const NO_TOKEN: usize = usize::MAX;

impl<T> Lookahead<T> {
    pub(super) const NONE: Self = Self {
        kind: NO_TOKEN,
        token: None,
        span: Span::new(0, 0),
    };
}

/// A parser's whole state.
pub struct Machine<V: Semantics> {
    pub(super) values: V,
    pub(super) stack: Stack,
    pub(super) position: Position,
    pub(super) lookahead: Lookahead<V::Token>,
    /// What the source gave in place of a token, until it is reported.
    pub(super) fault: Option<Error<V::Failure>>,
    pub(super) context: Context<V::Failure>,
    pub(super) probe: Probe,
    pub(super) progress: Progress,
    pub(super) status: Status<V::Failure>,
    /// The code to start from.
    pub(super) start: usize,
    pub(super) tracer: Option<Box<dyn FnMut(Event) + Send + Sync>>,
}

impl<V: Semantics<Tables = T>, T: Tables> Machine<V> {
    /// Whether one parse may use the [`Probe`] many times. The stack must then track which of its
    /// states change, so that the probe can keep its verdicts on the others.
    pub(super) const PROBES_OFTEN: bool = T::RECOVERS || T::CHECKS_AHEAD || T::FALLS_BACK;
    /// Whether a token may be shifted with no check, fallback or trace between reading and shifting it.
    const SHIFTS_DIRECTLY: bool = !(T::CHECKS_AHEAD || T::FALLS_BACK || T::TRACES);
    /// How many codes there are. The entries of the action table below this are shifts.
    const CODES: usize = T::LOOKING + T::STEPS;
    /// The number of a token that no state accepts. It is the lookahead in place of a fault.
    pub(super) const UNKNOWN: usize = T::TOKEN_NAMES.len();

    /// Shifts and reduces until something else is needed. `reduce` runs a step's action.
    #[inline(always)]
    pub fn run<S: Source<V>>(
        &mut self,
        source: &mut S,
        mut reduce: impl FnMut(usize, &mut V, &mut Context<V::Failure>) -> Flow,
    ) -> Stop {
        let tracks_changes = Self::PROBES_OFTEN || S::WATCHED;
        // These fields are copied to locals, so that they can stay in registers during the loop.
        let (mut at, mut kind) = (self.position, self.lookahead.kind);
        let stop = loop {
            let step = match self.shift_or_decide(&mut at, &mut kind, source, tracks_changes) {
                Ok(Turn::Shifted) => continue,
                Ok(Turn::Pending(rest)) => match rest.decode::<T>() {
                    Decision::Reduce(step) => step,
                    Decision::Accept => break Stop::Accepted,
                    Decision::Error => break Stop::Refused,
                },
                Err(stop) => break stop,
            };
            self.trace_reduction(at, step);
            let flow = reduce(step, &mut self.values, &mut self.context);
            if flow.is_interruption() {
                let stop;
                (at, stop) = self.interrupt(at, kind, step, flow, tracks_changes);
                break stop;
            }
            if self
                .pop_and_goto(&mut at, kind, flow, tracks_changes)
                .is_err()
            {
                break Stop::Full;
            }
        };
        (self.position, self.lookahead.kind) = (at, kind);
        stop
    }

    /// Finds the next move. It makes a shift itself, and leaves any other move to its caller. `kind` is
    /// the lookahead's number, or [`NO_TOKEN`].
    #[inline(always)]
    fn shift_or_decide<S: Source<V>>(
        &mut self,
        at: &mut Position,
        kind: &mut usize,
        source: &mut S,
        tracks_changes: bool,
    ) -> Result<Turn<NonShift>, Stop> {
        if at.top >= T::LOOKING {
            return Ok(Turn::Pending(NonShift(at.top - T::LOOKING)));
        }
        let action = if *kind == NO_TOKEN {
            match self.read_or_shift(at, kind, source, tracks_changes)? {
                Turn::Pending(action) => action,
                Turn::Shifted => return Ok(Turn::Shifted),
            }
        } else if T::CHECKS_AHEAD && !self.admits_after_recovery(*at, *kind) {
            return Err(Stop::Refused);
        } else {
            T::action(at.top, *kind)
        };
        if action >= Self::CODES {
            return Ok(Turn::Pending(NonShift(action - Self::CODES)));
        }
        self.stack
            .push(at, tracks_changes)
            .map_err(|Full| Stop::Full)?;
        self.trace(|| Event::Shift {
            token: token_name::<T>(*kind),
            state: T::state_number(action),
        });
        let token = self.lookahead.token.take();
        self.shift_value(token, at.depth);
        (at.top, *kind) = (action, NO_TOKEN);
        Ok(Turn::Shifted)
    }

    /// Reads the next token. Many tokens can be shifted at once, which saves storing them as the
    /// lookahead and taking them out again. For any other, it returns the entry of the action table.
    #[inline(always)]
    fn read_or_shift<S: Source<V>>(
        &mut self,
        at: &mut Position,
        kind: &mut usize,
        source: &mut S,
        tracks_changes: bool,
    ) -> Result<Turn<usize>, Stop> {
        match source.next() {
            Next::Token(token, span) if Self::SHIFTS_DIRECTLY => {
                let number = V::kind(&token);
                let action = T::action(at.top, number);
                self.lookahead.span = span;
                if action < Self::CODES && self.stack.push(at, tracks_changes).is_ok() {
                    self.shift_value(Some(token), at.depth);
                    at.top = action;
                    return Ok(Turn::Shifted);
                }
                self.stack.set_mark(*at);
                (*kind, self.lookahead.token) = (number, Some(token));
                Ok(Turn::Pending(action))
            }
            next => {
                let received = self.set_lookahead(next, source, *at);
                *kind = self.lookahead.kind;
                received.map(|()| Turn::Pending(T::action(at.top, *kind)))
            }
        }
    }

    /// Pops a reduction's symbols, and puts its goto on top. A rule of one symbol or more only replaces
    /// the top, so just an empty rule can fill the stack.
    #[inline(always)]
    fn pop_and_goto(
        &mut self,
        at: &mut Position,
        kind: usize,
        flow: Flow,
        tracks_changes: bool,
    ) -> Result<(), Full> {
        // Each generated arm returns a constant `Flow`. With one match on both of its fields, the
        // compiler can jump from the arm straight to the right case below.
        let (column, code) = (usize::try_from(flow.goto), !flow.goto as usize);
        at.top = match (flow.length, column) {
            (0, Ok(column)) => {
                self.stack
                    .push_empty(at, kind != NO_TOKEN, tracks_changes)?;
                T::goto_by_column(at.top, column)
            }
            (0, Err(_)) => self
                .stack
                .push_empty(at, kind != NO_TOKEN, tracks_changes)
                .map(|()| code)?,
            (length, Ok(column)) => {
                at.depth -= length - 1;
                T::goto_by_column(self.stack.state(at.depth), column)
            }
            (length, Err(_)) => {
                at.depth -= length - 1;
                code
            }
        };
        if T::SPANS {
            self.context.spans.reduce(flow.length);
        }
        Ok(())
    }

    /// Ends a reduction whose action wants the machine to stop.
    #[cold]
    #[inline(never)]
    fn interrupt(
        &mut self,
        mut at: Position,
        kind: usize,
        step: usize,
        flow: Flow,
        tracks_changes: bool,
    ) -> (Position, Stop) {
        match self.pop_and_goto(&mut at, kind, Flow::of::<T>(step), tracks_changes) {
            Err(Full) => (at, Stop::Full),
            Ok(()) if flow == Flow::EXIT => (self.stack.beneath(at), Stop::Exit),
            Ok(()) => (at, Stop::Request),
        }
    }

    /// Reads the next token as the lookahead, and does not shift it.
    pub(super) fn read<S: Source<V>>(&mut self, source: &mut S, at: Position) -> Result<(), Stop> {
        let next = source.next();
        self.set_lookahead(next, source, at)
    }

    /// Makes `next` the lookahead, or its fallback if only that fits.
    #[inline(always)]
    fn set_lookahead<S: Source<V>>(
        &mut self,
        next: Next<V::Token, V::Failure>,
        source: &mut S,
        at: Position,
    ) -> Result<(), Stop> {
        self.stack.set_mark(at);
        self.lookahead = match next {
            Next::Token(token, span) => Lookahead {
                kind: V::kind(&token),
                token: Some(token),
                span,
            },
            Next::End(offset) => Lookahead {
                kind: END,
                token: None,
                span: Span::new(offset, offset),
            },
            Next::Fault(fault) => self.store_fault(fault),
            Next::Pause => {
                self.lookahead.kind = NO_TOKEN;
                return Err(Stop::Paused);
            }
        };
        if T::FALLS_BACK {
            self.fall_back(source, at);
        }
        let Lookahead { kind, span, .. } = self.lookahead;
        self.trace(|| Event::Read {
            token: token_name::<T>(kind),
            span,
        });
        if T::CHECKS_AHEAD && !self.admits(at, kind) {
            return Err(Stop::Refused);
        }
        Ok(())
    }

    /// Stores `fault`, and returns the unknown token to be the lookahead in its place. No state accepts
    /// that token, so the fault is reported and recovered from as any syntax error is.
    #[inline]
    pub(super) fn store_fault(&mut self, fault: Error<V::Failure>) -> Lookahead<V::Token> {
        let span = self.fault.insert(fault).span();
        Lookahead {
            kind: Self::UNKNOWN,
            token: None,
            span,
        }
    }

    /// `%fallback`: if the lookahead cannot come next but its fallback can, turns it into that.
    #[inline]
    fn fall_back<S: Source<V>>(&mut self, source: &mut S, at: Position) {
        let Lookahead { kind, span, .. } = self.lookahead;
        let Some(fallback) = T::fallback(kind) else {
            return;
        };
        if self.admits(at, kind) || !self.admits(at, fallback) {
            return;
        }
        if let Some(token) = self.lookahead.token.take() {
            self.lookahead = match source.fall_back(token, span) {
                Ok(token) => Lookahead {
                    kind: fallback,
                    token: Some(token),
                    span,
                },
                Err(fault) => self.store_fault(fault),
            };
        }
    }

    /// Whether `token` could come next at `at`.
    pub(super) fn admits(&mut self, at: Position, token: usize) -> bool {
        self.probe.drop_stale_verdicts(&mut self.stack);
        self.probe.admits::<T>(&self.stack, at, token)
    }

    #[inline(always)]
    pub(super) fn shift_value(&mut self, token: Option<V::Token>, depth: usize) {
        if T::BRACKETS {
            self.stack.set_token_span(depth - 1, self.lookahead.span);
        }
        if T::SPANS {
            super::push(&mut self.context.spans.0, self.lookahead.span);
        }
        // Shifting the end of input consumes nothing, so recovery must not count it as a shift.
        if let Some(token) = token {
            self.values.shift(token, self.lookahead.span);
            if T::RECOVERS {
                self.context.control.shifts += 1;
            }
        } else {
            self.values.shift_end();
        }
    }

    #[inline(always)]
    pub(super) fn trace_reduction(&mut self, at: Position, step: usize) {
        if T::TRACES {
            let uncovered = match T::length(step) {
                0 => at.top,
                length => self.stack.state(at.depth + 1 - length),
            };
            let ((rule, text), state) = (T::rule(step), T::state_number(T::goto(uncovered, step)));
            self.trace(|| Event::Reduce { rule, text, state });
        }
    }

    #[inline(always)]
    pub(super) fn trace(&mut self, event: impl FnOnce() -> Event) {
        if let (true, Some(tracer)) = (T::TRACES, &mut self.tracer) {
            tracer(event());
        }
    }
}
