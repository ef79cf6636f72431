//! The ways into the machine: whole inputs, with or without recovery, and one token at a time.
//!
//! Each takes `run`, which is [`Machine::run`] with the grammar's actions filled in, so that the
//! large loop is compiled once for each kind of source. `finish` takes the start symbol's value.

use super::super::heap::ToString;
use super::context::Exit;
use super::grammar::{END, ERROR};
use super::machine::{Lookahead, NO_TOKEN};
use super::probe::Probe;
use super::recovery::{GaveUp, Progress};
use super::stack::{Position, Stack};
use super::{
    Box, Context, Error, ErrorKind, Event, Machine, Pushed, Semantics, Source, Span, Stop, Tables,
    Vec,
};

/// Where a machine stands between calls.
pub(super) enum Status<E> {
    /// No parse has started since it was made or reset.
    Fresh,
    /// A push parser waits for its next token.
    Waiting,
    /// A call is under way. If a new call finds this status, an action has panicked.
    Running,
    /// The input is accepted. A push parser sees this if an action accepted before the end of input.
    Accepted,
    /// A push parser has failed, and returns this error from every call until it is finished.
    Failed(Error<E>),
}

impl<V: Semantics<Tables = T>, T: Tables> Machine<V> {
    /// A machine that starts from the code `start`. It allocates nothing yet.
    #[inline]
    pub fn new(start: usize) -> Self {
        Self {
            values: V::new(),
            stack: Stack::new(T::STACK_LIMIT),
            position: Position {
                depth: 0,
                top: start,
            },
            lookahead: Lookahead::NONE,
            fault: None,
            context: Context::new(V::cause),
            probe: Probe::default(),
            progress: Progress::default(),
            status: Status::Fresh,
            start,
            tracer: None,
        }
    }

    /// Drops all that is left of the last input, and keeps the buffers.
    #[inline]
    pub fn reset(&mut self) {
        if !matches!(self.status, Status::Fresh) {
            self.clear();
        }
    }

    fn clear(&mut self) {
        self.values.clear();
        self.position = Position {
            depth: 0,
            top: self.start,
        };
        self.stack.set_mark(self.position);
        (self.lookahead, self.fault) = (Lookahead::NONE, None);
        self.context.clear();
        self.probe.forget();
        (self.progress, self.status) = (Progress::default(), Status::Fresh);
    }

    /// Sets how many entries the stack may hold.
    pub fn set_stack_limit(&mut self, entries: usize) {
        self.stack.limit = entries;
    }

    /// Reports each later move to `tracer`.
    pub fn set_tracer(&mut self, tracer: impl FnMut(Event) + Send + Sync + 'static) {
        self.tracer = Some(Box::new(tracer));
    }

    /// Parses a whole input, up to its first error.
    #[inline]
    pub fn parse<S: Source<V>, Output>(
        &mut self,
        source: &mut S,
        run: impl FnMut(&mut Self, &mut S) -> Stop,
        finish: impl FnOnce(&mut V) -> Output,
    ) -> Result<Output, Error<V::Failure>> {
        self.reset();
        let result = self.advance(source, run).map(|()| finish(&mut self.values));
        self.reset();
        result
    }

    /// Parses a whole input, and goes on after errors where the grammar's `error` rules let it.
    pub fn parse_recovering<S: Source<V>, Output>(
        &mut self,
        source: &mut S,
        run: impl FnMut(&mut Self, &mut S) -> Stop,
        finish: impl FnOnce(&mut V) -> Output,
    ) -> (Option<Output>, Vec<Error<V::Failure>>) {
        self.reset();
        let outcome = self.drive(source, T::RECOVERS, run);
        self.take_results(source, outcome, finish)
    }

    /// The value and the errors of a parse that is over.
    pub(super) fn take_results<S: Source<V>, Output>(
        &mut self,
        source: &S,
        outcome: Result<(), GaveUp>,
        finish: impl FnOnce(&mut V) -> Output,
    ) -> (Option<Output>, Vec<Error<V::Failure>>) {
        self.drop_or_report_fault(source);
        let value = outcome.ok().map(|()| finish(&mut self.values));
        let errors = core::mem::take(&mut self.context.log.errors);
        self.reset();
        (value, errors)
    }

    /// Takes one token, and makes every reduction that needs no further token.
    #[inline]
    pub fn push(
        &mut self,
        token: V::Token,
        span: Span,
        run: impl FnMut(&mut Self, &mut Pushed<V::Token>) -> Stop,
    ) -> Result<(), Error<V::Failure>> {
        self.resume(
            &mut Pushed {
                token: Some((token, span)),
                end: None,
            },
            run,
        )
    }

    /// Takes the end of input, and is then ready for a new one.
    pub fn finish<Output>(
        &mut self,
        run: impl FnMut(&mut Self, &mut Pushed<V::Token>) -> Stop,
        finish: impl FnOnce(&mut V) -> Output,
    ) -> Result<Output, Error<V::Failure>> {
        let end = &mut Pushed {
            token: None,
            end: Some(self.lookahead.span.end),
        };
        let result = self.resume(end, run).map(|()| finish(&mut self.values));
        self.reset();
        result
    }

