//! Actions and types that are not Rust, or that are too deep to check. What lrgen says of faulty
//! Rust is recorded in `tests/messages/rust_code`.

use lrgen_codegen::{Actions, Builder};
use lrgen_tests::scratch::repository;

#[test]
fn a_foreign_union_is_ignored_with_the_actions() {
    let path = repository().join("tests/messages/rust_code/c_union.y");
    assert!(Builder::new().actions(Actions::None).generate(path).is_ok());
}

#[test]
fn foreign_actions_can_be_ignored() {
    let generated = Builder::new()
        .actions(Actions::None)
        .generate(repository().join("tests/messages/rust_code/c_actions.y"))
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
