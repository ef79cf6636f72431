//! The shapes in which an outside scanner may hand over tokens.

use core::fmt::Debug;

use super::error::Error;
use super::span::Span;

/// An item of the iterator that `parse_tokens` takes, where `T` is the parser's `Token`.
///
/// | Item | As yielded by |
/// |---|---|
/// | `(T, S)` | a scanner that cannot fail |
/// | `(Result<T, F>, S)` | `logos`, through `spanned()` |
/// | `Result<(T, S), F>` | a scanner whose errors carry their own place |
/// | `(usize, T, usize)` and `Result<(usize, T, usize), F>` | a scanner written for LALRPOP |
///
/// `S` is any `Into<Span>`, such as `Range<usize>`. `F` is any `Debug + Send + Sync + 'static`, and
/// comes back from [`Error::scanner_error`]. An error with no span is placed right after the last
/// token.
///
/// ```
/// # mod sum { include!("../doctests/sum.rs"); }
/// use sum::Token::{NUM, Plus};
///
/// assert_eq!(sum::parse_tokens([(NUM(1), 0..1), (Plus, 1..2), (NUM(2), 2..3)]), Ok(3));
///
/// let error = sum::parse_tokens([(Ok(NUM(1)), 0..1), (Err("a stray mark"), 1..2)]).unwrap_err();
/// assert_eq!(error.scanner_error(), Some(&"a stray mark"));
/// ```
///
/// The trait is sealed: to use items of another shape, `map` them to one of these.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `{T}` with its span",
    note = "yield `(token, start..end)`, or that in a `Result`"
)]
pub trait TokenItem<T>: IntoToken<T> {}

#[diagnostic::do_not_recommend]
impl<T, Item: IntoToken<T>> TokenItem<T> for Item {}

/// Does the work of [`TokenItem`]. Other crates cannot name it, which is what seals that trait.
pub trait IntoToken<T> {
    /// The token and its span. `offset` is where the last token ended.
    fn into_token<E>(self, offset: usize) -> Result<(T, Span), Error<E>>;
}

impl<T, S: Into<Span>> IntoToken<T> for (T, S) {
    #[inline]
    fn into_token<E>(self, _: usize) -> Result<(T, Span), Error<E>> {
        Ok((self.0, self.1.into()))
    }
}

impl<T, S: Into<Span>, F: Debug + Send + Sync + 'static> IntoToken<T> for (Result<T, F>, S) {
    #[inline]
    fn into_token<E>(self, _: usize) -> Result<(T, Span), Error<E>> {
        let span = self.1.into();
        self.0
            .map(|token| (token, span))
            .map_err(|fault| Error::of_scanner(fault, span))
    }
}

impl<T> IntoToken<T> for (usize, T, usize) {
    #[inline]
    fn into_token<E>(self, _: usize) -> Result<(T, Span), Error<E>> {
        Ok((self.1, Span::new(self.0, self.2)))
    }
}

impl<T, Item: IntoToken<T>, F: Debug + Send + Sync + 'static> IntoToken<T> for Result<Item, F> {
    #[inline]
    fn into_token<E>(self, offset: usize) -> Result<(T, Span), Error<E>> {
        self.map_err(|fault| Error::of_scanner(fault, Span::new(offset, offset)))?
            .into_token(offset)
    }
}
