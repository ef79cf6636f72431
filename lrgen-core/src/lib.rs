//! The algorithms of lrgen, yacc for Rust: from the text of a `.y` file to a resolved LR table, with
//! no I/O. To generate a parser, use `lrgen-codegen`; this crate is for tools that study grammars.
//!
//! ```text
//! text -> Grammar -> Sets -> Automaton -> Table
//! ```
//!
//! ```
//! use lrgen_core::{check::Analysis, interpreter::Interpreter, reader::read};
//!
//! let grammar = read("%token c d %% S : C C ; C : c C | d ;").grammar.unwrap();
//! let table = Analysis::new(&grammar, None)?.table;
//! assert_eq!((table.states().len(), table.conflicts().len()), (7, 0));
//!
//! let d = grammar.token_named("d").unwrap();
//! let run = Interpreter::new(&grammar, &table).run(&[d, d]);
//! assert_eq!(run.error, None);
//! assert_eq!(grammar.rule_text(run.reductions[2]), "S: C C");
//! # Ok::<(), lrgen_core::diagnostic::Diagnostic>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read a grammar | [`reader::read`], after [`reader::decode`] for a file's bytes |
//! | Build its table, and hear what is wrong with it | [`check::Analysis::new`], [`check::judge`] |
//! | Take one step at a time | [`sets::Sets::new`], [`automaton::Automaton::build`], [`table::Table::new`] |
//! | Make LALR(1) by merging canonical LR(1) states, and see which merged | [`automaton::Automaton::merge`] |
//! | Parse tokens with a table | [`interpreter::Interpreter`] |
//!
//! # What is promised
//!
//! Everything that this documentation shows keeps working in later releases. What is marked
//! `#[non_exhaustive]` may gain fields or variants.
//!
//! Nothing else is promised:
//!
//! - **Hidden items.** Whatever is `#[doc(hidden)]` is public only for `lrgen-codegen` and the `lrgen`
//!   command, which require this very version. That covers actions and types, the scanner,
//!   counterexamples, LL(1), traces, random sentences, and how a table is stored.
//! - **Wording.** A diagnostic's [`code`](diagnostic::Diagnostic::code) stays, but its text may
//!   change, and there may be new warnings. `Debug` output may change.
//! - **Values that do not belong together.** Public fields are there to be read. An identifier, a
//!   set, an automaton or a table is good only with the grammar that it came from, unchanged.
//!   Otherwise a call may panic or give a wrong answer.
#![forbid(unsafe_code)]

pub mod automaton;
pub mod check;
pub mod diagnostic;
pub mod grammar;
pub mod index;
pub mod interpreter;
pub mod reader;
pub mod sets;
pub mod table;

// For the generator and the command, which are released with this crate. Nothing else may rely on them.
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod classify;
#[doc(hidden)]
pub mod conflict;
#[doc(hidden)]
pub mod ebnf;
#[doc(hidden)]
pub mod guide;
#[doc(hidden)]
pub mod input;
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod inspect;
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod ll1;
#[doc(hidden)]
pub mod phrase;
#[doc(hidden)]
pub mod scanner;
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod sentences;
#[doc(hidden)]
pub mod sort;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod trace;
#[doc(hidden)]
pub mod warnings;

mod analysis;
mod digraph;
mod lower;
mod method;
mod resolve;
mod wording;
