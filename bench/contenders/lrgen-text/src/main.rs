//! lrgen's scanners, and its parser from JSON text to a value.

lrgen_runtime::include_parser!(c_tokens);
lrgen_runtime::include_parser!(json);
lrgen_runtime::include_parser!(json_tokens);

use std::hint::black_box;

use lrgen_runtime::{Error, Span};

fn checksum<T>(
    tokens: impl Iterator<Item = Result<(T, Span), Error>>,
    kind: impl Fn(T) -> u64,
) -> u64 {
    tokens.fold(0, |checksum, item| {
        let (token, span) = item.expect("a token");
        harness::mix_token(checksum, kind(token), span.start..span.end)
    })
}

fn main() {
    let job = harness::Job::from_arguments();
    let text = job.text();
    match job.mode.as_str() {
        "json" => job.time(
            || checksum(json_tokens::scan(black_box(text)), |token| token as u64),
            |sum| sum,
        ),
        "c" => job.time(
            || checksum(c_tokens::scan(black_box(text)), |token| token as u64),
            |sum| sum,
        ),
        _ => job.time(
            || json::parse(text),
            |value| value.expect("valid JSON").checksum(),
        ),
    }
}
