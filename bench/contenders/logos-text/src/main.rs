//! logos' scanners.

mod c;
mod json;

use std::hint::black_box;

use logos::Logos;

fn scan<'a, T>(text: &'a str, kind: impl Fn(T) -> u64) -> u64
where
    T: Logos<'a, Source = str, Error = (), Extras = ()>,
{
    T::lexer(black_box(text))
        .spanned()
        .fold(0, |checksum, (token, span)| {
            harness::mix_token(checksum, kind(token.expect("a token")), span)
        })
}

fn main() {
    let job = harness::Job::from_arguments();
    let text = job.text();
    match job.mode.as_str() {
        "json" => job.time(|| scan(text, |token: json::Token| token as u64), |sum| sum),
        _ => job.time(|| scan(text, |token: c::Token| token as u64), |sum| sum),
    }
}
