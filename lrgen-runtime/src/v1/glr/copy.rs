//! Clones a value if its type allows that, so that `%merge` needs `Clone` only of what is shared.
//!
//! Generated code knows the type, and writes `CopyOf::new(value).copy()`. Rust takes the method of
//! [`CopyOf`] if its bound holds, and else goes on through `Deref` to that of [`Uncopyable`].

use core::ops::Deref;

/// A value of which a clone is wanted.
pub struct CopyOf<'a, T>(Uncopyable<'a, T>);

/// A value that has no clone.
pub struct Uncopyable<'a, T>(&'a T);

impl<'a, T> CopyOf<'a, T> {
    /// Starts the search at `value`.
    pub fn new(value: &'a T) -> Self {
        Self(Uncopyable(value))
    }
}

impl<T: Clone> CopyOf<'_, T> {
    /// The clone.
    pub fn copy(&self) -> Result<T, &'static str> {
        Ok(self.0.0.clone())
    }
}

impl<T> Uncopyable<'_, T> {
    /// The name of the type.
    pub fn copy(&self) -> Result<T, &'static str> {
        Err(core::any::type_name::<T>())
    }
}

impl<'a, T> Deref for CopyOf<'a, T> {
    type Target = Uncopyable<'a, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}
