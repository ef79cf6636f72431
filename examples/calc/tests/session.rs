//! Runs the calculator on piped input.

use std::io::Write;
use std::process::{Command, Stdio};

/// What it prints, what it complains of, and whether it succeeds.
fn session(input: &str) -> (String, String, bool) {
    let mut calc = Command::new(env!("CARGO_BIN_EXE_calc"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let typed = calc.stdin.take().unwrap().write_all(input.as_bytes());
    let output = typed.and_then(|()| calc.wait_with_output()).unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        text(output.stdout),
        text(output.stderr),
        output.status.success(),
    )
}

#[test]
fn operators_bind_as_declared() {
    let (values, errors, succeeded) =
        session("1 + 2 * 3\n(1 + 2) * 3\n8 - 4 - 2\n2 ^ 3 ^ 2\n-2 ^ 2\n-2 + 3\n1 + 1 < 3\n7 / 2");
    assert_eq!(values, "7\n9\n2\n512\n-4\n1\n1\n3.5\n");
    assert_eq!((errors.as_str(), succeeded), ("", true));
}

#[test]
fn variables_last_from_line_to_line() {
    let (values, ..) = session("let letter = 1.5\r\n\r\nletter * 2\r\n");
    assert_eq!(values, "1.5\n3\n");
}

#[test]
fn an_error_shows_its_place_and_the_session_goes_on() {
    let (values, errors, succeeded) = session("2 * )\n1 < 2 < 3\n1 + x\n2 × 3\n4\n");
    assert_eq!((values.as_str(), succeeded), ("4\n", false));
    let expected = r#"1:5: unexpected ")", expected number, name, "-" or "("
1 | 2 * )
  |     ^
1:7: unexpected "<", expected "+", "-", "*", "/", "^" or end of input
1 | 1 < 2 < 3
  |       ^
1:5: unknown name
1 | 1 + x
  |     ^
1:3: unexpected character '×', expected "<", "+", "-", "*", "/", "^" or end of input
1 | 2 × 3
  |   ^
"#;
    assert_eq!(errors, expected);
}
