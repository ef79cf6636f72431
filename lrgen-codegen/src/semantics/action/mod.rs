//! Reads and checks the code of one action.

mod aliases;
pub(crate) mod body;
mod lints;
pub(crate) mod macros;
pub(crate) mod modes;
pub(crate) mod references;
pub(crate) mod returns;
pub(crate) mod steering;
