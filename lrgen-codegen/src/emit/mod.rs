//! Writes the parts of a generated module that are the same whichever back end parses.
//!
//! A back end calls [`file::write`], and from there the other modules as it needs them:
//!
//! - [`api`] writes the public functions and `Parser` around the bodies that the back end supplies.
//! - [`reduction`] turns a rule's calls and value into Rust expressions.
//! - [`scanner`] and [`token_methods`] implement the runtime's traits for the type `__Values`, which
//!   the back end declares.
//!
//! Nothing here knows of any back end.

pub(crate) mod api;
pub(crate) mod arrays;
mod bounds;
mod exports;
pub(crate) mod file;
pub(crate) mod functions;
pub(crate) mod guide;
pub(crate) mod line_comments;
mod macros;
pub(crate) mod output;
pub(crate) mod parameters;
pub(crate) mod reduction;
pub(crate) mod scanner;
mod standalone;
mod syntax_tree;
pub(crate) mod token;
pub(crate) mod token_methods;
mod typed_tree;
