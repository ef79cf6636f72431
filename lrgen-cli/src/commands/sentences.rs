//! `lrgen sentences`.

use std::io::Write;

use lrgen_core::diagnostic::{Code, Diagnostic};
use lrgen_core::grammar::{Grammar, StartId};
use lrgen_core::sentences::Sentences;

use crate::failure::Fallible;
use crate::grammar_file::GrammarFile;
use crate::notation::{Notation, joined};
use crate::{args, output};

pub fn run(args: &args::Sentences) -> Fallible {
    let file = GrammarFile::open_to_view(&args.file.grammar, args.method.lr)?;
    let (grammar, start) = (file.grammar()?, file.start(args.start.as_deref())?);
    let table = &file.runnable_analysis()?.table;
    let mut sentences = Sentences::for_start(grammar, table, start, args.seed);
    if let Some(tokens) = args.max_length {
        sentences = sentences.max_length(tokens);
    }
    let mut sentences = sentences.take(args.count).peekable();
    if args.count > 0 && sentences.peek().is_none() {
        return Err(file.refuse(no_sentence(grammar, start, args)));
    }
    let names = Notation::new(grammar);
    output::print_counting("making sentences", Some(args.count), |out, tick| {
        sentences.try_for_each(|sentence| {
            tick();
            let words = sentence.into_iter().map(|token| names.token(token));
            writeln!(out, "{}", joined(words, " "))
        })
    })
}

fn no_sentence(grammar: &Grammar, start: StartId, args: &args::Sentences) -> Diagnostic {
    let error = Code::NoSentence
        .error("found no sentence that the parser accepts")
        .label(grammar.nonterminals[grammar.starts[start].symbol].span, "")
        .note("a sentence cannot hold `error`, and resolving conflicts rules some out");
    match args.max_length {
        Some(_) => error.help("a larger `--max-length` may find one"),
        None => error,
    }
}
