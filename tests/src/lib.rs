//! What the end-to-end suites in `tests/` share: ways to compile and run generated parsers, and plain
//! implementations to compare them with. `docs/testing.md` describes the layout.
// Only the suites next door use this crate.
#![allow(missing_docs)]

pub mod case;
pub mod inputs;
pub mod naive_scanner;
pub mod postgres;
pub mod scratch;
pub mod steps;
