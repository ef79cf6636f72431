//! End-to-end tests. Each grammar under `src/` is compiled in, and sits beside the tests that use it.
//! Tests that make grammars as they run compile them through `scratch`.
#![cfg(test)]

mod actions;
mod api;
mod build_script;
mod case;
mod default_type;
mod differential;
mod frozen;
mod fuzz;
mod hygiene;
mod large;
mod manual;
mod messages;
mod mixed;
mod postgres;
mod reader;
mod recovery;
mod refusals;
mod repair;
mod scanner;
mod scratch;
mod slips;
mod sugar;
mod trees;
mod typed;
mod words;
