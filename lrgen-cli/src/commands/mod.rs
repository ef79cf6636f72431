//! What each command does: it reads files, calls the libraries, and hands the result to a view.

mod check;
mod generate;
mod parse;
mod parse_glr;
mod report;
mod sentences;

use std::io::Write;
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use lrgen_core::classify::classify;

use crate::args::{Cli, Command};
use crate::failure::Fallible;
use crate::grammar_file::GrammarFile;
use crate::{escape, output, progress};

pub fn run(cli: Cli) -> Fallible {
    match cli.command {
        None => {
            let grammar = cli.grammar.expect("required where there is no command");
            generate::run(&grammar, &cli.generation)
        }
        Some(Command::Generate { file, generation }) => generate::run(&file.grammar, &generation),
        Some(Command::Check { file, judgement }) => check::run(&file.grammar, &judgement),
        Some(Command::Report(args)) => report::run(&args),
        Some(Command::Classify(file)) => verdicts(&file.grammar),
        Some(Command::Parse(args)) => parse::run(&args),
        Some(Command::Sentences(args)) => sentences::run(&args),
        Some(Command::Completions { shell }) => completions(shell),
    }
}

fn verdicts(path: &Path) -> Fallible {
    let file = GrammarFile::open_to_view(path, None)?;
    let grammar = file.grammar()?;
    let verdicts = progress::during("trying each method", || classify(grammar))
        .map_err(|error| file.refuse(error))?;
    output::print(|out| {
        (verdicts.iter()).try_for_each(|it| writeln!(out, "{}", escape::line(&it.to_string())))
    })
}

fn completions(shell: Shell) -> Fallible {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lrgen", &mut script);
    output::print(|out| out.write_all(&script))
}
