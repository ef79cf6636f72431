//! What a pattern's action can do to its match, and what that cannot be combined with.

use lrgen_codegen::{Actions, Builder};
use lrgen_runtime::{ErrorKind, include_parser};
use lrgen_tests::scratch::{Scratch, succeed};

include_parser!(blocks, "scanner/blocks.tree");
include_parser!(macros, "scanner/macros");

fn scanned(text: &str) -> Vec<String> {
    let items = macros::scan(text).map(|item| match item {
        Ok((token, span)) => format!("{token:?} {span:?}"),
        Err(error) => error.to_string(),
    });
    items.collect()
}

#[test]
fn the_text_the_span_and_the_rest_follow_the_match() {
    assert_eq!(
        scanned("+2abc"),
        [r#"GROWN("+2ab 0..4 c") 0..4"#, "WORD 4..5"]
    );
    assert_eq!(
        scanned("-3abc"),
        [r#"CUT("-3a 0..3 bc") 0..3"#, "WORD 3..5"]
    );
}

#[test]
fn an_action_skips_chooses_and_emits_tokens() {
    let expected = [
        "MARK 5..9",
        r#"SEEN("1") 10..10"#,
        r#"SEEN("2") 10..10"#,
        "WORD 10..15",
    ];
    assert_eq!(scanned("skip mark twice"), expected);
}

#[test]
fn a_bad_length_is_an_error_and_scanning_goes_on() {
    for (text, message) in [
        (
            "+9 a",
            "1:1: `extend_match!(9)` asks for more than the 2 bytes that there are",
        ),
        (
            "+1é",
            "1:1: `extend_match!(1)` would end the match inside a character",
        ),
        (
            "-9 a",
            "1:1: `shorten_match!(9)` asks for more than the 2 bytes that there are",
        ),
        (
            "-3é a",
            "1:1: `shorten_match!(3)` would end the match inside a character",
        ),
    ] {
        let items = scanned(text);
        assert_eq!((items[0].as_str(), items.len()), (message, 2));
    }
    let (value, errors) = macros::parse_recovering("a +9 b");
    assert_eq!(
        (value, errors.len(), errors[0].kind()),
        (Some(()), 1, ErrorKind::Action)
    );
}

#[test]
fn a_scanner_that_stands_still_is_stopped() {
    for text in ["a @ b", "a ever b", "a -0 b"] {
        let error = macros::parse(text).unwrap_err().to_string();
        assert!(error.starts_with("1:3: the scanner is stuck"), "{error}");
        assert!(macros::scan(text).take(2_000_000).count() < 1_100_000);
    }
}

#[test]
fn a_syntax_tree_keeps_the_actions_that_make_its_tokens_and_can_be_repaired() {
    let text = "1;\n 2\n  3;\n4;";
    let (tree, errors) = blocks::parse_recovering(text);
    let tree = tree.unwrap();
    let nested = tree
        .root()
        .descendants()
        .filter(|it| it.kind() == blocks::Kind::block);
    assert_eq!(
        Vec::from_iter(nested.map(|it| it.ancestors().count())),
        [1, 2, 3]
    );
    assert_eq!((tree.to_string().as_str(), errors.len()), (text, 1));
}

#[test]
fn a_syntax_tree_warns_that_no_rule_will_change_the_scanners_state() {
    let grammar =
        "%var {n: u8} %token A /a/ { if *n > 0 { skip_match!() } } %% s : A { *n += 1; } ;";
    let strict = Builder::new().actions(Actions::Tree).deny("warnings");
    let error = strict
        .generate_from("g.y", grammar)
        .unwrap_err()
        .to_string();
    assert!(error.contains("shares `n` with the scanner"), "{error}");
}

#[test]
fn what_cannot_be_combined_is_refused() {
    for (declarations, rule, words) in [
        (
            "%define scanner.stream %token <&str> A /a/",
            "A",
            "cannot borrow from a stream",
        ),
        (
            "%define scanner.stream %var {a: &str} %token A /a/",
            "A",
            "cannot borrow from a stream",
        ),
        (
            "%define parse.repair %var {n: u8} %token A /a/ { *n += 1; }",
            "A { pop_mode!() }",
            "happen twice",
        ),
        (
            "%token <u8> A /a+/ { skip_match!() } %token B \"b\" %fallback A B",
            "A B",
            "cannot fall back",
        ),
        (
            "%token A /a/ { yyabort!() }",
            "A",
            "cannot steer the parser",
        ),
        (
            "%token A /a/ { (|| skip_match!())() }",
            "A",
            "cannot leave the action",
        ),
        ("%var {n: u8} %parse-param {n: u8}", "'a'", "declared twice"),
        ("%var {n = 1}", "'a'", "as in `%var {depth: u32 = 0}`"),
    ] {
        let grammar = format!("{declarations}\n%%\ns : {rule} ;");
        let error = Builder::new()
            .generate_from("g.y", grammar)
            .unwrap_err()
            .to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn an_extended_scanner_needs_no_std_and_a_plain_one_embeds_none_of_it() {
    let generate = |grammar: &str| {
        Builder::new()
            .standalone(true)
            .generate_from("g.y", grammar)
            .unwrap()
    };
    let stream =
        generate("%define scanner.stream feed %var {n: u8} %skip /a(?!b)/ { *n += 1; } %% s : ;");
    let scratch = Scratch::new();
    scratch.write("g.rs", stream.code());
    scratch.write("lib.rs", "#![no_std]\npub mod g;");
    for edition in ["2021", "2024"] {
        succeed(&mut scratch.clippy("lib.rs", edition));
    }
    assert!(stream.code().contains("mod extended"));
    assert!(!generate("%skip /a/ %% s : ;").code().contains("extended"));
}
