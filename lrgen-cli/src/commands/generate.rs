//! `lrgen generate`, and the same as yacc users type it.

use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use lrgen_codegen::files;
use lrgen_codegen::pipeline::Request;
use lrgen_core::check::Analysis;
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
        Some(path) if args.check => compare(path, &code)?,
        Some(path) => files::write_parser(path, grammar, &code, args.force)
            .map_err(|error| Failure::file("write", path, &error))?,
    }
    if args.timings {
        show_timings(&outcome.timings, started.elapsed());
    }
    Ok(())
}

fn compare(path: &Path, code: &str) -> Outcome {
    if files::is_current(path, code).map_err(|error| Failure::file("read", path, &error))? {
        return Ok(());
    }
    let state = if path.exists() { "stale" } else { "missing" };
    messages::error(&format!(
        "`{}` is {state}; run the same command without `--check` to write it",
        path.display()
    ));
    Err(Failure::Diagnosed)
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
    output::deliver(Some(&path.with_extension("output")), path, |out| {
        let view = LrView::new(&source.file_name(), &grammar, &analysis);
        text::write(&mut Document::new(out, Markup::Text), &view)
    })
}

fn show_timings(phases: &[(&str, Duration)], total: Duration) {
    let line = |(phase, time): (&str, Duration)| {
        format!("{phase:<8} {:>9.2} ms\n", time.as_secs_f64() * 1000.0)
    };
    let all = phases.iter().copied().chain([("total", total)]);
    messages::say(&String::from_iter(all.map(line)));
}
