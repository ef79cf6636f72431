//! Generalised LR parsing for the machine.
//!
//! A conflict is stored in the action table as an error with a number. So while there is one stack, the
//! machine runs its ordinary loop, which stops at such an entry (McPeak and Necula, "Elkhound", 2004).
//! The parse then *splits*: tokens are put aside, and the algorithm of the crate's `glr` module follows
//! every stack. When one is left, its moves are replayed on the machine, and the loop goes on.
//!
//! Invariant: while a split is open, no action runs and the machine's stacks do not change.
//!
//! A standalone parser embeds this module only if it uses it.

mod ambiguity;
mod copy;
mod replay;

use core::marker::PhantomData;

pub use self::copy::{CopyOf, Uncopyable};
pub use super::super::glr::Preference;
use super::super::glr::{self, Action, Automaton, Outcome, Replay, Stacks, TooLarge};
use super::super::heap::format;
use super::context::Exit;
use super::grammar::{END, ERROR, token_name};
use super::machine::{Lookahead, NO_TOKEN};
use super::{
    Box, Context, Error, ErrorKind, Event, Flow, Machine, Next, Semantics, Source, Span, Stop,
    Tables, Vec,
};

/// The tables of a grammar whose parse can split.
pub trait Choices: Tables {
    /// An entry of the lists of conflicting actions, coded as [`Tables::action`] codes one. An error
    /// ends each list. The action table has the code of an error, plus 1, plus the list's index.
    fn choice(index: usize) -> usize;

    /// What `%dprec` and `%merge` say of a step.
    fn preference(_step: usize) -> Preference {
        Preference::default()
    }
}

/// The values of a grammar whose parse can split.
pub trait Generalised: Semantics<Tables: Choices> {
    /// The value of any symbol, apart from the stacks.
    type Held;
    /// How many nodes a split may take.
    const LIMIT: usize;
    /// Whether the functions of `%merge` are called. If not, the first of the readings is taken.
    const MERGES: bool = false;

    /// Where the state of a split is kept between calls.
    fn split(&mut self) -> &mut Option<Box<Split<Self::Token>>>;

    /// Pops the value of the symbol that led to `code`.
    fn take(&mut self, _code: usize) -> Self::Held {
        super::out_of_step()
    }

    /// Pushes a value.
    fn put(&mut self, _held: Self::Held) {}

    /// A clone, or else the name of the type that cannot be cloned.
    fn copy(_held: &Self::Held) -> Result<Self::Held, &'static str> {
        super::out_of_step()
    }

    /// Calls the `%merge` function of `step`.
    fn merge(_step: usize, _first: Self::Held, _second: Self::Held) -> Self::Held {
        super::out_of_step()
    }
}

/// What the generated code is asked to do for a step. One closure does both, because both may need the
/// same `&mut` parameters.
pub enum Task<'m, V: Semantics> {
    /// To run its action.
    Reduce(&'m mut V, &'m mut Context<V::Failure>),
    /// To give the [`verdict`] of its `%?{ }`. A step that has none holds.
    Test,
}

/// The answer to [`Task::Test`].
#[inline(always)]
#[must_use]
pub fn verdict(holds: bool) -> Flow {
    if holds { Flow::REQUEST } else { Flow::EXIT }
}

/// The state of a split, and buffers that are kept for the next.
pub struct Split<Token> {
    is_open: bool,
    stacks: Stacks,
    replay: Replay,
    /// The tokens that were shifted since the split. The end of input is `None`, and so is a token that
    /// has been replayed.
    tokens: Vec<(Option<Token>, Span)>,
}

impl<Token> Split<Token> {
    /// Drops its tokens, and keeps its buffers.
    pub fn clear(&mut self) {
        self.is_open = false;
        self.tokens.clear();
    }

    /// Whether `token` could come next, if the split is open. `stacked` gives the code at each depth.
    pub fn admits<T: Choices>(
        &self,
        stacked: &dyn Fn(usize) -> usize,
        token: usize,
    ) -> Option<bool> {
        (self.is_open).then(|| glr::admits(&self.stacks, &View::<T, _>::new(stacked), token))
    }
}

