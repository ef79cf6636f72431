//! Generates Rust parsers from yacc grammars, in `build.rs` or wherever else it is called.
//!
//! ```no_run
//! // build.rs: each `.y` under `src/` becomes `OUT_DIR/<its path under src/>.rs`.
//! fn main() -> Result<(), lrgen_codegen::Error> {
//!     lrgen_codegen::build()
//! }
//! ```
//!
//! `lrgen_runtime::include_parser!(calc);` then declares the module made from `src/calc.y`.
//! [`Builder`] has the options.
#![forbid(unsafe_code)]

mod actions;
mod backend;
mod builder;
mod cargo;
mod emit;
mod error;
mod generated;
mod header;
mod rust;
mod search;
mod semantics;
mod stamps;

// The command line's parts. It is released with this crate, and nothing else may rely on them.
#[doc(hidden)]
pub mod disk;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod messages;
#[doc(hidden)]
pub mod pipeline;
#[doc(hidden)]
pub mod render;

pub use actions::Actions;
pub use builder::Builder;
pub use error::Error;
pub use generated::Generated;
pub use lrgen_core::grammar::{Method, UnknownMethod};

/// Generates a parser from each `.y` file under `src/`, as [`Builder::build`] does by default.
///
/// # Errors
/// If a grammar is at fault, or a file cannot be read or written.
pub fn build() -> Result<(), Error> {
    Builder::new().build()
}
