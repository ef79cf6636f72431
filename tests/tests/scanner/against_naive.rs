//! The plain scanner and generated ones, held equal to a naive one on random sets of patterns.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use lrgen_codegen::Builder;
use lrgen_core::reader;
use lrgen_core::scanner::{self, Lexeme};

use lrgen_tests::naive_scanner::{self as naive, Pattern, Regex, letter};
use lrgen_tests::scratch::{Scratch, answers};

struct Case {
    patterns: Vec<Pattern>,
    grammar: String,
    inputs: Vec<String>,
}

impl Case {
    /// Every fourth has keywords, every twelfth too many for direct code, and every third has modes.
    fn new(seed: u64, input_count: usize, longest_input: usize) -> Self {
        let random = &mut Rng::with_seed(seed);
        let keywords = match seed % 12 {
            0 => (0..150).map(|_| word(random, 14)).collect(),
            4 | 8 => (0..8).map(|_| word(random, 4)).collect(),
            _ => BTreeSet::new(),
        };
        let regexes = regexes(keywords, random);
        let has_modes = seed % 3 == 1;
        let pattern = |(regex, literal)| Pattern {
            regex,
            literal,
            is_skipped: random.usize(..5) == 0,
            modes: [[true, false], [true, true], [false, true]]
                [random.usize(..3) * usize::from(has_modes)],
            switch: ["", "", "%push(other)", "%pop", "%switch(other)"]
                [random.usize(..5) * usize::from(has_modes)],
        };
        let patterns: Vec<Pattern> = regexes.into_iter().map(pattern).collect();
        Self {
            grammar: grammar(&patterns),
            inputs: (0..input_count)
                .map(|_| input(&patterns, longest_input, random))
                .collect(),
            patterns,
        }
    }

    #[track_caller]
    fn check(&self, input: &str, scanned: &str) {
        let expected = naive::scan(&self.patterns, input);
        assert_eq!(scanned, expected, "on {input:?} with\n{}", self.grammar);
    }
}

/// Random patterns and `keywords`, which come with a pattern for names. A keyword has its text beside it.
fn regexes(keywords: BTreeSet<String>, random: &mut Rng) -> Vec<(Regex, Option<String>)> {
    let mut regexes =
        Vec::from_iter((0..random.usize(1..6)).map(|_| (Regex::random(random), None)));
    if !keywords.is_empty() {
        let body = Regex::Class(vec![('a', ['d', 'é'][random.usize(..2)])], false).into();
        let name = Regex::Repeat {
            body,
            min: 1,
            max: None,
            is_lazy: false,
        };
        regexes.push((name, None));
    }
    regexes.extend(
        keywords
            .into_iter()
            .map(|it| (Regex::literal(&it), Some(it))),
    );
    random.shuffle(&mut regexes);
    regexes
}

fn word(random: &mut Rng, longest: usize) -> String {
    let length = random.usize(1..=longest);
    (0..length).map(|_| letter(random).max('a')).collect()
}

fn grammar(patterns: &[Pattern]) -> String {
    let mut text = String::from("%mode other { }\n");
    for (index, pattern) in patterns.iter().enumerate() {
        let modes = match pattern.modes {
            [true, true] => "*",
            [true, false] => "initial",
            _ => "other",
        };
        let declaration = if pattern.is_skipped {
            "%skip".to_owned()
        } else {
            format!("%token T{index}")
        };
        let matcher = match &pattern.literal {
            Some(word) => format!("\"{word}\""),
            None => format!("/{}/", pattern.regex),
        };
        writeln!(
            text,
            "%mode {modes} {{ {declaration} {matcher} {} }}",
            pattern.switch
        )
        .unwrap();
    }
    text + "%%\ns : %empty ;\n"
}

/// Matches, matches cut short, which make a scanner back up, and noise.
fn input(patterns: &[Pattern], longest: usize, random: &mut Rng) -> String {
    let mut text = String::new();
    for _ in 0..random.usize(..6) {
        patterns[random.usize(..patterns.len())]
            .regex
            .sample(random, &mut text);
        match random.usize(..4) {
            0 => _ = text.pop(),
            1 => text.push(letter(random)),
            _ => {}
        }
    }
    text.chars().take(longest).collect()
}

#[test]
fn the_plain_scanner_takes_the_longest_match() {
    for case in (1_000..1_200).map(|seed| Case::new(seed, 10, 20)) {
        let grammar = reader::read(&case.grammar).grammar.expect(&case.grammar);
        let dfa = scanner::build(&grammar, &mut Vec::new()).expect(&case.grammar);
        for input in &case.inputs {
            let items = dfa.scan(&grammar, input).filter_map(|(lexeme, span)| {
                let name = match lexeme {
                    Lexeme::Token(token) => &grammar.tokens[token].name,
                    Lexeme::Unmatched | Lexeme::Unclosed(_) => "?",
                    Lexeme::Skipped => return None,
                };
                Some(format!("{name} {:?}; ", span.range()))
            });
            case.check(input, &String::from_iter(items));
        }
    }
}

/// Prints what [`naive::scan`] returns.
const RUN: &str = r#"
macro_rules! run { ($parser:ident, $text:expr) => {{
    for item in $parser::scan($text) {
        match item {
            Ok((token, span)) => print!("{} {span:?}; ", token.name()),
            Err(error) => print!("? {:?}; ", error.span()),
        }
    }
    println!();
}}}
"#;

#[test]
fn generated_scanners_take_the_longest_match() {
    let cases = Vec::from_iter((0..36).map(|seed| Case::new(seed, 25, 70)));
    let generate = |case: &Case| Builder::new().generate_from("random.y", &case.grammar);
    let parsers = Vec::from_iter(cases.iter().map(|case| generate(case).unwrap()));
    let scratch = Scratch::new();
    let program = scratch.build_parsers(parsers.iter().map(|it| it.code()), RUN);
    let runs = (cases.iter().enumerate())
        .flat_map(|(index, case)| case.inputs.iter().map(move |input| (index, input)));
    for ((index, input), scanned) in runs.clone().zip(answers(&program, runs)) {
        cases[index].check(input, &scanned);
    }
}
