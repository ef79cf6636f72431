//! Prints the tree of a Lua file, or of standard input.

use std::io::{self, Read, Write};
use std::process::ExitCode;
use std::{env, fs};

fn print_tree() -> Result<(), String> {
    let mut bytes = Vec::new();
    match env::args().nth(1) {
        Some(path) => bytes = fs::read(&path).map_err(|error| format!("{path}: {error}"))?,
        None => {
            _ = io::stdin()
                .read_to_end(&mut bytes)
                .map_err(|error| error.to_string())?
        }
    }
    let block = lua::parse(&bytes).map_err(|error| error.render_bytes(&bytes))?;
    writeln!(io::stdout(), "{block:#?}").map_err(|error| error.to_string())
}

fn main() -> ExitCode {
    match print_tree() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
