//! The back ends. Each turns a grammar's semantics into a parser of its own kind, and calls
//! [`emit`](crate::emit) for all that parsers have in common.

pub(crate) mod table;
