//! What an outside scanner failed with. Its type is erased, so that `Error` needs no parameter for it.

use core::any::Any;

use super::heap::Box;

type Erased = Box<dyn Any + Send + Sync>;

/// The value need not be `Clone`, so the clones of an error share it.
#[cfg(target_has_atomic = "ptr")]
#[derive(Clone)]
pub(super) struct ScannerError(super::heap::Arc<Erased>);

/// A target without atomics has no `Arc`, so an error cannot be cloned there.
#[cfg(not(target_has_atomic = "ptr"))]
pub(super) struct ScannerError(Erased);

impl ScannerError {
    pub(super) fn new<F: Any + Send + Sync>(fault: F) -> Self {
        Self::holding(Box::new(fault))
    }

    #[allow(clippy::useless_conversion)]
    fn holding(erased: Erased) -> Self {
        Self(erased.into())
    }

    pub(super) fn downcast_ref<F: Any>(&self) -> Option<&F> {
        self.0.downcast_ref()
    }

    /// The value, if it is an `F` that no clone shares.
    pub(super) fn downcast<F: Any>(self) -> Result<Box<F>, Self> {
        let erased = self.0;
        #[cfg(target_has_atomic = "ptr")]
        let erased = super::heap::Arc::try_unwrap(erased).map_err(Self)?;
        erased.downcast().map_err(Self::holding)
    }
}
