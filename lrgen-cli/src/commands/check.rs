//! `lrgen check`.

use std::path::Path;

use crate::args::Judgement;
use crate::failure::Fallible;
use crate::grammar_file::GrammarFile;
use crate::progress;

pub fn run(path: &Path, args: &Judgement) -> Fallible {
    let file = GrammarFile::open(path, args.request(), args.message_format)?;
    file.diagnose(&progress::during("checking", || file.pipeline.check()))
}
