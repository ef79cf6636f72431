//! From the text of a `.y` file to a resolved LR table, with no I/O.
//!
//! ```text
//! text -> Grammar -> Sets -> Automaton -> Table
//! ```
#![forbid(unsafe_code)]

pub mod automaton;

pub mod check;

pub mod classify;

pub mod conflict;

pub mod diagnostic;

mod digraph;

pub mod grammar;

pub mod id_set;

pub mod index;

pub mod interpreter;
pub mod scanner;

pub mod ll1;

pub mod sets;

pub mod table;

pub mod warnings;

mod wording;

pub mod reader;

pub mod sentences;

pub mod trace;
