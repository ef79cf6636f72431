//! Prints the outline of standard input: the start of each line that has a block under it.

use std::io::{self, Write};
use std::process::ExitCode;

use indentation::Line;

fn print_headers(block: &[Line<'_>], text: &str, depth: usize) -> io::Result<()> {
    for line in block.iter().filter(|line| !line.block.is_empty()) {
        let first = text[line.span.range()].lines().next().unwrap_or_default();
        writeln!(io::stdout(), "{}{first}", "  ".repeat(depth))?;
        print_headers(&line.block, text, depth + 1)?;
    }
    Ok(())
}

fn print_outline() -> Result<(), String> {
    let text = io::read_to_string(io::stdin()).map_err(|error| error.to_string())?;
    let block = indentation::parse(&text).map_err(|error| error.render(&text))?;
    print_headers(&block, &text, 0).map_err(|error| error.to_string())
}

fn main() -> ExitCode {
    match print_outline() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
