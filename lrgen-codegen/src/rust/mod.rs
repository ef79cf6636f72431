//! Reads the Rust that a grammar file holds: tokens, lifetimes, parameters and items.
//!
//! This is the lowest layer. It knows Rust's syntax, and nothing of rules or of parsers.

pub(crate) mod attributes;
pub(crate) mod bindings;
pub(crate) mod exits;
pub(crate) mod generics;
pub(crate) mod items;
pub(crate) mod lexed;
pub(crate) mod lifetimes;
pub(crate) mod names;
mod nesting;
pub(crate) mod parameters;
pub(crate) mod shadows;
pub(crate) mod snippet;
