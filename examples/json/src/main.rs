//! Checks a JSON file, or standard input, and prints it with no white space.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

fn reprint() -> Result<(), String> {
    let text = match env::args_os().nth(1).map(PathBuf::from) {
        Some(path) => fs::read_to_string(&path).map_err(|e| format!("{}: {e}", path.display()))?,
        None => io::read_to_string(io::stdin()).map_err(|error| error.to_string())?,
    };
    let value = json::parse(&text).map_err(|error| error.render(&text))?;
    writeln!(io::stdout(), "{value}").map_err(|error| error.to_string())
}

fn main() -> ExitCode {
    match reprint() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
