//! What a generated parser tells the machine about its grammar.
//!
//! Two kinds of number run through the tables.
//!
//! - A *step* is a reduction. Rules that do the same thing may share one.
//! - A *code* is what the parser's stack holds. A code below [`Tables::LOOKING`] is an LR state that
//!   needs a lookahead token, and has a row in the action table. Any other code stands for a state
//!   whose only move is to reduce by step `code - LOOKING`. Such a state needs no row, and all states
//!   that reduce by the same step can share one code.
//!
//! For example, with `LOOKING = 3`, codes 0 to 2 consult the action table, and code 4 takes step 1
//! without reading a token.

use super::guide::{Explanation, Guide, Refusal};
use super::{Error, Span};

/// The number of `$end`.
pub(super) const END: usize = 0;
/// The number of `error`.
pub(super) const ERROR: usize = 1;

/// A grammar's LR tables, behind functions so that the generator is free to choose their layout.
pub trait Tables {
    /// The display name of each token. The number after the last stands for any unknown token.
    const TOKEN_NAMES: &'static [&'static str];
    /// How many states need a lookahead token. They have the lowest codes.
    const LOOKING: usize;
    /// How many steps there are.
    const STEPS: usize;
    /// How many entries the stack may hold.
    const STACK_LIMIT: usize = 1_000_000;
    /// Whether any action needs spans.
    const SPANS: bool = false;
    /// Whether an error can leave a token unclosed, so that the place of each token must be kept.
    const BRACKETS: bool = false;
    /// Whether a parse can go on after an error.
    const RECOVERS: bool = false;
    /// Whether to make sure that a token will be shifted before reducing on it (lookahead correction).
    const CHECKS_AHEAD: bool = false;
    /// Whether any token has a fallback.
    const FALLS_BACK: bool = false;
    /// Whether to report each move to a tracer. Every state then has a code of its own.
    const TRACES: bool = false;

    /// The entry of the action table for a state below `LOOKING` and a token. With
    /// `CODES = LOOKING + STEPS`, it means:
    ///
    /// | Entry | Move |
    /// |---|---|
    /// | below `CODES` | shift, and go to that code |
    /// | `CODES + step` | reduce by that step |
    /// | `CODES + STEPS` | accept |
    /// | above that | error |
    fn action(state: usize, token: usize) -> usize;

    /// How many symbols a step pops.
    fn length(step: usize) -> usize;

    /// The column of the goto table for a step's nonterminal.
    fn column(step: usize) -> usize;

    /// The code in that column for `state`.
    fn goto_by_column(state: usize, column: usize) -> usize;

    /// The code to go to when a step uncovers `state`.
    #[inline]
    fn goto(state: usize, step: usize) -> usize {
        Self::goto_by_column(state, Self::column(step))
    }

    /// The token that `token` counts as where it cannot come next.
    fn fallback(_token: usize) -> Option<usize> {
        None
    }

    /// Whether `token` could come next after a stack whose top has an error or a conflict for it.
    /// `stacked` gives the code at each depth. Only a GLR parser has conflicts.
    #[inline(always)]
    fn admits_by_splitting(
        _stacked: &dyn Fn(usize) -> usize,
        _depth: usize,
        _token: usize,
    ) -> bool {
        false
    }

    /// What to say about a syntax error.
    fn explain(refusal: &Refusal<'_, 'static>) -> Explanation<'static> {
        Guide::<u8>::EMPTY.explain(refusal)
    }

    /// A code's state as reports number it, for traces.
    fn state_number(_code: usize) -> usize {
        0
    }

    /// A step's rule as reports number and spell it, for traces and ambiguities.
    fn rule(_step: usize) -> (usize, &'static str) {
        (0, "")
    }
}

/// An entry of the action table, decoded.
pub(super) enum Move {
    /// Holds the code to go to.
    Shift(usize),
    /// Holds the step.
    Reduce(usize),
    Accept,
    Error,
}

/// What the parser does with `code` on top of its stack and `token` next.
#[inline]
pub(super) fn next_move<T: Tables>(code: usize, token: usize) -> Move {
    if code >= T::LOOKING {
        return Move::Reduce(code - T::LOOKING);
    }
    let action = T::action(code, token);
    match action.checked_sub(T::LOOKING + T::STEPS) {
        None => Move::Shift(action),
        Some(step) if step < T::STEPS => Move::Reduce(step),
        Some(step) if step == T::STEPS => Move::Accept,
        Some(_) => Move::Error,
    }
}

pub(super) fn token_name<T: Tables>(token: usize) -> &'static str {
    T::TOKEN_NAMES
        .get(token)
        .copied()
        .unwrap_or("invalid token")
}

/// A parser's values: one stack for each type, so that none needs a tag.
pub trait Semantics: Sized {
    /// The grammar's tables.
    type Tables: Tables;
    /// The parser's tokens.
    type Token;
    /// What actions fail with.
    type Failure;

    /// Empty stacks.
    fn new() -> Self;

    /// Drops every value, and keeps the buffers.
    fn clear(&mut self);

    /// A token's number.
    fn kind(token: &Self::Token) -> usize;

    /// Pushes a token's value.
    fn shift(&mut self, token: Self::Token, span: Span);

    /// Called when a rule shifts the end of input.
    #[inline]
    fn shift_end(&mut self) {}

    /// Called when recovery has popped all but `kept` symbols.
    fn unwind(&mut self, _kept: usize) {}

    /// Called when recovery shifts `error`, right after [`unwind`](Self::unwind).
    fn shift_error(&mut self) {}

    /// Called when a token, or text that matches no pattern, is thrown away.
    fn skip(&mut self, _token: usize, _span: Span) {}

    /// Drops the value of the symbol that led to `code`, which recovery pops.
    fn discard(&mut self, _code: usize) {}

    /// Whether `token` could come next, if a GLR parser is in the middle of a split.
    fn admits_in_split(&self, _stacked: &dyn Fn(usize) -> usize, _token: usize) -> Option<bool> {
        None
    }

    /// The `source()` of a failure. See [`CauseOf`](super::CauseOf).
    fn cause(_failure: &Self::Failure) -> super::Cause<'_> {
        None
    }

    /// Adapts an outside scanner's fault before the parser sees it. See `scan::unwrap_own`.
    fn outside_fault(fault: Error<Self::Failure>) -> Error<Self::Failure> {
        fault
    }

    /// Turns a token into its fallback.
    fn fall_back(token: Self::Token, _span: Span) -> Result<Self::Token, Error<Self::Failure>> {
        Ok(token)
    }
}