/// Whether `token` could come next after the stack of `depth` symbols that `stacked` describes.
pub fn admits<T: Choices>(stacked: &dyn Fn(usize) -> usize, depth: usize, token: usize) -> bool {
    let mut stacks = Stacks::default();
    stacks.split(depth);
    glr::admits(&stacks, &View::<T, _>::new(stacked), token)
}

/// The tables and a stack, as the algorithm sees them.
struct View<T, F> {
    stacked: F,
    tables: PhantomData<T>,
}

impl<T, F> View<T, F> {
    fn new(stacked: F) -> Self {
        let tables = PhantomData;
        Self { stacked, tables }
    }
}

#[inline(always)]
fn decode<T: Tables>(entry: usize) -> Action {
    match entry.checked_sub(T::LOOKING + T::STEPS) {
        None => Action::Shift(entry),
        Some(step) if step < T::STEPS => Action::Reduce(step),
        Some(step) => match step - T::STEPS {
            0 => Action::Accept,
            1 => Action::Error,
            number => Action::Conflict(number - 2),
        },
    }
}

impl<T: Choices, F: Fn(usize) -> usize> Automaton for View<T, F> {
    #[inline(always)]
    fn action(&self, state: usize, token: usize) -> Action {
        match state.checked_sub(T::LOOKING) {
            Some(step) => Action::Reduce(step),
            None => decode::<T>(T::action(state, token)),
        }
    }

    #[inline]
    fn choice(&self, index: usize) -> Action {
        decode::<T>(T::choice(index))
    }

    #[inline]
    fn length(&self, step: usize) -> usize {
        T::length(step)
    }

    #[inline]
    fn goto(&self, state: usize, step: usize) -> usize {
        T::goto(state, step)
    }

    #[inline]
    fn stacked(&self, depth: usize) -> usize {
        (self.stacked)(depth)
    }

    #[inline]
    fn preference(&self, step: usize) -> Preference {
        T::preference(step)
    }
}

impl<V: Generalised<Tables = T>, T: Choices> Machine<V> {
    /// As [`run`](Self::run), and follows each split. `perform` carries out a task for a step.
    #[inline(always)]
    pub fn run_generalised<S: Source<V>>(
        &mut self,
        source: &mut S,
        mut perform: impl FnMut(usize, Task<'_, V>) -> Flow,
    ) -> Stop {
        loop {
            if !self.values.split().as_ref().is_some_and(|it| it.is_open) {
                let stop = self.run(
                    source,
                    #[inline(always)]
                    |step, values, context| perform(step, Task::Reduce(values, context)),
                );
                let entry = || decode::<T>(T::action(self.position.top, self.lookahead.kind));
                if !(matches!(stop, Stop::Refused) && matches!(entry(), Action::Conflict(_))) {
                    return stop;
                }
            }
            let mut split = self.values.split().take().unwrap_or_else(|| {
                Box::new(Split {
                    is_open: false,
                    stacks: Stacks::default(),
                    replay: Replay::default(),
                    tokens: Vec::new(),
                })
            });
            let outcome = self.follow(&mut split, source, &mut perform);
            if !matches!(outcome, Err(Stop::Paused)) {
                split.clear();
            }
            *self.values.split() = Some(split);
            if let Err(stop) = outcome {
                return stop;
            }
        }
    }

    #[inline(always)]
    fn view(&self) -> View<T, impl Fn(usize) -> usize + '_> {
        View::new(|depth| self.stack.code_at(self.position, depth))
    }

