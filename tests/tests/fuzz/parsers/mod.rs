//! Mutated texts through parsers that have a scanner, and recovery or repair.

use std::cell::Cell;

use fastrand::Rng;
use lrgen_runtime::{Error, ErrorKind, Location, Span, include_parser};
use lrgen_test_support::fuzz_seeds;

include_parser!(recovering, "fuzz/parsers/recovering");
include_parser!(repairing, "fuzz/parsers/repairing");

const QUICK_ROUNDS: u64 = 1500;
const SAMPLE: &str = "let été = (1 - x) < 2;\r\n{ a --> b -> \"t ${ let - \"語\" } u\"; /* a /* b */ */ }\n\
    raw ( ? \"\n\tlet let = 3; ";
const PIECES: &str = "let raw fail ! ; ; = ( ) { } \" ${ $ /* */ - ---- -> < x é 語 7 999 1. ? \u{301} 🦀 \0 \u{feff}";

thread_local! {
    static LIVE: Cell<usize> = const { Cell::new(0) };
    /// How many more values a parse may make before it counts as endless.
    static FUEL: Cell<usize> = const { Cell::new(0) };
}

/// A value that is counted while it lives, and knows the span that it was made for.
pub struct Stamp(Span);

impl Stamp {
    fn new(span: Span) -> Self {
        FUEL.set(FUEL.get().checked_sub(1).expect("the parse does not end"));
        LIVE.set(LIVE.get() + 1);
        Self(span)
    }
}

impl Drop for Stamp {
    fn drop(&mut self) {
        LIVE.set(LIVE.get() - 1);
    }
}

/// Checks that recovery has kept values and spans in step.
fn join<const N: usize>(span: Span, parts: [(Stamp, Span); N]) -> Stamp {
    for (stamp, span) in parts {
        assert_eq!(stamp.0, span);
    }
    Stamp::new(span)
}

fn mutate(text: &mut String, random: &mut Rng) {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let longest = *random.choice(&[1, 3, 40]).unwrap();
    let end = text.ceil_char_boundary(start + random.usize(..=longest));
    let piece = random.choice(Vec::from_iter(PIECES.split(' '))).unwrap();
    let replacement = match random.u8(..12) {
        0..3 => String::new(),
        3..6 => format!(" {piece} "),
        6..9 => piece.to_owned(),
        9 => piece.repeat(random.usize(..120)),
        10 => text[start..end].repeat(random.usize(2..8)),
        _ => return text.truncate(start),
    };
    text.replace_range(start..end, &replacement);
}

type Recovered = (Option<Vec<Stamp>>, Vec<Error>);

fn check(text: &str, parse: fn(&str) -> Result<Vec<Stamp>, Error>, recover: fn(&str) -> Recovered) {
    FUEL.set(300 * (text.len() + 10));
    let (first, (value, errors)) = (parse(text), recover(text));
    let gist = |error: &Error| (error.kind(), error.span(), Vec::from_iter(error.expected()));
    assert_eq!(first.as_ref().err().map(gist), errors.first().map(gist));
    assert!(value.is_some() || !errors.is_empty());
    assert!(errors.len() <= 2 * text.len() + 2);

    let mut spans = Vec::from_iter(value.iter().flatten().map(|stamp| stamp.0));
    for error in &errors {
        assert_eq!(
            error.location(),
            Some(Location::of(text, error.span().start))
        );
        assert!(error.render(text).ends_with('^'));
        if let ErrorKind::UnexpectedToken | ErrorKind::BadText = error.kind() {
            assert!(error.expected().all(|name| Some(name) != error.found()));
        }
        let edits = error.repairs().iter().flat_map(|repair| repair.edits());
        spans.extend(edits.map(|edit| edit.span).chain([error.span()]));
    }
    for span in spans {
        assert!(text.get(span.range()).is_some(), "{span:?}");
    }
    drop((first, value));
    assert_eq!(LIVE.get(), 0);
}

#[test]
fn no_text_breaks_a_parser() {
    FUEL.set(usize::MAX);
    assert!(recovering::parse(SAMPLE).is_ok() && repairing::parse(SAMPLE).is_ok());
    for seed in fuzz_seeds(QUICK_ROUNDS) {
        let random = &mut Rng::with_seed(seed);
        let mut text = SAMPLE.repeat(random.usize(1..4));
        for _ in 0..1 << random.u8(..6) {
            mutate(&mut text, random);
        }
        let outcome = std::panic::catch_unwind(|| {
            check(&text, recovering::parse, recovering::parse_recovering);
            check(&text, repairing::parse, repairing::parse_recovering);
        });
        assert!(outcome.is_ok(), "seed {seed}: {text:?}");
    }
}
