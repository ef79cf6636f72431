//! The tests of lrgen-core, in one binary.

mod analysis;
mod reader;
mod scanner;
mod sentences;