    /// Takes tokens until one stack is left, and makes that the machine's.
    #[inline(never)]
    fn follow<S: Source<V>>(
        &mut self,
        split: &mut Split<V::Token>,
        source: &mut S,
        perform: &mut impl FnMut(usize, Task<'_, V>) -> Flow,
    ) -> Result<(), Stop> {
        if !core::mem::replace(&mut split.is_open, true) {
            split.stacks.split(self.position.depth);
        }
        loop {
            if self.lookahead.kind == NO_TOKEN {
                self.read_in_split(&split.stacks, source)?;
            }
            let kind = self.lookahead.kind;
            let holds = |step| perform(step, Task::Test) == verdict(true);
            let outcome = (split.stacks).reduce(&self.view(), kind, V::LIMIT, holds);
            match outcome.map_err(|TooLarge| self.too_large())? {
                Outcome::Several => {
                    split.stacks.shift();
                    (split.tokens).push((self.lookahead.token.take(), self.lookahead.span));
                    self.lookahead.kind = NO_TOKEN;
                }
                Outcome::One(code) => {
                    self.replay(split, source, perform)?;
                    return self.shift_after_split(code);
                }
                Outcome::Accepted => {
                    self.replay(split, source, perform)?;
                    return Err(Stop::Accepted);
                }
                Outcome::Refused if split.tokens.is_empty() => return Err(Stop::Refused),
                Outcome::Refused => {
                    let tokens = (ERROR + 1..T::TOKEN_NAMES.len()).chain([END]);
                    let admits =
                        |&it: &usize| it != kind && glr::admits(&split.stacks, &self.view(), it);
                    let expected = tokens.filter(admits).map(token_name::<T>).collect();
                    // As in Bison, recovery starts from one of the stacks.
                    if T::RECOVERS {
                        self.replay(split, source, perform)?;
                    }
                    self.stack.set_mark(self.position);
                    self.progress.expected_in_split = Some(expected);
                    return Err(Stop::Refused);
                }
            }
        }
    }

    /// Shifts the lookahead, and stops if a replayed action has asked for a change of mode.
    #[inline]
    fn shift_after_split(&mut self, code: usize) -> Result<(), Stop> {
        let (token, span) = (self.lookahead.token.take(), self.lookahead.span);
        self.lookahead.kind = NO_TOKEN;
        self.shift_to(code, token, span)?;
        match self.context.control.has_request() {
            true => Err(Stop::Request),
            false => Ok(()),
        }
    }

    #[inline]
    fn read_in_split<S: Source<V>>(&mut self, stacks: &Stacks, source: &mut S) -> Result<(), Stop> {
        let (mut token, span) = match source.next() {
            Next::Token(token, span) => (Ok(Some(token)), span),
            Next::End(offset) => (Ok(None), Span::new(offset, offset)),
            Next::Fault(fault) => (Err(fault), Span::default()),
            Next::Pause => return Err(Stop::Paused),
        };
        if let (true, Ok(Some(keyword))) = (T::FALLS_BACK, &token) {
            let (kind, admits) = (V::kind(keyword), |it| glr::admits(stacks, &self.view(), it));
            if T::fallback(kind).is_some_and(|fallback| !admits(kind) && admits(fallback)) {
                token = token.and_then(|it| it.map(|it| source.fall_back(it, span)).transpose());
            }
        }
        self.lookahead = match token {
            Ok(token) => Lookahead {
                kind: token.as_ref().map_or(END, V::kind),
                token,
                span,
            },
            Err(fault) => self.store_fault(fault),
        };
        let Lookahead { kind, span, .. } = self.lookahead;
        self.trace(|| Event::Read {
            token: token_name::<T>(kind),
            span,
        });
        Ok(())
    }

    #[cold]
    fn too_large(&mut self) -> Stop {
        let summary = format!(
            "too many readings: the parser's forest limit is {} nodes",
            V::LIMIT
        );
        self.fail(Error::new(ErrorKind::TooDeep, self.lookahead.span, summary))
    }

    /// Ends the parse, with no recovery.
    #[cold]
    fn fail(&mut self, error: Error<V::Failure>) -> Stop {
        self.context.control.exit = Some(Exit::Fail(error));
        Stop::Exit
    }
}
