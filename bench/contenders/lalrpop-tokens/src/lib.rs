//! LALRPOP's parser on an array of tokens.

#[allow(warnings, clippy::all)]
mod parser {
    include!(concat!(env!("BENCH_PARSER"), "/parser.rs"));
}
include!(concat!(env!("BENCH_PARSER"), "/token.rs"));

#[inline(never)]
pub fn parse(tokens: &[Token]) -> u64 {
    let result = Parser::new().parse(tokens.iter().copied());
    result.unwrap_or_else(|_| panic!("a syntax error"))
}
