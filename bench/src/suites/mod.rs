//! The measurements. Each suite makes one table.

mod advice;
mod compile;
mod errors;
mod explain;
mod generate;
mod glr;
mod growth;
mod parse;
mod size;
mod text;

use anyhow::Result;

use crate::bench::Bench;
use crate::report::Table;

pub struct Suite {
    /// Its name on the command line, and in the manual's markers.
    pub name: &'static str,
    pub title: &'static str,
    pub run: fn(&Bench) -> Result<Table>,
}

const fn suite(name: &'static str, title: &'static str, run: fn(&Bench) -> Result<Table>) -> Suite {
    Suite { name, title, run }
}

/// The suites that cannot do without a slow peer, or are slow themselves.
pub const SLOW: [&str; 7] = [
    "glr",
    "advice",
    "canonical",
    "clean",
    "explain",
    "repair",
    "stream",
];

pub const SUITES: &[Suite] = &[
    suite("parse", "Parsing, for each token", parse::long_inputs),
    suite("short", "One parse of ten tokens", parse::short_inputs),
    suite(
        "generate",
        "Generating PostgreSQL's parser",
        generate::fast_routes,
    ),
    suite(
        "canonical",
        "PostgreSQL's canonical LR(1) collection",
        generate::canonical,
    ),
    suite("size", "The size of PostgreSQL's parser", size::postgres),
    suite("compile", "Compiling a parser", compile::parsers),
    suite("clean", "A clean build", compile::clean_build),
    suite("growth", "Ten times the input", growth::input),
    suite("scale", "Ten times the grammar", growth::grammar),
    suite("scan", "Scanning, for each byte", text::scan),
    suite(
        "json",
        "From text to a value, for each byte",
        text::json_value,
    ),
    suite("stream", "A stream of 1 GB", text::stream),
    suite("glr", "GLR parsing", glr::parsers),
    suite(
        "explain",
        "Counterexamples for `awk.y`",
        explain::counterexamples,
    ),
    suite(
        "advice",
        "Advice on damaged grammars",
        advice::damaged_grammars,
    ),
    suite(
        "repair",
        "Repairing 1,000 damaged PostgreSQL statements",
        errors::repair,
    ),
    suite(
        "overhead",
        "Error handling on valid input, for each token",
        errors::overhead,
    ),
];
