//! Runs the files in `programs/`, and compares all that each prints with the file beside it.

use std::process::Command;

use expect_test::expect_file;

#[track_caller]
fn check(name: &str, exit_code: i32) {
    let output = Command::new(env!("CARGO_BIN_EXE_minilang"))
        .arg(format!("programs/{name}.mini"))
        .output()
        .unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let expected = format!("{}/programs/{name}.out", env!("CARGO_MANIFEST_DIR"));
    expect_file![expected].assert_eq(&printed);
    assert_eq!(output.status.code(), Some(exit_code));
}

#[test]
fn every_construct_runs() {
    check("tour", 0);
}

#[test]
fn one_run_reports_every_syntax_error() {
    check("syntax_errors", 1);
}

#[test]
fn endless_recursion_is_an_error_with_a_place() {
    check("endless", 1);
}
