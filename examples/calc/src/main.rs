//! A calculator: one expression, or `let name = expression`, on each line.

use std::collections::HashMap;
use std::io::{self, BufRead, IsTerminal, Write};
use std::process::ExitCode;

lrgen_runtime::include_parser!(calc);

fn main() -> io::Result<ExitCode> {
    let is_interactive = io::stdin().is_terminal();
    let mut vars = HashMap::new();
    let mut status = ExitCode::SUCCESS;
    let mut line = Vec::new();
    if is_interactive {
        eprintln!("Try `let r = 2`, then `3.14 * r^2`. Ctrl-D quits.");
    }
    loop {
        if is_interactive {
            eprint!("> ");
        }
        line.clear();
        if io::stdin().lock().read_until(b'\n', &mut line)? == 0 {
            return Ok(status);
        }
        let text = String::from_utf8_lossy(line.trim_ascii_end());
        if text.is_empty() {
            continue;
        }
        match calc::parse(&text, &mut vars) {
            Ok(value) => writeln!(io::stdout(), "{value}")?,
            Err(error) => {
                eprintln!("{}", error.render(&text));
                if !is_interactive {
                    status = ExitCode::FAILURE;
                }
            }
        }
    }
}
