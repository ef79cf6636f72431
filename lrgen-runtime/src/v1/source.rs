//! Where the machine gets its tokens.

use super::super::input::IntoToken;
use super::super::location::{Location, Locator};
use super::scan::{Checkpoint, Switch};
use super::{Error, Semantics, Span, TokenItem};

/// What a [`Source`] has next.
pub enum Next<T, E> {
    /// A token.
    Token(T, Span),
    /// The end of input, at this offset. It is given again if asked for again.
    End(usize),
    /// An error in place of a token. The source can be read on after it.
    Fault(Error<E>),
    /// Nothing yet: the caller has to push more.
    Pause,
}

/// A stream of tokens, asked only when the parser cannot go on without one.
pub trait Source<V: Semantics> {
    /// Whether a parse of this source may often test which tokens could come next, even if its grammar
    /// has no recovery or fallback. It is true of the source that repair reads from.
    const WATCHED: bool = false;

    /// The next token.
    fn next(&mut self) -> Next<V::Token, V::Failure>;

    /// The text that spans refer to, if it is known.
    fn text(&self) -> Option<&str> {
        None
    }

    /// The line and column of `offset`, if they are known.
    fn locate(&self, offset: usize, locator: &mut Locator) -> Option<Location> {
        Some(locator.locate(self.text()?.as_bytes(), offset))
    }

    /// Turns the last token into its fallback.
    fn fall_back(&mut self, token: V::Token, span: Span) -> Result<V::Token, Error<V::Failure>> {
        V::fall_back(token, span)
    }

    /// Changes the scanner's mode because a rule's action asked for it. The span is the latest token's.
    fn switch_mode(&mut self, _switch: Switch, _span: Span) {}

    /// The present place, if the source can come back to it.
    fn checkpoint(&mut self) -> Option<Checkpoint> {
        None
    }

    /// Comes back to a place, to read on from there in another mode.
    fn rewind(&mut self, _to: Checkpoint) {}

    /// Whether rewinding has made it read so much text twice that going on could take quadratic time.
    fn has_reread_too_much(&self) -> bool {
        false
    }
}

/// The tokens of an outside scanner.
pub struct Tokens<I> {
    items: core::iter::Fuse<I>,
    offset: usize,
}

impl<I: Iterator> Tokens<I> {
    /// A source of `items`.
    #[inline]
    pub fn new(items: impl IntoIterator<IntoIter = I>) -> Self {
        Self {
            items: items.into_iter().fuse(),
            offset: 0,
        }
    }
}

impl<V: Semantics, I: Iterator<Item: TokenItem<V::Token>>> Source<V> for Tokens<I> {
    #[inline]
    fn next(&mut self) -> Next<V::Token, V::Failure> {
        match self.items.next().map(|item| item.into_token(self.offset)) {
            Some(Ok((token, span))) => {
                self.offset = span.end;
                Next::Token(token, span)
            }
            Some(Err(fault)) => {
                let fault = V::outside_fault(fault);
                self.offset = fault.span().end;
                Next::Fault(fault)
            }
            None => Next::End(self.offset),
        }
    }
}

/// What a push parser's caller gave in one call.
pub struct Pushed<T> {
    pub(super) token: Option<(T, Span)>,
    pub(super) end: Option<usize>,
}

impl<V: Semantics> Source<V> for Pushed<V::Token> {
    #[inline]
    fn next(&mut self) -> Next<V::Token, V::Failure> {
        match self.token.take() {
            Some((token, span)) => Next::Token(token, span),
            None => self.end.map_or(Next::Pause, Next::End),
        }
    }
}
