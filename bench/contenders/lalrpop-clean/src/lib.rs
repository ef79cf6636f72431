//! The least crate with LALRPOP in its build script.

lalrpop_util::lalrpop_mod!(calc);

#[cfg(feature = "lexer")]
pub fn evaluate(text: &str) -> Option<u64> {
    calc::SumParser::new().parse(text).ok()
}

#[cfg(not(feature = "lexer"))]
pub fn evaluate(text: &str) -> Option<u64> {
    calc::SumParser::new().parse(text.chars()).ok()
}
