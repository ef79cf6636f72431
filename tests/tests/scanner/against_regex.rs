//! Generated scanners with context, over bytes and over streams, held equal to a matcher that tries
//! `regex::bytes` on every stretch of the input.

use std::cmp::Reverse;
use std::fmt::Write;

use fastrand::Rng;
use lrgen_codegen::Builder;
use lrgen_tests::scratch::{Scratch, answers};
use regex::bytes::Regex;

const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    r"\n",
    ".",
    "[ab]",
    "[^a]",
    r"\xE9",
    r"[\x80-\xFF]",
    "é",
    "(?s:.)",
];
const BYTES: &[u8] = b"aaaabb\n\xE9\xC3\xA9";

struct Pattern {
    written: String,
    before: &'static str,
    body: Regex,
    after: After,
}

enum After {
    Anchor(&'static str),
    Ahead(Regex),
    NotAhead(Regex),
}

/// A regular expression that does not match the empty string.
fn expression(random: &mut Rng, depth: usize) -> String {
    let choice = random.usize(..if depth == 0 { 1 } else { 6 });
    let mut part = || expression(random, depth - 1);
    match choice {
        0 => ATOMS[random.usize(..ATOMS.len())].to_owned(),
        1 => format!("(?:{}|{})", part(), part()),
        2 => format!("(?:{})+", part()),
        3 => format!("(?:{})*{}", part(), part()),
        4 => format!("{}(?:{})?", part(), part()),
        _ => part() + &part(),
    }
}

fn whole(expression: &str) -> Regex {
    Regex::new(&format!(r"(?-u)\A(?:{expression})\z")).unwrap()
}

/// Where the matches from `start` end, the shortest first.
fn ends<'a>(regex: &'a Regex, text: &'a [u8], start: usize) -> impl Iterator<Item = usize> {
    (start + 1..=text.len()).filter(move |&end| regex.is_match(&text[start..end]))
}

impl Pattern {
    fn random(random: &mut Rng) -> Self {
        let before = ["", "", "", "", r"\A", "(?m:^)"][random.usize(..6)];
        let (body, ahead) = (expression(random, 2), expression(random, 2));
        let (written, after) =
            match ["", "", r"\z", "(?m:$)", "=", "=", "!", "!"][random.usize(..8)] {
                "=" => (format!("(?={ahead})"), After::Ahead(whole(&ahead))),
                "!" => (format!("(?!{ahead})"), After::NotAhead(whole(&ahead))),
                anchor => (anchor.to_owned(), After::Anchor(anchor)),
            };
        let written = format!("{before}{body}{written}");
        Self {
            written,
            before,
            body: whole(&body),
            after,
        }
    }

    /// For a match that ends at `end`, where it ends together with its lookahead, if its context holds.
    fn reach(&self, text: &[u8], start: usize, end: usize) -> Option<usize> {
        let holds = |anchor| match anchor {
            r"\A" => start == 0,
            "(?m:^)" => start == 0 || text[start - 1] == b'\n',
            r"\z" => end == text.len(),
            "(?m:$)" => end == text.len() || text[end] == b'\n',
            _ => true,
        };
        let reach = match &self.after {
            After::Anchor(anchor) => holds(anchor).then_some(end),
            After::Ahead(regex) => ends(regex, text, end).last(),
            After::NotAhead(regex) => ends(regex, text, end).next().is_none().then_some(end),
        };
        reach.filter(|_| holds(self.before))
    }
}

/// The last pattern takes any byte, so there is always a match.
fn naive_scan(patterns: &[Pattern], text: &[u8]) -> String {
    let (mut start, mut tokens) = (0, String::new());
    while start < text.len() {
        let matches = patterns.iter().enumerate().flat_map(|(index, it)| {
            ends(&it.body, text, start)
                .filter_map(move |end| Some((it.reach(text, start, end)?, Reverse(index), end)))
        });
        let (_, Reverse(index), end) = matches.max().unwrap();
        _ = write!(tokens, "{index}@{start}..{end} ");
        start = end;
    }
    tokens
}

fn grammar(patterns: &[Pattern]) -> String {
    let mut text = "%define scanner.input bytes\n%define scanner.stream\n".to_owned();
    for (index, pattern) in patterns.iter().enumerate() {
        _ = writeln!(text, "%token <usize> T /{}/ {{ {index} }}", pattern.written);
    }
    text + "%%\ns -> String : { String::new() } | s T { $1 + &format!(\"{}@{:?} \", $2, @2) } ;"
}

/// Prints the tokens, once it has seen that feeding the bytes in pieces gives the same.
const RUN: &str = r#"
macro_rules! run { ($parser:ident, $text:expr) => {{
    let bytes = Vec::from_iter($text.split_whitespace().map(|it| it.parse::<u8>().unwrap()));
    let whole = $parser::parse(&bytes).unwrap();
    for size in [1, 2, 3, 50] {
        let mut parser = $parser::Parser::new();
        bytes.chunks(size).for_each(|piece| parser.feed(piece).unwrap());
        assert_eq!(parser.finish().unwrap(), whole, "{} in pieces of {size}", stringify!($parser));
    }
    println!("{whole}");
}}}
"#;

#[test]
fn generated_scanners_take_the_longest_match_in_its_context() {
    let random = &mut Rng::with_seed(15);
    let mut case = || {
        let mut patterns = Vec::from_iter((0..random.usize(1..5)).map(|_| Pattern::random(random)));
        let (written, body) = ("(?s:.)".to_owned(), whole("(?s:.)"));
        patterns.push(Pattern {
            written,
            before: "",
            body,
            after: After::Anchor(""),
        });
        // Long runs of one byte make searches that use the memo.
        let mut input = |longest_run: usize| {
            let runs = (0..random.usize(..8))
                .map(|_| vec![BYTES[random.usize(..BYTES.len())]; random.usize(1..=longest_run)]);
            runs.flatten().take(90).collect()
        };
        let inputs: Vec<Vec<u8>> = (0..20)
            .map(|index| input(if index == 0 { 70 } else { 2 }))
            .collect();
        (patterns, inputs)
    };
    let cases = Vec::from_iter((0..30).map(|_| case()));
    let generate = |patterns: &[Pattern]| {
        Builder::new()
            .generate_from("g.y", grammar(patterns))
            .unwrap()
    };
    let parsers = Vec::from_iter(cases.iter().map(|it| generate(&it.0)));
    let scratch = Scratch::new();
    let program = scratch.build_parsers(parsers.iter().map(|it| it.code()), RUN);
    let runs = (cases.iter().enumerate())
        .flat_map(|(index, case)| case.1.iter().map(move |input| (index, input)));
    let spelled = runs.clone().map(|(index, input)| {
        (
            index,
            String::from_iter(input.iter().map(|it| format!("{it} "))),
        )
    });
    for ((index, input), scanned) in runs.zip(answers(&program, spelled)) {
        let patterns = &cases[index].0;
        assert_eq!(
            scanned,
            naive_scan(patterns, input),
            "on {input:?} with\n{}",
            grammar(patterns)
        );
    }
}
