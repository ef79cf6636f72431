//! The tests of lrgen-core, in one binary.

mod analysis;
mod scanner;
