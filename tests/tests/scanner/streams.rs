//! However a text is cut into pieces, it parses as it does whole.

use std::error::Error as _;
use std::io::{self, Read};

use fastrand::Rng;
use lrgen_runtime::{Error, ErrorKind, include_parser};

include_parser!(stream, "scanner/stream");

const PARTS: &[&str] = &[
    "a", "é語", " ", "\n", "(", "(", ")", "!", "=", ".", "..", "r#\"", "\"#", "/*", "*/", "#!",
    "\u{feff}",
];

fn outcome(result: Result<String, Error>) -> String {
    result.unwrap_or_else(|error| format!("{error} {:?} {:?}", error.kind(), error.span()))
}

/// Cuts `text` before each character for which `cuts` says so.
fn fed(parser: &mut stream::Parser, text: &str, mut cuts: impl FnMut() -> bool) -> String {
    let mut start = 0;
    let ends = text.char_indices().map(|it| it.0).filter(|_| cuts());
    let fed = (ends.chain([text.len()]))
        .try_for_each(|end| parser.feed(&text[std::mem::replace(&mut start, end)..end]));
    outcome(fed.and(parser.finish()))
}

/// Gives a few bytes at a time, is often interrupted, and ends in `end`.
struct Trickle<'a> {
    bytes: &'a [u8],
    random: Rng,
    end: Option<io::ErrorKind>,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.random.usize(..8), self.end) {
            (0, _) => Err(io::ErrorKind::Interrupted.into()),
            (_, Some(kind)) if self.bytes.is_empty() => Err(kind.into()),
            (most, _) => self.bytes.read(&mut buffer[..most]),
        }
    }
}

fn read(bytes: &[u8], end: Option<io::ErrorKind>) -> Result<String, Error> {
    let random = Rng::with_seed(1);
    stream::parse_reader(Trickle { bytes, random, end })
}

#[test]
fn every_way_of_cutting_a_short_text_gives_what_parse_gives() {
    let (random, parser, mut accepted) = (&mut Rng::with_seed(1), &mut stream::Parser::new(), 0);
    for _ in 0..600 {
        let parts = (0..random.usize(..7)).map(|_| PARTS[random.usize(..PARTS.len())]);
        let text = String::from_iter(parts.flat_map(str::chars).take(8));
        accepted += usize::from(stream::parse(&text).is_ok());
        let expected = outcome(stream::parse(&text));
        for cuts in 0..1_u32 << text.chars().count() {
            let mut places = 0..;
            let next = || places.next().is_some_and(|place| cuts >> place & 1 == 1);
            assert_eq!(fed(parser, &text, next), expected, "{text:?}");
        }
        assert_eq!(outcome(read(text.as_bytes(), None)), expected, "{text:?}");
    }
    assert!(accepted > 100, "{accepted}");
}

/// These are long enough for the place of the error to have been dropped when it is found.
#[test]
fn a_long_text_gives_the_same_value_or_the_same_place_of_its_error() {
    let (random, parser) = (&mut Rng::with_seed(2), &mut stream::Parser::new());
    let valid = [
        "é語 ",
        "f (x) ",
        "\n=t é\n",
        "r#\"\"\n\"#",
        "/* /* é */\n*/",
        "..",
        "\n",
        " ",
    ];
    for (opener, closer) in [
        ("(", ")"),
        ("(", "!"),
        ("/*", ""),
        ("", "?"),
        ("(", ""),
        ("", "r#\""),
    ]
    .repeat(5)
    {
        let mut filler = || {
            String::from_iter(
                (0..random.usize(1_000..4_000)).map(|_| valid[random.usize(..valid.len())]),
            )
        };
        let text = format!("{} {opener}{} {closer}", filler(), filler());
        let expected = outcome(stream::parse(&text));
        for period in [1, 7, 5_000] {
            assert_eq!(fed(parser, &text, || random.usize(..period) == 0), expected);
        }
        assert_eq!(outcome(read(text.as_bytes(), None)), expected);
    }
}

#[test]
fn a_token_may_be_as_long_as_the_limit_and_no_longer() {
    let parser = &mut stream::Parser::new();
    for cuts in [false, true] {
        let mut word = |length| fed(parser, &format!(".\n.{}.", "a".repeat(length)), || cuts);
        assert!(word(100).contains("a@3..103"));
        assert!(
            word(200).starts_with("2:2: a token and its lookahead pass the limit of 100 bytes")
        );
    }
}

#[test]
fn a_reader_that_fails_or_gives_no_utf_8_is_an_error_with_a_place() {
    let error = read(b"a\nbc", Some(io::ErrorKind::TimedOut)).unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string().as_str()),
        (ErrorKind::Io, "2:3: cannot read the input: timed out")
    );
    let cause = error.source().unwrap().downcast_ref::<io::Error>();
    assert_eq!(cause.unwrap().kind(), io::ErrorKind::TimedOut);
    for bytes in [&b"a\nb\xFFc"[..], b"a\nb\xC3"] {
        assert_eq!(
            read(bytes, None).unwrap_err().to_string(),
            "2:2: invalid UTF-8"
        );
    }
}
