//! Generates Rust parsers from yacc grammars.
