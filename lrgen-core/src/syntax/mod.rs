//! From the text of a grammar file to its syntax.
//!
//! Each notation, such as [`yacc`], has its own kinds of tokens and nodes, and parses any text into
//! a lossless [`tree`] of them. Tools that work on the text use that tree. A second step reads an
//! `ast::File` off it, which has no trivia and no trace of the notation, and is what lowering takes.

pub(crate) mod ast;
pub(crate) mod host_code;
pub(crate) mod limits;
pub(crate) mod literal;
pub(crate) mod pattern;
pub mod tree;
pub mod yacc;
