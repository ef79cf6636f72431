//! `lrgen report`.

use std::path::Path;

use lrgen_core::index::Id;
use lrgen_core::table::{StateId, Table};

use crate::args;
use crate::document::{Document, Markup};
use crate::failure::{Failure, Fallible};
use crate::grammar_file::GrammarFile;
use crate::report::dot::{self, Neighbourhood};
use crate::report::predictive::{self, LlView};
use crate::report::{LrView, destination, html, json, text};
use crate::report_format::ReportFormat;
use crate::{messages, output, progress};

/// Graphviz takes minutes to lay out more states than this.
const DRAWABLE_STATES: usize = 150;

pub fn run(args: &args::Report) -> Fallible {
    let output = output::file_of(args.output.as_deref());
    let format = (args.format.or(output.map(destination::format_of))).unwrap_or_default();
    let misuse = match (format == ReportFormat::Dot, args.state) {
        (true, _) if args.ll1 => {
            Some("an LL(1) parser has no automaton for `--format dot` to draw")
        }
        (false, Some(_)) => Some("`--state` goes only with `--format dot`"),
        _ => None,
    };
    if let Some(message) = misuse {
        return Err(Failure::Trouble(message.to_owned()));
    }
    let file = GrammarFile::open_to_view(&args.file.grammar, args.method.lr)?;
    if let Some(path) = output {
        refuse_target(&file, path)?;
    }
    match args.ll1 {
        true => top_down(&file, format, output),
        false => {
            let only = neighbourhood(&file.analysis()?.table, format, args)?;
            bottom_up(&file, format, only, output)
        }
    }
}

/// Fails if no report may replace the file at `path`.
pub fn refuse_target(file: &GrammarFile, path: &Path) -> Fallible {
    file.refuse_included(Some(path))?;
    destination::refuse_source(path, file.path())
        .map_err(|error| Failure::file("write", path, &error))
}

fn top_down(file: &GrammarFile, format: ReportFormat, output: Option<&Path>) -> Fallible {
    let (name, grammar, ebnf) = (file.name(), file.grammar()?, file.ebnf()?);
    let view = progress::during("building the table", || LlView::new(&name, grammar));
    output::deliver(output, file.path(), |out| match format {
        ReportFormat::Json => json::write_ll1(out, grammar, &view.sets, &view.table),
        ReportFormat::Html => html::write_ll1(out, &view, ebnf),
        format => predictive::write(&mut Document::new(out, markup(format)), &view),
    })
}

pub fn bottom_up(
    file: &GrammarFile,
    format: ReportFormat,
    only: Option<Neighbourhood>,
    output: Option<&Path>,
) -> Fallible {
    let (grammar, ebnf, analysis) = (file.grammar()?, file.ebnf()?, file.analysis()?);
    let view = || LrView::new(&file.name(), grammar, analysis);
    output::deliver(output, file.path(), |out| match format {
        ReportFormat::Json => json::write_lr(out, grammar, analysis),
        ReportFormat::Dot => dot::write(out, &view(), only),
        ReportFormat::Html => html::write_lr(out, &view(), ebnf, file.pipeline.sources()),
        format => text::write(&mut Document::new(out, markup(format)), &view()),
    })
}

fn neighbourhood(
    table: &Table,
    format: ReportFormat,
    args: &args::Report,
) -> Fallible<Option<Neighbourhood>> {
    let states = table.rows.len();
    match args.state {
        Some(state) if state >= states => Err(Failure::Trouble(format!(
            "there is no state {state}: the last is {}",
            states - 1
        ))),
        None if format == ReportFormat::Dot && states > DRAWABLE_STATES => {
            messages::note(&format!(
                "{states} states are a lot to draw; `--state N` draws a few"
            ));
            Ok(None)
        }
        state => Ok(state.map(|centre| Neighbourhood {
            centre: StateId::new(centre),
            radius: args.radius,
        })),
    }
}

fn markup(format: ReportFormat) -> Markup {
    match format {
        ReportFormat::Markdown => Markup::Markdown,
        _ => Markup::Text,
    }
}
