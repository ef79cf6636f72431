//! What each command does: it reads files, calls the libraries, and hands the result to a view.

mod check;
mod generate;
mod parse;
mod report;

use std::io::Write;
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;
use lrgen_core::classify::classify;
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::sentences::Sentences;

use crate::args::{self, Cli, Command};
use crate::failure::Outcome;
use crate::notation::Notation;
use crate::source::Loaded;
use crate::{escape, output, progress};

pub fn run(cli: Cli) -> Outcome {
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
        Some(Command::Sentences(args)) => sentences(&args),
        Some(Command::Completions { shell }) => completions(shell),
    }
}

fn verdicts(path: &Path) -> Outcome {
    let Loaded { source, grammar } = Loaded::new(path)?;
    let verdicts = progress::during("trying each method", || classify(&grammar))
        .map_err(|error| source.refuse(*error))?;
    output::print(|out| {
        (verdicts.iter()).try_for_each(|it| writeln!(out, "{}", escape::line(&it.to_string())))
    })
}

fn sentences(args: &args::Sentences) -> Outcome {
    let loaded = Loaded::new(&args.file.grammar)?;
    let (grammar, start) = (&loaded.grammar, loaded.start(args.start.as_deref())?);
    let table = loaded.analyse_to_run(args.method.lr)?.table;
    let mut sentences = Sentences::for_start(grammar, &table, start, args.seed);
    if let Some(tokens) = args.max_length {
        sentences = sentences.max_length(tokens);
    }
    let mut sentences = sentences.take(args.count).peekable();
    if args.count > 0 && sentences.peek().is_none() {
        let error = Diagnostic::error("no-sentence", "found no sentence that the parser accepts")
            .label(grammar.nonterminals[grammar.starts[start].symbol].span, "")
            .note("a sentence cannot hold `error`, and resolving conflicts rules some out");
        return Err(loaded.source.refuse(match args.max_length {
            Some(_) => error.help("a larger `--max-length` may find one"),
            None => error,
        }));
    }
    let names = Notation::new(grammar);
    output::print_counting("making sentences", Some(args.count), |out, tick| {
        sentences.try_for_each(|sentence| {
            tick();
            let words = Vec::from_iter(sentence.into_iter().map(|token| names.token(token)));
            writeln!(out, "{}", words.join(" "))
        })
    })
}

fn completions(shell: Shell) -> Outcome {
    // The generator panics if it cannot write, as to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "lrgen", &mut script);
    output::print(|out| out.write_all(&script))
}
