//! What a parser with `%define parse.trace` tells its tracer.

use core::fmt;

use super::span::Span;

/// One step of a parse. States and rules have the numbers that `lrgen report` shows, and tokens
/// their display names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The parser asked for its next token.
    #[non_exhaustive]
    Read {
        /// The token.
        token: &'static str,
        /// Where it stands.
        span: Span,
    },
    /// A token, or `error`, was shifted.
    #[non_exhaustive]
    Shift {
        /// The token.
        token: &'static str,
        /// The state entered.
        state: usize,
    },
    /// A rule is about to run its action.
    #[non_exhaustive]
    Reduce {
        /// The rule's number.
        rule: usize,
        /// The rule, as `expr: expr '+' term`.
        text: &'static str,
        /// The state entered afterwards.
        state: usize,
    },
    /// The next token has no action.
    #[non_exhaustive]
    Error {
        /// The state that refused it.
        state: usize,
    },
    /// Recovery popped a state.
    #[non_exhaustive]
    Pop {
        /// The state.
        state: usize,
    },
    /// A token was thrown away.
    #[non_exhaustive]
    Discard {
        /// The token.
        token: &'static str,
    },
    /// The input is accepted.
    Accept,
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read { token, span } => write!(f, "read {token} at {span:?}"),
            Self::Shift { token, state } => write!(f, "shift {token}, go to state {state}"),
            Self::Reduce { rule, text, state } => {
                write!(f, "reduce by rule {rule} ({text}), go to state {state}")
            }
            Self::Error { state } => write!(f, "syntax error in state {state}"),
            Self::Pop { state } => write!(f, "pop state {state}"),
            Self::Discard { token } => write!(f, "discard {token}"),
            Self::Accept => f.write_str("accept"),
        }
    }
}
