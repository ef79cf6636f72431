//! Finds the `source()` of what an action failed with, whatever its type.
//!
//! `Error<E>` is an error for any `E` that can be printed, such as `String`, so it cannot ask `E` for
//! a source. Generated code knows the type, and writes `CauseOf::new(failure).find_cause()`. Rust
//! looks for that method along a chain of `Deref`, and takes the first one whose bound holds:
//!
//! | Receiver | Applies to |
//! |---|---|
//! | [`CauseOf`] | An error, such as one that `thiserror` derives |
//! | [`Pointer`] | A pointer to one, such as `BoxError`, `anyhow::Error` or `miette::Report` |
//! | [`Causeless`] | Anything else |

use core::error::Error;
use core::ops::Deref;

use super::Cause;

/// A failure whose cause is wanted.
pub struct CauseOf<'a, E>(Pointer<'a, E>);

/// A failure that is not an error itself, but may point to one.
pub struct Pointer<'a, E>(&'a E);

/// A failure that has no way to tell a cause.
pub struct Causeless;

impl<'a, E> CauseOf<'a, E> {
    /// Starts the search at `failure`.
    pub fn new(failure: &'a E) -> Self {
        Self(Pointer(failure))
    }
}

impl<'a, E: Error> CauseOf<'a, E> {
    /// The error's source.
    #[must_use]
    pub fn find_cause(&self) -> Cause<'a> {
        self.0.0.source()
    }
}

impl<'a, E: Deref<Target: Error>> Pointer<'a, E> {
    /// The source of the error that it points to.
    #[must_use]
    pub fn find_cause(&self) -> Cause<'a> {
        E::deref(self.0).source()
    }
}

impl Causeless {
    /// Nothing.
    #[must_use]
    #[allow(clippy::unused_self)]
    pub fn find_cause(&self) -> Cause<'static> {
        None
    }
}

impl<'a, E> Deref for CauseOf<'a, E> {
    type Target = Pointer<'a, E>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<E> Deref for Pointer<'_, E> {
    type Target = Causeless;

    fn deref(&self) -> &Causeless {
        &Causeless
    }
}
