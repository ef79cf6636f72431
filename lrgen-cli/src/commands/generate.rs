//! `lrgen generate`, and the same as yacc users type it.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::{Duration, Instant};

use lrgen_codegen::files;
use lrgen_codegen::pipeline::Request;
use lrgen_core::diagnostic::Code;

use crate::args::Generation;
use crate::document::{Document, Markup};
use crate::failure::{Failure, Fallible};
use crate::grammar_file::GrammarFile;
use crate::report::{LrView, text};
use crate::{messages, output, progress};

/// With `-v`, also writes the `.output` file, even if conflicts stop the parser: that is when
/// it is wanted most.
pub fn run(grammar: &Path, args: &Generation) -> Fallible {
    let started = Instant::now();
    let request = Request {
        actions: args.actions,
        standalone: args.standalone,
        ..args.judgement.request()
    };
    let beside = grammar.with_extension("rs");
    let target = output::file_of(Some(args.output.as_deref().unwrap_or(&beside)));
    if args.check && target.is_none() {
        let message = "`--check` needs a file to compare, not standard output";
        return Err(Failure::Trouble(message.to_owned()));
    }
    let file = GrammarFile::open(grammar, request, args.judgement.message_format)?;
    file.refuse_included(target)?;
    // The process ends next, so freeing the stages would only take time.
    let file = ManuallyDrop::new(file);
    let generation = progress::during("generating", || file.pipeline.generate());
    let verdict = file.diagnose(&generation.diagnostics);
    if args.verbose && !args.check {
        write_report(grammar, &file, args)?;
    }
    verdict?;
    let code = generation.code.ok_or(Failure::Diagnosed)?;
    match target {
        None => output::print(|out| out.write_all(code.as_bytes()))?,
        Some(path) if args.check => compare(path, &code, &file)?,
        Some(path) => files::write_parser(path, grammar, &code, args.force)
            .map_err(|error| Failure::file("write", path, &error))?,
    }
    if args.timings {
        show_timings(generation.timings.laps(), started.elapsed());
    }
    Ok(())
}

fn compare(path: &Path, code: &str, file: &GrammarFile) -> Fallible {
    if files::is_current(path, code).map_err(|error| Failure::file("read", path, &error))? {
        return Ok(());
    }
    let state = if path.exists() { "stale" } else { "missing" };
    let error = Code::StaleOutput.error(format!("`{}` is {state}", path.display()));
    Err(file.refuse(error.help("run the same command without `--check` to write it")))
}

/// Writes nothing if there is no table. Generation has said why.
fn write_report(path: &Path, file: &GrammarFile, args: &Generation) -> Fallible {
    let analysis = progress::during("building the table", || file.pipeline.analysis());
    let (Some(grammar), Some(Ok(analysis))) = (file.pipeline.grammar(), analysis) else {
        return Ok(());
    };
    let target = path.with_extension("output");
    if !args.force && target != path {
        refuse_foreign(&target).map_err(|error| Failure::file("write", &target, &error))?;
    }
    output::deliver(Some(&target), path, |out| {
        let view = LrView::new(&file.name(), grammar, analysis);
        text::write(&mut Document::new(out, Markup::Text), &view)
    })
}

/// Fails if the file at `path` holds anything but a report.
fn refuse_foreign(path: &Path) -> io::Result<()> {
    const OPENING_BYTES: usize = 4096;
    if !path.is_file() {
        return Ok(());
    }
    let opening = files::read(path, OPENING_BYTES)?;
    let opening = String::from_utf8_lossy(&opening);
    if opening.trim().is_empty() || text::is_report(&opening) {
        return Ok(());
    }
    Err(files::foreign_content())
}

fn show_timings(phases: &[(&str, Duration)], total: Duration) {
    let line = |(phase, time): (&str, Duration)| {
        format!("{phase:<8} {:>9.2} ms\n", time.as_secs_f64() * 1000.0)
    };
    let all = phases.iter().copied().chain([("total", total)]);
    messages::say(&String::from_iter(all.map(line)));
}
