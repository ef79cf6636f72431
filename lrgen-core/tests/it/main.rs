//! The tests of lrgen-core, in one binary.

mod scanner;
