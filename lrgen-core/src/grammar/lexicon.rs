//! The scanner as the grammar describes it.

use super::{ActionId, TokenId, UserCode};
use crate::define_id;
use crate::diagnostic::Span;
use crate::index::IndexVec;

define_id! {
    /// A pattern. Of two that match the same text, the earlier wins, unless only the later is literal.
    pub PatternId
}
define_id! {
    /// A scanner mode.
    pub ModeId
}

impl ModeId {
    /// `initial`, the mode in which scanning starts.
    pub const INITIAL: Self = Self(0);
}

/// A set of patterns that are active together, as a start condition of flex.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Mode {
    /// Its name.
    pub name: String,
    /// Its first declaration.
    pub span: Span,
}

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeSwitch {
    /// `%push(mode)`.
    Push(ModeId),
    /// `%pop`.
    Pop,
    /// `%switch(mode)`: replaces the top.
    Switch(ModeId),
}

/// The text that a pattern matches.
#[derive(Clone, Debug)]
pub enum Matcher {
    /// A character literal or a string.
    Literal {
        /// The text, unescaped.
        text: String,
        /// Whether `%keywords` declared it.
        ignore_case: bool,
    },
    /// What stands between the slashes, untouched: `\/` and `{fragment}` are still in it.
    Regex(UserCode),
    /// `<<EOF>>`.
    End,
}

/// One way to match a token, or text to skip.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pattern {
    /// The token, or `None` for `%skip`.
    pub token: Option<TokenId>,
    /// What it matches.
    pub matcher: Matcher,
    /// The modes in which it is active.
    pub modes: Vec<ModeId>,
    /// What it does to the stack of modes.
    pub switch: Option<ModeSwitch>,
    /// The action that makes the token's value.
    pub action: Option<ActionId>,
    /// The pattern with its slashes or quotes.
    pub span: Span,
}

impl Pattern {
    /// Its span without its slashes.
    pub fn body_span(&self) -> Span {
        match &self.matcher {
            Matcher::Regex(code) => code.span,
            Matcher::Literal { .. } | Matcher::End => self.span,
        }
    }
}

/// The scanner as the grammar describes it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Lexicon {
    /// Every pattern in the file's order, those implied by literals and aliases included.
    pub patterns: IndexVec<PatternId, Pattern>,
    /// `initial`, and then the declared modes.
    pub modes: IndexVec<ModeId, Mode>,
    /// `%fragment name /regex/`, in order.
    pub fragments: Vec<(String, UserCode)>,
}
