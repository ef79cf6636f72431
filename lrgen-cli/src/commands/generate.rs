//! `lrgen generate`, and the same as yacc users type it.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::{Duration, Instant};

use lrgen_codegen::files;
use lrgen_codegen::pipeline::Request;
use lrgen_core::diagnostic::Code;

use super::report;
use crate::args::Generation;
use crate::failure::{Failure, Fallible};
use crate::grammar_file::GrammarFile;
use crate::report::destination;
use crate::report_format::ReportFormat;
use crate::{messages, output, progress};

/// With `-v`, also writes the `.output` file, even if conflicts stop the parser: that is when
/// it is wanted most.
pub fn run(grammar: &Path, args: &Generation) -> Fallible {
    let started = Instant::now();
    let mut request = Request {
        actions: args.actions,
        standalone: args.standalone,
        ..args.judgement.request()
    };
    args.yacc.apply(&mut request)?;
    let beside = args.yacc.parser_path(grammar);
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
    if args.yacc.is_syntax_only() {
        return verdict;
    }
    if !args.check {
        for (format, path) in args.yacc.reports(args.verbose, grammar, target) {
            write_report(&file, format, &path, args.force)?;
        }
    }
    verdict?;
    let code = generation.code.ok_or(Failure::Diagnosed)?;
    match target {
        None => output::print(|out| out.write_all(code.as_bytes()))?,
        Some(path) if args.check => compare(path, &code, &file)?,
        Some(path) => files::write_parser(path, grammar, &code, args.force)
            .and_then(|()| catch_up(path, &file))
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

/// `make` goes by times, so even an unchanged parser must not stay older than its grammar.
fn catch_up(parser: &Path, file: &GrammarFile) -> io::Result<()> {
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    let sources = file.pipeline.sources().files().iter();
    let newest = sources.filter_map(|it| modified(Path::new(&it.path))).max();
    match parser.is_file() && modified(parser) < newest {
        true => files::touch(parser),
        false => Ok(()),
    }
}

/// Writes nothing if there is no table. Generation has said why.
fn write_report(file: &GrammarFile, format: ReportFormat, path: &Path, force: bool) -> Fallible {
    let analysis = progress::during("building the table", || file.pipeline.analysis());
    if !matches!(analysis, Some(Ok(_))) {
        return Ok(());
    }
    report::refuse_target(file, path)?;
    if !force && path != file.path() {
        destination::refuse_foreign(path, format)
            .map_err(|error| Failure::file("write", path, &error))?;
    }
    report::bottom_up(file, format, None, Some(path))
}

fn show_timings(phases: &[(&str, Duration)], total: Duration) {
    let line = |(phase, time): (&str, Duration)| {
        format!("{phase:<8} {:>9.2} ms\n", time.as_secs_f64() * 1000.0)
    };
    let all = phases.iter().copied().chain([("total", total)]);
    messages::say(&String::from_iter(all.map(line)));
}
