//! The least crate with lrgen in its build script.

lrgen_runtime::include_parser!(calc);

pub fn evaluate(text: &str) -> Option<u64> {
    calc::parse(text).ok()
}
