//! The plain scanner and generated ones, held equal to a naive one on random sets of patterns.

use std::fmt::Write;
use std::process::Command;

use fastrand::Rng;
use lrgen_codegen::pipeline::Request;
use lrgen_core::reader;
use lrgen_core::scanner::{self, Lexeme};

use super::naive::{self, Pattern, Regex, letter};
use crate::scratch::{Scratch, feed};

struct Case {
    patterns: Vec<Pattern>,
    grammar: String,
    inputs: Vec<String>,
}

impl Case {
    /// Every fourth has keywords, every twelfth too many for direct code, and every third has modes.
    fn new(seed: u64, input_count: usize, longest_input: usize) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut words: Vec<String> = match seed % 12 {
            0 => (0..150).map(|_| word(random, 14)).collect(),
            4 | 8 => (0..8).map(|_| word(random, 4)).collect(),
            _ => Vec::new(),
        };
        words.sort();
        words.dedup();
        let mut regexes =
            Vec::from_iter((0..random.usize(1..6)).map(|_| (Regex::random(random), None)));
        if !words.is_empty() {
            let body = Regex::Class(vec![('a', ['d', 'é'][random.usize(..2)])], false).into();
            regexes.push((
                Regex::Repeat {
                    body,
                    min: 1,
                    max: None,
                    is_lazy: false,
                },
                None,
            ));
        }
        regexes.extend(
            words
                .into_iter()
                .map(|word| (Regex::literal(&word), Some(word))),
        );
        random.shuffle(&mut regexes);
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
            let lines = dfa
                .scan(&grammar, input)
                .filter_map(|(lexeme, span)| match lexeme {
                    Lexeme::Token(token) => Some(format!(
                        "{} {:?}\n",
                        grammar.tokens[token].name,
                        span.range()
                    )),
                    Lexeme::Unmatched | Lexeme::Unclosed(_) => {
                        Some(format!("? {:?}\n", span.range()))
                    }
                    Lexeme::Skipped => None,
                });
            case.check(input, &String::from_iter(lines));
        }
    }
}

/// Reads a scanner's number and a text from each line, and prints what `naive::scan` does, and `;`.
const PROGRAM: &str = r#"
macro_rules! scanners {
    ($($name:ident)*) => {
        $(mod $name;)*
        const SCANNERS: &[fn(&str)] = &[$(|text| for item in $name::scan(text) {
            match item {
                Ok((token, span)) => println!("{} {span:?}", token.name()),
                Err(error) => println!("? {:?}", error.span()),
            }
        }),*];
    };
}

fn main() {
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let (number, text) = line.split_once(' ').unwrap();
        SCANNERS[number.parse::<usize>().unwrap()](text);
        print!(";");
    }
}
"#;

#[test]
fn generated_scanners_take_the_longest_match() {
    let cases: Vec<Case> = (0..36).map(|seed| Case::new(seed, 25, 70)).collect();
    let (scratch, mut names, mut lines) = (Scratch::new(), String::new(), String::new());
    for (number, case) in cases.iter().enumerate() {
        let code = Request::default().generate("random.y", &case.grammar).code;
        scratch.write(&format!("s{number}.rs"), code.expect(&case.grammar));
        write!(names, " s{number}").unwrap();
        lines.extend(
            case.inputs
                .iter()
                .map(|input| format!("{number} {input}\n")),
        );
    }
    let program = scratch.build(&format!("{PROGRAM}\nscanners!({names});"));
    let printed = feed(&mut Command::new(program), &lines);
    let mut scanned = printed.split(';');
    for case in &cases {
        for input in &case.inputs {
            case.check(input, scanned.next().unwrap());
        }
    }
}
