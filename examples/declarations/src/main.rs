//! Says what each statement on standard input can mean.

use std::io;
use std::process::ExitCode;

lrgen_runtime::include_parser!(statements);

fn meanings() -> Result<Vec<String>, String> {
    let text = io::read_to_string(io::stdin()).map_err(|error| error.to_string())?;
    statements::parse(&text).map_err(|error| error.render(&text))
}

fn main() -> ExitCode {
    match meanings() {
        Ok(meanings) => println!("{}", meanings.join("\n")),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn later_tokens_dprec_or_merge_decide() {
    let expected = [
        "evaluate (T(x) + 1)",
        "declare x as T",
        "declare *p as T with 0",
        "evaluate T(x), or declare x as T",
    ];
    assert_eq!(
        statements::parse("T (x) + 1; T x; let T * p = 0; T (x);").unwrap(),
        expected
    );
}
