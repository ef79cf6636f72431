//! When `Builder` warns, and how a build script allows or denies a warning.

use lrgen_codegen::{Actions, Builder};
use lrgen_tests::scratch::repository;

fn warnings(builder: Builder, text: &str) -> String {
    let generated = builder.generate_from("g.y", text).unwrap();
    generated.warnings().to_owned()
}

#[test]
fn returning_an_error_draws_a_warning_unless_it_can_be_meant() {
    let warns = |value_type, action| {
        let text = format!("%%\ns -> {value_type} : 'a' {{ {action} }} ;");
        warnings(Builder::new(), &text).contains("returned-error")
    };
    assert!(warns("u8", "if f() { return Err(g(1)); } 1"));
    assert!(!warns("u8", "if f() { return Err(g(1))?; } 1"));
    assert!(!warns("u8", "f(|| { return Err(1); })"));
    assert!(!warns("Result<u8, ()>", "return Err(());"));
}

#[test]
fn ending_without_a_value_draws_a_warning_unless_it_can_be_meant() {
    let warns = |value_type, action| {
        let text = format!("%token <{value_type}> A\n%%\ns -> {value_type} : A {{ {action} }} ;");
        warnings(Builder::new(), &text).contains("no-result")
    };
    for action in ["$1.push(1);", "$1 += 1;", "println!(\"{}\", $1);"] {
        assert!(warns("T", action) && !warns("()", action), "{action}");
    }
    for action in [
        "$1.push(1); $1",
        "$$ = $1; $$.push(1);",
        "exit(1);",
        "todo!();",
    ] {
        assert!(!warns("T", action), "{action}");
    }
}

#[test]
fn ignoring_a_change_of_mode_draws_a_warning() {
    let text = "%token A /a/\n%mode raw { %token B /b/ %pop }\n%%\ns : A { push_mode!(raw); } B ;";
    let warns =
        |actions| warnings(Builder::new().actions(actions), text).contains("ignored-mode-switch");
    assert_eq!(
        [Actions::Rust, Actions::None, Actions::Tree].map(warns),
        [false, true, true]
    );
}

#[test]
fn a_build_script_can_deny_that_merging_changes_the_language() {
    let path = repository().join("tests/grammars/textbook/merge_changes_language.y");
    let builder = || Builder::new().allow_conflicts(true);
    builder().generate(&path).unwrap();
    let denied = builder().deny("merging-changes-language").generate(&path);
    assert!(denied.unwrap_err().to_string().contains("canonical"));
}

#[test]
fn a_warning_can_be_allowed_or_denied() {
    let generate = |builder: Builder| builder.generate_from("g.y", "%%\ns : 'a' ; orphan : 'a' ;");
    assert!(
        generate(Builder::new())
            .unwrap()
            .warnings()
            .contains("useless-nonterminal")
    );
    assert_eq!(
        generate(Builder::new().allow("useless-nonterminal"))
            .unwrap()
            .warnings(),
        ""
    );
    assert!(generate(Builder::new().deny("warnings")).is_err());
    assert!(
        generate(Builder::new().allow("typo"))
            .unwrap_err()
            .to_string()
            .contains("no warning is named")
    );
}
