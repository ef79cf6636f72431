//! The shift/reduce loop. It knows valid input alone: for anything else it stops, and leaves the
//! machine so that its caller can put things right and run it again.

use super::entry::Status;
use super::grammar::{END, token_name};
use super::probe::Probe;
use super::recovery::Progress;
use super::stack::{Position, Stack};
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
        let mut at = self.at;
        let mut next = core::mem::replace(&mut self.lookahead, Lookahead::NONE);
        let stop = loop {
            let step = if at.top < T::LOOKING {
                if next.kind == NO_TOKEN {
                    if let Err(stop) = self.read(source, at, &mut next) {
                        break stop;
                    }
                }
                let action = T::action(at.top, next.kind);
                if action < T::LOOKING + T::STEPS {
                    if self.stack.push(&mut at, watched).is_err() {
                        break Stop::Full;
                    }
                    at.top = action;
                    self.shift(&mut next, action);
                    continue;
                }
                action - (T::LOOKING + T::STEPS)
            } else {
                at.top - T::LOOKING
            };
            if step >= T::STEPS {
                break if step == T::STEPS {
                    Stop::Accepted
                } else {
                    Stop::Refused
                };
            }

            let length = T::length(step);
            if length > 0 {
                at.depth -= length - 1;
            } else if self.stack.push_undoably(&mut at, watched).is_err() {
                break Stop::Full;
            }
            at.top = T::goto(self.stack.states[at.depth - 1] as usize, step);
            self.trace(|| {
                let (rule, text) = T::rule(step);
                Event::Reduce {
                    rule,
                    text,
                    state: T::state_number(at.top),
                }
            });
            let flow = reduce(step, &mut self.values, &mut self.context);
            if T::SPANS {
                self.context.spans.reduce(length);
            }
            match flow {
                Flow::Continue => {}
                Flow::Request => break Stop::Request,
                Flow::Exit => {
                    at = self.beneath(at);
                    break Stop::Exit;
                }
            }
        };
        (self.at, self.lookahead) = (at, next);
        stop
    }

    /// The stack without its top.
    #[inline]
    pub(super) fn beneath(&self, at: Position) -> Position {
        Position {
            depth: at.depth - 1,
            top: self.stack.states[at.depth - 1] as usize,
        }
    }

    #[inline(always)]
    pub(super) fn read<S: Source<V>>(
        &mut self,
        source: &mut S,
        at: Position,
        next: &mut Lookahead<V::Token>,
    ) -> Result<(), Stop> {
        self.stack.set_mark(at);
        *next = match source.next() {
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
            Next::Pause => return Err(Stop::Paused),
        };
        if T::FALLS_BACK {
            self.fall_back(source, at, next);
        }
        self.trace(|| Event::Read {
            token: token_name::<T>(next.kind),
            span: next.span,
        });
        if T::CHECKS_AHEAD && !self.admits(at, next.kind) {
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
    pub(super) fn fall_back<S: Source<V>>(
        &mut self,
        source: &mut S,
        at: Position,
        next: &mut Lookahead<V::Token>,
    ) {
        let Some(fallback) = T::fallback(next.kind) else {
            return;
        };
        if self.admits(at, next.kind) || !self.admits(at, fallback) {
            return;
        }
        if let Some(token) = next.token.take() {
            match source.fall_back(token, next.span) {
                Ok(token) => (next.kind, next.token) = (fallback, Some(token)),
                Err(fault) => *next = self.hold(fault),
            }
        }
    }

    pub(super) fn admits(&mut self, at: Position, token: usize) -> bool {
        self.probe.catch_up(&mut self.stack);
        self.probe.admits::<T>(&self.stack.states, at, token)
    }

    #[inline(always)]
    fn shift(&mut self, next: &mut Lookahead<V::Token>, target: usize) {
        self.trace(|| Event::Shift {
            token: token_name::<T>(next.kind),
            state: T::state_number(target),
        });
        if T::SPANS {
            self.context.spans.0.push(next.span);
        }
        // Shifting the end of input consumes nothing, so it is no progress.
        if let Some(token) = next.token.take() {
            self.values.shift(token, next.span);
            if T::RECOVERS {
                self.context.control.shifts += 1;
            }
        }
        next.kind = NO_TOKEN;
    }

    #[inline(always)]
    pub(super) fn trace(&mut self, event: impl FnOnce() -> Event) {
        if let (true, Some(tracer)) = (T::TRACES, &mut self.tracer) {
            tracer(event());
        }
    }
}
