//! `lrgen generate`, and the same as yacc users type it.

use std::io::{self, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use lrgen_codegen::files;
use lrgen_codegen::pipeline::Request;
use lrgen_core::check::Analysis;
use lrgen_core::diagnostic::Diagnostic;
use lrgen_core::reader;

use crate::args::Generation;
use crate::document::{Document, Markup};
use crate::failure::{Failure, Outcome};
use crate::report::{LrView, text};
use crate::source::Source;
use crate::{messages, output, progress};

/// With `-v`, also writes the `.output` file, even if conflicts stop the parser: that is when
/// it is wanted most.
pub fn run(grammar: &Path, args: &Generation) -> Outcome {
    let started = Instant::now();
    let request = Request {
        method: args.judgement.method.lr,
        actions: args.actions,
        standalone: args.standalone,
        judgement: super::check::options(&args.judgement),
        warnings: super::check::policy(&args.judgement),
        leaks: true,
    };
    let beside = grammar.with_extension("rs");
    let target = output::file_of(Some(args.output.as_deref().unwrap_or(&beside)));
    if args.check && target.is_none() {
        let message = "`--check` needs a file to compare, not standard output";
        return Err(Failure::Trouble(message.to_owned()));
    }
    let source = Source::grammar(grammar, args.judgement.message_format)?;
    let name = source.file_name();
    let outcome = progress::during("generating", || request.generate(&name, &source.text));
    let verdict = source.diagnose(&outcome.diagnostics);
    if args.verbose && !args.check {
        write_report(grammar, &source, args)?;
    }
    verdict?;
    let code = outcome.code.ok_or(Failure::Diagnosed)?;
    match target {
        None => output::print(|out| out.write_all(code.as_bytes()))?,
        Some(path) if args.check => compare(path, &code, &source)?,
        Some(path) => files::write_parser(path, grammar, &code, args.force)
            .map_err(|error| Failure::file("write", path, &error))?,
    }
    if args.timings {
        show_timings(&outcome.timings, started.elapsed());
    }
    Ok(())
}

fn compare(path: &Path, code: &str, source: &Source) -> Outcome {
    if files::is_current(path, code).map_err(|error| Failure::file("read", path, &error))? {
        return Ok(());
    }
    let state = if path.exists() { "stale" } else { "missing" };
    let error = Diagnostic::error("stale-output", format!("`{}` is {state}", path.display()));
    Err(source.refuse(error.help("run the same command without `--check` to write it")))
}

/// Writes nothing if there is no table. Generation has said why.
fn write_report(path: &Path, source: &Source, args: &Generation) -> Outcome {
    let Some(grammar) = reader::read(&source.text).grammar else {
        return Ok(());
    };
    let build = || Analysis::new(&grammar, args.judgement.method.lr);
    let Ok(analysis) = progress::during("building the table", build) else {
        return Ok(());
    };
    let target = path.with_extension("output");
    if !args.force && target != path {
        refuse_foreign(&target).map_err(|error| Failure::file("write", &target, &error))?;
    }
    output::deliver(Some(&target), path, |out| {
        let view = LrView::new(&source.file_name(), &grammar, &analysis);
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
