//! lrgen's parser on an array of tokens.

use std::ops::Range;

pub mod parser {
    include!(concat!(env!("BENCH_PARSER"), "/parser.rs"));
}
use parser::{Parser, Token};

fn spanned(tokens: &[Token]) -> impl Iterator<Item = (Token, Range<usize>)> {
    let tokens = tokens.iter().enumerate();
    tokens.map(|(index, &token)| (token, index..index + 1))
}

#[inline(never)]
pub fn parse(tokens: &[Token]) -> u64 {
    parser::parse_tokens(spanned(tokens)).expect("valid input")
}

pub fn accepts(tokens: &[Token]) -> bool {
    parser::parse_tokens(spanned(tokens)).is_ok()
}

#[inline(never)]
pub fn parse_in(parser: &mut Parser, tokens: &[Token]) -> u64 {
    parser.parse_tokens(spanned(tokens)).expect("valid input")
}

/// The value, and the number of errors.
#[cfg(feature = "recover")]
#[inline(never)]
pub fn parse_recovering(tokens: &[Token]) -> (Option<u64>, usize) {
    let (value, errors) = parser::parse_tokens_recovering(spanned(tokens));
    (value, errors.len())
}

/// Parses `times` copies of the tokens as one input, which is never in memory.
#[cfg(feature = "recover")]
pub fn parse_stream(tokens: &[Token], times: usize) -> u64 {
    let stream = (0..times).flat_map(|_| spanned(tokens));
    let (value, errors) = parser::parse_tokens_recovering(stream);
    value.filter(|_| errors.is_empty()).expect("valid input")
}
