//! Generated parsers on valid input: their API, their actions and their values.

mod actions;
mod against_interpreter;
mod api;
mod default_type;
mod frozen;
mod large_grammars;
mod postgres;
mod sugar;
