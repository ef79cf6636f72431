//! The shift/reduce loop. It knows valid input alone: for anything else it stops, and leaves the
//! machine so that its caller can put things right and run it again.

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
    /// The source has nothing yet.
    Paused,
    /// The lookahead cannot come next.
    Refused,
    /// The stack is at its limit.
    Full,
    /// An action gave a value and left a request.
    Request,
    /// An action gave no value. Its rule's symbols are popped.
    Exit,
}

/// The token that was read and not yet shifted.
pub(super) struct Lookahead<T> {
    /// The token's number, or [`NO_TOKEN`].
    pub(super) kind: usize,
    /// `None` for the end of input and for a fault.
    pub(super) token: Option<T>,
    /// Stays that of the last token while there is none.
    pub(super) span: Span,
}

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
    pub(super) at: Position,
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
    /// Whether one parse may try tokens out many times.
    pub(super) const WATCHED: bool = T::RECOVERS || T::CHECKS_AHEAD || T::FALLS_BACK;
    const TAKES_TOKENS_AS_THEY_COME: bool = !(T::CHECKS_AHEAD || T::FALLS_BACK || T::TRACES);
    const CODES: usize = T::LOOKING + T::STEPS;
    pub(super) const UNKNOWN: usize = T::TOKEN_NAMES.len();

    /// Shifts and reduces until something else is needed. `reduce` runs a step's action.
    #[inline(always)]
    pub fn run<S: Source<V>>(
        &mut self,
        source: &mut S,
        mut reduce: impl FnMut(usize, &mut V, &mut Context<V::Failure>) -> Flow,
    ) -> Stop {
        let watched = Self::WATCHED || S::WATCHED;
        // Locals, so that they can live in registers.
        let (mut at, mut kind) = (self.at, self.lookahead.kind);
        let stop = loop {
            let step = match self.shift_or_choose(&mut at, &mut kind, source, watched) {
                Ok(None) => continue,
                Ok(Some(step)) if step < T::STEPS => step,
                Ok(Some(step)) if step == T::STEPS => break Stop::Accepted,
                Ok(Some(_)) => break Stop::Refused,
                Err(stop) => break stop,
            };
            self.trace_reduction(at, step);
            let flow = reduce(step, &mut self.values, &mut self.context);
            if flow.is_interruption() {
                let stop;
                (at, stop) = self.interrupt(at, kind, step, flow, watched);
                break stop;
            }
            if self.follow(&mut at, kind, flow, watched).is_err() {
                break Stop::Full;
            }
        };
        (self.at, self.lookahead.kind) = (at, kind);
        stop
    }

    /// Shifts a token, or else returns the step to take, or one of the two numbers after the steps.
    #[inline(always)]
    fn shift_or_choose<S: Source<V>>(
        &mut self,
        at: &mut Position,
        kind: &mut usize,
        source: &mut S,
        watched: bool,
    ) -> Result<Option<usize>, Stop> {
        if at.top >= T::LOOKING {
            return Ok(Some(at.top - T::LOOKING));
        }
        let action = if *kind == NO_TOKEN {
            match self.read_or_shift(at, kind, source, watched)? {
                Some(action) => action,
                None => return Ok(None),
            }
        } else if T::CHECKS_AHEAD && !self.admits_after_error(*at, *kind) {
            return Err(Stop::Refused);
        } else {
            T::action(at.top, *kind)
        };
        if action >= Self::CODES {
            return Ok(Some(action - Self::CODES));
        }
        self.stack.push(at, watched).map_err(|Full| Stop::Full)?;
        self.trace(|| Event::Shift {
            token: token_name::<T>(*kind),
            state: T::state_number(action),
        });
        let token = self.lookahead.token.take();
        self.shift_value(token);
        (at.top, *kind) = (action, NO_TOKEN);
        Ok(None)
    }

    /// Reads the lookahead and returns the action on it, or `None` if it is shifted already. Most
    /// tokens are, and so are never stored.
    #[inline(always)]
    fn read_or_shift<S: Source<V>>(
        &mut self,
        at: &mut Position,
        kind: &mut usize,
        source: &mut S,
        watched: bool,
    ) -> Result<Option<usize>, Stop> {
        match source.next() {
            Next::Token(token, span) if Self::TAKES_TOKENS_AS_THEY_COME => {
                let number = V::kind(&token);
                let action = T::action(at.top, number);
                self.lookahead.span = span;
                if action < Self::CODES && self.stack.push(at, watched).is_ok() {
                    self.shift_value(Some(token));
                    at.top = action;
                    return Ok(None);
                }
                self.stack.set_mark(*at);
                (*kind, self.lookahead.token) = (number, Some(token));
                Ok(Some(action))
            }
            next => {
                let received = self.receive(next, source, *at);
                *kind = self.lookahead.kind;
                received.map(|()| Some(T::action(at.top, *kind)))
            }
        }
    }

    /// Does to the stack what a reduction does.
    #[inline(always)]
    fn follow(
        &mut self,
        at: &mut Position,
        kind: usize,
        flow: Flow,
        watched: bool,
    ) -> Result<(), Full> {
        // Testing both first lets the compiler see that each arm has decided them.
        let (column, code) = (usize::try_from(flow.goto), !flow.goto as usize);
        at.top = match (flow.length, column) {
            (0, Ok(column)) => {
                self.stack.push_empty(at, kind != NO_TOKEN, watched)?;
                T::goto_by_column(at.top, column)
            }
            (0, Err(_)) => self
                .stack
                .push_empty(at, kind != NO_TOKEN, watched)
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
        watched: bool,
    ) -> (Position, Stop) {
        match self.follow(&mut at, kind, Flow::of::<T>(step), watched) {
            Err(Full) => (at, Stop::Full),
            Ok(()) if flow == Flow::EXIT => (self.stack.beneath(at), Stop::Exit),
            Ok(()) => (at, Stop::Request),
        }
    }

    pub(super) fn read<S: Source<V>>(&mut self, source: &mut S, at: Position) -> Result<(), Stop> {
        let next = source.next();
        self.receive(next, source, at)
    }

    /// Makes `next` the lookahead.
    #[inline(always)]
    fn receive<S: Source<V>>(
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
            Next::Fault(fault) => self.hold(fault),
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

    /// Keeps a fault for when the parser refuses the unknown token that stands in for it.
    #[inline]
    fn hold(&mut self, fault: Error<V::Failure>) -> Lookahead<V::Token> {
        let span = self.fault.insert(fault).span();
        Lookahead {
            kind: Self::UNKNOWN,
            token: None,
            span,
        }
    }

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
                Err(fault) => self.hold(fault),
            };
        }
    }

    pub(super) fn admits(&mut self, at: Position, token: usize) -> bool {
        self.probe.catch_up(&mut self.stack);
        self.probe.admits::<T>(&self.stack, at, token)
    }

    #[inline(always)]
    fn shift_value(&mut self, token: Option<V::Token>) {
        if T::SPANS {
            super::push(&mut self.context.spans.0, self.lookahead.span);
        }
        // Shifting the end of input consumes nothing, so it is no progress.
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
    fn trace_reduction(&mut self, at: Position, step: usize) {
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
