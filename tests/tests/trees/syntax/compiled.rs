//! Syntax trees of random and real grammars, and in other crates' settings.

use std::fmt::Write;
use std::fs;

use fastrand::Rng;
use lrgen_codegen::{Actions, Builder};
use lrgen_core::grammar::{Origin, TokenId};
use lrgen_test_support::{RandomGrammar, Shape, Workdir, corpus, grammars_in};
use lrgen_tests::case::{Case, run_all};
use lrgen_tests::scratch::{Scratch, repository, run, succeed};

/// Prints the tree of each line `INDEX TOKEN...` in brackets, after making sure that it is whole.
const RUN: &str = r#"
macro_rules! run { ($parser:ident, $words:expr) => {{
    let mut known = std::collections::HashMap::new();
    let token = |name| *known.entry(name).or_insert_with(|| $parser::Token::from_name(name).unwrap());
    let tokens = $words.split_whitespace().map(token).zip((0..).map(|at| at..at + 1));
    let mut line = String::new();
    if let (Some(tree), _) = $parser::parse_tokens_recovering(tokens) {
        assert_eq!(tree.to_string(), $words);
        for event in tree.root().events() {
            match event {
                $parser::Event::Enter(node) => line.extend([" (", node.kind().name()]),
                $parser::Event::Token(token) => line.extend([" ", token.kind().name()]),
                $parser::Event::Leave(_) => line.push(')'),
            }
        }
    }
    println!("{line}");
}}}
"#;

fn builder() -> Builder {
    Builder::new().actions(Actions::Tree).allow_conflicts(true)
}

/// The tree of a valid input, from the plain interpreter's reductions.
fn predict(case: &Case, input: &[TokenId]) -> Option<String> {
    let (grammar, mut interpreter, mut stack) = (&case.grammar, case.interpreter(), Vec::new());
    for &token in input.iter().chain([&TokenId::END]) {
        let is_shifted = interpreter.feed(token, |rule| {
            let rule = &grammar.rules[rule];
            let parts: String = stack.drain(stack.len() - rule.rhs.len()..).collect();
            stack.push(match &grammar.nonterminals[rule.lhs] {
                lhs if lhs.origin == Origin::Written => format!(" ({}{parts})", lhs.name),
                _ => parts,
            });
        });
        is_shifted.then(|| stack.push(format!(" {}", grammar.tokens[token].name)))?;
    }
    Some(stack.swap_remove(0))
}

/// Compiles the cases, holds the trees of valid inputs against the interpreter's, and returns how
/// many inputs were valid and how many recovered.
fn compare(cases: &[Case]) -> (usize, usize) {
    let (mut valid, mut recovered) = (0, 0);
    for trial in run_all(cases.iter(), RUN) {
        if let Some(tree) = predict(trial.case, trial.input) {
            assert_eq!(trial.printed, tree, "{trial}");
            valid += 1;
        } else if !trial.printed.is_empty() {
            assert!(trial.printed.contains("(error"), "{trial}");
            recovered += 1;
        }
    }
    (valid, recovered)
}

fn recovering_case(seed: u64) -> Option<Case> {
    let shape = Shape {
        token_chance: 0.5,
        error_chance: 0.12,
        ..Shape::default()
    };
    let text = RandomGrammar::new(seed, &shape).to_string();
    let mut case = Case::new(text, Actions::Tree, None)
        .filter(|case| case.table.rows.len() > 6 && case.shifts_error())?;
    let (sentences, random) = (case.sentences(seed, 20, 14), &mut Rng::with_seed(seed));
    let damaged = sentences.iter().cycle().take(4 * sentences.len());
    case.inputs = damaged.map(|it| case.damaged(it, random)).collect();
    case.inputs.extend(sentences);
    Some(case)
}

#[test]
fn trees_of_random_grammars_are_the_interpreters() {
    let cases = Vec::from_iter((0..).filter_map(recovering_case).take(20));
    let (valid, recovered) = compare(&cases);
    assert!(
        valid > 300 && recovered > 60,
        "{valid} valid, {recovered} recovered"
    );
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn every_real_grammar_generates_and_c11_and_postgres_parse() {
    let grammars = grammars_in(&corpus().join("grammars/real"));
    assert_eq!(grammars.len(), 16);
    let mut cases = Vec::new();
    for path in grammars {
        if path.ends_with("c11.y") || path.ends_with("postgres.y") {
            let text = fs::read_to_string(path).unwrap();
            let mut case = Case::new(text, Actions::Tree, None).unwrap();
            case.inputs = case.sentences(1, 500, 60);
            cases.push(case);
        } else {
            let generated = builder().generate(path).unwrap();
            assert!(generated.code().contains("pub enum Kind"));
        }
    }
    assert_eq!(compare(&cases), (1000, 0));
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn valid_json_prints_back_byte_for_byte() {
    let (scratch, grammar) = (
        Scratch::new(),
        repository().join("examples/json/src/json.y"),
    );
    let generated = builder().standalone(true).generate(grammar).unwrap();
    scratch.write("json.rs", generated.code());
    let main = "mod json; fn main() {
        let text = std::io::read_to_string(std::io::stdin()).unwrap();
        print!(\"{}\", json::parse(&text).unwrap());
    }";
    let program = scratch.build_alone(main);
    let suite = Workdir::at(corpus().join("inputs/json"));
    let mut valid = suite.names();
    valid.retain(|name| name.starts_with("y_"));
    assert_eq!(valid.len(), 95);
    for text in valid.iter().map(|name| suite.read(name)) {
        assert_eq!(run(&program, &text), text);
    }
}

#[test]
#[ignore = "needs clippy"]
fn both_kinds_of_tree_are_silent_and_need_no_std() {
    let (scratch, mut root) = (Scratch::new(), "#![no_std]\n//! Trees.\n".to_owned());
    let grammars = [
        ("trees/syntax/statements.tree.y", Actions::Tree),
        ("trees/typed/shapes.y", Actions::Rust),
        ("trees/typed/names.y", Actions::Rust),
    ];
    for (index, (path, actions)) in grammars.into_iter().enumerate() {
        for standalone in [false, true] {
            let builder = Builder::new().actions(actions).standalone(standalone);
            let generated = builder
                .generate(repository().join("tests/tests").join(path))
                .unwrap();
            let is_embedded = generated.code().contains("pub struct TreeBuilder");
            assert_eq!(is_embedded, standalone && actions == Actions::Tree);
            scratch.write(&format!("g{index}_{standalone}.rs"), generated.code());
            _ = writeln!(root, "/// A parser.\npub mod g{index}_{standalone};");
        }
    }
    scratch.write("lib.rs", root);
    for edition in ["2021", "2024"] {
        succeed(scratch.clippy("lib.rs", edition).arg("-Dmissing_docs"));
    }
}
