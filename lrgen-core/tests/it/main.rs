//! The tests of lrgen-core, in one binary.

mod analysis;
mod api;
mod reader;
mod scanner;
mod sentences;
mod support;
mod syntax;

use support::joined;
