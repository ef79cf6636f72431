//! The trees that generated parsers build.

mod syntax;
mod typed;
