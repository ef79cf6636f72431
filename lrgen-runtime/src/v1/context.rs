//! What an action can see and ask for, besides values.

use super::super::error::FindCause;
use super::super::heap::ToString;
use super::super::location::Locator;
use super::scan::Switch;
use super::{Error, ErrorKind, Flow, Semantics, Source, Span, Vec};

/// The parts of the machine that an action can use.
#[non_exhaustive]
pub struct Context<E> {
    /// The spans of the symbols on the stack.
    pub spans: Spans,
    /// The errors so far.
    pub log: Log<E>,
    /// Requests to the machine.
    pub control: Control<E>,
}

impl<E> Context<E> {
    pub(super) const fn new(find_cause: FindCause<E>) -> Self {
        Self {
            spans: Spans(Vec::new()),
            log: Log::new(),
            control: Control::new(find_cause),
        }
    }

    pub(super) fn clear(&mut self) {
        self.spans.0.clear();
        (self.log, self.control) = (Log::new(), Control::new(self.control.find_cause));
    }
}

/// One span for each symbol on the stack. An empty symbol stands where the token before it ends.
pub struct Spans(pub(super) Vec<Span>);

impl Spans {
    /// The span of `count` symbols, the first of which lies `back` places from the top of the stack. In
    /// a rule of three symbols, `@2` is `of(2, 1)` and `@$` is `of(3, 3)`. Empty symbols at the start
    /// are passed over, so that the span starts at a real token.
    #[inline]
    pub fn of(&self, back: usize, count: usize) -> Span {
        let (before, symbols) = self.0[..self.0.len() - back + count].split_at(self.0.len() - back);
        let end = symbols.last().or(before.last()).map_or(0, |last| last.end);
        Span::new(
            symbols
                .iter()
                .find(|span| !span.is_empty())
                .map_or(end, |first| first.start),
            end,
        )
    }

    /// Replaces the last `count` spans by the one that covers them.
    #[inline]
    pub(super) fn reduce(&mut self, count: usize) {
        if count != 1 {
            let span = self.of(count, count);
            self.0.truncate(self.0.len() - count);
            self.0.push(span);
        }
    }
}

/// The errors of one parse.
pub struct Log<E> {
    pub(super) errors: Vec<Error<E>>,
    /// For each `error` token on the stack, its index there and the index of its error, sorted. The
    /// entry of a popped token may linger, but it is removed before another `error` is shifted at or
    /// below its index. So a look-up for a token on the stack always finds that token's entry.
    shifted: Vec<(usize, usize)>,
    locator: Locator,
}

impl<E> Log<E> {
    const fn new() -> Self {
        Self {
            errors: Vec::new(),
            shifted: Vec::new(),
            locator: Locator::new(),
        }
    }

    /// The error behind the `error` token that is `back` from the end of the stack.
    pub fn error(&self, spans: &Spans, back: usize) -> &Error<E> {
        let entry = self
            .shifted
            .partition_point(|&(index, _)| index < spans.0.len() - back);
        &self.errors[self.shifted[entry].1]
    }

    pub(super) fn report<V: Semantics>(&mut self, mut error: Error<E>, source: &impl Source<V>) {
        error
            .details
            .locate(|offset| source.locate(offset, &mut self.locator));
        self.errors.push(error);
    }

    /// Notes that the symbol at `index` on the stack is the `error` token for the latest error.
    pub(super) fn note_shift(&mut self, index: usize) {
        self.shifted.truncate(
            self.shifted
                .partition_point(|&(earlier, _)| earlier < index),
        );
        self.shifted.push((index, self.errors.len() - 1));
    }
}

/// Why an action gave no value.
pub(super) enum Exit<E> {
    /// The parse ends with this error.
    Fail(Error<E>),
    /// The parser recovers, as if the rule were a syntax error.
    Recover(Error<E>),
    /// The parse ends with success, and the start symbol's value is on its stack.
    Accept,
}

/// What an action has asked of the machine, through `?` or a macro such as `yyerrok!`.
pub struct Control<E> {
    pub(super) exit: Option<Exit<E>>,
    pub(super) clears_lookahead: bool,
    /// The changes of mode that the scanner has yet to make.
    pub(super) switches: Vec<Switch>,
    /// How many tokens were shifted; counted only if the grammar can recover.
    pub(super) shifts: u64,
    /// Syntax errors go unreported until `shifts` reaches this.
    pub(super) quiet_until: u64,
    find_cause: FindCause<E>,
}

impl<E> Control<E> {
    const fn new(find_cause: FindCause<E>) -> Self {
        Self {
            exit: None,
            clears_lookahead: false,
            switches: Vec::new(),
            shifts: 0,
            quiet_until: 0,
            find_cause,
        }
    }

    /// `?`: stops the parse with the user's error.
    #[cold]
    pub fn fail(&mut self, failure: E, span: Span) -> Flow {
        self.exit = Some(Exit::Fail(Error::with_failure(
            failure,
            self.find_cause,
            span,
        )));
        Flow::EXIT
    }

    /// `yyabort!()`.
    pub fn abort(&mut self, span: Span) {
        self.exit = Some(Exit::Fail(Error::new(
            ErrorKind::Action,
            span,
            "the parse was aborted".to_string(),
        )));
    }

    /// `yyerror!()`, with or without the user's error.
    pub fn raise(&mut self, failure: Option<E>, span: Span) {
        self.exit = Some(Exit::Recover(match failure {
            Some(failure) => Error::with_failure(failure, self.find_cause, span),
            None => Error::new(ErrorKind::Action, span, "syntax error".to_string()),
        }));
    }

    /// `yyaccept!()`.
    pub fn accept(&mut self) {
        self.exit = Some(Exit::Accept);
    }

    /// `yyerrok!()`.
    pub fn end_quiet(&mut self) {
        self.quiet_until = 0;
    }

    /// `yyclearin!()`.
    pub fn clear_lookahead(&mut self) {
        self.clears_lookahead = true;
    }

    /// `push_mode!`, `pop_mode!` and `switch_mode!`.
    pub fn switch_mode(&mut self, switch: Switch) {
        self.switches.push(switch);
    }

    /// `yyrecovering!()`.
    pub fn is_recovering(&self) -> bool {
        self.shifts < self.quiet_until
    }

    /// Whether an action that gave a value also wants something of the machine.
    #[inline]
    pub fn has_request(&self) -> bool {
        self.clears_lookahead || !self.switches.is_empty()
    }
}
