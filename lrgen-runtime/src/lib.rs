//! The stack machine that generated parsers run on.
