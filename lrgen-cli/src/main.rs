//! The `lrgen` command.
#![forbid(unsafe_code)]

mod args;
mod commands;
mod document;
mod escape;
mod failure;
mod messages;
mod notation;
mod output;
mod parse;
mod progress;
mod report;
mod source;

use std::process::ExitCode;

use clap::Parser;

fn main() -> ExitCode {
    match commands::run(args::Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.announce(),
    }
}
