//! What a grammar's `%define`s choose, checked and typed.

use super::{Method, UserCode};
use crate::diagnostic::Span;

/// A variable's value, where a message may have to point at its declaration.
#[derive(Clone, Copy, Debug)]
pub struct Defined<T> {
    /// The value.
    pub value: T,
    /// The whole declaration.
    pub span: Span,
}

/// Which states reduce on a token that they have no action for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultReduction {
    /// Every state that can reduce.
    Most,
    /// Only states that can do nothing else.
    Consistent,
    /// None.
    Accepting,
}

/// The ways in which a parser takes its text in pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// Only `feed`, which needs no `std`.
    Feed,
    /// `feed` and `parse_reader`.
    FeedAndRead,
}

/// The variables of `%define` that have an effect. `None` leaves the default to whoever reads it.
#[derive(Clone, Debug, Default)]
pub struct Defines {
    /// `api.ast.derive`: more traits for the typed tree.
    pub ast_derive: Option<UserCode>,
    /// `api.error.type`.
    pub error_type: Option<UserCode>,
    /// `api.token.type`: the user's own enum, in place of a generated one.
    pub token_type: Option<UserCode>,
    /// `api.value.type`, unless it is one of Bison's words for where the types come from.
    pub value_type: Option<UserCode>,
    /// `lr.default-reduction`.
    pub default_reduction: Option<DefaultReduction>,
    /// `lr.keep-unreachable-state`.
    pub keep_unreachable_states: bool,
    /// `lr.search-limit`.
    pub search_limit: Option<usize>,
    /// `lr.state-limit`.
    pub state_limit: Option<usize>,
    /// `lr.type`.
    pub lr_type: Option<Defined<Method>>,
    /// `parse.depth-limit`.
    pub depth_limit: Option<usize>,
    /// `parse.forest-limit`.
    pub forest_limit: Option<usize>,
    /// `parse.lac full`: lookahead correction.
    pub lac: bool,
    /// `parse.repair`.
    pub repair: Option<Defined<bool>>,
    /// `parse.repair-limit`.
    pub repair_limit: Option<usize>,
    /// `parse.stack-limit`.
    pub stack_limit: Option<usize>,
    /// `parse.trace`.
    pub trace: bool,
    /// `scanner.input bytes`.
    pub scans_bytes: bool,
    /// `scanner.state-limit`.
    pub scanner_state_limit: Option<usize>,
    /// `scanner.stream`, unless it is `false`.
    pub stream: Option<Defined<Stream>>,
    /// `scanner.token-limit`.
    pub token_limit: Option<usize>,
}

impl Defines {
    /// The method that builds the table, unless the caller chooses another.
    pub fn method(&self) -> Method {
        self.lr_type.map(|it| it.value).unwrap_or_default()
    }

    /// Whether the parser repairs its input.
    pub fn repairs(&self) -> bool {
        self.repair.is_some_and(|it| it.value)
    }
}
