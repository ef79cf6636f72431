//! Generates Rust parsers from yacc grammars.

#[doc(hidden)]
pub mod render;
