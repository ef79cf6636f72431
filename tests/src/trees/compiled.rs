//! Syntax trees of random and real grammars, and in other crates' settings.

use std::fmt::Write;
use std::fs;

use lrgen_codegen::{Actions, Builder};
use lrgen_core::check::Analysis;
use lrgen_core::grammar::{Grammar, Origin, Symbol, TokenId};
use lrgen_core::interpreter::Interpreter;
use lrgen_core::sentences::Sentences;
use lrgen_core::table::Table;
use lrgen_test_support::{RandomGrammar, Shape, corpus, grammars_in};

use crate::hygiene::clippy;
use crate::scratch::{Scratch, feed, repository, succeed};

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

struct Case {
    code: String,
    grammar: Grammar,
    table: Table,
}

impl Case {
    fn new(text: &str) -> Option<Self> {
        let code = builder()
            .generate_from("case.y", text)
            .ok()?
            .code()
            .to_owned();
        let grammar = lrgen_core::reader::read(text).grammar.unwrap();
        let table = Analysis::new(&grammar, None).unwrap().table;
        Some(Self {
            code,
            grammar,
            table,
        })
    }

    fn sentences(&self, count: usize, length: usize) -> Vec<Vec<TokenId>> {
        let sentences = Sentences::new(&self.grammar, &self.table, 1).max_length(length);
        sentences.take(count).collect()
    }

    /// The tree of a valid input, from the plain interpreter's reductions.
    fn predict(&self, input: &[TokenId]) -> Option<String> {
        let grammar = &self.grammar;
        let (mut interpreter, mut stack) = (Interpreter::new(grammar, &self.table), Vec::new());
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
}

/// Compiles the cases, holds the trees of valid inputs against the interpreter's, and returns how
/// many inputs were valid and how many recovered.
fn compare(cases: &[(Case, Vec<Vec<TokenId>>)]) -> (usize, usize) {
    let scratch = Scratch::new();
    let mut lines = String::new();
    let mut wanted = Vec::new();
    for (index, (case, inputs)) in cases.iter().enumerate() {
        for input in inputs {
            let names = input
                .iter()
                .map(|&it| case.grammar.tokens[it].name.as_str());
            _ = writeln!(lines, "{index} {}", Vec::from_iter(names).join(" "));
            wanted.push(case.predict(input));
        }
    }
    let program = scratch.build_parsers(cases.iter().map(|(case, _)| &case.code), RUN);
    let printed = feed(&mut scratch.command(program), &lines);
    assert_eq!(printed.lines().count(), wanted.len());
    let mut recovered = 0;
    for ((line, printed), wanted) in lines.lines().zip(printed.lines()).zip(&wanted) {
        match wanted {
            Some(wanted) => assert_eq!(printed, wanted, "on `{line}`"),
            None if printed.is_empty() => {}
            None => {
                assert!(printed.contains("(error"), "on `{line}`: {printed}");
                recovered += 1;
            }
        }
    }
    (wanted.iter().flatten().count(), recovered)
}

#[test]
fn trees_of_random_grammars_are_the_interpreters() {
    let shape = Shape {
        token_chance: 0.5,
        error_chance: 0.12,
        ..Shape::default()
    };
    let text = |seed| RandomGrammar::new(seed, &shape).text_with("", |_, _| String::new());
    let cases = (0..).filter_map(|seed| Case::new(&text(seed)));
    let mut random = fastrand::Rng::with_seed(3);
    let with_inputs = |case: Case| {
        let mut inputs = case.sentences(20, 14);
        let tokens = Vec::from_iter(case.grammar.tokens.ids().skip(2));
        for mut damaged in [&inputs[..]; 4].concat() {
            damaged.insert(
                random.usize(..=damaged.len()),
                *random.choice(&tokens).unwrap(),
            );
            inputs.push(damaged);
        }
        (case, inputs)
    };
    let recovers = |case: &Case| {
        let error = Symbol::Token(TokenId::ERROR);
        case.grammar
            .useful_rules()
            .any(|(_, rule)| rule.rhs.contains(&error))
    };
    let cases = cases
        .filter(|case| case.table.rows.len() > 6 && recovers(case))
        .take(20);
    let (valid, recovered) = compare(&Vec::from_iter(cases.map(with_inputs)));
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
            let case = Case::new(&fs::read_to_string(path).unwrap()).unwrap();
            let inputs = case.sentences(500, 60);
            cases.push((case, inputs));
        } else {
            assert!(
                builder()
                    .generate(path)
                    .unwrap()
                    .code()
                    .contains("pub enum Kind")
            );
        }
    }
    assert_eq!(compare(&cases), (1000, 0));
}

#[test]
#[ignore = "needs LRGEN_CORPUS"]
fn valid_json_prints_back_byte_for_byte() {
    let scratch = Scratch::new();
    let json = builder()
        .standalone(true)
        .generate(repository().join("examples/json/src/json.y"));
    json.unwrap().write(scratch.path("json.rs")).unwrap();
    let main = "mod json; fn main() {
        let text = std::io::read_to_string(std::io::stdin()).unwrap();
        print!(\"{}\", json::parse(&text).unwrap());
    }";
    let program = scratch.build_alone(main);
    let mut count = 0;
    for entry in corpus().join("inputs/json").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path
            .file_name()
            .unwrap()
            .to_string_lossy()
            .starts_with("y_")
        {
            let text = fs::read_to_string(path).unwrap();
            assert_eq!(feed(&mut scratch.command(&program), &text), text);
            count += 1;
        }
    }
    assert_eq!(count, 95);
}

#[test]
#[ignore = "needs clippy"]
fn both_kinds_of_tree_are_silent_and_need_no_std() {
    let (scratch, mut root) = (Scratch::new(), "#![no_std]\n//! Trees.\n".to_owned());
    let grammars = [
        ("trees/statements.y", Actions::Tree),
        ("src/typed/shapes.y", Actions::Rust),
        ("src/typed/names.y", Actions::Rust),
    ];
    for (index, (path, actions)) in grammars.into_iter().enumerate() {
        for standalone in [false, true] {
            let builder = Builder::new().actions(actions).standalone(standalone);
            let generated = builder
                .generate(repository().join("tests").join(path))
                .unwrap();
            let is_embedded = generated.code().contains("pub struct TreeBuilder");
            assert_eq!(is_embedded, standalone && actions == Actions::Tree);
            generated
                .write(scratch.path(&format!("g{index}_{standalone}.rs")))
                .unwrap();
            _ = writeln!(root, "/// A parser.\npub mod g{index}_{standalone};");
        }
    }
    scratch.write("lib.rs", root);
    for edition in ["2021", "2024"] {
        succeed(clippy(&scratch, "lib.rs", edition).arg("-Dmissing_docs"));
    }
}
