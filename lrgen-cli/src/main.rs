//! The `lrgen` command.
#![forbid(unsafe_code)]

mod args;
mod commands;
mod document;
mod escape;
mod failure;
mod grammar_file;
mod input;
mod messages;
mod notation;
mod output;
mod parse;
mod progress;
mod report;
mod report_format;
mod yacc;

use std::process::ExitCode;

fn main() -> ExitCode {
    match commands::run(args::Cli::from_process()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.announce(),
    }
}
