//! Random patterns, held equal to what the `regex` crate makes of them.

use fastrand::Rng;
use lrgen_core::scanner::Lexeme;

use super::{build, with_no_rules};

const GREEDY: &[&str] = &["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}"];
const ANY: &[&str] = &[
    "*", "+", "?", "{0,2}", "{2,}", "*?", "+?", "??", "{1,2}?", "{2,}?",
];

fn pattern(random: &mut Rng, depth: usize, atoms: &[&str], repeats: &[&str]) -> String {
    let choice = if depth == 0 { 0 } else { random.usize(..8) };
    let mut part = || pattern(random, depth - 1, atoms, repeats);
    match choice {
        0 => random.choice(atoms).unwrap().to_string(),
        1..4 => part() + &part(),
        4 => format!("(?:{}|{})", part(), part()),
        _ => format!("(?:{}){}", part(), random.choice(repeats).unwrap()),
    }
}

/// For each of `inputs`, how many characters the pattern takes at its start. `None` if the pattern
/// is refused for matching the empty string.
fn lengths(defines: &str, pattern: &str, inputs: &[String]) -> Option<Vec<Option<usize>>> {
    let (grammar, dfa, found) = build(&with_no_rules(&format!("{defines} %skip /{pattern}/")));
    assert!(found.iter().all(|it| it.code == "empty-match"), "{found:?}");
    let dfa = dfa?;
    let length = |input: &String| {
        let (lexeme, span) = dfa.scan(&grammar, input).next()?;
        (lexeme == Lexeme::Skipped).then(|| input[span.range()].chars().count())
    };
    Some(inputs.iter().map(length).collect())
}

fn inputs(random: &mut Rng, pieces: &[&str]) -> Vec<String> {
    let mut input = |_| {
        (0..random.usize(1..8))
            .map(|_| *random.choice(pieces).unwrap())
            .collect()
    };
    (0..30).map(&mut input).collect()
}

#[test]
fn a_lazy_pattern_takes_what_the_regex_crate_takes() {
    let atoms = [
        "a", "b", ".", "[ab]", ";", "(?:)", "(?m:$)", "(?m:^)", r"\z", r"\n",
    ];
    let (random, mut matches) = (&mut Rng::with_seed(1), 0);
    for _ in 0..1_500 {
        // The last repetition makes sure that the pattern is lazy.
        let pattern =
            pattern(random, 4, &atoms, ANY) + random.choice([";+?", "a??", ".*?;"]).unwrap();
        let inputs = inputs(random, &["a", "a", "b", ";", "\n"]);
        let peer = regex::Regex::new(&format!(r"\A(?:{pattern})")).unwrap();
        for (input, length) in inputs
            .iter()
            .zip(lengths("", &pattern, &inputs).unwrap_or_default())
        {
            assert_eq!(
                length,
                peer.find(input).map(|it| it.end()),
                "/{pattern}/ on {input:?}"
            );
            matches += usize::from(length.is_some());
        }
    }
    assert!(matches > 5_000, "{matches}");
}

#[test]
fn a_pattern_over_bytes_takes_the_longest_text_that_regex_bytes_matches() {
    let atoms = [
        "a",
        ".",
        r"\xE9",
        "é",
        "[^a]",
        r"\w",
        r"\S",
        "(?u:[é語])",
        "(?i:A)",
        r"[\x80-\xC3]",
        "(?u:.)",
    ];
    let (random, mut matches) = (&mut Rng::with_seed(2), 0);
    for _ in 0..400 {
        let pattern = pattern(random, 3, &atoms, GREEDY);
        // Each character stands for a byte. `Ã©` is `é` in UTF-8.
        let inputs = inputs(
            random,
            &["a", "a", "é", "Ã©", "è\u{aa}\u{9e}", "\u{a0}", "\n", "ÿ"],
        );
        let peer = regex::bytes::Regex::new(&format!(r"(?-u)\A(?:{pattern})\z")).unwrap();
        let lengths = lengths("%define scanner.input bytes", &pattern, &inputs);
        for (input, length) in inputs.iter().zip(lengths.unwrap_or_default()) {
            let bytes = Vec::from_iter(input.chars().map(|c| c as u8));
            let longest = (1..=bytes.len()).rfind(|&end| peer.is_match(&bytes[..end]));
            assert_eq!(length, longest, "/{pattern}/ on {bytes:?}");
            matches += usize::from(length.is_some());
        }
    }
    assert!(matches > 1_500, "{matches}");
}