    /// The display names of the tokens that could come next, or that could have at the error.
    pub fn expected(&self) -> Vec<&'static str> {
        match &self.status {
            Status::Waiting if self.admits_in_split(END).is_some() => {
                let tokens = (ERROR + 1..T::TOKEN_NAMES.len()).chain([END]);
                let admitted = tokens.filter(|&token| self.admits_in_split(token) == Some(true));
                admitted.map(|token| T::TOKEN_NAMES[token]).collect()
            }
            Status::Fresh | Status::Waiting => {
                let landings = Probe::default().expected::<T>(&self.stack, self.position);
                landings.iter().map(|it| it.name).collect()
            }
            Status::Failed(error) => error.expected().collect(),
            Status::Running | Status::Accepted => Vec::new(),
        }
    }

    /// Whether the input could end here.
    pub fn is_complete(&self) -> bool {
        match self.status {
            Status::Fresh | Status::Waiting => {
                let on_one_stack = || Probe::default().admits::<T>(&self.stack, self.position, END);
                self.admits_in_split(END).unwrap_or_else(on_one_stack)
            }
            Status::Accepted => true,
            Status::Running | Status::Failed(_) => false,
        }
    }

    fn admits_in_split(&self, token: usize) -> Option<bool> {
        (self.values).admits_in_split(&|depth| self.stack.code_at(self.position, depth), token)
    }

    /// Goes on with a push parse, unless it has already ended.
    #[inline]
    pub(super) fn resume<S: Source<V>>(
        &mut self,
        source: &mut S,
        run: impl FnMut(&mut Self, &mut S) -> Stop,
    ) -> Result<(), Error<V::Failure>> {
        match &self.status {
            Status::Fresh | Status::Waiting => {}
            Status::Accepted => return Ok(()),
            Status::Failed(error) => return Err(error.clone_without_value()),
            Status::Running => {
                return Err(Error::new(
                    ErrorKind::Action,
                    Span::default(),
                    "an action panicked".to_string(),
                ));
            }
        }
        self.advance(source, run)
            .inspect_err(|error| self.status = Status::Failed(error.clone_without_value()))
    }

    /// Runs until the source pauses, the input is accepted, or the first error.
    #[inline]
    fn advance<S: Source<V>>(
        &mut self,
        source: &mut S,
        run: impl FnMut(&mut Self, &mut S) -> Stop,
    ) -> Result<(), Error<V::Failure>> {
        self.drive(source, false, run)
            .map_err(|GaveUp| self.context.log.errors.swap_remove(0))
    }

    /// Runs the machine and handles each of its stops, until the source pauses or the parse is over.
    #[inline]
    pub(super) fn drive<S: Source<V>>(
        &mut self,
        source: &mut S,
        recovers: bool,
        mut run: impl FnMut(&mut Self, &mut S) -> Stop,
    ) -> Result<(), GaveUp> {
        self.status = Status::Running;
        while let Status::Running = self.status {
            match run(self, source) {
                Stop::Paused => self.status = Status::Waiting,
                Stop::Accepted => self.accept(),
                stop => self.handle_stop(stop, source, T::RECOVERS && recovers)?,
            }
        }
        Ok(())
    }

    pub(super) fn accept(&mut self) {
        self.trace(|| Event::Accept);
        self.status = Status::Accepted;
    }

    /// Carries out what the last action asked for, and reports or recovers from an error. `Ok` means
    /// that the input is accepted or that the machine can run again.
    #[inline(never)]
    pub(super) fn handle_stop<S: Source<V>>(
        &mut self,
        stop: Stop,
        source: &mut S,
        recovers: bool,
    ) -> Result<(), GaveUp> {
        for switch in self.context.control.switches.drain(..) {
            source.switch_mode(switch, self.lookahead.span);
        }
        let reported = self.context.log.errors.len();
        if core::mem::take(&mut self.context.control.clears_lookahead)
            && self.lookahead.kind != NO_TOKEN
        {
            // This fails only at the end of input, which `yyclearin!` leaves in place.
            _ = self.discard(source);
        }
        let exit = self.context.control.exit.take();
        if let Some(Exit::Accept) = exit {
            self.drop_or_report_fault(source);
        }
        // Clearing the lookahead or accepting has just reported a scanner's error. A parse that does
        // not recover ends at its first error, so it ends here.
        if !recovers && self.context.log.errors.len() > reported {
            return Err(GaveUp);
        }
        let error = match (stop, exit) {
            (_, Some(Exit::Accept)) => {
                self.accept();
                return Ok(());
            }
            (_, Some(Exit::Recover(error))) if T::RECOVERS && recovers => {
                return self.recover_from_action(source, error);
            }
            (_, Some(Exit::Recover(error) | Exit::Fail(error))) => error,
            (Stop::Refused, None) => {
                let state = self.position.top;
                self.trace(|| Event::Error {
                    state: T::state_number(state),
                });
                if T::RECOVERS && recovers {
                    return self.recover_from_token(source);
                }
                self.syntax_error()
            }
            (Stop::Full, None) => self.too_deep(),
            (_, None) => return Ok(()),
        };
        self.context.log.report(error, source);
        Err(GaveUp)
    }
}
