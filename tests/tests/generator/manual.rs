//! The manual's grammars compile, and their parsers print what it shows. The command's own tests run
//! its `console` blocks.

use lrgen_codegen::{Actions, Builder};
use lrgen_test_support::{Block, manual_blocks};
use lrgen_tests::scratch::{Scratch, run};

fn generate(block: &Block, actions: Actions) -> String {
    let generated = Builder::new()
        .actions(actions)
        .generate_from("g.y", &block.text);
    let generated = generated.unwrap_or_else(|error| panic!("{}: {error}", block.place()));
    generated.code().to_owned()
}

#[test]
fn every_whole_grammar_compiles() {
    let grammars = manual_blocks()
        .into_iter()
        .filter(|it| it.language == "yacc");
    let modules = grammars.map(|block| {
        let name = block.place().replace(|c: char| !c.is_alphanumeric(), "_");
        (name.to_lowercase(), generate(&block, Actions::Rust))
    });
    assert!(Scratch::new().check_modules(modules) > 10);
}

/// Compiles the last grammar of `page` that holds `words` as the module `g`, and makes sure that a
/// block of the page shows what `main` prints.
#[track_caller]
fn assert_shown(page: &str, words: &str, actions: Actions, main: &str) {
    let mut blocks = manual_blocks();
    blocks.retain(|block| block.page == page);
    let grammar = (blocks.iter()).rfind(|it| it.language == "yacc" && it.text.contains(words));
    let scratch = Scratch::new();
    scratch.write("g.rs", generate(grammar.unwrap(), actions));
    let printed = run(
        &scratch.build(&format!("mod g; fn main() {{ {main} }}")),
        "",
    );
    let is_shown = blocks.iter().any(|block| block.text == printed);
    assert!(is_shown, "{page} lacks:\n{printed}");
}

#[test]
fn the_calculator_answers_as_shown() {
    let main = r#"for text in ["2 + 3 * -(4 - 6)", "1 + 4 / (2 - 2)"] {
        let answer = g::parse(text).map_or_else(|error| error.render(text), |it| it.to_string());
        println!("$ cargo run -q -- '{text}'\n{answer}");
    }"#;
    assert_shown("docs/tutorial.md", "NEG", Actions::Rust, main);
}

#[test]
fn repairs_are_those_shown() {
    let main = r#"let (value, errors) = g::parse_recovering("(1 + 2; 3 + 4 ) ; 5 + 6 + ;");
        assert_eq!(value.unwrap(), [3, 7, 11]);
        errors.iter().for_each(|error| println!("{error}"));"#;
    assert_shown("docs/errors.md", "parse.repair", Actions::Rust, main);
}

#[test]
fn the_syntax_tree_is_that_shown() {
    let main = r#"println!("{:?}", g::parse_recovering("f(a, b); g(;").0.unwrap());"#;
    assert_shown("docs/trees.md", "calls", Actions::Tree, main);
}
