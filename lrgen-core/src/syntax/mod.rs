//! From the text of a grammar file to its syntax.

pub(crate) mod ast;
pub(crate) mod host_code;
pub(crate) mod limits;
pub(crate) mod literal;
pub(crate) mod yacc;
