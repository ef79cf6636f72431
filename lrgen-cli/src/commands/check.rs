//! `lrgen check`.

use std::path::Path;

use lrgen_core::check::{Analysis, Options, judge};
use lrgen_core::{reader, scanner};

use crate::args::Judgement;
use crate::failure::Outcome;
use crate::progress;
use crate::source::Source;

pub fn run(path: &Path, judgement: &Judgement) -> Outcome {
    let source = Source::grammar(path, judgement.message_format)?;
    let reading = reader::read(&source.text);
    let mut diagnostics = reading.diagnostics;
    let mut options = Options::default();
    options.allow_conflicts = judgement.allow_conflicts;
    if let Some(grammar) = &reading.grammar {
        progress::during("checking", || {
            scanner::build(grammar, &mut diagnostics);
            match Analysis::new(grammar, judgement.method.lr) {
                Ok(analysis) => diagnostics.extend(judge(grammar, &analysis, &options)),
                Err(error) => diagnostics.push(*error),
            }
        });
    }
    source.diagnose(&diagnostics)
}
