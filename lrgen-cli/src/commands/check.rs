//! `lrgen check`.

use std::path::Path;

use lrgen_codegen::pipeline::check_rust;
use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::grammar::Language;
use lrgen_core::warnings::Policy;
use lrgen_core::{reader, scanner};

use crate::args::Judgement;
use crate::failure::Outcome;
use crate::progress;
use crate::source::Source;

pub fn run(path: &Path, args: &Judgement) -> Outcome {
    let source = Source::grammar(path, args.message_format)?;
    let mut diagnostics = progress::during("checking", || faults(&source.text, args));
    policy(args).apply(&mut diagnostics);
    source.diagnose(&diagnostics)
}

fn faults(text: &str, args: &Judgement) -> Vec<Diagnostic> {
    let reading = reader::read(text);
    let mut diagnostics = reading.diagnostics;
    let Some(grammar) = &reading.grammar else {
        return diagnostics;
    };
    if grammar.settings.language == Language::Rust {
        check_rust(grammar, text, &mut diagnostics);
    }
    scanner::build(grammar, &mut diagnostics);
    let mut options = options(args);
    options.compare_languages = true;
    match Analysis::new(grammar, args.method.lr) {
        Ok(analysis) => diagnostics.extend(judge(grammar, &analysis, &options)),
        Err(error) => diagnostics.push(error),
    }
    diagnostics
}

pub(super) fn options(args: &Judgement) -> Options {
    let mut options = Options::default();
    options.allow_conflicts = args.allow_conflicts;
    options.explain_all = args.explain_all;
    options
}

pub(super) fn policy(args: &Judgement) -> Policy {
    const CHECKED: &str = "the command line takes only known names";
    let mut policy = Policy::default();
    for name in &args.allow {
        policy.allow(name).expect(CHECKED);
    }
    for name in &args.deny {
        policy.deny(name).expect(CHECKED);
    }
    policy
}
