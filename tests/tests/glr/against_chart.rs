//! Compiled parsers of random grammars, with empty rules and cycles, against a chart parser.

use fastrand::Rng;
use lrgen_codegen::Actions;
use lrgen_test_support::{RandomGrammar, Shape};
use lrgen_tests::case::{Case, run_all};

/// Prints the value or the kind of error, and checks that pushing gives the same.
const RUN: &str = r#"
macro_rules! run { ($parser:ident, $words:expr) => {{
    let tokens = $words.split_whitespace().zip(0..).map(|(word, at)| ($parser::Token::from_name(word).unwrap(), at..at + 1));
    let (whole, mut parser) = ($parser::parse_tokens(tokens.clone()), $parser::Parser::new());
    let pushed = tokens.clone().try_for_each(|(token, span)| {
        let is_expected = parser.expected().any(|it| it == token.name());
        let result = parser.push(token, span);
        assert_eq!(is_expected, !result.as_ref().is_err_and(|it| it.found().is_some()));
        result
    });
    let expected = Vec::from_iter(parser.expected());
    assert_eq!(pushed.and(parser.finish()), whole);
    match whole {
        Ok(count) => println!("{count}"),
        Err(error) if error.found().is_some() => { assert!(error.expected().eq(expected)); println!("0") }
        Err(error) => println!("{:?}", error.kind()),
    }
}}}
"#;

/// Each value is the number of its symbol's trees.
fn counting(grammar: &RandomGrammar, merge: &str) -> String {
    let declarations = format!("%glr-parser %type <u64> {}", grammar.nonterminals.join(" "));
    grammar.text_with(&declarations, |_, rule| {
        // With no action a unit rule is skipped outside splits, which must not lose a reading.
        if matches!(&rule.rhs[..], [only] if only.starts_with('n')) {
            return merge.to_owned();
        }
        let factors = (1..).zip(&rule.rhs).filter(|it| it.1.starts_with('n'));
        format!(
            "{merge} {{ 1{} }}",
            String::from_iter(factors.map(|(at, _)| format!(" * ${at}")))
        )
    })
}

#[test]
fn the_verdict_and_the_number_of_trees_are_those_of_a_chart() {
    let shape = Shape {
        tokens: 2..=2,
        nonterminals: 1..=4,
        length: 1..=3,
        token_chance: 0.45,
        empty_chance: 0.15,
        precedence_chance: 0.0,
        prec_chance: 0.0,
        ..Shape::default()
    };
    let case = |seed: u64| {
        let (grammar, merges) = (RandomGrammar::new(seed, &shape), !seed.is_multiple_of(3));
        let text = counting(
            &grammar,
            if merges {
                "%merge <u64::saturating_add>"
            } else {
                ""
            },
        );
        let mut case =
            Case::new(text, Actions::Rust, None).filter(|it| !it.table.conflicts().is_empty())?;
        let (tokens, random) = (case.tokens(), &mut Rng::with_seed(seed));
        let mut input = || {
            (0..random.usize(..7))
                .map(|_| tokens[random.usize(..tokens.len())])
                .collect()
        };
        case.inputs = (0..60).map(|_| input()).collect();
        Some((case, grammar, merges))
    };
    let cases = Vec::from_iter((0..).filter_map(case).take(48));
    let mut seen = [0; 4];
    for trial in run_all(cases.iter().map(|it| &it.0), RUN) {
        let (case, grammar, merges) = &cases[trial.index];
        let names = Vec::from_iter(trial.input.iter().map(|&it| &*case.grammar.tokens[it].name));
        let count = grammar.count_trees(&names);
        let expected = count
            .filter(|&it| *merges || it <= 1)
            .map_or("Ambiguous".to_owned(), |it| it.to_string());
        // The first error of a wrong input may be an ambiguity in front of its syntax error.
        let is_early = count == Some(0) && trial.printed == "Ambiguous";
        assert!(
            trial.printed == expected || is_early,
            "expected {expected}: {trial}"
        );
        seen[count.map_or(3, |it| it.min(2) as usize)] += 1;
    }
    assert!(seen.iter().all(|&it| it > 50), "{seen:?}");
}
