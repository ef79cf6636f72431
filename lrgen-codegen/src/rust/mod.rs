//! The Rust in a grammar: reading it, checking it, and leading the compiler's errors back to it.

pub(crate) mod bounds;
pub(crate) mod lexed;
pub(crate) mod lifetimes;
pub(crate) mod names;
pub(crate) mod origin;
pub(crate) mod parameters;
pub(crate) mod prologue;
pub(crate) mod types;
