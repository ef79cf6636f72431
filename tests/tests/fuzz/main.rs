//! The fuzzers. Each runs briefly by default. `LRGEN_FUZZ_SECONDS` makes the run longer, and
//! `LRGEN_FUZZ_SEED` starts it from another seed.

mod generator;
mod parsers;
mod reader;
