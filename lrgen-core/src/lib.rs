//! From the text of a `.y` file to a resolved LR table, with no I/O.
#![forbid(unsafe_code)]

pub mod diagnostic;

pub mod grammar;

pub mod index;

pub mod scanner;
