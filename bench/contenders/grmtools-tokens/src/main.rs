//! grmtools' parser on an array of lexemes.

use std::collections::HashMap;

use cfgrammar::Span;
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRLexError};
use lrpar::{Lexeme, Lexer, NonStreamingLexer};

include!(concat!(env!("BENCH_PARSER"), "/parser.rs"));

struct Scanned<'a>(&'a [DefaultLexeme]);

impl Lexer<DefaultLexerTypes> for Scanned<'_> {
    fn iter(&self) -> Box<dyn Iterator<Item = Result<DefaultLexeme, LRLexError>> + '_> {
        Box::new(self.0.iter().copied().map(Ok))
    }
}

/// There is no text, and no action asks for any.
impl NonStreamingLexer<'static, DefaultLexerTypes> for Scanned<'_> {
    fn span_str(&self, _: Span) -> &'static str {
        ""
    }

    fn span_lines_str(&self, _: Span) -> &'static str {
        ""
    }

    fn line_col(&self, span: Span) -> ((usize, usize), (usize, usize)) {
        ((1, span.start()), (1, span.end()))
    }
}

/// A lexeme's value is where it starts. One that repair inserted has zero.
fn value(lexeme: Result<DefaultLexeme, DefaultLexeme>) -> u64 {
    lexeme.map_or(0, |lexeme| lexeme.span().start() as u64)
}

fn main() {
    let job = harness::Job::from_arguments();
    let ids: HashMap<u16, u32> = include!(concat!(env!("BENCH_PARSER"), "/ids.rs")).into();
    let sentences = job.sentences(|kind, value| DefaultLexeme::new(ids[&kind], value as usize, 1));
    match job.mode.as_str() {
        "repair" => job.time_repairs(&sentences, |lexemes| {
            let (value, errors) = parser_y::parse(&Scanned(lexemes));
            (value.is_some(), errors.len())
        }),
        _ => job.time_all(&sentences, |lexemes| {
            match parser_y::parse(&Scanned(lexemes)) {
                (Some(value), errors) if errors.is_empty() => value,
                _ => panic!("a syntax error"),
            }
        }),
    }
}
