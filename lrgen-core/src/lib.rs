//! The algorithms of lrgen, yacc for Rust: from the text of a `.y` file to a resolved LR table, with
//! no I/O. To generate a parser, use `lrgen-codegen`; this crate is for tools that study grammars.
//!
//! ```text
//! text -> Grammar -> Sets -> Automaton -> Table
//! ```
//!
//! ```
//! use lrgen_core::automaton::{Automaton, StateLimit};
//! use lrgen_core::grammar::Method;
//! use lrgen_core::interpreter::Interpreter;
//! use lrgen_core::{reader, sets::Sets, table::Table};
//!
//! let grammar = reader::read("%token c d %% S : C C ; C : c C | d ;").grammar.unwrap();
//! let sets = Sets::new(&grammar);
//! let build = |method| Automaton::build(&grammar, &sets, method, StateLimit::default());
//!
//! // LALR(1) is canonical LR(1) with same-core item sets merged.
//! let canonical = build(Method::Canonical)?;
//! let merge = canonical.merge();
//! assert_eq!((canonical.item_sets().len(), merge.members.len()), (10, 7));
//! assert_eq!(merge.automaton, build(Method::Lalr)?);
//!
//! let table = Table::new(&grammar, &merge.automaton);
//! let d = grammar.tokens.ids().find(|&id| grammar.tokens[id].name == "d").unwrap();
//! let run = Interpreter::new(&grammar, &table).run(&[d, d]);
//! assert_eq!((run.error, grammar.rule_text(run.reductions[2])), (None, "S: C C".to_owned()));
//! # Ok::<(), lrgen_core::automaton::TooManyStates>(())
//! ```
//!
//! What `lrgen check` says of a grammar comes as data:
//!
//! ```
//! use lrgen_core::check::{Analysis, Options, judge};
//!
//! let grammar = lrgen_core::reader::read("%% e : e '+' e | 'n' ;").grammar.unwrap();
//! let analysis = Analysis::new(&grammar, None).unwrap();
//! assert_eq!(analysis.table.conflict_counts().shift_reduce, 1);
//! assert_eq!(judge(&grammar, &analysis, &Options::default())[0].code, "conflict");
//! ```
#![forbid(unsafe_code)]

pub mod automaton;
pub mod check;
pub mod diagnostic;
pub mod grammar;
pub mod id_set;
pub mod index;
pub mod interpreter;
pub mod reader;
pub mod sets;
pub mod table;

// For the generator and the command, which are released with this crate. Nothing else may rely on them.
#[doc(hidden)]
pub mod classify;
#[doc(hidden)]
pub mod conflict;
#[doc(hidden)]
pub mod ll1;
#[doc(hidden)]
pub mod scanner;
#[doc(hidden)]
pub mod sentences;
#[doc(hidden)]
pub mod trace;
#[doc(hidden)]
pub mod warnings;

mod digraph;
mod wording;
