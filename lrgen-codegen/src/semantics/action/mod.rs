//! Reads and checks the code of one action.

pub(crate) mod body;
mod lints;
pub(crate) mod macros;
pub(crate) mod modes;
pub(crate) mod references;
