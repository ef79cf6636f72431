//! Grammars that can be read but not compiled. Each file in `refusals/` has its message beside it.

use std::fs;

use expect_test::expect_file;
use lrgen_codegen::{Actions, Builder};
use lrgen_test_support::grammars_in;

use crate::scratch::repository;

#[test]
fn each_is_refused_with_its_message() {
    for path in grammars_in(&repository().join("tests/refusals")) {
        let error = Builder::new()
            .generate_from(path.file_name().unwrap(), fs::read(&path).unwrap())
            .unwrap_err();
        expect_file![path.with_extension("stderr")].assert_eq(&format!("{error}\n"));
    }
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

#[test]
fn a_foreign_union_is_ignored_with_the_actions() {
    let path = repository().join("tests/refusals/c_union.y");
    assert!(Builder::new().actions(Actions::None).generate(path).is_ok());
}

#[test]
fn foreign_actions_can_be_ignored() {
    let generated = Builder::new()
        .actions(Actions::None)
        .generate(repository().join("tests/refusals/c_actions.y"))
        .unwrap();
    assert!(!generated.code().contains("printf"));
}

/// These recurse in `syn` without a bracket for the reader to count.
#[test]
fn long_chains_in_actions_and_types_overflow_no_stack() {
    for link in [
        "-",
        "&",
        "|| ",
        "return ",
        "x = ",
        "1 + ",
        "if x {} else ",
        "x.y().",
    ] {
        for length in [300, 660, 990, 1990, 50_000] {
            let text = format!("%%\ns -> u8 : 'a' {{ {}x? }} ;", link.repeat(length));
            if let Err(error) = Builder::new().generate_from("chain.y", text) {
                assert!(
                    error.to_string().contains("not valid Rust"),
                    "{link} {length}"
                );
            }
        }
    }
    for tag in [
        "& ".repeat(50_000) + "u8",
        format!("({})", "u8,".repeat(1100)),
    ] {
        let error =
            Builder::new().generate_from("chain.y", format!("%token <{tag}> A\n%%\ns : A ;"));
        assert!(error.unwrap_err().to_string().contains("limit of"));
    }
}
