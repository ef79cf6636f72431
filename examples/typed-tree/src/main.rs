//! Prints the value of the formula in its arguments.

use std::process::ExitCode;

fn main() -> ExitCode {
    let text = Vec::from_iter(std::env::args().skip(1)).join(" ");
    match typed_tree::evaluate(&text) {
        Ok(value) => println!("{value}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
